"""Rows that are not what they seem, and columns that bind the plan, in any language."""

import pytest

from pymoo_wwo.io import InputError

# Two orders of one product, with a row for each component. The headers are Czech.
CZECH = """\
Zakázka,Material,Operace,Stroj,Doba,Složka
5001,Lid,10,Press,4,Glue
5001,Lid,10,Press,4,Film
5002,Lid,10,Press,4,Glue
5002,Lid,10,Press,4,Film
"""
KNOWN = {"machine": "Stroj", "duration": "Doba"}


def routes(shop):
    return [[(shop.machine_names[k], time) for k, time in route] for route in shop.routes]


@pytest.mark.parametrize(
    "table",
    [
        "Order,Op,Machine,Time,Pos,Component\nA,1,x,4,1,a\nA,2,x,4,1,a\nA,1,x,4,2,b\nA,2,x,4,2,b",
        "Order,Machine,Time,Component\nA,x,4,a\nA,x,4,b\nA,x,4,a\nA,x,4,b",
    ],
)
def test_rows_for_each_component_are_one_operation(read, notes, table):
    assert routes(read(table)) == [[("x", 4), ("x", 4)]]
    assert len(notes) == 1 and "2 row(s) repeat an operation for another 'Component'" in notes[0]


def test_unknown_headers_lead_from_a_note_to_the_right_shop(read, notes):
    read(CZECH, columns=KNOWN)
    assert "line 3: the row repeats line 2" in notes[0] and "component=HEADER" in notes[0]
    columns = KNOWN | {"operation": "Operace"}
    with pytest.raises(InputError, match=r"is repeated; .* differ in 'Zakázka', 'Složka'"):
        read(CZECH, columns=columns)
    with pytest.raises(InputError, match=r"is repeated; .* differ in 'Zakázka':"):
        read(CZECH, columns=columns | {"component": "Složka"})
    shop = read(CZECH, columns=columns | {"component": "Složka", "job": "Zakázka"})
    assert routes(shop) == [[("Press", 4)]] * 2


def test_a_route_that_comes_again_for_each_component_gets_a_note(read, notes):
    read("Job,Machine,Time,Složka\nA,x,1,a\nA,y,2,a\nA,x,1,b\nA,y,2,b")
    assert "line 4: the row repeats line 2" in notes[0]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Job,Op,Machine,Time,Component\nA,1,x,1,Shaft\nA,1,y,2,Gear", r"job=Job\+Component"),
        ("Job,Op,Machine,Time,Component,Qty\nA,1,x,1,a,5\nA,1,x,1,b,9", "differs in 'Qty'"),
        ("Order,Op,Machine,Time,Material\nA,1,x,1,a\nA,1,x,1,b", 'give "component=Material"'),
    ],
)
def test_components_that_may_be_more_than_that_are_refused(read, table, message):
    with pytest.raises(InputError, match=message):
        read(table)


@pytest.mark.parametrize(
    ("header", "cells", "said"),
    [
        ("Operator", "Al Bo Cy", "there is one of each"),
        ("Crew size", "1 2 1", "how many people there are"),
        ("作業者", "Al Bo Cy", "there is one of each"),
        ("Werkzeug-Nr.", "W1 W1 W2", "there is one of each"),
        ("Max. batch", "4 4 4", "batches are not modelled"),
        ("Overlap (%)", "50 0 0", "overlaps are not modelled"),
        ("Max wait (h)", "0 0 0", "longest waits are not modelled"),
        ("Dělník", "Al Al Bo", "ignored as unknown: 'Dělník'"),
        ("Resource", "Al Al Bo", "ignored as unknown: 'Resource'"),
        ("Punch name", "P1 P1 P2", "ignored as unknown"),
        ("Инструмент", "T1 T1 T1", "ignored as unknown"),
        ("Dávka", "20 20 5", "ignored as unknown"),
        ("Prodleva", "2h - 30min", "ignored as unknown"),
        ("Popis", "Cut Turn Drill", None),
        ("Řádek", "1 2 3", None),
        ("Customer No.", "7 7 9", None),
        ("Operator", "- - -", None),
    ],
)
def test_a_column_that_might_bind_the_plan_gets_a_note(read, notes, header, cells, said):
    rows = map("{},1,{}".format, ("A,Saw", "B,Lathe", "C,Drill"), cells.split())
    read("\n".join([f"Job,Machine,Time,{header}", *rows]))
    assert [said in note for note in notes] == ([True] if said else [])


def test_an_unknown_column_that_divides_a_product_may_be_the_order(read, notes):
    read("Zakázka,Product,Machine,Time\nZ1,Lid,x,1\nZ1,Lid,y,2\nZ2,Lid,x,3\nZ2,Lid,y,4")
    assert "ignored as unknown: 'Zakázka'" in notes[0]


@pytest.mark.parametrize("cell", ["Crane+Welder", "Crane and Welder", "Robot + Welder"])
def test_a_cell_that_may_join_two_machines_gets_a_note(read, notes, cell):
    read(f"Job,Machine,Time\nA,{cell},1\nB,Crane,1\nC,Cut & Weld,1")
    assert len(notes) == 1 and f"{cell!r} was read as one machine" in notes[0]


def test_a_sequence_gives_the_order_beside_a_key_for_each_row(read, notes):
    table = "Op ID,Job,Sequence,Machine,Time\n7,A,2,x,1\n8,A,1,y,2\n9,A,1.5,z,3"
    assert (routes(read(table)), notes) == ([[("y", 2), ("z", 3), ("x", 1)]], [])
    with pytest.raises(InputError, match="both 'Op ID' and 'Sequence'"):
        read(table.replace("1.5", "2"))


def test_predecessors_win_over_numbers_in_a_route_with_branches(read):
    table = "Job,Op,Machine,Time,Predecessor\nA,1,x,1,4\nA,2,x,2,\nA,3,x,3,2\nA,4,x,4,2"
    assert [time for _, time in read(table).routes[0]] == [2, 3, 4, 1]


@pytest.mark.parametrize(
    ("times", "unit"),
    [
        (["2027-03-08 23:00,2027-03-09 02:00", "2027-03-08 06:00,2027-03-08 08:00"], "h"),
        (["2027-03-08T23:00Z,2027-03-09T03:00+01:00", "2027-03-08T06:00Z,2027-03-08T08:00Z"], "h"),
        (["7,10", "0,2"], None),
    ],
)
def test_a_log_gives_durations_and_their_order(read, notes, times, unit):
    shop = read("Job,Activity,Resource,Start,End\nA,Turn,x,{}\nA,Turn,y,{}".format(*times))
    assert (routes(shop), shop.units.time) == ([[("y", 2), ("x", 3)]], unit)
    assert len(notes) == 1 and "the time from 'Start' to 'End'" in notes[0]


@pytest.mark.parametrize(
    ("times", "message"),
    [("5,4", "line 2: .* ends before it starts"), ("5,", "end is missing"), ("5,06:00", "alike")],
)
def test_a_faulty_log_is_refused(read, times, message):
    with pytest.raises(InputError, match=message):
        read(f"Job,Machine,Start,End\nA,x,{times}")


def test_the_hour_of_the_day_is_no_duration(read, notes):
    assert routes(read("Job,Machine,task_duration,hour\nA,x,90,6")) == [[("x", 90)]]
    read("Job,Machine,Doba,hour\nA,x,90,6")
    assert "if it is the hour of the day" in notes[0]
