"""A staffed plant that is small enough to work out on paper. Times are hours from 06:00.

Both machines stand still from 16 to 24 of each day, and Ann is on duty from 0 to 8.

Saw   Part 0-4 (Ann), Small 4-6 (half of Pool), Frame 27-29 (Ann), Press 29-31 (two of Pool, Jig).
Mill  Other 0-6 (half of Pool), Frame 6-8 and 24-25 (Ann), Rush 25.5-27 (Ann), Frame 32-33 (Jig).

Part feeds Frame after a lag of 1. Ann sets up Rush from 25, and one of Pool sets up Frame from 26.
"""

from datetime import datetime

from pymoo_wwo import (
    DemandCharge,
    Downtime,
    Instance,
    Job,
    Link,
    Machine,
    Option,
    Resource,
    Schedule,
    Series,
    Shift,
    Site,
    Step,
    Units,
)
from pymoo_wwo.shop.crews import Assignment
from pymoo_wwo.shop.schedule import Operation

SAW, MILL, ANN, POOL = 0, 1, (0,), (1,)
SITE = Site(
    1,
    solar=Series([0, 2, 4, 6, 8], [0, 30, 10, 0]),
    base_load=5,
    feed_in=0.05,
    surcharge=0.1,
    demand_charges=[DemandCharge(2, 20)],
    power_cap=40,
)


def paper_plan(ann="Ann", customer="Acme", **changes):
    frame = [
        Step(Option("Mill", 3, worker=ann), details={"description": "Face"}),
        Step(Option("Saw", 2, 1, worker=ann, setup_worker="Pool")),
        Step(Option("Mill", 1, tools="Jig")),
    ]
    jobs = [
        Job("Part", [Step(Option("Saw", 4, worker=ann), lag=1)]),
        Job("Frame", frame, due=20, details={"customer": customer}),
        Job("Other", [Step(Option("Mill", 6, worker="Pool", crew=0.5))], due=30),
        Job("Small", [Step(Option("Saw", 2, worker="Pool", crew=0.5))], due=5),
        Job("Rush", [Step(Option("Mill", 1.5, 0.5, worker=ann))], release=25),
        Job("Press", [Step(Option("Saw", 2, worker="Pool", crew=2, tools="Jig"))]),
    ]
    shop = Instance.from_parts(
        jobs,
        [Machine(name, [1], [10], 1, downtime=[Downtime(16, 24, 24)]) for name in ("Saw", "Mill")],
        links=[Link("Part", "Frame")],
        resources=[Resource(ann, shifts=[Shift(0, 8, 24)]), Resource("Pool", 2), Resource("Jig")],
        units=Units("h", "kW", start=datetime(2027, 3, 8, 6)),
        prices=Series([0, 24], [0.2], every=24, unit="EUR"),
    )
    rows = [
        (0, SAW, 0, 4, ANN, ()),
        (1, MILL, 6, 25, ANN, ()),
        (1, SAW, 27, 29, ANN, POOL),
        (1, MILL, 32, 33, (), ()),
        (2, MILL, 0, 6, POOL, ()),
        (3, SAW, 4, 6, POOL, ()),
        (4, MILL, 25.5, 27, ANN, ANN),
        (5, SAW, 29, 31, POOL, ()),
    ]
    operations = [Operation(job, machine, 0, start, end) for job, machine, start, end, *_ in rows]
    crews = [Assignment(0, *row[-2:]) for row in rows]
    return Schedule.from_operations(shop.replace(**changes), operations, assignments=crews)
