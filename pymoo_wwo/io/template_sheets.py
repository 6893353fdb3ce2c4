"""What the template says: a small made-up shop, and a line of help for each column."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

Entry = str | float | date | time | None


class TemplateColumn(NamedTuple):
    """A column of the template.

    Attributes
    ----------
    choices
        What its drop-down list offers: these words, or the first column of the sheet of this title.
    form
        How its cells are shown: as "text", "number", "date", "moment" or "time".
    """

    header: str
    help: str
    form: str = "text"
    choices: Sequence[str] | str = ()


class TemplateSheet(NamedTuple):
    """A sheet of the template. One without rows may stay empty."""

    title: str
    columns: Sequence[TemplateColumn]
    rows: Sequence[Sequence[Entry]] = ()


_YES_NO = ("yes", "no")
_DAYS = ("Mon-Fri", "Mon-Sat", "daily", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun", "Sat-Sun")

#: The drop-down list for the value of each setting that has one.
SETTING_CHOICES = {
    "objectives": [
        f"{first} {second}"
        for first in ("cost", "energy", "carbon", "peak")
        for second in ("tardiness", "makespan")
    ],
    "pick": ("fastest", "knee", "least-energy"),
    "per-piece": _YES_NO,
    "date-order": ("dmy", "mdy"),
}

_C = TemplateColumn
_ORDER = _C("Order", "Required. The name or number of the order.")
_QUANTITY = _C("Quantity", "How many pieces the order has. It multiplies the run.", "number")
_TERMS = (
    _C("Customer", "Your own text, which the plan shows."),
    _C("Release", "The order cannot begin before this. Empty: at once.", "moment"),
    _C("Due", "When the order should be done. A bare date means the due-time of Settings.", "date"),
    _C("Priority", "How bad it is to be late.", choices=("low", "normal", "high", "urgent")),
    _C("Parent", "Another order that needs this one as a part."),
    _C("Parent operation", "The step of that order which waits for it. Empty: its first."),
)
_STEP = (
    _C("Operation", "A number that gives the sequence. Repeat it for another machine.", "number"),
    _C("Description", "Your own text, which the plan shows."),
    _C(
        "Machine",
        "Required. One from Machines, or several as A|B if any will do.",
        choices="Machines",
    ),
    _C("Setup (min)", "How long the machine is prepared just before the work.", "number"),
    _C("Run (min/pc)", "Required. How long one piece takes at speed 1.", "number"),
    _C("Lag (min)", "How long the order must wait afterwards, as for cooling.", "number"),
    _C("Family", "The kind of product, for the sheet Changeovers."),
    _C(
        "Worker",
        "A person, pool or skill from Resources. Empty: as on Machines.",
        choices="Resources",
    ),
    _C("Crew", "How many people it takes. Empty: 1. With 0.5, one tends two machines.", "number"),
    _C(
        "Setup worker",
        "Who prepares the machine. Empty: those who do the work.",
        choices="Resources",
    ),
    _C("Tool", "What it holds all along, from Resources. Several: A|B.", choices="Resources"),
    _C("Predecessor", "What must end first, as 10|20 or ORDER/20. Empty throughout: by number."),
)
_SLOT = (
    _C("Start", "When the value begins to hold: a date with its hour, or only an hour.", "moment"),
    _C("End", "When it stops holding.", "moment"),
)


def template_sheets(today: date) -> list[TemplateSheet]:
    """The sheets of a shop that begins on the Monday after `today`."""
    monday = today + timedelta(days=7 - today.weekday())
    return [
        _operations(monday),
        _machines(),
        *_people(monday),
        TemplateSheet(
            "Changeovers",
            (
                _C("Machine", "Which machine this holds for. Empty: all.", choices="Machines"),
                _C("From", "The family of the operation before. * is any other."),
                _C("To", "The family of the operation after. * is any other."),
                _C("Time (min)", "What the change adds to the set-up.", "number"),
            ),
            [("Mill", "steel", "aluminium", 20), ("Mill", "aluminium", "steel", 10)],
        ),
        TemplateSheet(
            "Prices",
            (
                _C("Days", "On which weekdays this holds. Empty: on all.", choices=_DAYS),
                *(column._replace(form="time") for column in _SLOT),
                _C(
                    "Price (EUR/kWh)", "What electricity costs. Change the unit to yours.", "number"
                ),
            ),
            [
                (None, time(6), time(11), 0.32),
                (None, time(11), time(16), 0.18),
                (None, time(16), time(22), 0.36),
                (None, time(22), time(6), 0.21),
            ],
        ),
        _settings(monday),
        *_spare_sheets(),
    ]


def _operations(monday: date) -> TemplateSheet:
    columns = (
        _ORDER,
        _C("Part", "Your own text, which the plan shows."),
        _QUANTITY,
        *_STEP,
        *_TERMS,
    )
    tuesday, wednesday = monday + timedelta(days=1), monday + timedelta(days=2)
    orders: dict[tuple[str, str, int], dict[str, Entry]] = {
        ("A-101", "Shaft", 40): {
            "Customer": "Pump works",
            "Parent": "A-103",
            "Parent operation": "20",
        },
        ("A-102", "Housing", 20): {"Customer": "Pump works", "Parent": "A-103"},
        ("A-103", "Pump", 20): {"Customer": "Pump works", "Due": wednesday, "Priority": "high"},
        ("A-104", "Bracket", 60): {"Customer": "Stock", "Due": tuesday, "Priority": "normal"},
    }
    steps: list[list[tuple[Entry, ...]]] = [
        [(10, "Cut", "Saw", 10, 2, None, "steel"), (20, "Turn", "Lathe", 30, 6, None, "steel")],
        [
            (10, "Mill", "Mill", 45, 12, None, "aluminium", None, None, None, "Vice"),
            (20, "Bore", "Lathe", 20, 5, 30, "aluminium"),
            (20, "Bore", "Mill", 15, 4, 30, "aluminium", None, None, None, "Vice"),
        ],
        [
            (10, "Seal", "Bench", 0, 4, None, "pump"),
            (20, "Assemble", "Bench", 10, 9, None, "pump", None, 2),
        ],
        [(10, "Cut", "Saw", 10, 1.5, None, "steel"), (20, "Drill", "Mill", 25, 3, None, "steel")],
    ]
    rows = []
    for (order, terms), route in zip(orders.items(), steps, strict=True):
        for step in route:
            blanks = [None] * (len(_STEP) - len(step))
            rows.append((*order, *step, *blanks, *(terms.get(c.header) for c in _TERMS)))
    return TemplateSheet("Operations", columns, rows)


def _machines() -> TemplateSheet:
    columns = (
        _C("Machine", "Required. A machine has a row for each of its speeds."),
        _C("Speed", "A factor: at 1.25, the work takes 80% as long.", "number"),
        _C("Power (kW)", "What it draws while it works at that speed.", "number"),
        _C("Idle power (kW)", "What it draws while it waits or is prepared.", "number"),
        _C("Worker", "The person, pool or skill it needs. Empty: nobody.", choices="Resources"),
        _C("Crew", "How many people it takes. Empty: 1.", "number"),
        _C("Capacity", "How many such machines there are. Empty: 1.", "number"),
        _C("Pausable", "Whether work may stop overnight. Empty: yes.", choices=_YES_NO),
    )
    rows = [
        ("Saw", 1, 3, 0.3, "cutting", 0.5),
        *(("Lathe", speed, power, 1.5, "turning") for speed, power in ((1, 10), (1.3, 17))),
        *(("Mill", s, power, 2, "milling") for s, power in ((0.8, 10), (1, 15), (1.3, 26))),
        ("Bench", 1, 0.5, 0, "Fitters"),
    ]
    return TemplateSheet("Machines", columns, rows)


def _people(monday: date) -> list[TemplateSheet]:
    resources = (
        _C("Resource", "Required. A person, a pool of people, or a tool."),
        _C("Count", "How many there are. Empty: 1.", "number"),
        _C("Skills", "What a person can do, as A|B. Work may ask for a skill."),
    )
    shifts = (
        _C("Resource", "A person or a machine. Empty: all without a row.", choices="Resources"),
        _C("Day", "On which weekdays, or on which date.", choices=_DAYS),
        _C("Start", "When the shift begins.", "time"),
        _C("End", "When it ends, which may be the next morning.", "time"),
        _C("Count", "How many of a pool it has. Empty: all.", "number"),
    )
    downtime = (
        _C(
            "Resource",
            "The machine or person that is out. Empty: all machines.",
            choices="Machines",
        ),
        _C("Start", "When that begins.", "moment"),
        _C("End", "When it is over.", "moment"),
        _C("Every", "Whether it comes back. Empty: no.", choices=("daily", "weekly")),
        _C("Reason", "Your own text."),
    )
    service = datetime.combine(monday + timedelta(days=1), time(6))
    return [
        TemplateSheet(
            "Resources",
            resources,
            [
                ("Early machinist", 1, "cutting|turning|milling"),
                ("Late machinist", 1, "turning|milling"),
                ("Fitters", 2, "cutting"),
                ("Vice", 1),
            ],
        ),
        TemplateSheet(
            "Shifts",
            shifts,
            [
                (None, "Mon-Fri", time(6), time(22)),
                ("Early machinist", "Mon-Fri", time(6), time(14)),
                ("Late machinist", "Mon-Fri", time(14), time(22)),
                ("Fitters", "Mon-Fri", time(8), time(16)),
            ],
        ),
        TemplateSheet(
            "Downtime", downtime, [("Mill", service, service + timedelta(hours=2), None, "Service")]
        ),
    ]


def _settings(monday: date) -> TemplateSheet:
    columns = (
        _C("Setting", "Any flag of pymoo-wwo solve, without its dashes."),
        _C("Value", "Empty: the default. A flag on the command line wins."),
        _C("Meaning", "This column is not read."),
    )
    rows = [
        ("start", f"{monday} 06:00", "When the plan begins."),
        ("due-time", "24:00", "The time of day at which a due date without one is due."),
        ("timezone", None, "Such as Europe/Berlin. It matters when the clocks change."),
        ("objectives", "cost tardiness", "What to save, and what to weigh that against."),
        ("pick", "fastest", "Which plan to take: the most punctual, a compromise or the cheapest."),
        ("time", "10", "How many seconds to search."),
        ("min-gain", None, "When planning again: what changes must gain. Empty: 2%."),
        ("out", None, "The folder for the plan. Empty: a new one in results."),
        ("date-order", None, "How to read 03/06/2027 in a cell of text."),
        ("prices", None, "A downloaded file of prices, in place of the sheet Prices."),
        ("base-load", None, "What the site draws besides these machines, such as 40 kW."),
        ("feed-in", None, "What exported solar power earns, such as 7 ct/kWh."),
        ("surcharge", None, "Fees and taxes on imported energy, such as 12 ct/kWh."),
        ("demand-charge", None, "What the highest quarter-hour mean costs, such as 12 EUR/kW."),
        ("peak-paid", None, "The highest such mean of this billing period so far."),
        ("power-cap", None, "The highest quarter-hour mean that is allowed, such as 60 kW."),
    ]
    return TemplateSheet("Settings", columns, rows)


def _spare_sheets() -> list[TemplateSheet]:
    product = _C("Product", "Required. To plan from Orders and Routings, empty Operations.")
    series = {
        "Carbon": _C("Carbon (g/kWh)", "What the grid's electricity emits.", "number"),
        "Solar": _C("Power (kW)", "What your own panels generate.", "number"),
        "Base load": _C("Power (kW)", "What the site draws besides these machines.", "number"),
    }
    return [
        TemplateSheet("Orders", (_ORDER, product, _QUANTITY, *_TERMS)),
        TemplateSheet("Routings", (product, *_STEP)),
        *(TemplateSheet(title, (*_SLOT, column)) for title, column in series.items()),
    ]
