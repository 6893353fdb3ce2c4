"""The energy-aware job shop as a pymoo problem."""

import inspect
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from pymoo.core.problem import (
    ElementwiseEvaluationFunction,
    ElementwiseProblem,
    LoopedElementwiseEvaluation,
    Problem,
)
from pymoo.problems.static import StaticProblem

from pymoo_wwo.shop.checker.validation import refuse_contradicted_plan
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.encoding import as_vectors
from pymoo_wwo.shop.gene_layout import joined_genes
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.objectives import DEFAULT, check_objectives
from pymoo_wwo.shop.plant.site_table import is_metered
from pymoo_wwo.shop.plant.waits import LAST_TICK
from pymoo_wwo.shop.schedule import Operation, Schedule
from pymoo_wwo.shop.tables import Tables
from pymoo_wwo.support.options import reject_unknown

_SET_BY_THE_SHOP = {"self", "kwargs", "n_var", "xl", "xu", "vtype", "vars", "elementwise"}
_PYMOO_OPTIONS = set(inspect.signature(Problem.__init__).parameters) - _SET_BY_THE_SHOP


class EnergyJobShop(ElementwiseProblem):
    """Minimise energy (``F[0]``) and makespan (``F[1]``) in a multi-speed job shop.

    With N operations, a solution is 2N integers: each operation's level, job by job in route
    order, then a sequence in which the i-th appearance of a job stands for its i-th operation. With
    alternative machines, the first N index `Instance.modes`. With `waiting`, N more follow: for
    each operation, the tick of a fine grid before which it does not start. Where links split
    a job into branches, the sequence numbers the branches. Where there is a choice of people, there
    are 4N: the last N say who does each operation, and 0 stands for the first who are free.

    Override `_evaluate` to change or add objectives and constraints; every algorithm and
    operator of this package then evaluates through it.

    A site's `power_cap` adds one to `n_ieq_constr`. The last column of ``G``, after any of your
    own, is the most by which an interval's import passes the cap, and 0 if none does.

    Parameters
    ----------
    instance
        The shop.
    idle
        ``"from_start"`` counts a machine's idle time from time 0, ``"between_operations"``
        from its first operation.
    objectives
        ``"energy"``, ``"cost"``, ``"carbon"`` or ``"peak"``, then ``"makespan"`` or
        ``"tardiness"``.
    waiting
        Whether operations may start later than they could. By default they may for any first
        objective but energy, under a cap, and where machines are switched. It also pays under
        ``"between_operations"``.
    **options
        Passed to pymoo's `Problem`, such as `n_obj`, `n_ieq_constr` or `elementwise_runner`.

    Examples
    --------
    >>> shop = Instance([[(0, 6)], [(0, 4)]], speeds=[[1, 2]], power=[[1, 4]])
    >>> EnergyJobShop(shop).evaluate([1, 0, 0, 1])
    array([16.,  7.])
    """

    def __init__(
        self,
        instance: Instance,
        idle: str = "from_start",
        *,
        objectives: Sequence[str] = DEFAULT,
        waiting: bool | None = None,
        **options: Any,
    ) -> None:
        if not isinstance(instance, Instance):
            raise ValueError(f"expected an Instance, not {instance!r:.60}; see load_instance")
        reject_unknown("EnergyJobShop", options, _PYMOO_OPTIONS | {"idle", "objectives", "waiting"})
        if waiting not in (None, True, False):
            raise ValueError(f"waiting must be True, False or None, not {waiting!r}")
        refuse_contradicted_plan(instance)
        self._instance, self._idle = instance, idle
        self._objectives = check_objectives(instance, objectives)
        if waiting is None:
            waiting = is_metered(instance, self._objectives[0]) or self._objectives[0] != "energy"
            waiting = waiting or "switching" in instance.features
        self._decoder = Decoder(instance, idle, self._objectives, bool(waiting))
        self._decoder.warm_up()
        self._tables = shop = self._decoder.tables
        n = instance.n_operations
        further = (np.full(n, LAST_TICK) if has else None for has in (waiting, shop.has_crews))
        upper = joined_genes(shop.n_levels - 1, np.full(n, len(shop.release) - 1), *further)
        super().__init__(n_var=len(upper), xl=0, xu=upper, vtype=int, **{"n_obj": 2, **options})
        self.n_ieq_constr += self._decoder.is_capped

    @property
    def instance(self) -> Instance:
        """The shop."""
        return self._instance

    @property
    def idle(self) -> str:
        """The idle rule."""
        return self._idle

    @property
    def objectives(self) -> tuple[str, str]:
        """The names of ``F[0]`` and ``F[1]``."""
        return self._objectives

    @property
    def waiting(self) -> bool:
        """Whether vectors have waiting genes."""
        return self._tables.has_waits

    def decode(self, x: Any) -> Schedule:
        """The schedule that a solution vector stands for."""
        X = as_vectors(self._tables, x)
        if len(X) != 1:
            raise ValueError(f"decode takes one vector, such as res.X[0], not {len(X)}")
        columns = (column.tolist() for column in self._decoder.timetable(X[0]))
        operations = tuple(map(Operation, (job for job, _ in self.instance.places()), *columns))
        crews = self._decoder.assignments(X[0]) if "workers" in self.instance.features else ()
        values = dict(zip(self.objectives, self._decoder.evaluate(X)[0].tolist(), strict=True))
        if math.isinf(values[self.objectives[0]]):
            raise ValueError(
                "the schedule covers too many metering intervals; look for a wait that is far off"
            )
        return Schedule.stating(self.instance, operations, self.idle, values, crews)

    def encode(self, schedule: Schedule) -> np.ndarray:
        """A vector with a schedule's machines, levels, people and order, to start a search from.

        With `waiting`, it has the schedule's starts too.
        """
        instance, operations = self.instance, schedule.operations
        if [operation.job for operation in operations] != [job for job, _ in instance.places()]:
            raise ValueError("the schedule has other jobs or operations than the shop")
        modes: list[int] = []
        crews = schedule.assignments
        for place, (_, machine, level, _, _) in zip(instance.places(), operations, strict=True):
            ways = [mode[:2] for mode in instance.modes(*place)]
            if (machine, level) not in ways:
                raise ValueError(f"{instance.describe(*place)} lacks its machine or its level")
            options = instance.mode_options(*place) if crews else []
            first = options.index(crews[len(modes)].option) if crews else 0
            modes.append(ways.index((machine, level), first))
        start = np.array([operation.start for operation in operations])
        return self._decoder.vector(np.array(modes), start, start > 0, crews)

    def evaluate(self, X: Any, *args: Any, **kwargs: Any) -> Any:
        """pymoo's `evaluate`, with a `ValueError` for any vector that is not a solution."""
        vectors = as_vectors(self._tables, X)
        return super().evaluate(vectors[0] if np.ndim(X) == 1 else vectors, *args, **kwargs)

    def _evaluate(self, x: np.ndarray, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        out["F"] = self._decoder.evaluate(as_vectors(self._tables, x))[0]

    def _evaluate_elementwise(
        self, X: np.ndarray, out: dict[str, Any], *args: Any, **kwargs: Any
    ) -> None:
        if isinstance(self, StaticProblem):  # It holds the answers for the whole batch.
            self._evaluate(X, out, *args, **kwargs)
        elif _evaluates_as_built(self):
            scores = self._decoder.scores(as_vectors(self._tables, X))
            out["F"] = scores[:, 1:].copy()
            if self._decoder.is_capped:
                self._append_cap(out, scores[:, 0])
        else:
            super()._evaluate_elementwise(X, out, *args, **kwargs)
            if self._decoder.is_capped:
                self._append_cap(out, self._decoder.scores(as_vectors(self._tables, X))[:, 0])

    def _append_cap(self, out: dict[str, Any], excess: np.ndarray) -> None:
        """This comes after `_evaluate`, so that one which sets ``G`` cannot lose the cap."""
        own = () if out.get("G") is None else [np.reshape(out["G"], (len(excess), -1))]
        out["G"] = G = np.column_stack([*own, excess])
        if G.shape[1] != self.n_ieq_constr:
            raise ValueError(
                f"_evaluate sets {G.shape[1] - 1} constraints and the site's cap is one more, but "
                f"n_ieq_constr is {self.n_ieq_constr}. Give the constructor the number of your "
                "own, and it adds one for the cap"
            )


_STOCK_METHODS = {
    name: getattr(EnergyJobShop, name)
    for name in ("_evaluate", "_evaluate_elementwise", "evaluate", "do")
}


def decoder_of(problem: Problem) -> Decoder:
    """The decoder of an `EnergyJobShop`."""
    if not isinstance(problem, EnergyJobShop):
        raise ValueError(f"this works on an EnergyJobShop, not on {type(problem).__name__}")
    return problem._decoder


def tables_of(problem: Problem) -> Tables:
    """The flat tables of an `EnergyJobShop`."""
    return decoder_of(problem).tables


def is_stock(problem: EnergyJobShop) -> bool:
    """Whether calling the decoder directly does all that `problem.evaluate` would do."""
    return (
        _evaluates_as_built(problem)
        and problem.callback is None
        and (problem.n_obj, problem.n_constr) == (2, problem._decoder.is_capped)
    )


def _evaluates_as_built(problem: EnergyJobShop) -> bool:
    return (
        type(problem.elementwise_runner) is LoopedElementwiseEvaluation
        and problem.elementwise_func is ElementwiseEvaluationFunction
        and all(
            getattr(getattr(problem, name), "__func__", None) is method
            for name, method in _STOCK_METHODS.items()
        )
    )
