"""Workers, crews and tools: their columns, the table of resources, and their hours."""

import re

import pytest

from pymoo_wwo import load_instance
from pymoo_wwo.shop.downtime import Downtime
from pymoo_wwo.shop.shift import Shift
from tests.helpers import ROOT

PEOPLE = "Resource,Count,Skills\nAnna,,turning|milling\nBen,,milling\nFitters,3,\nDie,2,"


def table(header, *cells):
    """One operation for each of the cells, of jobs A, B, ... on machines M0, M1, ..."""
    rows = (f"{chr(65 + i)},M{i},1,{cell}" for i, cell in enumerate(cells))
    return "\n".join([f"Job,Machine,Time (h),{header}", *rows])


def fields(shop, name):
    return [getattr(o, name) for job in shop.jobs for step in job.steps for o in step.options]


def by_name(shop):
    return {resource.name: resource for resource in shop.resources}


def test_every_column_reaches_its_option(read, notes):
    header = "worker,crew,setup worker,setup crew,tool"
    shop = read(table(header, "fitters,2,ANNA,0.5,die", "Milling,,,,", ",,,,"), resources=PEOPLE)
    assert fields(shop, "worker") == [("Fitters",), ("milling",), ()]
    assert fields(shop, "crew") == [2, 1, 1]
    assert fields(shop, "setup_worker") == [("Anna",), (), ()]
    assert fields(shop, "setup_crew") == [0.5, None, None]
    assert fields(shop, "tools") == [("Die",), (), ()]
    assert [(r.name, r.count) for r in shop.resources][2:] == [("Fitters", 3), ("Die", 2)]
    assert notes == []


@pytest.mark.parametrize(
    "cell",
    ["Anna|Ben", '"Anna, Ben"', "Anna; Ben", "Anna or Ben", "Anna/Ben", "\"['Anna', 'Ben']\""],
)
def test_a_list_means_any_of_them(read, cell):
    shop = read(table("Worker", cell), resources=PEOPLE)
    assert (fields(shop, "worker"), fields(shop, "crew")) == ([("Anna", "Ben")], [1])


def test_people_who_are_joined_are_all_needed(read):
    shop = read(table("Worker", "Anna + Ben"), resources=PEOPLE)
    assert (fields(shop, "worker"), fields(shop, "crew")) == ([("Anna", "Ben")], [2])


def test_a_surname_and_a_first_name_are_one_person(read, notes):
    assert fields(read(table("Worker", '"Doe, Jo"')), "worker") == [("Doe, Jo",)]
    assert "was read as one name" in notes[0]
    shop = read(table("Worker", '"Doe, Jo|Roe, Al"'), resources='Name\n"Doe, Jo"\n"Roe, Al"')
    assert (fields(shop, "worker"), notes) == ([("Doe, Jo", "Roe, Al")], [])


def test_tools_add_up_from_lists_columns_and_the_machine(read):
    shop = read(table("Tool 1,Tool 2", '"T1, T2",T3'), machines="Machine,Fixture\nM0,T4")
    assert fields(shop, "tools") == [("T1", "T2", "T3", "T4")]


def test_rows_that_differ_in_worker_are_alternatives(read):
    shop = read("Job,Op,Machine,Time,Worker\nA,10,Saw,4,Anna\nA,10,Saw,6,Ben")
    assert shop.n_operations == 1
    assert (fields(shop, "worker"), fields(shop, "duration")) == ([("Anna",), ("Ben",)], [4, 6])


def test_the_machine_gives_what_an_operation_leaves_blank(read):
    machines = "Machine,Worker,Crew,Capacity\nM0,Anna,0.5,2\nM1,Anna,0.5,"
    shop = read(table("Worker", "", "Ben"), machines=machines, resources=PEOPLE)
    assert fields(shop, "worker") == [("Anna",), ("Anna",), ("Ben",)]
    assert fields(shop, "crew") == [0.5] * 3


def test_a_benchmark_gets_operators_from_side_tables(read):
    machines = "Machine,Worker\n" + "\n".join(f"{k},Operators" for k in range(6))
    shop = read("ft06", machines=machines, resources="Resource,Count\nOperators,4")
    assert set(fields(shop, "worker")) == {("Operators",)} and shop.resources[0].count == 4


@pytest.mark.parametrize(
    ("header", "cells", "crews"),
    [
        ("Number of employees", ("2", "1"), [2, 1]),
        ("ProdCrewSize", ("0.50", "1.00"), [0.5, 1]),
        ("Crew size", ("50%", "2"), [0.5, 2]),
        ("Crew (%)", ("50", "100"), [0.5, 1]),
        ("Operators", ("2", "1"), [2, 1]),
        ("Operator", ("0.5", "1"), [0.5, 1]),
        ("Operator required", ("yes", "yes"), [1, 1]),
    ],
)
def test_a_crew_without_a_worker_is_drawn_from_all_people(read, notes, header, cells, crews):
    shop = read(table(header, *cells), resources="Employee\nAnna\nBen")
    assert (fields(shop, "crew"), fields(shop, "worker")) == (crews, [("Anna", "Ben")] * 2)
    assert not read(table(header, *cells)).features
    assert "give --resources" in notes[0]


def test_cells_tell_a_crews_name_from_its_size(read):
    assert fields(read(table("Crew", "Red", "Blue")), "worker") == [("Red",), ("Blue",)]
    assert fields(read(table("Operator", "1", "2")), "worker") == [("1",), ("2",)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Tool", ("M0", "M1")),
        ("Tool", ("0.25", "0.4")),
        ("Operator", "<>"),
        ("Blocks", "47"),
        ("Assigned", ("2027-03-01",)),
        ("Worker", ("TBD", "unassigned")),
        ("Tool required", ("yes", "no")),
        ("Skill", ("welding", "welding")),
        ("Operator hours", "12"),
    ],
)
def test_a_column_that_names_no_resource_leaves_the_shop_as_it_is(read, notes, header, cells):
    assert not read(table(header, *cells)).features
    assert header in notes[0]


def test_a_tool_may_be_the_machine(read):
    text = "Lot,Tool,Time\nA,Etch,1\nB,Etch,2"
    shop = read(text, columns={"operations.machine": "Tool"}, machines="Tool,Power\nEtch,5")
    assert (shop.machine_names, shop.features) == (("Etch",), set())


def test_a_second_resource_column_names_workers_if_the_resources_say_so(read):
    text = table("Resource", "Anna", "Ben")
    assert fields(read(text, resources=PEOPLE), "worker") == [("Anna",), ("Ben",)]
    assert not read(text).features
    assert not read(text, resources=PEOPLE, columns={"worker": ""}).features


@pytest.mark.parametrize("role", ["worker", "setup worker", "tool"])
def test_each_column_can_be_switched_off(read, notes, role):
    assert read(table(role, "X1", "X1")).resources[0].count == 1
    assert "there is one of each" in notes[0] and f'"{role}="' in notes[0]
    assert not read(table(role, "X1", "X1"), columns={role: ""}).features and not notes


def test_a_resource_may_have_a_row_for_each_skill(read):
    shop = read(table("Skill", "b"), resources="resource,skill\nAnna,a\nAnna,b\nBen,b")
    assert [r.skills for r in shop.resources] == [("a", "b"), ("b",)]


def test_a_total_is_no_resource(read):
    shop = read(table("Crew size", "2"), resources="Resource,Count\nFitters,2\nTotal,2")
    assert [resource.name for resource in shop.resources] == ["Fitters"]


def test_the_empty_resource_is_everyone_without_a_row_but_no_tool(read):
    shifts = "Resource,Start,End,Every\n,0,16,24\nAnna,0,8,24"
    shop = read(table("Worker,Tool", "milling,Die"), resources=PEOPLE, shifts=shifts)
    hours = {name: resource.shifts for name, resource in by_name(shop).items()}
    assert (hours["Anna"], hours["Ben"]) == ((Shift(0, 8, 24),), (Shift(0, 16, 24),))
    assert hours["Die"] == () and shop.machines[0].downtime == (Downtime(16, 24, 24),)


def test_a_pool_without_a_count_has_as_many_as_its_shifts(read, notes):
    shifts = "Worker,Start,End,Every,Count\nPool,0,8,24,2\nPool,4,12,24,3\nPool,12,20,24,1"
    shop = read(table("Worker", "Pool"), shifts=shifts)
    assert (shop.resources[0].count, shop.machines[0].downtime, notes) == (5, (), [])
    shop = read(table("Worker", "Pool"), shifts=shifts, resources="Resource,Count\nPool,2")
    assert shop.resources[0].count == 2 and "no more were planned with" in notes[0]


@pytest.mark.parametrize("header", ["Resource", "Machine", "Employee", "Kdo"])
def test_downtime_may_name_a_worker(read, header):
    shop = read(table("Worker", "Anna"), downtime=f"{header},Start,End\nanna,2,5")
    assert (shop.resources[0].downtime, shop.machines[0].downtime) == ((Downtime(2, 5),), ())


def test_whoever_repairs_a_machine_is_not_away(read):
    downtime = "Machine,Technician,Start,End\nM0,Service firm,2,5\n,Anna,6,7"
    shop = read(table("Worker", "Anna"), downtime=downtime)
    assert shop.machines[0].downtime == (Downtime(2, 5),)
    assert shop.resources[0].downtime == (Downtime(6, 7),)


@pytest.mark.parametrize(
    ("operations", "sides", "message"),
    [
        (table("Skill", "turning", "welding"), {}, "line 3: nobody has the skill 'welding'"),
        (table("Worker", "turning", "miling"), {}, "line 3: nobody .* Did you mean milling"),
        (table("Worker,Crew", "Anna,1", "Fitters,4"), {}, r"shop.csv, line 3: .*crew"),
        (table("Worker,Crew", "Anna,1", "Anna,two"), {}, 'line 3: .*--column "crew="'),
        (table("Worker", "Anna + Fitters"), {}, "line 2: .* several kinds at once"),
        (table("Worker,Tool", "Anna,", ",Anna"), {}, r"line \d: .*Anna"),
        (table("Worker", "Anna"), {"resources": "Name\nAnna\nanna"}, "line 3: .* is repeated"),
        (table("Worker", "Anna"), {"resources": "Name,Count\nAnna,1.5"}, "line 2: .* whole"),
        (table("Worker", "Anna"), {"shifts": "Worker,Start,End,Every\nAna,0,8,24"}, "line 2.*Anna"),
        (table("Tool", "Die"), {"downtime": "Resource,Start,End\nDie,0,8"}, "line 2: .*a tool"),
        (
            table("Worker,Crew", "Fitters,1", "Fitters,2"),
            {"shifts": "Resource,Start,End,Every,Count\nFitters,0,8,24,1"},
            "shop.csv, line 3: .*duty",
        ),
        (
            table("Worker", "Anna"),
            {"shifts": "Resource,Start,End,Every\nM0,0,8,24\nAnna,8,16,24"},
            "shop.csv, line 2: .*duty",
        ),
    ],
)
def test_a_fault_names_its_row(read, operations, sides, message):
    with pytest.raises(ValueError, match=message):
        read(operations, **{"resources": PEOPLE} | sides)


def test_resources_that_nothing_asks_for_get_a_note(read, notes):
    assert read(table("Note", "x"), resources=PEOPLE).resources == ()
    assert "no operation asks for one" in notes[0]


@pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")
def test_a_sheet_of_resources_lists_people_or_machines_by_its_names(workbook):
    book = workbook({"Jobs": table("Worker", "Pool"), "Resources": "Resource,Count\nPool,3"})
    assert load_instance(book).resources[0].count == 3
    book = workbook({"Jobs": table("Note", "x"), "Resources": "Resource,Count\nM0,3"})
    assert load_instance(book).n_machines == 3


@pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")
@pytest.mark.parametrize(
    ("name", "n_operations", "n_resources"),
    [("assemblies", 69, 0), ("crews", 95, 9), ("everything", 77, 9)],
)
def test_the_staffed_shops_are_read(name, n_operations, n_resources):
    shop = load_instance(ROOT / "tests" / "staffed" / name)
    assert (shop.n_operations, len(shop.resources)) == (n_operations, n_resources)


@pytest.mark.parametrize(
    "resources",
    [
        "Name,Welding,milling,painting\nAnna,x,,x\nBen,yes,2,\nCy,no,X,",
        "Name,Trade\nAnna,Welding\nBen,Welding|milling\nCy,milling",
        "Name,Skills,milling\nAnna,Welding,0\nBen,Welding,1\nCy,,1",
    ],
)
def test_skills_may_be_a_matrix_or_have_any_header(read, notes, resources):
    shop = read(table("Worker", "Welding", "milling|Anna"), resources=resources)
    assert [r.skills for r in shop.resources] == [
        ("Welding",),
        ("Welding", "milling"),
        ("milling",),
    ]
    assert notes == []


@pytest.mark.parametrize("cell", ["any", "Anyone", "*"])
def test_anyone_is_any_worker_but_no_tool(read, notes, cell):
    shop = read(table("Worker,Tool", f"{cell},", "Ben,Die"), resources=PEOPLE)
    assert fields(shop, "worker") == [("Anna", "Ben", "Fitters"), ("Ben",)]
    assert "was read as any of 'Anna', 'Ben', 'Fitters'" in notes[0]


def test_the_resources_may_name_each_persons_shift(read, notes):
    shifts = "Shift,Start,End,Every\nEarly,6,14,24\nLate,14,22,24"
    operations = table("Worker", "Anna", "Ben", "Cy")
    shop = read(operations, resources="Name,Shift\nAnna,early\nBen,Late\nCy,", shifts=shifts)
    early, late = Shift(6, 14, 24), Shift(14, 22, 24)
    assert [r.shifts for r in shop.resources] == [(early,), (late,), (early, late)]
    assert shop.machines[0].downtime == read(table("Note", "a"), shifts=shifts).machines[0].downtime
    with pytest.raises(ValueError, match=r"line 3: .* no shift called 'Night'"):
        read(operations, resources="Name,Shift\nAnna,early\nBen,Night\nCy,", shifts=shifts)


@pytest.mark.parametrize(
    ("operations", "sides", "note"),
    [
        (table("Worker,Helper", "Anna,Ben", "Ben,"), {}, "'Helper' was ignored, though it names"),
        (table("Worker", "Anna"), {"resources": "Name,Number\nAnna,1041"}, "1041 can work at once"),
        (table("Worker", "Anna"), {"resources": "Name,Capacity\nAnna,8"}, "8 can work at once"),
        (
            table("Worker,Tool", "Anna,Die", "milling,"),
            {"resources": PEOPLE, "shifts": "Worker,Start,End,Every\nAnna,6,14,24"},
            "on duty at all times: 'Ben'$",
        ),
    ],
)
def test_what_may_be_misread_gets_a_note(read, notes, operations, sides, note):
    read(operations, **sides)
    assert any(re.search(note, text) for text in notes)


def test_a_choice_of_tools_is_not_taken_for_all_of_them(read):
    with pytest.raises(ValueError, match="line 2: 'Jig or Die' is a choice of tools"):
        read(table("Tool", "Jig or Die"))
    with pytest.raises(ValueError, match=r"line 3: .* list them in one cell"):
        read("Job,Operation,Machine,Time,Tool\nA,10,M,1,Jig\nA,10,M,1,Die")


def test_a_row_with_nothing_but_a_worker_or_a_tool_continues_the_list_above(read):
    shop = read(table("Worker,Tool", "Anna,Jig\n,,,Ben,\n,,,,Die", "Ben,"))
    assert fields(shop, "worker") == [("Anna", "Ben"), ("Ben",)]
    assert fields(shop, "tools") == [("Jig", "Die"), ()]


@pytest.mark.parametrize(
    "resources",
    [
        "Name,Machines\nAnna,M0\nBen,M0|M1",
        "Name,Skills\nAnna,M0\nBen,M0|M1",
        "Name,M0,M1,M2\nAnna,x,,\nBen,x,x,",
    ],
)
def test_the_resources_may_say_who_can_operate_which_machine(read, notes, resources):
    shop = read(table("Note", "a", "b", "c"), resources=resources)
    assert fields(shop, "worker") == [("M0",), ("M1",), ()]
    assert [r.skills for r in shop.resources] == [("M0",), ("M0", "M1")]
    assert len(notes) == 1 and "work on 'M0', 'M1' needs one of the people" in notes[0]


@pytest.mark.parametrize(
    ("shifts", "message"),
    [
        ("Worker,Mon,Tue,Wed,Thu,Fri\nAnna,6-14,,,,\nBen,off,sick,,,", "'Ben' has only days off"),
        (
            "Machine,From,To,Mon,Tue,Wed,Thu,Fri\nM0,06:00,14:00,x,,,,\nM1,06:00,14:00,,,,,",
            "'M1' has only days off",
        ),
        ("Worker,Day,From,To\nAnna,Mon,06:00,14:00\nBen,Mon,,", "'Ben' has only days off"),
        (
            "Worker,Day,From,To,Type\nAnna,Mon,06:00,14:00,\nBen,Mon,06:00,14:00,Vacation",
            "the row says 'Vacation'",
        ),
    ],
)
def test_whoever_is_away_is_not_taken_to_be_on_duty(read, shifts, message):
    with pytest.raises(ValueError, match=f"line 3: {message}"):
        read(table("Worker", "Anna", "Ben"), shifts=shifts, start="2027-03-08")


def test_a_shift_without_days_changes_nothing(read):
    shifts = "Worker,From,To,Mon,Tue,Wed,Thu,Fri\nAnna,06:00,14:00,x,,,,"
    operations, start = table("Worker", "Anna", "Ben"), "2027-03-08"
    with_spare = read(operations, shifts=f"{shifts}\n,22:00,06:00,no,,,,", start=start)
    assert with_spare == read(operations, shifts=shifts, start=start)


def test_a_roster_that_names_each_person_once_gets_a_note(read, notes):
    shifts = "Worker,Start,End,Every\nAnna,0,8,48\n,2,9,48\nBen,4,12,48\n,6,13,48"
    read(table("Worker", "Anna", "Ben"), shifts=shifts)
    assert any("not for the name above it" in note for note in notes)
