"""Which column plays which role, and what is said of the others."""

import re

import pytest

from pymoo_wwo.cli import main

PARTS = "Order,Part,Op,Machine,Time\nO1,Lid,10,Saw,1\nO1,Box,10,Mill,2\n"


def test_unknown_headers_are_named_and_can_be_given_roles(read):
    text = "Zakázka;Stroj;Doba\nA;Saw;1,5\n"
    with pytest.raises(ValueError, match=r"has 'Zakázka', 'Stroj', 'Doba'.*--column"):
        read(text)
    shop = read(text, columns={"job": "zakázka", "machine": "Stroj", "duration": "Doba [h]"})
    assert (shop.routes, shop.units.time) == ((((0, 1.5),),), "h")


def test_an_order_of_two_parts_is_not_taken_for_alternatives(read):
    with pytest.raises(ValueError, match=r"both 'Order' and 'Part'.*job=Order\+Part"):
        read(PARTS)
    assert read(PARTS, columns={"job": "Order+Part"}).job_names == ("O1 Box", "O1 Lid")
    assert read(PARTS, columns={"job": "Part"}).job_names == ("Box", "Lid")


def test_resources_in_sequence_are_not_taken_for_alternatives(read):
    text = "Job,Op Seq,Res Seq,Resource,Time\nA,10,20,Mill,2\nA,10,10,Saw,1\nA,5,10,Cut,3\n"
    with pytest.raises(ValueError, match="both 'Op Seq' and 'Res Seq'"):
        read(text)
    shop = read(text, columns={"operation": "Op Seq+Res Seq"})
    assert [time for _, time in shop.routes[0]] == [3, 1, 2]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"jop": "Part"}, "no column has the role 'jop'. Did you mean job"),
        ({"job": "Prat"}, "'Prat', chosen for the job, is in no table.*Did you mean Part"),
        ({"job": "Part", "duration": "Time [furlong]"}, "'furlong'.* is not a known unit"),
        ({"job": "Part", "duration": "Time+Op"}, "takes one column"),
        ({"job": "Part", "price": "Time"}, "chosen for the price, is in no table"),
    ],
)
def test_a_wrong_choice_is_refused(read, columns, message):
    with pytest.raises(ValueError, match=message):
        read(PARTS.replace("O1,Box", "O2,Box"), columns=columns)


@pytest.mark.parametrize(
    ("header", "cells", "said"),
    [
        ("Qty", "5 5", "'Qty' was not used.*--per-piece"),
        ("Queue Time", "1 0", "'Queue Time' was ignored"),
        ("Abrüstzeit", "1 0", "'Abrüstzeit' was ignored"),
        ("Send-Ahead Quantity", "1 0", "'Send-Ahead Quantity' was ignored"),
        ("Efficiency %", "80 90", "'Efficiency %' was ignored"),
        ("Inspection (min)", "5 5", r"'Inspection \(min\)' was ignored"),
        ("Status", "Cancelled Ready", "line 2: the status 'Cancelled' .* count like"),
        ("Active", "yes no", "line 3, which says 'no', count like"),
        ("Release", "46454 46454", "if they are a spreadsheet's dates"),
        ("Run Time", "7 8", "'Duration' was taken as the duration, and 'Run Time'"),
        ("Due Date", "2027-03-08 2027-03-08", "due dates .* were ignored.*--start"),
        ("Machine ID", "S1 S2", "'Machine' was taken as the machine, and 'Machine ID'"),
    ],
)
def test_a_column_that_could_matter_gets_one_note(read, notes, header, cells, said):
    first, second = cells.split()
    read(f"Job,Op,Machine,Duration,{header}\nA,1,Saw,1,{first}\nA,2,Saw,2,{second}\n")
    assert len(notes) == 1 and re.search(said, notes[0])


@pytest.mark.parametrize(
    "extra", ["Customer,ACME", "Qty,1", "Queue Time,0", "Weight (kg),7", "Status,Open", "Lag,"]
)
def test_a_column_that_cannot_matter_gets_none(read, notes, extra):
    header, cell = extra.split(",")
    assert not read(f"Job,Machine,Duration,{header}\nA,Saw,1,{cell}\n").features
    assert notes == []


def test_the_quantity_multiplies_on_request(read, notes):
    text = "Job,Machine,Setup,Duration,Qty\nA,Saw,7,2,5\nA,Mill,7,3,\n"
    options = [step.options[0] for step in read(text, per_piece=True).jobs[0].steps]
    assert ([(o.setup, o.duration) for o in options], notes) == ([(7, 10), (7, 15)], [])
    with pytest.raises(ValueError, match="no column for the quantity"):
        read("Job,Machine,Duration\nA,Saw,1\n", per_piece=True)


@pytest.mark.parametrize(
    ("links", "message"),
    [
        ("2 1 -", "contradicts the order"),
        ("- B-7 -", "line 3: the predecessor 'B-7' is not one operation of job 'A'"),
    ],
)
def test_predecessors_that_make_no_route_are_refused(read, links, message):
    text = "Job,Op,Machine,Time,Predecessor\nA,1,x,1,{}\nA,2,y,1,{}\nB,1,x,1,{}\n"
    with pytest.raises(ValueError, match=message):
        read(text.format(*links.split()))


def test_branches_of_a_route_run_side_by_side(read, notes):
    shop = read('Job,Op,Machine,Time,Predecessor\nA,1,x,1,\nA,2,y,1,\nA,3,x,1,"1,2"\n')
    assert shop.predecessors == ((), (), (0, 1)) and not notes


@pytest.mark.parametrize(
    ("cell", "machines"),
    [
        ("M1|M2", "M1 M2"),
        ("['M1', 'M2']", "M1 M2"),
        ("M1/2", "M1 M2"),
        ("m 1 oder Oven", "M1 Oven"),
        ("Lathe; Oven", "Lathe Oven"),
        ("Cut/Weld", "Cut/Weld"),
    ],
)
def test_a_cell_may_list_machines(read, cell, machines):
    shop = read(f'Job,Machine,Time\nA,"{cell}",1\nB,M1,1\n')
    assert [option.machine for option in shop.jobs[0].steps[0].options] == machines.split()


def test_machines_that_work_together_are_refused(read):
    with pytest.raises(ValueError, match=r"line 2: .* several machines at once"):
        read("Job,Machine,Time\nA,x + y,1\nB,x,1\nB,y,1\n")


def test_pairs_beside_an_operation_are_its_alternatives(read):
    shop = read("Job,Op,Machine 1,Time 1,Machine 2,Time 2\nA,10,x,1,y,2\nA,20,y,3,,\n")
    found = [[(o.machine, o.duration) for o in step.options] for step in shop.jobs[0].steps]
    assert found == [[("x", 1), ("y", 2)], [("y", 3)]]


def test_a_quantity_that_may_be_a_thousand_is_refused(read):
    with pytest.raises(ValueError, match=r"line 2: '2\.000' could be .* as 2000 or as 2$"):
        read("Job\tMachine\tQty\tTime\nA\tx\t2.000\t3\n", per_piece=True)


@pytest.mark.parametrize(
    "text",
    [
        "Job,Op,M1,M2,M3\nA,1,2,0,2\n",
        "Job,Op,Machine,Time,Alt. machine 1,Alt. machine 2\nA,1,M1,2,,M3\n",
        "Job,Op,Machine,Time\nA,1,M1,2\nA,1,M3,2\n",
    ],
)
def test_alternatives_in_any_layout(read, notes, text):
    options = read(text).jobs[0].steps[0].options
    assert ([(o.machine, o.duration) for o in options], notes) == ([("M1", 2), ("M3", 2)], [])


@pytest.mark.parametrize("header", ["Line", "Pos.", "JobOper_AssemblySeq"])
def test_the_lines_of_an_order_are_not_taken_for_alternatives(read, header):
    text = f"Order,{header},Op,Machine,Time\nA,1,10,x,1\nA,2,10,y,1\nA,2,20,x,1\n"
    with pytest.raises(ValueError, match=f"differ in '{header}'"):
        read(text)
    assert read(text, columns={"job": f"Order+{header}"}).job_names == ("A 1", "A 2")


@pytest.mark.parametrize("footer", ["Total,All,4", ",,4", "Printed on 8 March"])
def test_a_footer_is_left_out_with_a_note(read, notes, footer):
    assert read(f"Job,Machine,Time\nA,x,2\nA,y,2\n{footer}\n").n_operations == 2
    assert "line 4: this last row was taken as a footer" in notes[0]


@pytest.mark.parametrize("machine", ["100", "Saw"])
def test_the_machine_table_is_joined_by_number_or_by_name(read, machine):
    shop = read(f"Job,Machine,Time\nA,{machine},1\n", machines="No.,Name,Power\n100,Saw,3\n")
    assert (shop.machine_names, shop.power) == ((machine,), ((3,),))


def test_two_wide_rows_of_one_name_do_not_become_one_job(read):
    with pytest.raises(ValueError, match="line 3: job 'Lid' is repeated; see line 2"):
        read("Part,M1,T1,M2,T2\nLid,x,1,y,2\nLid,x,1,y,2\n")


def test_a_job_may_be_called_total(read):
    assert read("Job,Machine,Time\nTotal,x,1\nSum,x,2\n").job_names == ("Sum", "Total")


def test_a_blank_job_is_refused_where_others_repeat_their_name(read):
    with pytest.raises(ValueError, match="line 4: the job is missing"):
        read("Job,Machine,Time\nA,x,1\nA,y,1\n,x,2\n")


def test_ditto_marks_do_not_swallow_a_row(read):
    with pytest.raises(ValueError, match="line 2: a quotation mark is not closed"):
        read('Job,Machine,Time,Note\nA,x,1,"\nA,y,1,"\nB,x,2,\n')


def test_the_command_says_what_it_read(write, capsys):
    shop, plan = (
        write(PARTS, "shop.csv"),
        write("job,operation,machine,start,end\nLid,10,Saw,0,1\n"),
    )
    main(["check", str(shop), str(plan), "--column", "job=Part"])
    said = "job = 'Part', operation = 'Op', machine = 'Machine', duration = 'Time'; ignored 'Order'"
    assert said in capsys.readouterr().err
