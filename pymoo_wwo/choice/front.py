"""A front of schedules: choose one, say what it buys, keep the rest for later."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import cached_property, partial
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from pymoo.core.evaluator import Evaluator

from pymoo_wwo.choice import summary
from pymoo_wwo.choice.calming import Calming, checked_min_gain, limits_for
from pymoo_wwo.choice.cap import cap_error
from pymoo_wwo.choice.change_summary import change_table, on_changes, on_standing_in
from pymoo_wwo.choice.demands import (
    ImpossibleDemandError,
    cap_of,
    knee_measure,
    room_of,
    trade_off,
    within,
)
from pymoo_wwo.choice.site_summary import difference
from pymoo_wwo.io import result_file
from pymoo_wwo.io.result_file import Result, Stored
from pymoo_wwo.pareto.dominance import non_dominated
from pymoo_wwo.pareto.evaluation import evaluate
from pymoo_wwo.pareto.solutions import scores_of
from pymoo_wwo.problem import EnergyJobShop, decoder_of, is_stock, tables_of
from pymoo_wwo.search.few_changes import ChangeRun
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.shop.checks import optional
from pymoo_wwo.shop.encoding import as_vectors
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.readouts import amount_text, without_round_off
from pymoo_wwo.shop.schedule import Schedule
from pymoo_wwo.support.options import amount
from pymoo_wwo.support.wording import counted

if TYPE_CHECKING:
    from pymoo_wwo.plotting.fronts import Bound


class Saving(NamedTuple):
    """What is saved `over` a price-blind plan in the first objective, and what share of its own."""

    amount: float
    share: float | None  # None unless that plan's own is above 0
    over: Schedule


class Front:
    """The schedules that no other beats in every objective, from fastest to most frugal.

    Index it, or iterate over it, to get each `Schedule`.

    Parameters
    ----------
    problem
        The problem that was solved. If a subclass evaluates objectives of its own, the front also
        keeps the schedules that are better only in those. It picks by the two named `objectives`.
    X
        Solution vectors, such as ``res.X``.
    price_blind
        With cost, carbon or the peak first: a front with energy first, for `saving`. It is of the
        same shop, but without any site.

    Raises
    ------
    ValueError
        If every vector passes the site's power cap. Where only some do, those are left out.

    Attributes
    ----------
    X, F
        The vector, and the two named objectives, of each schedule.
    further
        For each schedule, the values of the problem's other objectives: those after the second, and
        any of the first two that a subclass has changed. It has no columns if there are none.
    min_gain
        The default of `pick`: that of the `solve` which made the front, and else 0.

    Examples
    --------
    >>> from pymoo_wwo import Instance
    >>> problem = EnergyJobShop(Instance([[(0, 6)]], speeds=[[1, 2, 3]], power=[[1, 4, 9]]))
    >>> front = Front(problem, [[0, 0], [1, 0], [2, 0]])
    >>> front.pick(deadline=5).energy
    12.0
    """

    min_gain = 0.0

    def __init__(
        self, problem: EnergyJobShop, X: Any, *, price_blind: "Front | None" = None
    ) -> None:
        shop = tables_of(problem)
        if X is None or len(X) == 0:
            raise ValueError("there are no solutions: the run found no feasible schedule")
        vectors = as_vectors(shop, X)
        self._keep_best(problem, vectors, _further_values(problem, vectors))
        self.price_blind: Front | None = optional("price_blind", price_blind, Front)
        if price_blind is not None:
            _check_comparable(problem, price_blind.problem)

    @cached_property
    def _calming(self) -> Calming:
        return Calming(self.problem)

    def _keep_best(self, problem: EnergyJobShop, X: np.ndarray, further: np.ndarray) -> None:
        scores = np.hstack([scores_of(decoder_of(problem), X), further])
        kept = non_dominated(scores, 0)
        if scores[kept[0], 0] > 0:  # Less violation always wins, so no vector keeps the cap.
            raise cap_error([problem.decode(X[kept[0]])])
        kept = kept[np.lexsort((scores[kept, 1], scores[kept, 2]))]
        self.problem, self.X = problem, X[kept]
        self.F, self.further = scores[kept, 1:3], scores[kept, 3:]

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Front":
        """The front in a file from `save`, or in a folder from ``pymoo-wwo solve``."""
        instance, idle, front, blind, min_gain, calm = result_file.read(Path(path))

        def revived(shop: Instance, stored: Stored, price_blind: Front | None = None) -> Front:
            objectives, waiting, X, further = stored
            problem = EnergyJobShop(shop, idle, objectives=objectives, waiting=waiting)
            front = cls(problem, X, price_blind=price_blind)
            if further is not None:  # The subclass that could work them out is not in the file.
                front._keep_best(problem, as_vectors(tables_of(problem), X), further)
            return front

        try:
            price_blind = None if blind is None else revived(without_site(instance), blind)
            loaded = revived(instance, front, price_blind)
            loaded.min_gain = min_gain
            if calm is not None:
                loaded._calming.restore(calm)
            return loaded
        except ValueError as error:
            raise ValueError(f"{os.fspath(path)}: {error}") from None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the front with its instance, as one ``.npz`` file."""
        blind = None if self.price_blind is None else self.price_blind._stored()
        result = Result(self.problem.instance, self.problem.idle, self._stored(), blind)
        result = result._replace(min_gain=self.min_gain, calm=self._calming.stored)
        result_file.write(Path(path), result, self.F)

    def pick(
        self,
        rule: str | None = None,
        *,
        deadline: float | datetime | None = None,
        energy_budget: float | None = None,
        budget: float | None = None,
        min_gain: float | None = None,
    ) -> Schedule:
        """Choose one schedule.

        Parameters
        ----------
        rule
            ``"fastest"`` for the least second objective, ``"least-energy"`` for the least first,
            or ``"knee"``: the schedule that lies furthest below the line between those two. By
            default the least first objective if there is a deadline, the fastest if there is only
            a budget, and else the knee.
        deadline
            The most that the second objective may be. For the makespan, it may be a date.
        budget, energy_budget
            Under either name, the most that the first objective may be.
        min_gain
            If the shop has an earlier plan: of the plans within this share of that schedule in
            both objectives, and within the deadline and the budget, take the one with the fewest
            `Schedule.changes`, and then the least shifted starts. It need not be on the front. For
            any choice but the one that `solve` was given, it takes a search of a second or two.
        """
        if budget is not None and energy_budget is not None:
            raise ValueError("budget and energy_budget are two names for one limit: give one")
        limit = energy_budget if budget is None else budget
        if limit is not None and self.problem.objectives[0] == "energy":
            amount("the energy budget", limit)
        wish = Focus(rule, cap_of(self.problem, deadline), limit)
        gain = self.min_gain if min_gain is None else checked_min_gain(min_gain)
        if not (gain and self._calming.applies):
            return self[self._position(wish)]
        if self.further.size or not is_stock(self.problem):
            raise ValueError("min_gain cannot weigh a problem's own objectives or constraints")
        position = self._position(wish, gain)
        return self._calming.stand_in(self.X, self.F, position, wish, gain).schedule

    def _calm(self, calming: Calming, wish: Focus, min_gain: float, run: ChangeRun) -> None:
        """Search for the plan that `pick` is to give for a wish, if any schedule meets that."""
        self.min_gain, self._calming = min_gain, calming
        with suppress(ImpossibleDemandError):
            position = self._position(wish, min_gain)
            limits = limits_for(self.F[position], wish, min_gain)
            calming.stored = calming.find(self.X, self.F, position, limits, run)

    def _position(self, wish: Focus, min_gain: float = 0.0) -> int:
        best = trade_off(self.F)
        allowed = best[within(self.problem, self.F[best], wish)]
        if wish.chosen_rule == "knee":
            F = self.F[allowed]
            knee = int(knee_measure(F, F).argmin())
            return int(allowed[self._calming.steady_knee(F, knee, min_gain) if min_gain else knee])
        return int(allowed[0 if wish.chosen_rule == "fastest" else -1])

    def saving(self, schedule: Schedule, deadline: float | datetime | None = None) -> Saving | None:
        """What a schedule saves over the least-energy plan of `price_blind` within a deadline.

        That is by default the schedule's own second objective. None if there is no such plan.
        At a site, that plan is billed by the site's rules, and may pass its cap.
        """
        if self.price_blind is None:
            return None
        cap = schedule.values[1] if deadline is None else deadline
        try:
            blind = self.price_blind.pick(deadline=cap)
        except ImpossibleDemandError:
            return None
        if self.problem.instance.site is not None:
            blind = replace(blind, instance=self.problem.instance)
        name = self.problem.objectives[0]
        settled = partial(without_round_off, self.problem.instance, name)
        usual, own = (settled(getattr(plan, name)) for plan in (blind, schedule))
        saved = settled(difference(usual, own))
        return Saving(saved, saved / usual if usual > 0 else None, blind)

    def summary(self, schedule: Schedule, deadline: float | datetime | None = None) -> str:
        """A few lines on a schedule: its figures, and what it buys. `deadline` is for `saving`."""
        lines = [*summary.facts(schedule), *self._on_changes(schedule)]
        stand_in = self._calming.stand_in_of(schedule)
        if stand_in is None or stand_in.position or self[0].operations == schedule.operations:
            lines += summary.against_fastest(schedule, self[0])
        return "\n".join([*lines, *self._on_saving(schedule, deadline), *summary.notes(schedule)])

    def _on_changes(self, schedule: Schedule) -> list[str]:
        calming = self._calming
        if not calming.applies or schedule.instance != self.problem.instance:
            return []
        if (stand_in := calming.stand_in_of(schedule)) is None:
            unchanged = calming.stored.unchanged if calming.stored else calming.unchanged
            return list(on_changes(schedule, calming.work, unchanged))
        return [
            *on_changes(schedule, calming.work, stand_in.found.unchanged),
            *on_standing_in(schedule, self[stand_in.position], stand_in.min_gain),
        ]

    def _on_saving(self, schedule: Schedule, deadline: float | datetime | None) -> list[str]:
        """If no price-blind plan meets the deadline, the nearest one is compared with."""
        if self.price_blind is None:
            return []
        in_time = self.saving(schedule, deadline)
        saving = in_time or self.saving(schedule, float(self.price_blind.F[0, 1]))
        assert saving is not None
        name = self.problem.objectives[0]
        return list(summary.against_price_blind(schedule, name, *saving, in_time is not None))

    def write_report(
        self,
        path: str | os.PathLike[str],
        chosen: Schedule | None = None,
        *,
        deadline: float | datetime | None = None,
        bound: "Bound | None" = None,
    ) -> None:
        """Write one offline HTML page to explore the front. It opens at `chosen`, or the knee.

        `deadline` and `bound` are drawn as by `plot_fronts`.
        """
        from pymoo_wwo.report import page  # It needs matplotlib, which is slow to import.
        from pymoo_wwo.report.shown import TextTable

        opening = chosen or self.pick()
        first, cap = self.index(opening), cap_of(self.problem, deadline)

        def schedule_at(position: int) -> Schedule:
            # A large schedule takes seconds to read, and the chosen one has been read already.
            rules = attrgetter("instance", "idle", "objectives")
            is_read = position == first and rules(opening) == rules(self.problem)
            return opening if is_read else self[position]

        def remarks(position: int, schedule: Schedule) -> list[str]:
            saving = self._on_saving(schedule, room_of(self.F, position, schedule, cap))
            # The page has no indented lines, so the saving joins the line that introduces it.
            saving[:2] = [" ".join(saving[:2])] if saving else []
            changes = "\n".join(self._on_changes(schedule))
            changes = changes.replace(":\n  ", ": ").replace("\n  ", "; ")
            return [*changes.splitlines(), *map(str.strip, saving), *summary.notes(schedule)]

        def tables(_: int, schedule: Schedule) -> list[TextTable]:
            return [TextTable(*change_table(schedule))] if self._calming.applies else []

        listed = spread(self, first, page.MAX_OPERATIONS)
        F = self.F.copy()
        if self._calming.stand_in_of(opening):
            F[first] = opening.values
        shown = page.Shown(self.problem, schedule_at, F, listed, first, remarks, cap, bound)
        page.write_report(shown._replace(tables=tables), Path(path))

    def index(self, schedule: Schedule) -> int:
        """The position of one of the front's schedules, or of that for which it stands in."""
        if stand_in := self._calming.stand_in_of(schedule):
            return stand_in.position
        values = [getattr(schedule, name) for name in self.problem.objectives]
        rows = np.flatnonzero(np.equal(self.F, values).all(axis=1)).tolist()
        if not rows:
            raise ValueError("the schedule is not on this front")
        # Several schedules have the same values only if they differ in a further objective.
        return next((i for i in rows[1:] if self[i].operations == schedule.operations), rows[0])

    def _stored(self) -> Stored:
        further = self.further if self.further.size else None
        return Stored(self.problem.objectives, self.problem.waiting, self.X, further)

    def __len__(self) -> int:
        return len(self.X)

    def __getitem__(self, index: int) -> Schedule:
        return self.problem.decode(self.X[index])

    def __iter__(self) -> Iterator[Schedule]:
        return map(self.problem.decode, self.X)

    def __repr__(self) -> str:
        (first, second), text = self.problem.objectives, partial(amount_text, self.problem.instance)
        (least, fastest), (most, slowest) = self.F.min(axis=0), self.F.max(axis=0)
        return (
            f"<Front of {counted(len(self), 'schedule')}: "
            f"{second} {text(second, fastest)} to {text(second, slowest)}, "
            f"{first} {text(first, most)} to {text(first, least)}>"
        )


def spread(front: Front, chosen: int, max_operations: int) -> list[int]:
    """Positions along a front, the ends and `chosen` included, whose schedules fit a size."""
    count = max(max_operations // front.problem.instance.n_operations, 2)
    return sorted({chosen, *np.linspace(0, len(front) - 1, count).round().astype(int).tolist()})


def without_site(instance: Instance) -> Instance:
    """The shop of a price-blind plan, which no cap binds."""
    return instance if instance.site is None else instance.replace(site=None)


def _further_values(problem: EnergyJobShop, X: np.ndarray) -> np.ndarray:
    """The columns of a problem's own `F` that are not its two named objectives."""
    if is_stock(problem):
        return np.empty((len(X), 0))
    own, named = evaluate(problem, X, Evaluator(), None).F, decoder_of(problem).evaluate(X)
    is_named = [
        i < 2 and np.allclose(values, named[:, i], 1e-9, 0) for i, values in enumerate(own.T)
    ]
    return own[:, np.logical_not(is_named)]


def _check_comparable(problem: EnergyJobShop, blind: EnergyJobShop) -> None:
    first, second = problem.objectives
    if first == "energy":
        raise ValueError("price_blind goes with cost, carbon or peak as the first objective")
    if (blind.instance, blind.idle) != (without_site(problem.instance), problem.idle):
        raise ValueError(
            "price_blind must be a front of the same shop under the same idle rule"
            + ", but without its site" * (problem.instance.site is not None)
        )
    if blind.objectives != ("energy", second):
        raise ValueError(f"price_blind must be a front of energy against {second}")
