"""Seeded: damaged shifts, calendars, orders and routings give a shop or an `InputError`."""

from functools import partial

import pytest

from pymoo_wwo import load_instance
from tests.io.test_fuzz import ROUNDS, count_refusals
from tests.io.test_holidays import calendar
from tests.io.test_routings import ORDERS, ROUTINGS

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

EVENTS = calendar(
    "DTSTART;VALUE=DATE:20201101|DTEND;VALUE=DATE:20201102|RRULE:FREQ=YEARLY;INTERVAL=1",
    "DTSTART;TZID=Europe/Rome:20271025T020000|DURATION:PT2H|RRULE:FREQ=WEEKLY;BYDAY=MO;COUNT=9",
)
TABLES = [
    ("shifts", "Resource,Day,Start,End,Count\n,Mon-Fri,06:00,14:00,1\nSaw,Sat,22:00,06:00,1"),
    ("shifts", "Start (h),End,Every\n0,8,24\n6,16,168\n30,40,"),
    ("shifts", "Date,From,Duration\n2027-10-30,06:00,8 h\n2027-11-01,14:00,90 min"),
    ("shifts", "Machine,Mon,Tue,Wed,Thu,Fri\nSaw,6-14,06:00-22:00,x,-,off"),
    ("shifts", EVENTS),
    ("downtime", EVENTS),
    ("downtime", "2027-11-01,All Saints\n2027-12-25,Christmas"),
    ("downtime", "Machine,Start,End\nSaw,46690.5,46691.25"),
    ("routings", ROUTINGS),
    ("source", ORDERS),
    ("machines", "Machine,OEE,Count\nSaw,85%,2\nMill,0.9,1"),
]


def test_damaged_tables(write, seed=0):
    intact = {"source": write(ORDERS, "orders.csv"), "routings": write(ROUTINGS, "routings.csv")}
    path, refused = write("", "damaged.csv"), 0
    for i, (kind, text) in enumerate(TABLES):
        options = intact | {kind: path, "start": "2027-10-30 12:00", "timezone": "Europe/Rome"}
        write(text, path.name)
        assert load_instance(**options).n_jobs == 3
        load = partial(load_instance, **options)
        refused += count_refusals(load, path, text.encode(), f"{seed} {i}")
    assert 0.3 < refused / len(TABLES) / ROUNDS < 0.95
