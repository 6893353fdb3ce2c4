"""A plain shop, for the controller."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from pymoo_wwo.search.fronts import slope_at
from pymoo_wwo.search.interface import Found, Mapper, MinimiserKind, Scale, SearchSpace, Stage
from pymoo_wwo.search.kernels.candidates import found, new_candidates
from pymoo_wwo.search.kernels.plain.anneal import anneal
from pymoo_wwo.search.kernels.plain.graph import new_graph
from pymoo_wwo.search.kernels.plain.minimisers import PlainTabuSearch, SmoothedAnnealing
from pymoo_wwo.search.kernels.plain.network import Network, build_network, makespan_bound
from pymoo_wwo.search.kernels.plain.renumbered import in_time_order
from pymoo_wwo.search.kernels.plain.rules import MOST_WORK, by_rule, constructed_front
from pymoo_wwo.search.kernels.scales import deadline_scale
from pymoo_wwo.shop.decoder import start_times
from pymoo_wwo.shop.decoding import Decoder
from pymoo_wwo.shop.gene_layout import joined_genes, mode_genes, sequence_genes
from pymoo_wwo.shop.limits import ROUND_OFF


@dataclass(frozen=True)
class PlainEffort:
    """How much a search does in one generation."""

    visits: int = 240_000  # operations x rounds: some milliseconds, against Python's overhead
    most_rounds: int = 1000  # A small shop has settled by then.
    # A large shop gets more visits, since its vectors take long to decode and to hand over.
    usual_rounds: int = 100
    most_visits: int = 1_000_000
    least_rounds: int = 8
    # Iterations of tabu search for each round. Large shops have more to gain at the fast end.
    iterations: int = 8
    iterations_if_large: int = 30
    smoothing: int = 3  # rounds of smoothed annealing for each round

    def rounds_for(self, size: int) -> int:
        """The rounds of annealing in a shop of so many operations."""
        least = max(min(self.most_visits // size, self.usual_rounds), self.least_rounds)
        return min(max(self.visits // size, least), self.most_rounds)


_EFFORT = PlainEffort()
_PACES = np.repeat(np.linspace(0, 1, 5), 3)  # of the first vectors, which so span the front


class PlainSpace(SearchSpace):
    """Machine orders and levels. A shop that `is_large` starts from a constructed front."""

    def __init__(self, decoder: Decoder, is_large: bool) -> None:
        super().__init__(decoder)
        self.net, self._is_large = build_network(decoder.tables), is_large
        self.rounds = _EFFORT.rounds_for(self.size)
        self.lower_bound = makespan_bound(self.net) * (1 + ROUND_OFF)
        self.origin = float(self.net.release.min())
        self.is_one_point = not (self.net.slowest_mode.any() or self.net.idle_power.any())

    def annealer(self, x: np.ndarray, stream: np.ndarray) -> "PlainAnnealer":
        return PlainAnnealer(self.net, self._in_start_order(x), stream)

    def at_pace(self, x: np.ndarray, pace: float) -> np.ndarray:
        modes = np.rint(pace * self.net.slowest_mode).astype(int)
        levels = self.net.level_of[np.arange(self.size), modes]
        sequence = self._in_start_order(x)[sequence_genes(self.size)]
        return self._in_start_order(joined_genes(levels, sequence))

    def minimisers(self) -> list[MinimiserKind]:
        factor = _EFFORT.iterations_if_large if self._is_large else _EFFORT.iterations
        return [partial(PlainTabuSearch, self.net, factor * self.rounds)]

    def smoothers(self) -> list[MinimiserKind]:
        return [partial(SmoothedAnnealing, self.net, _EFFORT.smoothing * self.rounds)]

    def starts(self, sample: np.ndarray, random: np.random.Generator) -> np.ndarray:
        fastest = np.zeros_like(self.net.slowest_mode)
        starts = [by_rule(self.net, fastest, rule).x for rule in MOST_WORK]
        if not self._is_large:
            rows = np.linspace(0, len(sample) - 1, len(_PACES)).round().astype(int)
            starts += map(self.at_pace, sample[rows], _PACES)
        return np.array(starts)

    def constructed_front(
        self, X: np.ndarray, n_points: int, each: Mapper, random: np.random.Generator
    ) -> list[np.ndarray]:
        return constructed_front(self.net, n_points, each)

    def _in_start_order(self, x: np.ndarray) -> np.ndarray:
        """The same schedule in the order of its starts, so that its graph has the gaps filled."""
        shop = self.decoder.tables
        order = np.argsort(start_times(shop, x), kind="stable")
        return joined_genes(x[mode_genes(self.size)], shop.job[order])


class PlainAnnealer:
    """Anneals machine orders and levels by sweeps."""

    def __init__(self, net: Network, x: np.ndarray, stream: np.ndarray) -> None:
        self._net, self.x, self._stream = net, x, stream

    def scale_at(self, F: np.ndarray, cap: float) -> Scale:
        net = self._net
        work = net.duration[:, -1].sum() or 1.0
        busy_time = min(cap, F[-1, 1]) - net.release.min()
        busy_time = min(busy_time, work) if busy_time > 0 else work
        price = slope_at(F, cap) + net.idle_power.sum() or (F[0, 0] or 1.0) / busy_time
        return deadline_scale(price, work, busy_time, len(net.job))

    def run(self, stages: Sequence[Stage], F: np.ndarray) -> Found:
        def search(net: Network) -> Found:
            graph, candidates = new_graph(net), new_candidates(F, len(self.x))
            counts = [anneal(net, graph, self.x, s, candidates, self._stream) for s in stages]
            return Found(found(candidates), sum(counts))

        return in_time_order(self._net, self.x, search)
