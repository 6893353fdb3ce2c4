"""Predecessors, successors and parents in tables, and the text formats with links or workers."""

import pytest


def arcs(shop):
    """Each direct link between two operations, as "A/10 B/20"."""
    names = [f"{shop.job_names[j]}/{shop.operation_name(j, i)}" for j, i in shop.places()]
    return {f"{names[b]} {names[a]}" for a, own in enumerate(shop.predecessors) for b in own}


def two_jobs(header, a10="", a20="", b10="", b20=""):
    rows = map("{},x,1,{}".format, ("A,10", "A,20", "B,10", "B,20"), (a10, a20, b10, b20))
    return "\n".join([f"Job,Op,Machine,Time,{header}", *rows])


CHAINS = {"A/10 A/20", "B/10 B/20"}


@pytest.mark.parametrize(
    ("header", "cells", "arc"),
    [
        ("predecessor", {"b20": "A/10"}, "A/10 B/20"),
        ("predecessor", {"b20": "a"}, "A/20 B/20"),
        ("Blocked By", {"b20": "A - 10"}, "A/10 B/20"),
        ("blocked_by_workorder_ids", {"b20": "\"('A', 10)\""}, "A/10 B/20"),
        ("successor", {"a10": "B"}, "A/10 B/10"),
        ("Blocks", {"a20": "B/20"}, "A/20 B/20"),
        ("parent", {"a10": "B"}, "A/20 B/10"),
        ("Parent production order", {"a10": "B", "a20": "B", "b10": "B"}, "A/20 B/10"),
        ("Number of superior order", {"a20": "B/20"}, "A/20 B/20"),
        ("parent,parent operation", {"a10": "B,20"}, "A/20 B/20"),
    ],
)
def test_a_link_between_jobs_leaves_each_a_chain(read, notes, header, cells, arc):
    assert (arcs(read(two_jobs(header, **cells))), notes) == (CHAINS | {arc}, [])


@pytest.mark.parametrize("role", ["predecessor", "successor", "parent"])
def test_each_column_can_be_switched_off(read, role):
    assert not read(two_jobs(role, a10="nowhere"), columns={role: ""}).features


def test_links_that_only_state_the_chain_give_the_plain_shop(read):
    assert read(two_jobs("Predecessor", a20="10", b20="B/10")) == read(two_jobs("Note"))


@pytest.mark.parametrize("cell", ["20|30", '"20, 30"', "20 30", "20..30", "A/20;30"])
def test_branches_split_and_merge(read, cell):
    rows = f"A,40,x,1,\nA,30,x,1,40\nA,20,x,1,40\nA,10,x,1,{cell}"
    shop = read(f"Prod. Order No.,Operation No.,Machine,Time,Next Operation No.\n{rows}")
    assert arcs(shop) == {"A/10 A/20", "A/10 A/30", "A/20 A/40", "A/30 A/40"}


def test_an_operation_that_no_link_holds_gets_a_note(read, notes):
    shop = read("Job,Op,Machine,Time,Predecessor\nA,1,x,1,\nA,2,x,1,1\nA,3,x,1,")
    assert arcs(shop) == {"A/1 A/2"} and "line 4" in notes[0] and "at any time" in notes[0]


def test_another_jobs_name_wins_over_a_lookalike_in_the_own_job(read):
    shop = read("Job,Op,Machine,Time,After\nJ1,1,x,1,J12\nJ1,2,x,1,\nJ12,1,x,1,")
    assert arcs(shop) == {"J1/1 J1/2", "J12/1 J1/1"}


def test_an_id_may_be_of_another_job(read):
    shop = read("Row ID,Job,Machine,Time,Depends on\nT7,A,x,1,\nT8,B,x,1,\nT9,B,y,1,T7")
    assert arcs(shop) == {"A/0 B/1", "B/0 B/1"}


def test_a_parent_that_is_a_product_is_no_link(read, notes):
    assert not read(two_jobs("Parent", "Pump", "Pump", "Valve", "Valve")).features
    assert "names none of the jobs" in notes[0]


def test_epicor_assemblies_are_jobs_that_feed_their_parents(read):
    header = "JobNum,AssemblySeq,OprSeq,Resource,Time,JobAsmbl_Parent,JobAsmbl_RelatedOperation"
    rows = ("7,0,10,x,1,0,0", "7,0,20,x,1,0,0", "7,1,10,x,1,0,20", "7,2,10,x,1,1,0")
    shop = read("\n".join([header, *rows, "8,0,10,x,1,0,0"]))
    assert arcs(shop) == {"7 0/10 7 0/20", "7 1/10 7 0/20", "7 2/10 7 1/10"}


def test_erpnext_operations_with_one_sequence_id_are_all_done(read):
    rows = "W,1,Cut,Saw,1\nW,2,Paint,Booth,1\nW,2,Wire,Bench,1\nW,3,Pack,Bench,1"
    shop = read(f"Work Order,Sequence ID,Operation,Workstation,Time\n{rows}")
    assert shop.predecessors == ((), (0,), (0,), (1, 2))


def test_orders_feed_orders_and_routings_branch(read):
    routings = "Product,Op,Machine,Time,After\nP,1,x,1,\nQ,1,x,1,\nQ,2,x,1,\nQ,3,x,1,1|2"
    orders = "Order,Product,Parent,Parent op,After\nA,P,B,2,\nB,Q,,,\nC,P,,,B/1"
    found = arcs(read(orders, routings=routings))
    assert found == {"A/1 B/2", "B/1 B/3", "B/2 B/3", "B/1 C/1"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (two_jobs("Predecessor", b20="A/30"), "line 5: the predecessor 'A/30' is not one"),
        (two_jobs("Successor", a20="B|C"), "line 3: the successor 'C' is not one"),
        (two_jobs("Parent", a20="C"), "line 3: the parent 'C' is no job"),
        (two_jobs("Parent,Parent op", "B,30"), "line 2: .* '30' is no operation of job 'B'"),
        (two_jobs("Parent", a10="B", b20="A"), r"line [25]: .*cycle.*line [25]"),
        (two_jobs("Predecessor", a10="B/20", b10="A"), r"line [24]: .*cycle"),
        (two_jobs("Predecessor", a10="10"), "line 2: .*cycle"),
    ],
)
def test_a_faulty_link_names_its_row(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


GRAPH = "# Two jobs\n5 3 2\n2 0\n1 0\n3 4\n1 0 5\n2 0 6 1 7\n1 1 8\n1 0 9\n1 1 2\n"
WORKERS = "2 2 3\n2 1 1 2 1 5 3 6 2 1 1 2 7 2 1 2 8\n1 1 2 1 3 9\n"


def test_a_precedence_graph_has_a_job_for_each_connected_part(read):
    shop = read(GRAPH)
    assert arcs(shop) == {"0/1 0/0", "0/2 0/0", "1/3 1/4"}
    assert [(o.machine, o.duration) for o in shop.jobs[0].steps[0].options] == [("0", 6), ("1", 7)]


def test_workers_give_an_option_for_each_machine_and_worker(read):
    steps = read(WORKERS).jobs[0].steps
    found = [[(o.machine, *o.worker, o.duration) for o in step.options] for step in steps]
    assert found == [[("1", "W1", 5), ("1", "W3", 6)], [("1", "W2", 7), ("2", "W2", 8)]]


def test_a_whole_third_number_does_not_make_a_plain_fjs_file_one_with_workers(read, notes):
    shop = read("2 2 2\n2 2 1 1 2 1 2 1 1 2 1\n1 2 1 1 2 2\n")
    assert (shop.features, shop.n_operations, notes) == ({"alternative machines"}, 3, [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GRAPH.replace("1 0\n", "0 2\n"), "line [34]: the arcs form a cycle"),
        (GRAPH.replace("3 4", "3 5"), "line 5: there is no operation 5"),
        (GRAPH.removesuffix("1 1 2\n"), "line 2: the header states 5 operations"),
        (GRAPH.replace("1 1 8", "2 1 8"), "line 8: the row's count of machines"),
        (
            WORKERS.replace("2 2 3", "3 2 3") + "1 1 2 1 4 9\n",
            "line 4: the other rows list workers",
        ),
    ],
)
def test_a_damaged_text_names_its_line(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.parametrize("further", ["A,30,Saw,3,20", ",,,,20"])
def test_each_predecessor_may_have_a_row_of_its_own(read, further):
    start = "Job,Operation,Machine,Time,Blocked by\nA,10,Saw,1,\nA,20,Mill,2,\nA,30,Saw,3,10"
    assert read(f"{start}\n{further}") == read(f"{start}|20")
    with pytest.raises(ValueError, match="is repeated"):
        read(f"{start}\nA,30,Saw,4,20")


@pytest.mark.parametrize(
    ("header", "cells", "note"),
    [
        ("Requires", ["", "B", ""], "'Requires' was ignored, though it names other jobs"),
        ("Needs", ["", "", "A/20"], "'Needs' was ignored, though it names other jobs"),
        ("Predecessor,Type", [",", "10,SS", ","], "every link was read as finish-to-start"),
        ("Predecessor,Type", [",", "10,FS", ","], None),
    ],
)
def test_a_column_that_may_hold_links_gets_a_note(read, notes, header, cells, note):
    rows = map(",".join, zip(["A,10,Saw,1", "A,20,Mill,2", "B,10,Saw,3"], cells, strict=True))
    read("\n".join([f"Job,Operation,Machine,Time,{header}", *rows]))
    assert [note in text for text in notes] == ([True] if note else [])


def test_a_number_that_may_be_a_job_gets_a_note_if_it_turns_a_route_round(read, notes):
    text = "Job,Operation,Machine,Time,Predecessor\n1,1,Saw,1,{}\n1,2,Mill,1,{}\n2,1,Saw,1,"
    read(text.format("", "1"))
    assert notes == []
    read(text.format("2", ""))
    assert "for another job, write JOB/OPERATION" in notes[0]


@pytest.mark.parametrize(
    ("header", "cells", "n_links"),
    [
        ("Next", ["30", "30", "0"], 2),
        ("Next", ["soon", "30", "0"], 0),
        ("Blocked By/Work Order", ["", "", "10\n,,,,20"], 2),
    ],
)
def test_branches_as_dynamics_and_odoo_export_them(read, header, cells, n_links):
    rows = map(",".join, zip(["A,10,Saw,1", "A,20,Mill,2", "A,30,Saw,3"], cells, strict=True))
    shop = read("\n".join([f"Job,Operation,Machine,Time,{header}", *rows]))
    assert [link.after for link in shop.links] == [("A", "30")] * n_links
