"""Rewrites the options of jobs that have been read."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from pymoo_wwo.io.shop_tables.source_positions import SourcePositions
from pymoo_wwo.shop.job import Job, Option, Step


def with_options(
    jobs: Sequence[Job], change: Callable[[Option], list[Option]], positions: SourcePositions
) -> list[Job]:
    """The jobs with each option replaced by others, which count as coming from its row."""

    def changed(step: Step) -> Step:
        pairs = [(new, old) for old in step.options for new in change(old)]
        for pair in pairs:
            positions.note_copy(*pair)
        return replace(step, options=tuple(new for new, _ in pairs))

    return [replace(job, steps=[changed(step) for step in job.steps]) for job in jobs]
