"""Which sheet of a workbook is which table."""

from datetime import datetime

import openpyxl
import pytest

from pymoo_wwo import load_instance

pytestmark = pytest.mark.filterwarnings("ignore:.*no energy data")


@pytest.fixture
def load(tmp_path):
    def load_sheets(sheets, **options):
        book = openpyxl.Workbook(write_only=True)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "plan.xlsx")
        return load_instance(tmp_path / "plan.xlsx", **options)

    return load_sheets


@pytest.mark.parametrize(
    ("times", "machines", "header"),
    [
        ("Times (min)", "Machines", ("Job", 1, 2)),
        ("Zeiten", "Maschinen", (None, "AG1", "AG2")),
        ("加工时间", "机器顺序", ("工件", "工序1", "工序2")),
    ],
)
def test_times_and_machines_on_two_sheets(load, times, machines, header):
    sheets = {times: [header, ("A", 3, 4), ("B", 5)], machines: [header, ("B", 2), ("A", 1, 2)]}
    assert load(sheets).routes == (((0, 3), (1, 4)), ((1, 5),))


@pytest.mark.parametrize(
    ("times", "machines", "message"),
    [
        ([("Lid", 3, 4), ("Box", 5, 6)], [("Lid", 1, 2), ("Box", 2, 1)], "there is no column"),
        ([("Job", "M1", "M2"), ("A", 3, 4)], [("Job", "O1", "O2"), ("A", 2, 1)], "route order"),
        ([("Job", 1, 2), ("A", 3, 4)], [("Job", 1, 2), ("A", 2)], "2 times, but 1 machine on"),
    ],
)
def test_two_sheets_that_could_be_misread_are_refused(load, times, machines, message):
    with pytest.raises(ValueError, match=message):
        load({"Times": times, "Machines": machines})


def test_from_and_to_are_families_or_times_by_their_cells(load):
    header, start = ("Machine", "From", "To", "Duration"), datetime(2027, 3, 8)
    sheets = {
        "1": [("Job", "Machine", "Hours", "Family"), ("A", "x", 1, "a"), ("B", "x", 1, "b")],
        "2": [header, ("x", start.replace(hour=9), start.replace(hour=10), 1)],
        "3": [header, ("x", "a", "b", 2)],
    }
    (machine,) = load(sheets, start=start).machines
    assert (machine.downtime[0].start, machine.changeovers[0].time) == (9, 2)
