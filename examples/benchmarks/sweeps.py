"""Moves a second of one annealer on one core: the plain kernels against those for plants."""

import time
from pathlib import Path

import numpy as np
from common import benchmark, show
from generated import workshop
from pymoo.optimize import minimize

from pymoo_wwo import EnergyJobShop, MODWWOPlus, load_instance
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.search.assembly import space_and_strategy
from pymoo_wwo.search.interface import Acceptance, Stage
from pymoo_wwo.support.stream import new_stream

WORKSHOP = Path(__file__).parents[1] / "workshop"
TEMPERATURE, ROUNDS, REPEATS = 0.2, 1000, 9


def stopwatch(problem):
    """A function that anneals at the middle of the front, and returns million moves a second."""
    front = minimize(problem, MODWWOPlus(), ("n_gen", 5), seed=1)
    space, row = space_and_strategy(decoder_of(problem))[0], len(front.F) // 2
    annealer, cap = space.annealer(front.X[row].astype(np.int32), new_stream(1)), front.F[row, 1]
    scale = annealer.scale_at(front.F, cap)
    acceptance = Acceptance(TEMPERATURE * float(scale.temperature), cap, float(scale.penalty))

    def measure():
        began = time.process_time()
        n_moves = annealer.run([Stage(acceptance, acceptance, ROUNDS)], front.F).n_moves
        return n_moves / (time.process_time() - began) / 1e6

    return measure


if __name__ == "__main__":
    tables = {name: WORKSHOP / f"{name}.csv" for name in ("machines", "changeovers", "downtime")}
    example, tardiness = (
        load_instance(WORKSHOP / "operations.csv", **tables),
        ("energy", "tardiness"),
    )
    problems = {
        "la01, plain": benchmark("la01"),
        "The example workshop, makespan": EnergyJobShop(example, waiting=False),
        "The example workshop, tardiness": EnergyJobShop(
            example, objectives=tardiness, waiting=False
        ),
        "200 operations with alternatives": EnergyJobShop(workshop(200, ())),
        "The same with all features": EnergyJobShop(workshop(200)),
        "The same, tardiness": EnergyJobShop(workshop(200), objectives=tardiness),
    }
    watches = [stopwatch(problem) for problem in problems.values()]
    rates = np.median([[measure() for measure in watches] for _ in range(REPEATS)], axis=0)
    rows = [
        [name, f"{r:.1f}", f"{r / rates[0]:.2f}"] for name, r in zip(problems, rates, strict=True)
    ]
    show(["Shop", "Million moves a second", "Of the plain rate"], rows)
