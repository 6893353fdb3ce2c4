"""A table of settings gives the flags that a command line or a call leaves out."""

from pathlib import Path

import pytest

from pymoo_wwo import Front, solve
from pymoo_wwo.io.workbook_writing import Tab, workbook_bytes
from pymoo_wwo.study import load_study

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

HEADER = ["job", "operation", "machine", "duration (h)", "due (h)"]
OPERATIONS = [["A", 1, "Saw", 2, 4], ["A", 2, "Mill", 3, 4], ["B", 1, "Saw", 4, 5]]
USUAL = {
    "algorithm": "nsga2",
    "generations": 3,
    "seed": 7,
    "objectives": "energy, tardiness",
    "idle": "between_operations",
    "pick": "Fastest",
    "quiet": "yes",
    "out": "plan",
}


@pytest.fixture
def shop(command, monkeypatch):
    monkeypatch.setattr("pymoo_wwo.cli.solve.write_views", lambda *_: None)

    def write(path="week/shop.xlsx", **changes):
        settings = Tab("Settings", ["name", "value"], list((USUAL | changes).items()))
        Path(path).parent.mkdir(exist_ok=True)
        Path(path).write_bytes(workbook_bytes([Tab("Operations", HEADER, OPERATIONS), settings]))
        return path

    return write


def test_solve_check_and_python_read_the_same_settings(command, shop):
    output = command("solve", path := shop())
    assert "nsga2, seed 7: 3 generations" in output and "Chosen (least tardiness)" in output
    assert "read: from the settings: algorithm nsga2, generations 3, seed 7" in output
    assert "counted between operations" in command("check", path, "week/plan/schedule.csv")
    assert solve(path).F.tolist() == Front.load("week/plan").F.tolist()


def test_the_command_line_and_keywords_win(command, shop):
    path = shop(algorithm="plus", threads=1, focus="yes", overwrite="yes")
    flags = ["--algorithm", "nsga2", "--evaluations", "100", "--seed", "0", "--out", "mine"]
    assert "nsga2, seed 0: 1 generation," in command("solve", path, *flags)
    assert "add --overwrite" in command("solve", path, *flags, "--no-overwrite", status=2)
    front = solve(path, algorithm="nsga2", objectives=("energy", "makespan"))
    assert front.problem.objectives[1] == "makespan" and front.problem.idle == USUAL["idle"]


def test_a_plan_to_keep_is_found_beside_the_settings(command, shop):
    command("solve", shop())
    path = shop(keep="plan/plan.xlsx", now="90 min", out="later", deadline="2d")
    assert "begun before 1.5 h" in command("solve", path)
    assert "The schedule is valid" in command("check", path, "week/later/plan.xlsx")
    assert solve(path).problem.instance.kept.now == 1.5


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"sead": 1}, "row 10: 'sead' is not a flag of pymoo-wwo solve. Did you mean seed"),
        ({"seed": "soon"}, "row 4: seed: expected a whole number of at least 0, not 'soon'"),
        ({"objectives": "cost"}, "row 5: objectives: expected 2 arguments"),
        ({"objectives": "cost energy makespan"}, "row 5: objectives: expected two"),
        ({"time": 5}, "row 10: the time and the generations are two limits"),
    ],
)
def test_a_wrong_setting_is_refused_by_its_row(command, shop, change, cause):
    assert cause in command("solve", shop(**change), status=2)


def test_a_study_takes_the_settings_on_which_its_shops_agree(command, shop):
    flags = ["--algorithms", "nsga2", "--runs", "1", "--workers", "1", "--out", "study"]
    shops = shop(), shop("other.xlsx", generations=4)
    assert "differ in generations" in command("compare", *shops, *flags, status=2)
    command("compare", *shops, *flags, "--generations", "2")
    assert {(row["seed"], row["generations"]) for row in load_study("study").rows} == {(7, 2)}


def test_a_deadline_on_the_command_line_wins_over_a_rule_in_the_settings(command, shop):
    assert "Chosen (least energy within" in command("solve", shop(), "--deadline", "99")


def test_plans_that_are_saved_among_a_folders_tables_are_not_read_as_tables(command, shop):
    command("solve", shop())
    for name in ("thrifty.xlsx", "monday.csv"):
        command("pick", "week/plan", "--out", f"week/{name}")
    output = command("check", "week", "week/thrifty.xlsx")
    assert output.count("ignored, as it is a saved plan") == 2 and "is valid" in output


@pytest.mark.parametrize("file", ["plan.xlsx", "schedule.json"])
def test_a_plan_is_checked_by_the_rules_that_it_states(command, shop, file):
    command("solve", path := shop(), "--idle", "from_start")
    assert "counted from start" in command("check", path, f"week/plan/{file}")


@pytest.mark.parametrize("text", ["2", "-1%", "much", "nan%"])
def test_a_min_gain_that_is_no_share_is_refused(command, shop, text):
    output = command("solve", shop(**{"min-gain": text}), status=2)
    assert f"min-gain: expected a percentage such as 2%, or a share below 1, not '{text}'" in output
