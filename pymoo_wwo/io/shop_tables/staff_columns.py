"""Columns of the table of resources that only their content, or another table, explains."""

from collections.abc import Collection

from pymoo_wwo.io.shop_tables.working_time import shift_columns
from pymoo_wwo.io.tables.account import unused_columns
from pymoo_wwo.io.tables.records import Records, carried_down
from pymoo_wwo.io.tables.spelling import listed_keys, name_key, spellings, squeeze
from pymoo_wwo.io.tables.vocabulary.staff import DOUBTFUL_COUNTS

_DOUBTFUL_COUNTS = spellings(DOUBTFUL_COUNTS)
_FEWEST_HOURS = 6  # From this number on, such a count may be a day's hours, a percentage or an ID.


def find_skills(records: Records, cells: Collection[str]) -> None:
    """Add to the skills the columns that explain the workers, or else the machines, in `cells`.

    A skills matrix has such a name as a header. A column such as Trade has it in its cells.
    """
    known = (cell for role in ("resource", "skills") for cell in records.names(role) if cell)
    wanted = {key for key in listed_keys(cells) - listed_keys(known) if not key.isdecimal()}
    spare = unused_columns(records)
    records.ticked = {i for i in spare if name_key(records.headers[i].text) in wanted}
    found = [i for i in spare if i in records.ticked or wanted & listed_keys(records.texts(i))]
    if found:
        own = [records.columns["skills"]] if records.has("skills") else []
        records.columns["skills"] = records.join(own + found, "skills")


def doubt_counts(records: Records) -> None:
    """Warn of high numbers under a header such as Capacity, which need not count anything."""
    counts = [count or 0 for count in records.numbers("count")]
    if squeeze(records.header("count").text) in _DOUBTFUL_COUNTS:
        for row in (row for row, count in enumerate(counts) if count >= _FEWEST_HOURS):
            records.origin.warn(
                records.line(row),
                f"{records.title('count')} was read as how many there are, so {counts[row]:g} can "
                'work at once; if it has hours or IDs, give --column "resources.count="',
            )
            return


def people_by_shift(
    resources: Collection[Records], shifts: Collection[Records]
) -> dict[str, list[str]]:
    """For the key of each shift's name, those whom the resources put on that shift."""
    named = {key for r in shifts for key in shift_keys(r)} - {""}
    people: dict[str, list[str]] = {}
    for records in resources if named else ():
        names, keys = carried_down(records.names("resource")), shift_keys(records)
        if named.isdisjoint(keys):
            continue
        for row, (name, key) in enumerate(zip(names, keys, strict=True)):
            if key and key not in named:
                shift = records.texts(shift_columns(records)[0])[row]
                raise records.error(row, f"the table of shifts has no shift called {shift!r}")
            if name and key:
                people.setdefault(key, []).append(name)
        records.columns["shift"] = shift_columns(records)[0]
    return people


def shift_keys(records: Records) -> list[str]:
    """The key of the name of each row's shift; empty where it has none."""
    columns = shift_columns(records)
    return list(map(name_key, records.texts(columns[0]))) if columns else [""] * len(records.body)
