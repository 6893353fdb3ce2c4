"""A solve replaces earlier results as a whole, or not at all."""

import errno
import signal
from pathlib import Path

import pytest

from pymoo_wwo import Front, MODWWOPlus
from pymoo_wwo.io.workbook_writing import Tab, workbook_bytes

QUICK = ["--algorithm", "modwwo", "--generations", "3", "--quiet", "--out", "plan"]
AGAIN = ["solve", "ft06", *QUICK, "--seed", "2", "--overwrite"]


def files():
    return {path.name: path.read_bytes() for path in Path("plan").iterdir() if path.is_file()}


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


def lock(monkeypatch, name):
    """As Windows does for a file that a spreadsheet program has open."""
    replace = Path.replace

    def guarded(source, target):
        if Path("plan", name) in (source, target):
            raise PermissionError(errno.EACCES, "Permission denied", str(source))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", guarded)


@pytest.fixture
def earlier(command, monkeypatch):
    """The files of a first solve, with a hand edit and a file of the planner's own."""
    monkeypatch.setattr("pymoo_wwo.plotting.common.save_png", lambda _, path: path.touch())
    command("solve", "ft06", *QUICK, "--seed", "1")
    schedule = Path("plan/schedule.csv")
    schedule.write_text(schedule.read_text() + "\n")
    Path("plan/notes.txt").write_text("mine")
    return files()


def test_a_finished_solve_replaces_its_own_files_and_leaves_no_others(command, earlier):
    assert "Saved in plan;" in command(*AGAIN, "--keep", "plan/schedule.csv", "--now", "5")
    assert {path.name for path in Path("plan").iterdir()} == {*earlier, "changes.csv"}
    assert files()["notes.txt"] == b"mine" and files()["schedule.csv"] != earlier["schedule.csv"]
    assert Front.load("plan").problem.instance.kept.now == 5


def test_a_deadline_that_cannot_be_met_leaves_the_earlier_plan(command, earlier):
    again = [*AGAIN, "--keep", "plan/schedule.csv", "--now", "5", "--deadline", "6"]
    output = command(*again, status=1)
    assert files() == earlier and "left as they were" in output
    assert f"Saved in {Path('plan/unfinished')};" in output
    assert Front.load("plan/unfinished").problem.instance.kept.now == 5
    assert "unfinished-2" in command(*again, status=1)


def test_a_front_without_a_plan_replaces_another_such_front(command, earlier):
    for name in ("schedule.csv", "schedule.json", "plan.xlsx"):
        Path("plan", name).unlink()
    assert "Saved in plan;" in command(*AGAIN, "--deadline", "6", status=1)
    assert files()["result.npz"] != earlier["result.npz"]


@pytest.mark.parametrize(
    ("error", "status"), [(OSError(errno.ENOSPC, "No space left"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_crash_at_the_last_file_loses_neither_solve(command, earlier, monkeypatch, error, status):
    monkeypatch.setattr(Front, "write_report", failing(error))
    assert f"its front is in {Path('plan/unfinished')}" in command(*AGAIN, status=status)
    assert files() == earlier and len(Front.load("plan/unfinished")) > 1


def test_a_file_that_is_locked_during_the_search_undoes_the_replacing(
    command, earlier, monkeypatch
):
    write_report = Front.write_report

    def write_and_lock(*arguments, **options):
        write_report(*arguments, **options)
        lock(monkeypatch, "schedule.csv")

    monkeypatch.setattr(Front, "write_report", write_and_lock)
    assert "Permission denied" in command(*AGAIN, status=2)
    assert files() == earlier and Path("plan/unfinished/schedule.csv").exists()


def test_what_cannot_be_replaced_is_refused_before_the_search(command, earlier, monkeypatch):
    monkeypatch.setattr("pymoo_wwo.cli.solve.Runner", failing(AssertionError("it searched")))
    lock(monkeypatch, "schedule.csv")
    assert "schedule.csv cannot be replaced: Permission denied" in command(*AGAIN, status=2)
    assert files() == earlier
    Path("plan/gantt.png").unlink()
    Path("plan/gantt.png").mkdir()
    assert "gantt.png cannot be replaced: it is a folder" in command(*AGAIN, status=2)
    assert not Path("plan/unfinished").exists()


def test_ctrl_c_before_the_search_is_answered_at_once_and_leaves_nothing(command, monkeypatch):
    monkeypatch.setattr(MODWWOPlus, "setup", lambda *_, **__: signal.raise_signal(signal.SIGINT))
    assert command("solve", "ft06", "--out", "plan", status=130).endswith("interrupted\n")
    assert not Path("plan").exists()


def test_a_workbook_of_the_planners_that_is_called_plan_is_never_replaced(command, earlier):
    Path("plan/plan.xlsx").write_bytes(mine := workbook_bytes([Tab("Orders", ["job"], [["A"]])]))
    for _ in range(2):
        assert "plan-2.xlsx" in command(*AGAIN)
    assert files()["plan.xlsx"] == mine and set(files()) == {*earlier, "plan-2.xlsx"}


def test_a_list_of_changes_goes_with_its_plan_and_a_users_own_stays(command, earlier):
    keep = "--keep", "plan/schedule.csv", "--now", "5"
    command(*AGAIN, *keep)
    command(*AGAIN)
    assert "changes.csv" not in files()
    Path("plan/changes.csv").write_text("mine")
    command(*AGAIN, *keep)
    assert files()["changes.csv"] == b"mine" and files()["changes-2.csv"].count(b"old_machine") == 1
