import numpy as np
import pytest

from pymoo_wwo import EnergyJobShop, Instance
from pymoo_wwo.problem import tables_of
from pymoo_wwo.search.anneal import Leg, anneal
from pymoo_wwo.search.finds import found, new_finds
from pymoo_wwo.search.graph import makespan, new_graph
from pymoo_wwo.search.network import BACKWARD, build_network, makespan_bound
from pymoo_wwo.search.sea import mood_at
from pymoo_wwo.search.smooth import Haze, smooth_anneal
from pymoo_wwo.search.starts import at_paces
from pymoo_wwo.search.tabu import new_memory, tabu_search
from pymoo_wwo.search.threads import map_in_threads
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


def test_annealing_keeps_the_graph_sound_and_its_finds_hold_up_when_decoded():
    for problem, net, x, stream in searches():
        graph, start = new_graph(net), problem.evaluate(x)
        finds = new_finds(net, start[None])
        anneal(net, graph, x, Leg(1.0, 0.01, start[1], start[1] / 2, 5.0, 40), finds, stream)
        assert is_topological(net, graph)
        assert problem.evaluate(x)[1] <= makespan(net, graph) + 1e-9
        assert all((problem.evaluate(find) < start).any() for find in found(finds))


def test_tabu_search_keeps_the_graph_sound_and_never_beats_the_bound():
    for problem, net, x, stream in searches():
        x = at_paces(net, x[None], np.zeros(1))[0]
        graph, memory = new_graph(net), new_memory(x)
        tabu_search(net, graph, x, memory, 200, stream)
        assert is_topological(net, graph)
        reached = problem.evaluate(memory.best)[1]
        assert makespan_bound(net) - 1e-9 <= reached <= memory.best_makespan[0] + 1e-9


def test_smoothed_annealing_keeps_the_graph_sound_and_reports_its_makespan():
    for problem, net, x, stream in searches():
        graph = new_graph(net)
        _, reached = smooth_anneal(net, graph, x, Haze(0.05, 0.1), 3, stream)
        assert is_topological(net, graph)
        assert makespan_bound(net) - 1e-9 <= problem.evaluate(x)[1] <= reached + 1e-9


def test_gears_are_the_levels_that_nothing_beats_once_idle_power_is_counted():
    # With idle power 1, the costs are 6, 8, 9 and 1. Level 2 is slower and dearer than level 0.
    table = [(2, 8), (1, 9), (3, 12), (9, 10)]
    shop = tables_of(EnergyJobShop(Instance([[(0, 1)]], measured=[[table]], idle_power=[1])))
    net = build_network(shop)
    assert net.level_of.tolist() == [[1, 0, 3]]
    assert net.gear_of.tolist() == [[1, 0, 1, 2]]


def test_threads_keep_the_order_and_pass_errors_on():
    assert map_in_threads(abs, range(0, -50, -1), threads=3) == list(range(50))
    with pytest.raises(ZeroDivisionError):
        map_in_threads(lambda number: 1 / number, [3, 2, 0, 1], threads=3)


def test_a_run_settles_in_its_last_fifth_but_for_ten_generations_at_most():
    def settles(generation, progress):
        return mood_at(generation, progress).hottest < 0.2

    assert [settles(12, progress) for progress in (0, 0.79, 0.81, 1, 1.5)] == [0, 0, 1, 0, 0]
    assert [settles(1000, progress) for progress in (0.9, 0.995)] == [False, True]
