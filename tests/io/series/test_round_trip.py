"""Seeded: a series reads back the same, in any file format and any way of giving its slots."""

import random
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest

from pymoo_wwo.io.series.reading import read_series
from pymoo_wwo.io.tables.vocabulary.series import VALUE_HEADERS
from pymoo_wwo.shop.units import Units
from tests.io.series.test_downloads import counted, local, market, wall_end
from tests.io.test_workbook_formats import WRITERS

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

#: The day before each change of the clocks, and one far from both.
DAYS = {
    "Europe/Madrid": [(3, 27), (10, 30), (6, 14)],
    "Europe/London": [(3, 27), (10, 30), (1, 14)],
    "America/Chicago": [(3, 13), (11, 6), (6, 14)],
    "Australia/Sydney": [(4, 3), (10, 2), (6, 14)],
}


def time_columns(slots, zone, rng):
    """The headers and the rows of one way to say when the slots are."""
    shown = [[t.replace(tzinfo=None) for t in slot[:2]] for slot in local(slots, zone)]
    added = [wall_end(a, b) for a, b, _ in local(slots, zone)]
    numbers = [(day.replace(tzinfo=None), n) for day, n, _ in counted(slots, zone)]
    return rng.choice(
        [
            (["From", "To"], shown),
            (["Início"], [[start] for start, _ in shown]),
            (["Interval ending"], [[end] for _, end in shown]),
            (["Koniec"], [[end] for end in added]),
            (["End"], [[end.isoformat()] for _, end, _ in local(slots, zone)]),
            (["Tarih", "Period"], numbers),
            (["Date", "Period"], [(day, n - 1) for day, n in numbers]),
        ]
    )


def as_csv(rows, rng):
    delimiter, mark = rng.choice([",.", ";,", ";.", "\t,"])
    dates = rng.choice(["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M:%S"])
    loss = rng.choice(["-{}", "{}-", "({})"])

    def text(cell):
        if isinstance(cell, float):
            return (loss if cell < 0 else "{}").format(f"{abs(cell):.2f}".replace(".", mark))
        return cell.strftime(dates) if isinstance(cell, datetime) else str(cell)

    lines = (delimiter.join(map(text, row)) for row in rows)
    return "\n".join(lines).encode(rng.choice(["utf-8", "utf-16"]))


@pytest.mark.parametrize("seed", range(120))
def test_any_way_of_writing_a_series_reads_back_the_same(write, seed):
    rng = random.Random(seed)
    zone, minutes = ZoneInfo(rng.choice(list(DAYS))), rng.choice([15, 30, 60])
    first = datetime(2027, *rng.choice(DAYS[zone.key]), tzinfo=zone)
    slots = market(first.astimezone(timezone.utc), minutes)
    headers, times = time_columns(slots, zone, rng)
    body = [[*time, value] for time, (_, _, value) in zip(times, slots, strict=True)]
    name, blanks = rng.choice(VALUE_HEADERS["price"].split()), [""] * len(headers)
    top = rng.choice(
        [
            [[*headers, f"{name} (EUR/MWh)"]],
            [[*headers, name], [*blanks, "EUR/MWh"]],
            [["All in EUR per MWh"], [*headers, name]],
        ]
    )
    rows = top + body[:: rng.choice([1, -1])] + [["Average", *blanks[1:], 1.5]] * rng.randint(0, 1)
    data = rng.choice(WRITERS)(rows) if rng.random() < 0.3 else as_csv(rows, rng)
    table = read_series(write(data), "price", timezone=zone)
    series = table.series(Units("min", "kW", start=first))
    assert series.times == pytest.approx(
        [(a - first) / timedelta(minutes=1) for a, *_ in slots] + [4320]
    )
    assert series.values == pytest.approx([value / 60_000 for _, _, value in slots])
