"""Ranking-based propagation: good waves move a little, poor waves move far."""

from typing import Any

import numpy as np
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.problem import Problem

from pymoo_wwo.operators.moves import (
    WAIT_SHARE,
    change_level,
    has_level_choice,
    has_order_choice,
    swap_entries,
)
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.encoding import as_vectors
from pymoo_wwo.shop.tables import Tables
from pymoo_wwo.support.compiled import kernel
from pymoo_wwo.support.options import probability, whole_number
from pymoo_wwo.support.stream import new_stream, uniform


class Propagation(Mutation):
    """Applies N1 and N2 moves, the more the worse a solution's non-dominated rank is.

    Ranks come from the individuals' ``"rank"`` attribute. Individuals without one, such as the
    offspring in a genetic algorithm, get `l_min` moves. Where vectors have waits, one move may
    change a wait instead.

    Parameters
    ----------
    l_min, l_max
        The number of moves in the best and in the worst layer.
    level_share
        The chance that a move is N1 (another level) rather than N2 (a swap in the sequence).
    prob
        The chance that an individual is mutated at all.
    """

    def __init__(
        self, l_min: int = 1, l_max: int = 3, level_share: float = 0.5, prob: float = 1.0
    ) -> None:
        super().__init__(prob=probability("prob", prob))
        self.l_min = whole_number("l_min", l_min, 1)
        self.l_max = whole_number("l_max", l_max, self.l_min)
        self.level_share = probability("level_share", level_share)

    def do(self, problem: Problem, pop: Population, *args: Any, **kwargs: Any) -> Population:
        ranks = [individual.get("rank") for individual in pop]
        if ranks and None not in ranks:
            kwargs.setdefault("rank", np.array(ranks))
        return super().do(problem, pop, *args, **kwargs)

    def _do(
        self,
        problem: Problem,
        X: np.ndarray,
        *args: Any,
        random_state: np.random.Generator | None = None,
        rank: np.ndarray | None = None,
        **kwargs: Any,
    ) -> np.ndarray:
        model = decoder_of(problem)
        X = as_vectors(model.tables, X)
        if rank is not None and len(rank) != len(X):
            raise ValueError(f"there are {len(rank)} ranks for {len(X)} solutions")
        return self._children(model, X, np.zeros(len(X)) if rank is None else rank, random_state)

    def _children(
        self, model: Decoder, X: np.ndarray, rank: np.ndarray, random: np.random.Generator | None
    ) -> np.ndarray:
        """The moved copies of vectors that are known to be valid."""
        children, lengths, stream = X.copy(), self._wavelengths(rank), new_stream(random)
        if model.tables.has_waits:
            waiting = np.random.default_rng(random).random(len(X)) < WAIT_SHARE
            model.change_waits(children, waiting, stream)
            lengths -= waiting
        _propagate(model.tables, children, lengths, self.level_share, stream)
        return children

    def _wavelengths(self, rank: np.ndarray) -> np.ndarray:
        depth = rank - rank.min()
        lengths = self.l_min + (self.l_max - self.l_min) * depth / max(depth.max(), 1)
        return np.rint(lengths).astype(np.int64)


@kernel
def _propagate(
    shop: Tables, X: np.ndarray, lengths: np.ndarray, level_share: float, stream: np.ndarray
) -> None:
    if not has_order_choice(shop):
        level_share = 1.0
    elif not has_level_choice(shop):
        level_share = 0.0
    for row in range(len(X)):
        for _ in range(lengths[row]):
            if uniform(stream) < level_share:
                change_level(shop, X[row], stream)
            else:
                swap_entries(shop, X[row], stream)
