"""Runs a comparison, or whatever is missing of one."""

import os
import re
import warnings
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from concurrent.futures import Executor, as_completed
from contextlib import closing
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from pymoo.core.algorithm import Algorithm
from tqdm import tqdm

from pymoo_wwo.algorithms.names import algorithm_named
from pymoo_wwo.algorithms.warm_up import warm_up_for
from pymoo_wwo.io import benchmarks, load_instance
from pymoo_wwo.problem import EnergyJobShop
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.objectives import DEFAULT
from pymoo_wwo.shop.readouts import measures_of
from pymoo_wwo.study.budget import Budget, warn_if_unfair
from pymoo_wwo.study.cluster import as_completed_on, client_of, prepickled
from pymoo_wwo.study.executors import LocalProcesses
from pymoo_wwo.study.fingerprint import algorithm_fingerprint, instance_fingerprint
from pymoo_wwo.study.folder import StudyFolder
from pymoo_wwo.study.results import Study
from pymoo_wwo.study.run import Key, ProblemSettings, Run, run_once, versions
from pymoo_wwo.support.options import available_cores, whole_number

Source = str | os.PathLike[str] | Instance
Task = Callable[[], Run]


def compare(
    instances: Source | Iterable[Source],
    algorithms: Iterable[str] | Mapping[str, Algorithm],
    budget: Budget | Mapping[str, Budget],
    *,
    out: str | os.PathLike[str],
    runs: int = 10,
    seed: int = 1,
    idle: str = "from_start",
    objectives: Sequence[str] = DEFAULT,
    waiting: bool | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> Study:
    """Run each algorithm on each instance several times, and write tables and plots to `out`.

    Each run is saved as it finishes, so the same call does only the runs that are missing.
    A run that fails is reported in `Study.failures`, and the others go on.

    Parameters
    ----------
    instances
        Benchmark names, ranges such as ``"la01-la40"``, paths or `Instance` objects.
    algorithms
        Some of ``modwwo``, ``plus``, ``nsga2``, ``moga`` and ``moiwoa``; or any pymoo
        algorithms by name.
    budget
        The limit on each run, or a limit for each algorithm's name.
    runs, seed
        The runs have the seeds ``seed``, ``seed + 1`` and so on.
    idle, objectives, waiting
        As for `EnergyJobShop`.
    workers
        How many local processes; by default one for each core. With 1, runs are done in this one.
    executor
        Any `concurrent.futures.Executor` instead, such as Dask's ``client.get_executor()``.
    """
    shops, methods = named_instances(instances), _named_algorithms(algorithms)
    budgets = _budget_for_each(methods, budget)
    seeds = list(range(whole_number("seed", seed, 0), seed + whole_number("runs", runs, 1)))
    if workers is not None and executor is not None:
        raise ValueError("workers is for local processes: give workers or an executor, not both")
    workers = available_cores() if workers is None else whole_number("workers", workers, 1)
    warn_if_unfair(methods, budgets)
    # Building each problem refuses a shop that lacks an objective's data, before any run.
    problems = {
        name: EnergyJobShop(shop, idle, objectives=objectives, waiting=waiting)
        for name, shop in shops.items()
    }
    rules = ProblemSettings(idle, (objectives[0], objectives[1]), waiting)

    folder = StudyFolder(Path(out))
    folder.declare(
        rules,
        {name: instance_fingerprint(shop) for name, shop in shops.items()},
        {name: algorithm_fingerprint(method) for name, method in methods.items()},
        budgets,
        seeds,
        {name: [measures_of(shop)[o] for o in objectives] for name, shop in shops.items()},
    )
    keys = [Key(shop, method, s) for s, shop, method in product(seeds, shops, methods)]
    done = {key: run for key in keys if (run := folder.load(key))}
    if older := sorted({key.algorithm for key, run in done.items() if run.versions != versions()}):
        warnings.warn(
            f"{out} holds runs of {', '.join(older)} from other versions, which may search "
            "differently; see versions.json. They are kept: for like with like, use a new folder",
            stacklevel=2,
        )
    tasks: dict[Key, Task] = {
        k: partial(
            run_once, k, shops[k.instance], rules, methods[k.algorithm], budgets[k.algorithm]
        )
        for k in keys
        if k not in done
    }
    if executor is None:
        for shop, method in {key[:2] for key in tasks}:
            warm_up_for(methods[method], problems[shop])  # Compile once, not in each worker.

    failures: dict[Key, str] = {}
    bar = tqdm(total=len(keys), initial=len(done), unit="run", disable=not progress)
    with bar, closing(_finished(tasks, workers, executor)) as finished:
        for key, result in finished:
            try:
                run = result()
            except Exception as error:  # A user's algorithm may raise anything.
                failures[key] = f"{type(error).__name__}: {error}"
                warnings.warn(f"{_describe(key)} failed: {failures[key]}", stacklevel=2)
            else:
                folder.save(run)
                done[key] = run
            bar.update()

    in_order = (Key(*parts) for parts in product(shops, methods, seeds))
    finished_runs = [done[key] for key in in_order if key in done]
    study = Study(finished_runs, budgets, failures, rules.objectives, folder.measures)
    study.write(out)
    return study


def _finished(
    tasks: dict[Key, Task], workers: int, executor: Executor | None
) -> Generator[tuple[Key, Task], None, None]:
    """Each key, in order of finishing, with a function that returns its run or raises."""
    if executor is None and (workers == 1 or not tasks):
        yield from tasks.items()
    elif executor is None:
        with LocalProcesses(workers) as processes:
            yield from _finished(tasks, workers, processes)
    else:
        client = client_of(executor)
        futures = {executor.submit(prepickled(t) if client else t): k for k, t in tasks.items()}
        try:
            for future in as_completed_on(client, futures) if client else as_completed(futures):
                yield futures[future], future.result
        finally:
            for future in futures:
                future.cancel()


def _describe(key: Key) -> str:
    return f"{key.algorithm} on {key.instance} with seed {key.seed}"


def named_instances(sources: Source | Iterable[Source], **reading: Any) -> dict[str, Instance]:
    """The instances by name, with ranges expanded, and files read with `load_instance`."""
    named: dict[str, Instance] = {}
    for source in [sources] if isinstance(sources, str | os.PathLike | Instance) else sources:
        for one in _expanded(source):
            instance = one if isinstance(one, Instance) else load_instance(one, **reading)
            if named.setdefault(instance.name, instance) != instance:
                raise ValueError(f"two different instances are called {instance.name!r}")
    if not named:
        raise ValueError("there are no instances to run")
    return named


def _expanded(source: Source) -> list[Source]:
    """The benchmarks of a range such as la01-la40, or else the source itself."""
    ends = isinstance(source, str) and re.fullmatch(r"([a-z]+)(\d+)-\1?(\d+)", source.lower())
    if not ends or os.path.exists(str(source)):
        return [source]
    family, first, last = ends.groups()
    if not {family + first, family + last} <= benchmarks().keys() or int(first) > int(last):
        raise ValueError(f"the range {source} must go from one bundled benchmark up to another")
    return [name for name in benchmarks() if family + first <= name <= family + last]


def _named_algorithms(algorithms: Iterable[str] | Mapping[str, Algorithm]) -> dict[str, Algorithm]:
    if not isinstance(algorithms, Mapping):
        names = [algorithms] if isinstance(algorithms, str) else algorithms
        algorithms = {name: algorithm_named(name) for name in names}
    if not algorithms:
        raise ValueError("there are no algorithms to run")
    for name, algorithm in algorithms.items():
        if not isinstance(name, str) or not isinstance(algorithm, Algorithm):
            raise ValueError(f"{name!r}: expected a name with a pymoo Algorithm object")
        if algorithm.problem is not None:
            raise ValueError(f"{name} is already set up on a problem: pass a new object")
    return dict(algorithms)


def _budget_for_each(
    names: Iterable[str], budget: Budget | Mapping[str, Budget]
) -> dict[str, Budget]:
    budgets = {name: budget.get(name) if isinstance(budget, Mapping) else budget for name in names}
    for name, found in budgets.items():
        if not isinstance(found, Budget):
            raise ValueError(f"{name} needs a budget, such as Budget(generations=100)")
    return {name: found for name, found in budgets.items() if found is not None}
