"""Each folder of `exports` is a planner's export, with the right values in its case.json."""

import csv
import json
import math
from pathlib import Path

import pytest

from pymoo_wwo.cli import main
from pymoo_wwo.cli.arguments import build_parser
from pymoo_wwo.cli.common import instance_from

CASES = sorted(path.parent for path in (Path(__file__).parent / "exports").glob("*/case.json"))


def least_makespan(shop):
    """By trying every order and machine, at top speed."""

    def best(done, ready, free):
        ends = []
        for j, job in enumerate(shop.jobs):
            for mode in top_modes(j, done[j]) if done[j] < len(job.steps) else ():
                end = max(ready[j], free[mode.machine] + mode.setup) + mode.duration
                then = {**ready, j: end + job.steps[done[j]].lag}
                ends.append(
                    max(end, best({**done, j: done[j] + 1}, then, {**free, mode.machine: end}))
                )
        return min(ends, default=0)

    def top_modes(j, i):
        modes = sorted(shop.modes(j, i), key=lambda mode: -mode.duration)
        return {mode.machine: mode for mode in modes}.values()

    releases = dict(enumerate(shop.release))
    return best(dict.fromkeys(releases, 0), releases, dict.fromkeys(range(shop.n_machines), 0))


def test_the_cases_are_there():
    assert len(CASES) == len(list((Path(__file__).parent / "exports").iterdir())) > 40


def fastest_plan(arguments, folder):
    """The objectives of the fastest plan that the command finds."""
    run = ["--algorithm", "modwwo", "--generations", "5", "--seed", "1", "--quiet"]
    assert main(["solve", *arguments, *run, "--out", str(folder)]) == 0
    with (folder / "front.csv").open(encoding="utf-8-sig") as file:
        return min(csv.DictReader(file), key=lambda row: float(row["makespan"]))


@pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")
@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_an_export_gives_its_shop_or_says_why_not(folder, monkeypatch, recwarn, tmp_path):
    case = json.loads((folder / "case.json").read_text(encoding="utf-8"))
    monkeypatch.chdir(folder)
    try:
        shop = instance_from(build_parser().parse_args(["solve", *case["args"]]))
    except ValueError as error:
        allowed = [
            word for key in ("must_say", "or_says", "or_refuses") for word in case.get(key, [])
        ]
        assert any(word in str(error) for word in allowed)
        return
    assert "must_say" not in case
    said = " ".join(str(warning.message) for warning in recwarn)
    if any(word in said for word in case.get("or_says", [])):
        return
    if shop.prices or shop.resources or shop.kept or any(m.downtime for m in shop.machines):
        found = fastest_plan(case["args"], tmp_path / "plan")
    else:
        found = {"makespan": least_makespan(shop)}
    found |= {"jobs": shop.n_jobs, "operations": shop.n_operations}
    for key in {"makespan", *case.keys() & {"cost", "jobs", "operations"}}:
        assert math.isclose(float(found[key]), case[key], rel_tol=1e-6), key


def test_the_command_goes_from_an_export_to_a_checked_plan(monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(CASES[0].parent / "05-minutes-kwh-idle-kw")
    shop = ["operations.csv", "--machines", "machines.csv"]
    run = ["--algorithm", "modwwo", "--generations", "5", "--seed", "1", "--pick", "fastest"]
    assert main(["solve", *shop, *run, "--quiet", "--out", str(tmp_path / "plan")]) == 0
    assert "duration = 'Duration (min)' in min, energy = 'Energy (kWh)'" in capsys.readouterr().err
    assert main(["check", shop[0], str(tmp_path / "plan" / "schedule.csv"), *shop[1:]]) == 0
    verdict = capsys.readouterr().out
    assert "28.25 kWh" in verdict and "110 min" in verdict
