import numpy as np
import pytest
from pymoo.optimize import minimize

from pymoo_wwo import EnergyJobShop, Instance, MODWWOPlus
from pymoo_wwo.problem import tables_of
from pymoo_wwo.search.kernels.plain.network import build_network
from pymoo_wwo.search.kernels.plain.rules import MOST_WORK, RULES, by_rule, levelling_loads
from tests.helpers import is_valid, random_shop


def whole_shop(seed, n_jobs, n_machines, length):
    """Whole times, so that ties are exact. Some are 0, and jobs come back to machines."""
    rng = np.random.default_rng(seed)
    routes = rng.integers((n_machines, 9), size=(n_jobs, length, 2))
    routes[0, 0] = n_machines - 1, 1
    release = rng.integers(20, size=n_jobs) * (seed % 2)
    return Instance(routes.tolist(), [[1]] * n_machines, [[1]] * n_machines, release=release)


def most_work_remaining(instance):
    """The makespan of the rule, as a textbook has it."""
    left = [list(route) for route in instance.routes]
    ready, free = list(instance.release), [0] * instance.n_machines

    def rank(job):
        machine, time = left[job][0]
        start = max(ready[job], free[machine] if time else 0)
        return start, time > 0, -sum(time for _, time in left[job]), job

    while jobs := [job for job, route in enumerate(left) if route]:
        start, *_, job = min(map(rank, jobs))
        machine, time = left[job].pop(0)
        ready[job] = start + time
        free[machine] = ready[job] if time else free[machine]
    return max(free)


def test_dispatching_agrees_with_a_plain_reading_of_the_rule():
    for seed in range(60):
        instance = whole_shop(seed, 2 + seed % 9, 1 + seed % 5, 6)
        net = build_network(tables_of(EnergyJobShop(instance)))
        assert by_rule(net, net.slowest_mode, MOST_WORK[0]).makespan == most_work_remaining(
            instance
        )


@pytest.mark.parametrize("size", [(12, 8, 8), (40, 15, 15)])
def test_the_first_generation_is_no_slower_than_the_rule(size):
    for seed in range(3):
        instance = whole_shop(seed, *size)
        result = minimize(EnergyJobShop(instance), MODWWOPlus(), ("n_gen", 1), seed=seed)
        assert result.F[0, 1] <= most_work_remaining(instance)


def test_every_rule_gives_a_vector_that_decodes_within_its_makespan():
    for seed in range(60):
        problem = EnergyJobShop(random_shop(seed))
        net = build_network(tables_of(problem))
        for rule in RULES:
            makespan, x, _ = by_rule(net, net.slowest_mode // 2, rule, passes=seed % 3)
            assert is_valid(problem.instance, x)
            assert problem.evaluate(x)[1] <= makespan + 1e-9


def test_levelling_spends_a_machines_time_where_it_saves_most():
    tables = [[[(1, 9), (2, 8)]], [[(1, 9), (3, 1), (4, 0.5)]], [[(2, 5), (3, 4)]]]
    instance = Instance([[(0, 1)], [(0, 1)], [(1, 1)]], measured=tables, idle_power=[0, 0])
    loads = levelling_loads(build_network(tables_of(EnergyJobShop(instance))))
    assert loads.tolist() == [[5, np.inf], [4, 6], [3, np.inf]]
