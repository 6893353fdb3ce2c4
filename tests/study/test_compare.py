import json
import os
import subprocess
import sys
import time

import pytest

from pymoo_wwo import MODWWO, Instance, MODWWOPlus, nsga2
from pymoo_wwo.cli import main
from pymoo_wwo.operators import Propagation
from pymoo_wwo.study import Budget, UnfairBudgetWarning, compare, load_study, parameter_design
from pymoo_wwo.study.comparison import named_instances

SHORT = Budget(generations=5)


def run(out, instances="ft06", algorithms=None, budget=SHORT, **options):
    algorithms = algorithms or {"wwo": MODWWO(10), "NSGA-II": nsga2(pop_size=10)}
    defaults = {"runs": 2, "progress": False} | ({} if "executor" in options else {"workers": 1})
    return compare(instances, algorithms, budget, out=out, **defaults | options)


def fronts(study):
    return {run.key: (run.X.tolist(), run.F.tolist(), run.evaluations) for run in study.runs}


def stamps(folder):
    return {path.name: path.stat().st_mtime_ns for path in (folder / "runs").glob("*.npz")}


def wait_for(condition):
    deadline = time.monotonic() + 200
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_it_writes_runs_fronts_tables_plots_and_versions(tmp_path):
    study = run(tmp_path, ["ft06", "la01"], seed=7)
    assert len((tmp_path / "runs.csv").read_text().splitlines()) == 1 + 8
    points = sum(len(run.F) for run in study.runs)
    assert len((tmp_path / "fronts.csv").read_text().splitlines()) == 1 + points
    assert "C(wwo, NSGA-II)" in (tmp_path / "summary.md").read_text()
    for name in ("tables/gd.tex", "tables/tests.csv", "plots/la01-convergence.png"):
        assert (tmp_path / name).stat().st_size > 0
    provenance = json.loads((tmp_path / "versions.json").read_text())
    assert provenance["seeds"] == [7, 8] and "pymoo" in provenance["versions"][0]
    assert load_study(tmp_path).rows == study.rows
    assert study.only("wwo").table("ratio", pooled=True).column("wwo") == [1, 1]


def test_ranges_expand():
    assert list(named_instances(["la08-la11", "ft06"])) == ["la08", "la09", "la10", "la11", "ft06"]
    with pytest.raises(ValueError, match="range"):
        named_instances("la01-la41")


@pytest.mark.usefixtures("no_plots")
def test_only_missing_or_damaged_runs_are_done_again(tmp_path):
    first = run(tmp_path)
    gone, damaged, *_ = sorted((tmp_path / "runs").iterdir())
    gone.unlink()
    damaged.write_bytes(b"half")
    before = stamps(tmp_path)
    with pytest.warns(UserWarning, match="counts as missing"):
        assert fronts(run(tmp_path)) == fronts(first)
    redone = {name for name, stamp in stamps(tmp_path).items() if before.get(name) != stamp}
    assert redone == {gone.name, damaged.name}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"budget": Budget(generations=6)}, "another budget"),
        ({"idle": "between_operations"}, "idle rule"),
        ({"waiting": True}, "waiting=None"),
        ({"algorithms": {"wwo": MODWWO(10, mutation=Propagation(l_max=20))}}, "other settings"),
        ({"instances": Instance([[(0, 1)]], name="ft06")}, "another instance"),
    ],
)
@pytest.mark.usefixtures("no_plots")
def test_other_settings_never_reuse_old_runs(tmp_path, change, cause):
    first = run(tmp_path)
    with pytest.raises(ValueError, match=cause):
        run(tmp_path, **change)
    assert fronts(load_study(tmp_path)) == fronts(first)


def test_a_folder_of_other_files_or_of_a_newer_format_is_left_alone(tmp_path):
    (tmp_path / "runs.csv").write_text("mine")
    with pytest.raises(ValueError, match="holds no study"):
        run(tmp_path)
    (tmp_path / "study.json").write_text('{"format": "pymoo-wwo-study", "version": 3}')
    with pytest.raises(ValueError, match="version is 3"):
        run(tmp_path)


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.usefixtures("no_plots")
def test_a_failing_run_is_reported_and_the_others_go_on(tmp_path, workers):
    parent = os.getpid()

    class Failing(MODWWO):
        def _start(self):
            if self.seed == 1 and os.getpid() != parent:
                os._exit(1)  # A worker that dies must not take other runs with it.
            if self.seed == 1:
                raise RuntimeError("out of luck")
            super()._start()

    with pytest.warns(UserWarning, match="bad on ft06 with seed 1 failed"):
        study = run(tmp_path, algorithms={"bad": Failing(5), "good": MODWWO(5)}, workers=workers)
    assert (len(study.runs), list(study.failures)) == (3, [("ft06", "bad", 1)])
    assert "ft06,bad,1," in (tmp_path / "failures.csv").read_text()


@pytest.mark.usefixtures("no_plots")
def test_a_generation_budget_for_plus_is_called_unfair(tmp_path):
    with pytest.warns(UnfairBudgetWarning, match="unfair for plus"):
        study = run(tmp_path, algorithms={"plus": MODWWOPlus(), "wwo": MODWWO(5)}, runs=1)
    assert [row["moves"] > 0 for row in study.rows] == [True, False]


@pytest.mark.usefixtures("no_plots")
def test_after_a_kill_the_same_command_does_only_the_rest(tmp_path):
    command = ["compare", "la01", "--algorithms", "modwwo", "--runs", "6", "--generations", "300"]
    command += ["--out", str(tmp_path), "--workers"]
    start = [sys.executable, "-m", "pymoo_wwo", *command, "2"]
    with subprocess.Popen(start, stderr=subprocess.DEVNULL) as process:
        wait_for(lambda: stamps(tmp_path))
        process.kill()
    saved = stamps(tmp_path)
    assert main([*command, "1"]) == 0
    assert len(saved) < len(stamps(tmp_path)) == 6
    assert saved.items() <= stamps(tmp_path).items()


@pytest.mark.usefixtures("no_plots")
def test_the_parameter_design_averages_each_level(tmp_path):
    levels = {"pop_size": (4, 6, 8, 10), "generations": (1, 2, 4, 200)}
    design = parameter_design(
        "ft06", out=tmp_path, levels=levels, runs=1, workers=1, progress=False
    )
    longest = [gd for _, _, generations, _, gd, _ in design.array().rows if generations == 200]
    response = {row[0]: row[1:] for row in design.response().rows}
    assert response["generations"][3] == pytest.approx(sum(longest) / 4)
    assert response["generations"][-1] == 1
    assert (tmp_path / "plots" / "trend-gd.png").exists()
