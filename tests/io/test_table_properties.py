"""Seeded: a shop with every feature reads back the same, however its tables are written."""

import csv
import io
import random
from dataclasses import astuple
from datetime import datetime, timedelta

import pytest

from pymoo_wwo.io.tables.columns import KINDS
from tests.io.test_properties import damaged_text

START = datetime(2027, 3, 13, 6)
DATES = [
    "%Y-%m-%d %H:%M",
    "%d.%m.%Y %H:%M:%S",
    "%d/%m/%Y %H:%M",
    "%m/%d/%y %I:%M %p",
    "%Y%m%dT%H%M",
]
UNITS = dict.fromkeys(["min", "Minuten", "分钟", "dk"], 1) | {"s": 1 / 60}
UNITS |= dict.fromkeys(["h", "heures", "horas", "ore", "godz", "uur", "時間"], 60)
FULL_WIDTH = {digit: digit + 0xFEE0 for digit in range(48, 58)}


def random_tables(rng):
    """The rows of each table by role, with times in minutes and points in time as dates."""

    def length(most=8):
        return timedelta(minutes=15 * rng.randint(1, most))

    machines, operations = [f"Mill {k}" for k in range(rng.randint(2, 4))], []
    for j in range(rng.randint(1, 4)):
        job = {"job": f"J{j}", "release": START + j * length(), "due": START + length(900)}
        job["weight"] = rng.randint(1, 4)
        for i in range(rng.randint(1, 4)):
            step = {"operation": 10 * i + 10, "family": rng.choice("AB"), "lag": length()}
            for machine in rng.sample(machines, rng.randint(1, 2)):
                option = {"machine": machine, "duration": length(200), "setup": length()}
                operations.append(job | step | option)
    levels = [
        {"machine": name, "speed": speed, "power": k + speed, "idle power": 0.25}
        | {"on time": timedelta(minutes=30), "on energy": k, "efficiency": 1 - k / 8}
        for k, name in enumerate(machines)
        for speed in (1, 1.5)
    ]
    changeovers = [{"machine": machines[0], "from": "A", "to": "B", "time": length()}]
    stop = {"start": START + length(), "end": START + timedelta(hours=3), "every": timedelta(1)}
    downtime = [{"machine": machines[1], **stop}]
    shift = {"start": START + length(), "end": START + timedelta(hours=9), "every": timedelta(1)}
    tables = {"operations": operations, "machines": levels, "changeovers": changeovers}
    return tables | {"downtime": downtime, "shifts": [{"resource": machines[0], **shift}]}


def in_parts(tables, rng):
    """The same shop as orders and routings with a row for each component, in several files."""
    terms = ("job", "release", "due", "weight")
    orders, routings = {}, {}
    for row in tables["operations"]:
        product = f"P-{row['job']}"
        orders[product] = {role: row[role] for role in terms} | {"product": product, "quantity": 4}
        rest = {role: value for role, value in row.items() if role not in terms}
        rest |= {"product": product, "duration": row["duration"] / 4}
        routings.setdefault(product, []).extend(rest | {"component": c} for c in ("Bolt", "Nut"))
    rows, files = list(routings.values()), rng.randint(1, len(routings))
    return {
        "operations": as_people_do("orders", list(orders.values()), rng),
        "routings": [
            as_people_do("routings", [row for own in rows[i::files] for row in own], rng)
            for i in range(files)
        ],
        "machines": [
            as_people_do("machines", rows, rng)
            for rows in (tables["machines"][:2], tables["machines"][2:])
        ],
        **{k: as_people_do(k, tables[k], rng) for k in ("changeovers", "downtime", "shifts")},
    }


def plainly(rows):
    def cell(value):
        return value.total_seconds() / 60 if isinstance(value, timedelta) else value

    header = [f"{r} (min)" if isinstance(v, timedelta) else r for r, v in rows[0].items()]
    return as_csv([header, *(map(cell, row.values()) for row in rows)], ",")


def as_csv(rows, delimiter):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter).writerows(rows)
    return buffer.getvalue()


def as_people_do(kind, rows, rng):
    delimiter, dates, has_units_row = rng.choice(",;\t"), rng.choice(DATES), rng.random() < 0.3
    mark, digits = "," if delimiter == ";" else ".", rng.choice([{}, {}, FULL_WIDTH])

    def number(value):
        return f"{value:.10g}".replace(".", mark).translate(digits)

    def column(role):
        header = rng.choice(KINDS[kind][role][0].split())
        header = rng.choice([str, str.title, str.upper])(header)
        values, unit = [row[role] for row in rows], rng.choice(list(UNITS))
        if isinstance(values[0], datetime):
            return header, "", [value.strftime(dates) for value in values]
        if role in ("machine", "resource") and kind != "machines":
            return header, "", [rng.choice([v, v.upper(), v.replace(" ", "")]) for v in values]
        if not isinstance(values[0], timedelta):
            return header, "", [v if isinstance(v, str) else number(v) for v in values]
        minutes = [value.total_seconds() / 60 for value in values]
        return rng.choice(
            [
                (header, unit, [number(m / UNITS[unit]) for m in minutes]),
                (header, "", [f"{number(m / UNITS[unit])} {unit}" for m in minutes]),
                (
                    header,
                    "",
                    [
                        f"{m // 60:.0f}:{m % 60 // 1:02.0f}:{m % 1 * 60:02.0f}".removesuffix(":00")
                        for m in minutes
                    ],
                ),
            ]
        )

    columns = [column(role) for role in rows[0]] + [("Remark", "", ["a, b;\nc"] * len(rows))]
    rng.shuffle(columns)
    headers, units, cells = zip(*columns, strict=True)
    body = [list(row) for row in zip(*cells, strict=True)]
    rng.shuffle(body)
    if has_units_row and any(units):
        top = [headers, units]
    else:
        top = [[f"{h} [{unit}]" if unit else h for h, unit in zip(headers, units, strict=True)]]
    text = as_csv([["Week 11"]] * rng.randint(0, 1) + top + body, delimiter)
    return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


def in_minutes(shop):
    scale = {"s": 1 / 60, "min": 1, "h": 60}[shop.units.time]

    def times(*values):
        return [value and round(value * scale, 4) for value in values]

    def step(s):
        options = sorted((o.machine, times(o.duration, o.setup)) for o in s.options)
        return s.name, s.family, times(s.lag), options

    jobs = [(j.name, times(j.release, j.due), j.weight, *map(step, j.steps)) for j in shop.jobs]
    machines = [
        (
            m.name,
            m.speeds,
            m.power,
            m.idle_power,
            times(m.switching.on_time),
            m.switching.on_energy,
            *tuple((c.before, c.after, times(c.time)) for c in m.changeovers),
            *tuple(times(*astuple(stop)) for stop in m.downtime),
        )
        for m in shop.machines
    ]
    return shop.units.start, jobs, machines


@pytest.mark.parametrize("seed", range(60))
def test_any_way_of_writing_a_shop_reads_back_the_same(read, seed):
    rng = random.Random(seed)
    tables = random_tables(rng)
    expected = read(**{kind: plainly(rows) for kind, rows in tables.items()})
    assert sum(len(s.options) for j in expected.jobs for s in j.steps) == len(tables["operations"])
    found = read(**{kind: as_people_do(kind, rows, rng) for kind, rows in tables.items()})
    assert in_minutes(found) == in_minutes(expected)
    assert in_minutes(read(**in_parts(tables, rng), per_piece=True)) == in_minutes(expected)


def test_a_row_for_each_job_reads_like_one_for_each_operation(read):
    for seed in range(20):
        rng = random.Random(seed)
        lengths = [rng.randint(1, 5) for _ in range(4)]
        routes = [[(f"M{rng.randrange(3)}", rng.randint(1, 9)) for _ in range(n)] for n in lengths]
        long = [(f"J{j}", *visit) for j, route in enumerate(routes) for visit in route]
        pair = rng.choice([("M{}", "T{}"), ("Maschine {}", "Zeit {}"), ("机器{}", "时间{}")])
        header = ["Job", *(name.format(i + 1) for i in range(5) for name in pair)]
        wide = [(f"J{j}", *sum(route, ())) for j, route in enumerate(routes)]
        expected = read(as_csv([("job", "machine", "time"), *long], ","))
        assert read(as_csv([header, *wide], ";")) == expected


def test_damage_to_any_table_gives_a_shop_or_names_a_file(read, tmp_path):
    rng, refused = random.Random(1), 0
    for _ in range(100):
        tables = {kind: plainly(rows) for kind, rows in random_tables(rng).items()}
        kind = rng.choice(list(tables))
        try:
            read(**tables | {kind: damaged_text(tables[kind], rng)})
        except ValueError as error:
            assert str(tmp_path) in str(error)
            refused += 1
    assert 25 < refused < 95
