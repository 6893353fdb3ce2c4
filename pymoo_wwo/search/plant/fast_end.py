"""The waves that look for the least makespan or tardiness, and then save energy at that value."""

import numpy as np

from pymoo_wwo.search.course import FROZEN, HOLDING, STRICTNESS
from pymoo_wwo.search.plant import course
from pymoo_wwo.search.plant.graph import graph_of
from pymoo_wwo.search.plant.tabu import new_memory, tabu_search
from pymoo_wwo.search.plant.terrain import Terrain
from pymoo_wwo.search.plant.waves import Wave
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.decoder import evaluate, new_slots
from pymoo_wwo.support.stream import new_stream

_STEPS_PER_WORK = 4  # A leg of tabu search is this many times as long as one of sweeps.
_SAVING_TURN = 4  # In one of this many legs, the fast end is searched for less energy.
_PATIENCE = 50  # legs without a better makespan
_TENURES, _LANE_TENURES, _THRIFTS = (6, 16), (10, 40), (0.05, 0.8)

_MILDEST, _HOTTEST = 0.4, 2.0  # heats for the tardiness, in weighted average operations
_COOLING = 8  # the factor by which a run cools
_GROWTH = 0.8  # The longest run has this many legs for each leg so far.


class FastEnd:
    """Searches at full speed. It starts again from the front's fast end when it is stuck."""

    def __init__(self, terrain: Terrain, x: np.ndarray, random: np.random.Generator) -> None:
        self._terrain, self._random = terrain, np.random.default_rng(random.integers(2**63))
        self._stream = new_stream(self._random)
        self._saver = Wave(terrain, x, self._stream)
        self._n_tried = self._age = self._legs_left = 0

    @property
    def n_moves(self) -> int:
        return self._n_tried + self._saver.n_moves

    def advance(self, fastest: np.ndarray, F: np.ndarray) -> np.ndarray:
        """Search on, and return vectors that may improve the front `F`, whose end is `fastest`."""
        self._age += 1
        nothing, is_turn = fastest[None][:0], self._age % _SAVING_TURN == 1
        if F[0, 1] <= self._terrain.least_second:
            return self._save(fastest, F, F[0, 1]) if is_turn else nothing
        if self._legs_left == 0:
            self._restart(self._terrain.at_full_speed(fastest))
        self._legs_left -= 1
        best, second = self._search()
        if second < F[0, 1] * (1 - ROUND_OFF):
            return np.vstack([best, self._save(best, F, second)])
        return self._save(fastest, F, F[0, 1]) if is_turn else nothing

    def _restart(self, x: np.ndarray) -> None:
        raise NotImplementedError

    def _search(self) -> tuple[np.ndarray, float]:
        """Run one leg. Returns the best vector since the restart, and its second objective."""
        raise NotImplementedError

    def _save(self, x: np.ndarray, F: np.ndarray, second: float) -> np.ndarray:
        """Anneal strictly within a value that was hard to reach."""
        terrain, saver, cap = self._terrain, self._saver, second * (1 + ROUND_OFF / 2)
        saver.take_over(x)
        # The slope at this end mostly shows how much is still to be saved, so read it further on.
        scale = terrain.scale_at(F, F[[0, -1], 1].mean(), saver.makespan)
        heats = HOLDING * scale.heat * self._random.uniform(0.1, 1), FROZEN * scale.coldest
        pace = course.sweeping_pace(terrain.size, terrain.plant.counts_tardiness)
        saver.legs = course.legs(heats, (cap, cap), (STRICTNESS * scale.price,) * 2, 1, pace)
        return np.vstack([saver.advance(F), saver.x])


class TabuEnd(FastEnd):
    """For the makespan. Each restart draws other settings, since shops differ."""

    def _restart(self, x: np.ndarray) -> None:
        random = self._random
        thrift = _THRIFTS[0] * (_THRIFTS[1] / _THRIFTS[0]) ** random.random()
        tenures = int(random.integers(*_TENURES)), int(random.integers(*_LANE_TENURES))
        self._graph, self._memory = (
            graph_of(self._terrain.plant, x),
            new_memory(x, *tenures, thrift),
        )
        self._legs_left = _PATIENCE

    def _search(self) -> tuple[np.ndarray, float]:
        terrain, state = self._terrain, self._memory.state
        before, steps = (
            state["best_makespan"][0],
            max(_STEPS_PER_WORK * course.WORK // terrain.size, 20),
        )
        steps = min(steps, 40 * terrain.size) // (2 if terrain.plant.lane["stops"].any() else 1)
        tabu_search(terrain.plant, terrain.choices, self._graph, self._memory, steps, self._stream)
        self._n_tried += int(state["n_rated"][0])
        state["n_rated"] = 0
        if state["best_makespan"][0] < before:
            self._legs_left = _PATIENCE
        return self._memory.best, float(state["best_makespan"][0])


class PunctualEnd(FastEnd):
    """For the tardiness: annealing runs that grow longer, with no regard for energy."""

    def __init__(self, terrain: Terrain, x: np.ndarray, random: np.random.Generator) -> None:
        super().__init__(terrain, x, random)
        self._wave = Wave(terrain.in_a_hurry, x, self._stream)

    def _restart(self, x: np.ndarray) -> None:
        terrain = self._terrain
        # A shop with alternative machines does best from the mild heats, a rigid one from the hot.
        heat = _MILDEST * (_HOTTEST / _MILDEST) ** self._random.random() ** 2
        growth = _GROWTH * self._random.uniform(0.3, 1) * (0.4 if terrain.has_one_energy else 1)
        self._legs_left = 2 + round(growth * self._age)
        heat = min(heat, self._legs_left * 20 / terrain.size)  # A large shop cools slowly.
        heat *= terrain.weight * terrain.duration
        heats = heat, heat / _COOLING
        self._wave.take_over(x)
        pace = course.punctual_pace(terrain.size)
        self._wave.legs = course.legs(heats, (0, 0), (1, 1), self._legs_left, pace)
        self._best = x, evaluate(terrain.plant, x[None], new_slots(terrain.plant))[0, 1]

    def _search(self) -> tuple[np.ndarray, float]:
        plant, wave = self._terrain.plant, self._wave
        finds = wave.advance(np.array([[-1.0, self._best[1]]]))  # Only less tardiness beats this.
        self._n_tried, wave.n_moves = self._n_tried + wave.n_moves, 0
        if len(finds):
            self._best = finds[0], evaluate(plant, finds[:1], new_slots(plant))[0, 1]
        return self._best
