"""One short search from each vector of a batch, for `GraphSearch`."""

from functools import lru_cache, partial

import numpy as np

from pymoo_wwo.search.assembly import space_and_strategy
from pymoo_wwo.search.controller.cooling import AnnealingRun, Caps
from pymoo_wwo.search.controller.threads import map_in_threads
from pymoo_wwo.search.controller.wave import Task, Wave, holding_caps, run_task
from pymoo_wwo.search.fronts import staircase
from pymoo_wwo.search.interface import Found
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.search.strategies.parameters import Cooling, RunLength
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.support.stream import new_stream

# By whether vectors have waits: the range of a cap, over its solution's second objective, and the
# cooling. It is mild, so that a solution keeps what its parents gave it.
_CAPS = {False: (0.95, 1.02), True: (0.97, 1.1)}
_COOLING = {
    False: Cooling((0.06, 0.6), RunLength(0), settled=0.012, frozen=0.012),
    True: Cooling((0.018, 0.18), RunLength(0), settled=0.002, frozen=0.002),
}
_PACES = np.linspace(0, 1, 5)  # One sequence at these is enough of a front to read a slope from.
_ROUNDS_FOR_A_TURN = 200  # For so many rounds, the minimiser does one generation's work.
_HOLDING = 10  # rounds that save energy in its result, for each round
_AT_ONCE = RunProgress(0, 1)

_space_and_strategy = lru_cache(maxsize=1)(space_and_strategy)


def searched(
    decoder: Decoder, X: np.ndarray, rounds: int, threads: int | None, random: np.random.Generator
) -> Found:
    """A vector for each row, annealed near its own second objective. The fastest is minimised."""
    (space, strategy), waits = _space_and_strategy(decoder), decoder.tables.has_waits
    seconds = decoder.evaluate(X)[:, 1]
    fastest = int(seconds.argmin())
    F = decoder.evaluate(np.array([space.at_pace(X[fastest], pace) for pace in _PACES]))
    F = F[staircase(F)]

    def anneal(wave: Wave, x: np.ndarray, run: AnnealingRun, n_rounds: int) -> Found:
        wave.begin(x, run)
        n_moves = wave.advance(F, _AT_ONCE, n_rounds).n_moves
        return Found(wave.x, n_moves)

    def minimise(wave: Wave, random: np.random.Generator) -> Found:
        minimiser = space.minimisers()[0](space.at_pace(wave.x, 0), 0, random)
        n_moves = 0
        for _ in range(max(round(rounds / _ROUNDS_FOR_A_TURN), 1)):
            n_moves += minimiser.run(_AT_ONCE) if minimiser.stalled < np.inf else 0
        caps = holding_caps(decoder.evaluate(minimiser.best[None])[0, 1])
        run = AnnealingRun.at_once(strategy.hold, caps, random)
        found = anneal(wave, minimiser.best, run, _HOLDING * rounds)
        return found._replace(n_moves=found.n_moves + n_moves)

    tasks: list[Task] = []
    for row, x in enumerate(X):
        wave = Wave(space, x, new_stream(random))
        if row == fastest and len(X) > 1 and space.minimisers():
            tasks.append(partial(minimise, wave, np.random.default_rng(random.integers(2**63))))
        else:
            caps = Caps.exactly(seconds[row] * random.uniform(*_CAPS[waits]))
            run = AnnealingRun.at_once(_COOLING[waits], caps, random)
            tasks.append(partial(anneal, wave, x, run, rounds))
    found = map_in_threads(run_task, tasks, threads)
    return Found(np.array([part.X for part in found]), sum(part.n_moves for part in found))
