"""A wave: one schedule, which is annealed a generation at a time."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from pymoo_wwo.search.controller.cooling import AnnealingRun, Caps, slide_stage
from pymoo_wwo.search.interface import Annealer, Found, Scale, SearchSpace
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.shop.limits import ROUND_OFF

#: Work for any thread. It draws from no shared generator.
Task = Callable[[], Found]


class Wave:
    """Follows one `run` after another.

    Attributes
    ----------
    x
        Its schedule.
    run
        None while it has nothing to do.
    """

    def __init__(self, space: SearchSpace, x: np.ndarray, stream: np.ndarray) -> None:
        self._space, self.x, self._stream = space, x, stream
        self.run: AnnealingRun | None = None
        self._annealer: Annealer | None = None
        self._scan_steps = 0

    def begin(self, x: np.ndarray, run: AnnealingRun, scan_steps: int = 0) -> None:
        """Take over a schedule for a new run. The work for that is left to `advance`."""
        self.x, self.run, self._annealer, self._scan_steps = x, run, None, scan_steps

    def advance(self, F: np.ndarray, progress: RunProgress, rounds: int) -> Found:
        """Do one generation's part of the run, and return what the front does not cover."""
        run = self.run
        assert run is not None
        annealer = self._annealer = self._annealer or self._space.annealer(self.x, self._stream)
        cap = run.caps.cooling
        if run.cooling.is_strict and cap > 0:
            cap = F[[0, -1], 1].mean()  # The slope at the very end shows only what is left to save.
        scale = annealer.scale_at(F, cap)
        found = [annealer.run(run.next_stages(scale, progress, rounds), F)]
        self.x = annealer.x
        if run.is_over:
            self.run = self._annealer = None
            found += [step for side in (1, -1) for step in self._scan(run, scale, side, F)]
        return joined(found)

    def _scan(self, run: AnnealingRun, scale: Scale, side: int, F: np.ndarray) -> list[Found]:
        """Slide a copy of the schedule to one side, up to the first step that finds nothing."""
        scan, found = run.cooling.scan, []
        if scan is None or not self._scan_steps:
            return []
        fastest, span = F[0, 1], self._space.span(F)
        step = scan.width * span
        caps = min(run.caps.cooling, fastest + span) + side * step * np.arange(self._scan_steps + 1)
        annealer = self._space.annealer(self.x, self._stream)
        for pair in pairwise(caps[(caps > fastest - step) & (caps < fastest + span + step)]):
            found.append(annealer.run([slide_stage(run.cooling, scale, pair, scan.rounds)], F))
            if not len(found[-1].X):
                break
        return found


def run_task(task: Task) -> Found:
    """For mapping over tasks."""
    return task()


def holding_caps(second: float) -> Caps:
    """The caps for keeping a value of the second objective, whatever the round-off."""
    return Caps.exactly(second * (1 + ROUND_OFF / 2))


def joined(found: list[Found]) -> Found:
    """All that several searches found."""
    return Found(np.concatenate([part.X for part in found]), sum(part.n_moves for part in found))
