"""What every algorithm here shares: pymoo's life cycle, driven on arrays."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from pymoo.constraints.adaptive import AdaptiveConstraintHandling
from pymoo.core.algorithm import Algorithm
from pymoo.core.callback import Callback
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.termination import Termination
from pymoo.termination.max_gen import MaximumGenerationTermination
from pymoo.util.display.multi import MultiObjectiveOutput
from pymoo.util.misc import termination_from_tuple

from pymoo_wwo.algorithms.operator_calls import initial_vectors
from pymoo_wwo.algorithms.warm_up import warm_up, warm_up_for
from pymoo_wwo.operators.sampling import DispatchSampling
from pymoo_wwo.pareto.archive import updated_archive
from pymoo_wwo.pareto.evaluation import can_skip_pymoo, check_limits, evaluations_left
from pymoo_wwo.pareto.solutions import Solutions
from pymoo_wwo.problem import decoder_of, tables_of
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.tables import Tables
from pymoo_wwo.support.options import UnknownOptionError, reject_unknown, whole_number

PAPER_GENERATIONS = 1500
PYMOO_OPTIONS = set(inspect.signature(Algorithm.__init__).parameters) - {"self", "kwargs"}


class Batch(NamedTuple):
    """Vectors that await evaluation, and the method that carries on once they have scores.

    That method returns the next step, or None to close the generation. A generator would read
    more simply, but could not be pickled in the middle of a generation.
    """

    X: np.ndarray
    then: Callable[[Solutions], "Batch | None"]


class ArchiveAlgorithm(Algorithm):
    """A pymoo algorithm that keeps its solutions in arrays, and reports an external archive.

    A subclass writes a generation as a chain of `Batch`s, starting from `_generation`. `ask` and
    `tell` hand out one step at a time; `next` runs the chain to its end.
    """

    termination: Any
    callback: Any
    _members: Solutions
    _front: Solutions

    def __init__(self, pop_size: int, sampling: Any, options: dict[str, Any]) -> None:
        own_options = set(inspect.signature(type(self).__init__).parameters) - {"self", "options"}
        for name in sorted(options.keys() & {"mutation", "crossover", "repair"} - own_options):
            raise UnknownOptionError(
                f"{type(self).__name__} has no option {name!r}: its operators are built in. "
                "MODWWO and nsga2 take your own"
            )
        reject_unknown(type(self).__name__, options, PYMOO_OPTIONS | own_options)
        super().__init__(**{"output": MultiObjectiveOutput(), **options})
        self.pop_size = whole_number("pop_size", pop_size, 2)
        self.sampling = DispatchSampling() if sampling is None else sampling
        self._step: Batch | None = None
        self._n_asked = self._n_eval_once_told = 0
        self._direct = False

    # What a subclass provides.

    def _default_termination(self) -> Termination:
        return MaximumGenerationTermination(PAPER_GENERATIONS)

    def _initial_vectors(self) -> np.ndarray:
        return initial_vectors(self)

    def _start(self) -> None:
        """Set up further state once the initial `_members` are evaluated."""

    def _generation(self) -> Batch:
        """The first step of a generation."""
        raise NotImplementedError

    def _warm_up(self) -> None:
        """Compile or load the kernels, so that a time limit is spent on searching."""
        warm_up()

    # pymoo's life cycle.

    def setup(
        self, problem: Problem, verbose: bool = False, progress: bool = False, **options: Any
    ) -> "ArchiveAlgorithm":
        reject_unknown("minimize() or setup()", options, PYMOO_OPTIONS | {"pf"})
        tables_of(problem)
        if isinstance(self, AdaptiveConstraintHandling):
            raise ValueError(
                f"{type(self).__name__} cannot wrap this algorithm, which judges a solution's "
                "constraints once and for all. Wrap nsga2() instead, or leave the wrapper out"
            )
        options = {name: value for name, value in options.items() if value is not None}
        if self.termination is None:
            self.termination = self._default_termination()
        check_limits(termination_from_tuple(options.get("termination", self.termination)))
        if self.callback is None:
            self.callback = Callback()
        warm_up_for(self)
        return super().setup(problem, verbose or self.verbose, progress, **options)

    def next(self) -> None:
        """Run to the end of a generation."""
        if self.problem is None:
            raise ValueError("call setup(problem) before next()")
        self._direct = self.archive is None and can_skip_pymoo(self.problem, self.evaluator)
        try:
            self._next_step()
            while self._step is not None:
                self._next_step()
        finally:
            self._direct = False

    def _next_step(self) -> None:
        if not (self._direct and self.is_initialized):
            super().next()
            return
        X = self._pending()
        self.evaluator.n_eval += len(X)
        self.off = evaluated = Solutions.decoded(self._decoder, X)
        if self._receive(evaluated):
            self._post_advance()
            if self.termination.has_terminated():
                self.finalize()

    def _initialize_infill(self) -> Population:
        return self._infill()

    def _initialize_advance(self, infills: Population | None = None, **kwargs: Any) -> None:
        self._advance(infills)

    def _infill(self) -> Population:
        X = self._pending()
        self._n_eval_once_told = self.evaluator.n_eval + len(X)
        return Population.new(X=X)

    def _advance(self, infills: Population | None = None, **kwargs: Any) -> bool:
        if self._step is None or infills is None or len(infills) != self._n_asked:
            raise ValueError("tell() needs the whole population that ask() returned, evaluated")
        evaluated = Solutions.from_population(self._shop, infills, self.problem.n_obj)
        # pymoo counts nothing if the user set F directly, or used another evaluator.
        self.evaluator.n_eval = max(self.evaluator.n_eval, self._n_eval_once_told)
        return self._receive(evaluated)

    def _set_optimum(self) -> None:
        """Nothing to do: `opt` is built from the archive when it is read."""

    @property
    def pop(self) -> Population | None:
        """The current population. To choose the first one, pass `sampling`."""
        return self._members.population(self._decoder.is_capped) if self.is_initialized else None

    @pop.setter
    def pop(self, _: Population | None) -> None:
        self._refuse_after_start("pop")

    @property
    def opt(self) -> Population | None:
        """The external archive, by rising makespan."""
        return self._front.population(self._decoder.is_capped) if self.is_initialized else None

    @opt.setter
    def opt(self, _: Population | None) -> None:
        self._refuse_after_start("opt")

    @property
    def off(self) -> Population | None:
        """The batch that was evaluated last."""
        batch = self.__dict__["off"]
        return batch.population(self._decoder.is_capped) if isinstance(batch, Solutions) else batch

    @off.setter
    def off(self, batch: Any) -> None:
        self.__dict__["off"] = batch

    def _refuse_after_start(self, name: str) -> None:
        """pymoo assigns `pop` and `opt` while it starts up; later, that would have no effect."""
        if getattr(self, "is_initialized", False):
            raise AttributeError(f"{name} is read-only; to start from given vectors, use sampling=")

    # The chain of steps.

    @property
    def _decoder(self) -> Decoder:
        return decoder_of(self.problem)

    @property
    def _shop(self) -> Tables:
        return tables_of(self.problem)

    def _pending(self) -> np.ndarray:
        """The vectors to evaluate now: those of the open step, as far as the budget reaches."""
        if self._step is None:
            self._step = (
                self._generation()
                if self.is_initialized
                else Batch(self._initial_vectors(), self._initialize_members)
            )
        # A run that is driven on past its limit is no longer trimmed.
        self._n_asked = int(min(len(self._step.X), evaluations_left(self) or np.inf))
        return self._step.X[: self._n_asked]

    def _receive(self, evaluated: Solutions) -> bool:
        """Carry on from the open step, and return whether that closed the generation."""
        assert self._step is not None
        X, then = self._step
        self._step = then(evaluated if len(evaluated) == len(X) else evaluated.padded(X))
        while self._step is not None and evaluations_left(self) == 0:
            X, then = self._step
            self._step = then(evaluated[:0].padded(X))
        return self._step is None

    def _initialize_members(self, initial: Solutions) -> None:
        initial = initial[initial.evaluated]
        self._front = initial[:0]
        self._update_front(initial)
        # A warm start may bring more vectors than there are places: take an even spread.
        size = min(self.pop_size, len(initial))
        self._members = initial[np.linspace(0, len(initial) - 1, size).round().astype(int)]
        self._start()

    def _update_front(self, candidates: Solutions) -> None:
        self._front = updated_archive(self._front, candidates)
