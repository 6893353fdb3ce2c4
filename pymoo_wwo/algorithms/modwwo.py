"""Multi-objective discrete water wave optimization, as published (doi 10.3233/JIFS-201522)."""

from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.repair import Repair

from pymoo_wwo.algorithms.base import ArchiveAlgorithm, Batch
from pymoo_wwo.algorithms.operator_calls import (
    checked_operator,
    crossed,
    is_plain,
    mutated,
    repaired,
)
from pymoo_wwo.operators.breaking import Breaking, BreakingSearch
from pymoo_wwo.operators.propagation import Propagation
from pymoo_wwo.operators.refraction import Refraction
from pymoo_wwo.pareto.dominance import covered_by, ranks, rows_dominate
from pymoo_wwo.pareto.evaluation import evaluations_left
from pymoo_wwo.pareto.solutions import Solutions
from pymoo_wwo.support.options import whole_number


class MODWWO(ArchiveAlgorithm):
    """Multi-objective discrete water wave optimization, as published.

    The result is the external archive, by rising makespan. Without a termination it runs the
    paper's 1,500 generations. For the best fronts, use `MODWWOPlus`.

    Parameters
    ----------
    pop_size
        The number of waves.
    h_max
        How many generations a wave may fail to improve before it is refracted.
    q_max
        The trials in one breaking search; 30 by default.
    sampling
        A pymoo `Sampling`, or vectors to start from, such as an earlier ``res.X``.
    mutation, crossover, repair
        The operators for propagation, refraction and breaking.
    **options
        Passed to pymoo's `Algorithm`, such as `seed` or `callback`.
    """

    def __init__(
        self,
        pop_size: int = 200,
        h_max: int = 5,
        q_max: int | None = None,
        *,
        sampling: Any = None,
        mutation: Mutation | None = None,
        crossover: Crossover | None = None,
        repair: Repair | None = None,
        **options: Any,
    ) -> None:
        super().__init__(pop_size, sampling, options)
        if q_max is not None and repair is not None:
            raise ValueError("q_max sets up the default repair: give q_max or repair, not both")
        self.h_max = whole_number("h_max", h_max, 1)
        self.mutation = checked_operator("mutation", mutation, Mutation, Propagation())
        self.crossover = checked_operator("crossover", crossover, Crossover, Refraction())
        breaking = Breaking() if q_max is None else Breaking(q_max)
        self.repair = checked_operator("repair", repair, Repair, breaking)
        if self.crossover.n_parents != 2:
            raise ValueError("crossover must take two parents: a wave and an archive member")

    @property
    def q_max(self) -> int | None:
        """The trials in one breaking search, if the repair has that setting."""
        return getattr(self.repair, "q_max", None)

    def _start(self) -> None:
        self._heights = np.full(len(self._members), self.h_max)

    # 1. Rank the waves and propagate each.

    def _generation(self) -> Batch:
        waves = self._members
        return Batch(mutated(self, waves.X, ranks(waves.scores)), self._replace_parents)

    # 2. A child that dominates its parent replaces it, and is broken if it is new to the archive.

    def _replace_parents(self, children: Solutions) -> Batch | None:
        better = np.flatnonzero(rows_dominate(children.scores, self._members.scores))
        self._members[better] = children[better]
        self._heights -= 1
        self._heights[better] = self.h_max
        self._breaking = better[~covered_by(children.scores[better], self._front.scores)]
        return self._break() if len(self._breaking) else self._refract()

    def _break(self) -> Batch | None:
        waves = self._members[self._breaking]
        if not is_plain(self.repair, Breaking):
            return Batch(repaired(self, waves), self._keep_broken)
        self._search = BreakingSearch(waves, self.repair.q_max, self.random_state)
        if self._direct and evaluations_left(self) >= self.repair.q_max * len(waves):
            self.evaluator.n_eval += self._search.finish(self._decoder)
        return self._next_trial()

    def _next_trial(self, trials: Solutions | None = None) -> Batch | None:
        if trials is not None:
            self._search.accept(trials)
        if self._search.trials_left:
            return Batch(self._search.propose(self._decoder), self._next_trial)
        return self._keep_broken(self._search.waves)

    def _keep_broken(self, broken: Solutions) -> Batch | None:
        self._replace(self._breaking, broken)
        return self._refract()

    # 3. A wave whose height is used up is crossed with a random archive member.

    def _refract(self) -> Batch | None:
        spent = self._heights == 0
        if not spent.any():
            self._update_front(self._members)
            return None
        guides = self.random_state.integers(len(self._front), size=spent.sum())
        children = crossed(self, self._members.X[spent], self._front.X[guides])
        return Batch(children, self._keep_refracted)

    # 4. The waves, as they stand now, update the archive.

    def _keep_refracted(self, children: Solutions) -> None:
        spent = np.flatnonzero(self._heights == 0)
        self._replace(spent, children[self._better_children(children, len(spent))])
        self._heights[spent] = self.h_max
        self._update_front(self._members)

    def _better_children(self, children: Solutions, n_pairs: int) -> np.ndarray:
        """For each pair of parents, the child that dominates the other, or either at random."""
        siblings = np.arange(len(children)).reshape(-1, n_pairs)
        chosen, *rivals = self.random_state.permuted(siblings, axis=0)
        for rival in rivals:
            wins = rows_dominate(children.scores[rival], children.scores[chosen])
            chosen = np.where(wins, rival, chosen)
        return chosen

    def _replace(self, places: np.ndarray, waves: Solutions) -> None:
        """Put waves in these places, except any that the evaluation budget did not reach."""
        evaluated = waves.evaluated
        self._members[places[evaluated]] = waves[evaluated]
