import numpy as np

from pymoo_wwo import EnergyJobShop, Instance
from pymoo_wwo.problem import decoder_of, tables_of
from pymoo_wwo.search.interface import Acceptance, Stage
from pymoo_wwo.search.kernels.candidates import found, new_candidates
from pymoo_wwo.search.kernels.plain.anneal import anneal
from pymoo_wwo.search.kernels.plain.graph import makespan, new_graph
from pymoo_wwo.search.kernels.plain.network import BACKWARD, FORWARD, build_network, makespan_bound
from pymoo_wwo.search.kernels.plain.smooth import Smoothing, smooth_anneal
from pymoo_wwo.search.kernels.plain.space import PlainSpace
from pymoo_wwo.search.kernels.plain.tabu import tabu_search
from pymoo_wwo.search.kernels.tabu_memory import new_memory
from pymoo_wwo.support.stream import new_stream
from tests.helpers import random_shop, random_vector


def searches():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        problem = EnergyJobShop(random_shop(seed, jobs=8, length=7))
        x = random_vector(problem.instance, rng).astype(np.int32)
        yield problem, build_network(tables_of(problem)), x, new_stream(rng)


def is_topological(net, graph):
    position = np.argsort(graph.order)
    assert sorted(graph.order) == list(range(len(position)))
    return all(
        position[operation] < position[links[operation]]
        for links in (net.job_link[BACKWARD], graph.machine_link[BACKWARD])
        for operation in range(len(position))
        if links[operation] < len(position)
    )


def has_true_paths(net, graph, direction):
    """Whether the path lengths that the moves kept up are those of a full recomputation."""
    kept = graph.path_length[direction]
    true = kept.copy()
    for operation in graph.order[:: 1 if direction == FORWARD else -1]:
        before = net.job_link[direction, operation], graph.machine_link[direction, operation]
        true[operation] = max(true[node] for node in before) + graph.length[operation]
    return np.allclose(kept, true)


def test_annealing_keeps_the_graph_sound_and_its_candidates_hold_up_when_decoded():
    for problem, net, x, stream in searches():
        graph, start = new_graph(net), problem.evaluate(x)
        candidates = new_candidates(start[None], len(x))
        stage = Stage(Acceptance(1.0, start[1], 5.0), Acceptance(0.01, start[1] / 2, 5.0), 40)
        anneal(net, graph, x, stage, candidates, stream)
        assert is_topological(net, graph) and has_true_paths(net, graph, FORWARD)
        assert problem.evaluate(x)[1] <= makespan(net, graph) + 1e-9
        assert all((problem.evaluate(find) < start).any() for find in found(candidates))


def test_tabu_search_keeps_the_graph_sound_and_never_beats_the_bound():
    for problem, net, x, stream in searches():
        x = PlainSpace(decoder_of(problem), False).at_pace(x, 0)
        graph, memory = new_graph(net), new_memory(x)
        tabu_search(net, graph, x, memory, 200, stream)
        assert is_topological(net, graph)
        assert has_true_paths(net, graph, FORWARD) and has_true_paths(net, graph, BACKWARD)
        reached = problem.evaluate(memory.best)[1]
        assert makespan_bound(net) - 1e-9 <= reached <= memory.best_value[0] + 1e-9


def test_smoothed_annealing_keeps_the_graph_sound_and_reports_its_makespan():
    for problem, net, x, stream in searches():
        graph = new_graph(net)
        _, reached = smooth_anneal(net, graph, x, Smoothing(0.05, 0.1), 3, stream)
        assert is_topological(net, graph)
        assert makespan_bound(net) - 1e-9 <= problem.evaluate(x)[1] <= reached + 1e-9


def test_modes_are_the_levels_that_nothing_beats_once_idle_power_is_counted():
    # With idle power 1, the costs are 6, 8, 9 and 1. Level 2 is slower and dearer than level 0.
    table = [(2, 8), (1, 9), (3, 12), (9, 10)]
    shop = tables_of(EnergyJobShop(Instance([[(0, 1)]], measured=[[table]], idle_power=[1])))
    net = build_network(shop)
    assert net.level_of.tolist() == [[1, 0, 3]]
    assert net.mode_of.tolist() == [[1, 0, 1, 2]]
