"""A planner's week on one workbook, through the command alone."""

import csv
import shutil
import subprocess
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from openpyxl import load_workbook

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

HOUR, DAY = timedelta(hours=1), timedelta(days=1)


def records(path, title):
    header, *rows = load_workbook(path)[title].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def schedule_of(day):
    return {(r["job"], r["operation"]): r for r in records(f"{day}/plan.xlsx", "Schedule")}


def report(day, key, **facts):
    book = load_workbook(f"{day}/plan.xlsx")
    header, *rows = book["Schedule"].rows
    (row,) = (row for row in rows if (row[0].value, row[1].value) == key)
    for name, value in facts.items():
        row[[cell.value for cell in header].index(name.replace("_", " "))].value = value
    book.save(f"{day}/plan.xlsx")


def add_order(sheet, name, quantity, due, priority="normal", release=None):
    """An order with the route of the template's brackets."""
    header = [cell.value for cell in sheet[2]]
    own = {"Order": name, "Quantity": quantity, "Due": due, "Priority": priority}
    own["Release"] = release
    for row in [row for row in sheet.values if row[0] == "A-104"]:
        sheet.append([own.get(title, value) for title, value in zip(header, row, strict=True)])


def changed(old, new, now):
    """The changes by their definition, from two workbooks."""
    open_work = [k for k in old if k in new and new[k]["starts_at"] >= now]

    def places(plan):
        last, found = {}, {}
        for key in sorted(open_work, key=lambda key: plan[key]["start"]):
            machine = plan[key]["machine"]
            found[key], last[machine] = (machine, last.get(machine)), key
        return found

    before, after = places(old), places(new)
    return {key for key in open_work if before[key] != after[key]}


def saved_by_a_spreadsheet(path):
    if shutil.which("soffice"):
        profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
        convert = ["--headless", "--convert-to", "xlsx", "--outdir", "saved", path]
        subprocess.run(["soffice", profile, *convert], check=True, capture_output=True)
        Path("saved", Path(path).name).replace(path)


def test_a_week_is_planned_reported_disturbed_and_checked(command, monkeypatch):
    monkeypatch.setattr("pymoo_wwo.cli.solve.write_views", lambda *_: None)  # The plots are slow.
    command("template", "shop.xlsx")
    book = load_workbook("shop.xlsx")
    settings = {row[0].value: row[1] for row in book["Settings"].rows}
    monday = datetime.fromisoformat(settings["start"].value)
    settings["min-gain"].value = 0.05  # as a spreadsheet stores 5%
    orders = book["Operations"]
    for i in range(8):
        release = monday + i // 2 * DAY + 20 * HOUR
        add_order(orders, f"B-{i}", 120, release + 1.5 * DAY, release=release)

    for row in list(orders.rows)[-16:]:  # These may be drilled on the lathe too.
        row[5].value = row[5].value.replace("Mill", "Mill|Lathe")

    def plan(day, *flags):
        """Plan and check; with an earlier plan, compare the lists of changes with the two plans."""
        book.save("shop.xlsx")
        again = [*flags]
        if day:
            now = monday + day * DAY + 2 * HOUR
            again += ["--keep", f"{day - 1}/plan.xlsx", "--now", now]
        output = command(
            "solve", "shop.xlsx", *again, "--generations", 4, "--seed", 1, "--out", day, "--quiet"
        )
        assert "Checked: the schedule is valid" in output
        assert "is valid" in command("check", "shop.xlsx", f"{day}/plan.xlsx", *again)
        if day:
            expected = changed(schedule_of(day - 1), schedule_of(day), now)
            listed = csv.DictReader(Path(f"{day}/changes.csv").read_text("utf-8-sig").splitlines())
            for rows in (listed, records(f"{day}/plan.xlsx", "Changes")):
                assert {(row["job"], row["operation"]) for row in rows} == expected
            assert f"Changes: {len(expected) or 'none'} among" in output
            assert "min-gain 0.05" in output
        return schedule_of(day)

    first = plan(0)

    # Tuesday: the last work to end on Monday ran two hours long.
    over = (key for key, row in first.items() if row["ends_at"] < monday + DAY)
    slow = max(over, key=lambda key: first[key]["ends_at"])
    end = first[slow]["ends_at"].replace(second=0, microsecond=0) + 2 * HOUR
    report(0, slow, actual_end=end)
    saved_by_a_spreadsheet("0/plan.xlsx")
    assert plan(1)[slow]["ends_at"] == end

    # Wednesday: a rush order, while the next hour is frozen. A set-up that is running may hold
    # the mill for the whole day, so the order is due the next morning.
    now = monday + 2 * DAY + 2 * HOUR
    add_order(orders, "Rush", 20, now + DAY, "urgent")
    third = plan(2, "--freeze", "1h")
    assert third["Rush", "10"]["starts_at"] >= now + timedelta(minutes=10)  # its set-up
    assert third["Rush", "20"]["ends_at"] <= now + DAY
    assert third[slow]["ends_at"] == end

    # Thursday: a machine breaks down for days, and the first brackets have left the export.
    now += DAY
    broken = third["B-7", "20"]["machine"]
    book["Downtime"].append([broken, now, now + 5 * DAY, None, "Breakdown"])
    for line in reversed([row[0].row for row in orders.rows if row[0].value == "A-104"]):
        orders.delete_rows(line)
    fourth = plan(3)
    assert fourth["B-7", "20"]["machine"] != broken and ("B-7", "20") in changed(third, fourth, now)
    assert ("A-104", "10") not in fourth

    # Friday: nothing is new, so nothing changes.
    assert changed(fourth, plan(4), now + DAY) == set()
