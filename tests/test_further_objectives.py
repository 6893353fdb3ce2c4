"""A `Front` of a problem that evaluates objectives of its own."""

import numpy as np
import pytest
from pymoo.optimize import minimize

from pymoo_wwo import MODWWO, EnergyJobShop, Front, Instance, load_instance
from pymoo_wwo.io.result_file import read_archive, write_archive
from tests.helpers import ROOT


class WithFlowTime(EnergyJobShop):
    """With two objectives, the flow time takes the makespan's place."""

    def _evaluate(self, x, out, *args, **kwargs):
        schedule = self.decode(x)
        flow = sum({operation.job: operation.end for operation in schedule.operations}.values())
        out["F"] = [*schedule.values[: self.n_obj - 1], flow]


def rows(*arrays):
    return sorted(np.hstack(arrays).tolist())


@pytest.fixture(scope="module")
def result():
    problem = WithFlowTime(load_instance("ft06"), n_obj=3)
    return minimize(problem, MODWWO(20), ("n_gen", 15), seed=1)


def test_it_keeps_every_solution_with_its_third_value(result, tmp_path):
    front = Front(result.problem, result.X)
    assert rows(front.F, front.further, front.X) == rows(result.F, result.X)
    front.save(tmp_path / "front.npz")
    loaded = Front.load(tmp_path / "front.npz")
    assert np.array_equal(loaded.X, front.X) and np.array_equal(loaded.further, front.further)
    front.write_report(tmp_path / "report.html", front[-1])
    assert f'"chosen":{len(front) - 1},' in (tmp_path / "report.html").read_text("utf-8")


def test_it_picks_as_the_front_of_the_two_named_objectives_does(result):
    front = Front(result.problem, result.X)
    named = Front(EnergyJobShop(result.problem.instance), result.X)
    assert len(named) < len(front) and named.further.shape == (len(named), 0)
    demands = [{"rule": rule} for rule in ("fastest", "knee", "least-energy")]
    demands += [{"deadline": makespan} for makespan in front.F[:, 1]]
    demands += [{"budget": energy} for energy in front.F[:, 0]]
    assert [front.pick(**d).values for d in demands] == [named.pick(**d).values for d in demands]


def test_a_replaced_objective_counts_too():
    """The short job first gives less flow time, and the long one first ends sooner."""
    shop = Instance([[(0, 1)], [(0, 4), (1, 1)]], speeds=[[1], [1]], power=[[1], [1]])
    front = Front(WithFlowTime(shop), [[0, 0, 0, 0, 1, 1], [0, 0, 0, 1, 1, 0]])
    assert front.F[:, 1].tolist() == [5, 6] and front.further.tolist() == [[10], [7]]


def test_schedules_that_differ_only_in_further_objectives_have_their_own_positions():
    class ByJob(EnergyJobShop):
        def _evaluate(self, x, out, *args, **kwargs):
            schedule = self.decode(x)
            out["F"] = [*schedule.values, *(operation.end for operation in schedule.operations)]

    shop = Instance([[(0, 1)], [(0, 2)]], speeds=[[1]], power=[[1]])
    front = Front(ByJob(shop, n_obj=4), [[0, 0, 0, 1], [0, 0, 1, 0]])
    assert [front.index(schedule) for schedule in front] == [0, 1]


def test_a_version_3_result_opens_whole_and_a_damaged_one_is_named(tmp_path):
    front = Front.load(path := ROOT / "tests" / "stored" / "v3" / "result.npz")
    assert front.F[:, 1].tolist() == [5, 6] and front.further.tolist() == [[10], [7]]
    about, _ = read_archive(path, "pymoo-wwo-result", 3)
    write_archive(tmp_path / "result.npz", about, X=front.X, further=front.further[:1])
    with pytest.raises(ValueError, match="a row of numbers for each vector"):
        Front.load(tmp_path)
