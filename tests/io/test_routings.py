"""Orders and routings in two tables, and the efficiency of machines."""

import pytest

from pymoo_wwo import load_instance
from pymoo_wwo.io import InputError, InputWarning

ORDERS = "Order,Product,Quantity,Release,Due\nO1,Lid,10,0,90\nO2,lid,20,5,\nO3,Box,1,0,70\n"
ROUTINGS = """\
Product,Operation,Machine,Setup (min),Run (min/pc)
Lid,20,Mill,5,2
LID,10,Saw,7,1
Box,10,Saw,0,30
Pin,10,Press,0,
"""
JOINED = """\
Order,Operation,Machine,Setup (min),Run (min),Release,Due
O1,10,Saw,7,10,0,90
O1,20,Mill,5,20,,
O2,10,Saw,7,20,5,
O2,20,Mill,5,40,,
O3,10,Saw,0,30,0,70
"""


def times(shop):
    return {job.name: [step.options[0].duration for step in job.steps] for job in shop.jobs}


def test_two_tables_give_the_shop_of_the_joined_one(read, notes):
    assert read(JOINED) == read(ORDERS, routings=ROUTINGS)
    assert notes == []


def test_routings_may_be_split_over_files(read):
    head, *rows = ROUTINGS.splitlines()
    parts = ["\n".join([head, *part]) for part in (rows[:2], rows[2:3], rows[3:])]
    assert read(ORDERS, routings=parts) == read(JOINED)
    with pytest.raises(InputError, match=r"routings1\.csv, line 2: .*'Lid' has a routing already"):
        read(ORDERS, routings=[ROUTINGS, parts[0]])


@pytest.mark.filterwarnings("ignore:.*benchmark model")
def test_they_may_be_sheets(read, workbook):
    book, jobs = workbook({"Sheet1": ROUTINGS, "Sheet2": ORDERS}), read(JOINED).jobs
    assert load_instance(book).jobs == jobs
    assert load_instance(f"{book}#Sheet2", routings=f"{book}#Sheet1").jobs == jobs


def test_orders_beside_their_own_operations_are_not_joined(workbook):
    with pytest.warns(InputWarning) as caught:
        assert load_instance(workbook({"Plan": JOINED, "Orders": ORDERS})).n_operations == 5
    assert "sheet 'Orders': this sheet" in str(caught[0].message)


@pytest.mark.parametrize(
    ("routings", "options", "duration", "said"),
    [
        ("Product,Machine,Time\nLid,Saw,3", {}, 3, "'Qty' was not used"),
        ("Product,Machine,Time\nLid,Saw,3", {"per_piece": True}, 150, None),
        ("Product,Machine,Time,Base Quantity\nLid,Saw,3,100", {}, 1.5, None),
        ("Product,Machine,Hours per 10 pcs\nLid,Saw,3", {}, 15, None),
        ("Product,Machine,Time/pc,Lot size\nLid,Saw,3,8", {}, 150, "'Lot size' was ignored"),
        ("Part,Machine 1,Time 1/pc,Machine 2,Time 2/pc\nLid,Saw,3,Mill,1", {}, 150, None),
    ],
)
def test_the_quantity_multiplies_what_is_per_piece(read, notes, routings, options, duration, said):
    shop = read("Order,Item,Qty\nA,Lid,50", routings=routings, **options)
    assert times(shop)["A"][0] == duration
    assert [said in note for note in notes] == ([True] if said else [])


@pytest.mark.parametrize(
    ("orders", "expected"),
    [
        ("Product,Qty\nBox,2", {"Box": [60]}),
        ("Order,Item,Qty\nA,Box,1\nA,Lid,2\nB,Box,3", {"A Box": [30], "A Lid": [2, 4], "B": [90]}),
        ("Order,Item,Routing No.,Qty\nA,4711,Box,2", {"A": [60]}),
        ("Order;Výrobek;Qty\nA;Box;2\nTotal;;2", {"A": [60]}),
        ("OP;Produto;Quantidade\n7;Box;2", {"7": [60]}),
    ],
)
def test_how_orders_name_themselves_and_their_product(read, orders, expected):
    assert times(read(orders, routings=ROUTINGS)) == expected


def test_a_routing_has_all_that_operations_have(read):
    routings = (
        "Item,Step,Machine,Level,Time/pc,Energy/pc,Wait,Family,Predecessor\n"
        "Lid,Pack,Bench,1,1,1,0,red,Cut\nLid,Cut,Saw|Mill,1,4,3,9,red,\nLid,Cut,Saw|Mill,2,2,5,9,red,"
    )
    cut, pack = read("Order,Item,Qty\nA,Lid,10", routings=routings).jobs[0].steps
    assert [option.measured for option in cut.options] == [((40, 30), (20, 50))] * 2
    assert (cut.lag, cut.family, pack.name) == (9, "red", "Pack")


@pytest.mark.parametrize("slip", ["Lid.,10,Saw,1\nBox,10,Saw,1", "Lid,10,Saw,1\nLdi,15,Saw,1"])
def test_a_misspelt_product_does_not_lose_an_operation_silently(read, notes, slip):
    read("Order,Item\nA,Lid", routings=f"Item,Op,Machine,Time\n{slip}\nLid,20,Mill,1")
    assert len(notes) == 1 and "this row is no operation of 'Lid'" in notes[0]


def test_a_calendar_may_name_machines_that_no_order_needs(read):
    shop = read(ORDERS, routings=ROUTINGS, shifts="machine,start,end,every\nPress,0,480,1440")
    assert shop == read(JOINED)


def test_time_0_is_the_first_orders_release(read):
    orders = "Order,Item,Release,Due\nA,Box,2027-03-08 06:00,2027-03-08 09:00"
    shop = read(orders, routings=ROUTINGS)
    assert (str(shop.units.start), shop.jobs[0].due) == ("2027-03-08 06:00:00", 180)


@pytest.mark.parametrize(
    ("orders", "routings", "message"),
    [
        (
            "Order,Item\nA,Box\nB,Lidd",
            ROUTINGS,
            "shop.csv, line 3: .*no routing. Did you mean (?i:Lid)",
        ),
        ("Order,Item\nA,Box\nA,Box", ROUTINGS, r"line 3: .* repeated; see line 2.*job=Order\+"),
        ("Order,Item\nA,Box\nB,", ROUTINGS, "shop.csv, line 3: the product is missing"),
        ("Order,Item,Qty\nA,Box,1\nB,Box,", ROUTINGS, "shop.csv, line 3: the quantity is missing"),
        ("Order,Item\nA,Pin", ROUTINGS, "routings.csv, line 5: the duration is missing"),
        ("Order,Qty\nA,1", ROUTINGS, "shop.csv, line 1: there is no column for the product"),
        (ORDERS, "Machine,Time\nSaw,1", "routings.csv, line 1: there is no column for the product"),
        (ORDERS, "Item,Version,Op,Machine,Time\nLid,1,10,x,1\nLid,2,10,y,1", "differ in 'Version'"),
        (ORDERS, "Item,Routing,Op,Machine,Time\nLid,1,10,x,1\nLid,2,10,y,1", "both 'Item' and"),
        ("ft06", ROUTINGS, "--routings needs a table of orders"),
        (ORDERS, [], "give their operations with --routings"),
    ],
)
def test_a_fault_names_its_own_table(read, orders, routings, message):
    with pytest.raises(InputError, match=message):
        read(orders, routings=routings)


@pytest.mark.parametrize(
    "column", ["Efficiency,0.8", "OEE,80%", "Efficiency (%),80", "OEE (%),0.8", "Leistungsgrad,80"]
)
def test_efficiency_divides_run_times_but_not_set_ups(read, notes, column):
    machines = "Machine,{}\nSaw,{}\nMill,".format(*column.split(","))
    shop = read("Job,Machine,Setup,Time\nA,Saw|Mill,3,8", machines=machines)
    options = shop.jobs[0].steps[0].options
    assert ([(o.setup, o.duration) for o in options], notes) == ([(3, 10), (3, 8)], [])


@pytest.mark.parametrize(("column", "energy"), [("Energy", 3), ("Power", 48)])
def test_a_slower_machine_keeps_what_was_measured(read, column, energy):
    shop = read(f"Job,Machine,Time,{column}\nA,Saw,8,3", machines="Machine,OEE\nSaw,50%")
    assert shop.jobs[0].steps[0].options[0].measured == ((16, energy),)


def test_efficiency_goes_with_a_benchmark(read):
    plain, shop = load_instance("ft06"), read("ft06", machines="machine,efficiency\n2,0.5")
    assert shop.routes[0] == tuple((k, time * (1 + (k == 2))) for k, time in plain.routes[0])


@pytest.mark.parametrize("cell", ["0", "5", "2 h"])
def test_an_unclear_efficiency_is_refused(read, cell):
    with pytest.raises(InputError, match=r"line 2: the efficiency .* neither like 85% nor"):
        read("Job,Machine,Time\nA,Saw,8", machines=f"Machine,Efficiency\nSaw,{cell}")
