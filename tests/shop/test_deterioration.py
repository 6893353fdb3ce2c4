from dataclasses import replace

import numpy as np
import pytest
from pymoo.optimize import minimize

from pymoo_wwo import Downtime, EnergyJobShop, Instance, Job, Machine, MODWWOPlus, Option, Step
from pymoo_wwo.operators import DispatchSampling
from tests.staffed_shops import mixed_shop


def one_machine(times, rates, **rules):
    options = (Option("M", time, deterioration=b) for time, b in zip(times, rates, strict=True))
    jobs = [Job(f"J{j}", Step(option)) for j, option in enumerate(options)]
    return Instance.from_parts(jobs, [Machine("M", [1, 2], [1, 4], 0, **rules)])


def test_time_and_energy_grow_with_the_start():
    problem = EnergyJobShop(one_machine([10, 6], [0.5, 0.2]))
    # The second job starts at 10, and takes (6 + 0.2 x 10) / 2 at a power of 4.
    assert problem.evaluate([0, 1, 0, 1]).tolist() == [26, 14]


@pytest.mark.parametrize("seed", range(12))
def test_the_decoder_agrees_with_the_checker(seed):
    features = ["people", "shifts", "pools", "setters", "tools", "changeovers", "prices"]
    shop, rng = mixed_shop(seed, features), np.random.default_rng(seed)

    def ageing(step):
        options = [replace(o, deterioration=rng.choice([0.02, 0.1])) for o in step.options]
        return Step(options, family=step.family, lag=step.lag)

    shop = shop.replace(jobs=[replace(job, steps=[*map(ageing, job.steps)]) for job in shop.jobs])
    problem = EnergyJobShop(shop, objectives=("cost" if seed % 2 else "energy", "makespan"))
    for x in DispatchSampling()._do(problem, 4, random_state=rng):
        assert problem.decode(x).violations() == []


def test_the_search_finds_the_order_of_rising_duration_over_rate():
    rng, least = np.random.default_rng(0), 0.0
    times, rates = rng.integers(5, 100, 10), rng.uniform(0.01, 0.3, 10)
    for j in np.argsort(times / rates):
        least += (times[j] + rates[j] * least) / 2
    problem = EnergyJobShop(one_machine(times, rates))
    result = minimize(problem, MODWWOPlus(2, focus="fastest"), ("n_gen", 8), seed=1)
    assert result.F[:, 1].min() == pytest.approx(least)


@pytest.mark.parametrize(
    ("time", "rules"), [(0, {}), (2, {"pausable": False, "downtime": Downtime(8, 9, 9)})]
)
def test_what_could_not_be_planned_is_refused_by_name(time, rules):
    with pytest.raises(ValueError, match="job J1 operation 0 deteriorates"):
        EnergyJobShop(one_machine([1, time], [0, 0.1], **rules))
