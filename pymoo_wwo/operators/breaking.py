"""Breaking: the paper's local search around a promising wave."""

from typing import Any

import numpy as np
from pymoo.core.evaluator import Evaluator
from pymoo.core.problem import Problem

from pymoo_wwo.operators.moves import WAIT_SHARE, change_level, swap_entries
from pymoo_wwo.operators.search_repair import SearchRepair
from pymoo_wwo.pareto.dominance import dominates
from pymoo_wwo.pareto.evaluation import can_skip_pymoo, evaluate, evaluations_left
from pymoo_wwo.pareto.solutions import Solutions, decoded_scores
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.encoding import as_vectors
from pymoo_wwo.shop.tables import Tables
from pymoo_wwo.support.compiled import copy_into, kernel
from pymoo_wwo.support.options import whole_number
from pymoo_wwo.support.stream import new_stream


class Breaking(SearchRepair):
    """Tries `q_max` single moves on each solution, and keeps those that dominate it.

    It starts with N1, and changes neighbourhood after each trial that fails. Trials are
    evaluated through the problem, and count towards the `n_eval` of the algorithm whose `repair`
    this is. As the `repair` of another operator it is told of no algorithm, and counts nothing.

    Parameters
    ----------
    q_max
        The number of trials for each solution.
    """

    _last_caller: Any = None

    def __init__(self, q_max: int = 30) -> None:
        super().__init__()
        self.q_max = whole_number("q_max", q_max, 0)

    def _do(
        self,
        problem: Problem,
        X: np.ndarray,
        random_state: np.random.Generator | None = None,
        algorithm: Any = None,
        **kwargs: Any,
    ) -> np.ndarray:
        model, algorithm = decoder_of(problem), self._caller(algorithm, random_state)
        X = as_vectors(model.tables, X).copy()
        # Besides the trials, each row is evaluated once here and once by the caller.
        n_trials = int(min(self.q_max, evaluations_left(algorithm) / len(X) - 2))
        if n_trials < 1:
            return X
        evaluator = Evaluator() if algorithm is None else algorithm.evaluator
        search = BreakingSearch(evaluate(problem, X, evaluator, algorithm), n_trials, random_state)
        if can_skip_pymoo(problem, evaluator):
            evaluator.n_eval += search.finish(model)
        while search.trials_left:
            search.accept(evaluate(problem, search.propose(model), evaluator, algorithm))
        return search.waves.X

    def _caller(self, algorithm: Any, random_state: np.random.Generator | None) -> Any:
        """MOEA/D names itself only for its first sample. Later, we know it by its generator."""
        if algorithm is not None:
            self._last_caller = algorithm
        elif self._last_caller is not None and self._last_caller.random_state is random_state:
            return self._last_caller
        return algorithm


class BreakingSearch:
    """Breaking under way on a batch of waves, a trial for each wave at a time."""

    def __init__(
        self, waves: Solutions, n_trials: int, random_state: np.random.Generator | None
    ) -> None:
        self.waves = waves
        self.trials_left = n_trials
        self._on_levels = np.ones(len(waves), bool)
        self._stream = new_stream(random_state)

    def propose(self, model: Decoder) -> np.ndarray:
        """The next trial of each wave."""
        trials = _propose(model.tables, self.waves.X, self._on_levels, self._stream)
        if model.tables.has_waits:
            waiting = np.random.default_rng(self._stream[0]).random(len(trials)) < WAIT_SHARE
            trials[waiting] = self.waves.X[waiting]
            model.change_waits(trials, waiting, self._stream)
        return trials

    def accept(self, trials: Solutions) -> None:
        """Keep the evaluated trials that dominate their waves."""
        kept = _accept(self.waves.X, self.waves.scores, self._on_levels, trials.X, trials.scores)
        self.waves.individuals[kept] = trials.individuals[kept]
        self.trials_left -= 1

    def finish(self, model: Decoder) -> int:
        """Run all remaining trials on the stock objectives, and return how many there were."""
        waves, n_trials = self.waves, self.trials_left
        if model.plant is None:
            _run(model.tables, waves.X, waves.scores, self._on_levels, self._stream, n_trials)
        else:
            while self.trials_left:
                self.accept(Solutions.decoded(model, self.propose(model)))
        waves.individuals[:] = None
        self.trials_left = 0
        return n_trials * len(waves)


@kernel
def _propose(shop: Tables, X: np.ndarray, on_levels: np.ndarray, stream: np.ndarray) -> np.ndarray:
    trials = X.copy()
    for wave in range(len(X)):
        if on_levels[wave]:
            change_level(shop, trials[wave], stream)
        else:
            swap_entries(shop, trials[wave], stream)
    return trials


@kernel
def _accept(
    X: np.ndarray,
    scores: np.ndarray,
    on_levels: np.ndarray,
    trials: np.ndarray,
    trial_scores: np.ndarray,
) -> np.ndarray:
    kept = np.empty(len(X), np.bool_)
    for wave in range(len(X)):
        kept[wave] = dominates(trial_scores[wave], scores[wave])
        if kept[wave]:
            copy_into(X[wave], trials[wave])
            copy_into(scores[wave], trial_scores[wave])
        else:
            on_levels[wave] = not on_levels[wave]
    return kept


@kernel
def _run(
    shop: Tables,
    X: np.ndarray,
    scores: np.ndarray,
    on_levels: np.ndarray,
    stream: np.ndarray,
    n_trials: int,
) -> None:
    for _ in range(n_trials):
        trials = _propose(shop, X, on_levels, stream)
        _accept(X, scores, on_levels, trials, decoded_scores(shop, trials))
