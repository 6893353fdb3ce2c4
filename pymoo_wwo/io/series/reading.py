"""From a file, or the sheets of a workbook, to a table of one value over time."""

import os
import re
from collections.abc import Mapping, Sequence
from datetime import tzinfo
from functools import partial
from pathlib import Path

from pymoo_wwo.io.content import read_bytes, split_choice
from pymoo_wwo.io.errors import InputError, Origin
from pymoo_wwo.io.json_values import is_json, parse_json
from pymoo_wwo.io.series.day_rows import from_day_rows
from pymoo_wwo.io.series.headers import TIMED, header_score, site_table_named, value_role
from pymoo_wwo.io.series.json_sheet import json_sheet
from pymoo_wwo.io.series.power_table import PowerTable
from pymoo_wwo.io.series.records import SeriesRecords, listing
from pymoo_wwo.io.series.shapes import one_block, with_header, with_year
from pymoo_wwo.io.series.table import SeriesTable
from pymoo_wwo.io.tables.choices import SERIES, split_remark
from pymoo_wwo.io.tables.code_pages import decode_table
from pymoo_wwo.io.tables.dates import zone_named
from pymoo_wwo.io.tables.sheet import HeaderScore, Sheet, csv_sheet
from pymoo_wwo.io.tables.spelling import name_key, squeeze
from pymoo_wwo.io.tables.workbook import is_workbook, workbook_sheets
from pymoo_wwo.support.collector import collector_paused


@collector_paused()
def read_series(
    source: str | os.PathLike[str] | list[Sheet],
    role: str,
    *,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    timezone: str | tzinfo | None = None,
    date_order: str | None = None,
) -> SeriesTable:
    """Read prices, carbon intensities, or a series of the site.

    Parameters
    ----------
    source
        A CSV or JSON file, a workbook, or sheets. After a file's name, each ``#CHOICE`` names a
        sheet, a column, or a cell such as a hub's name that the rows must have.
    role
        ``"price"``, or the name of another series' flag, such as ``"base-load"``.
    columns
        The header for that role, and for ``"start"``, ``"end"`` and ``"every"``. A unit or a
        time zone may follow in square brackets.
    timezone
        The shop's. It is also that of local times, unless the file names another.
    date_order
        ``"dmy"`` or ``"mdy"``, for dates that prove neither.
    """
    chosen, shop_zone = dict(columns or {}), zone_named(timezone)
    kind, score = "prices" if role == "price" else role, _score(chosen)
    if isinstance(source, list):
        sheet, choices = _best_sheet(source, role, score), list[str]()
    else:
        path, rest = split_choice(os.fspath(source))
        choices = [choice.strip() for choice in rest.split("#")] if rest else []
        sheet, choices = _file_sheet(path, role, score, encoding, choices)
    shaped = from_day_rows(sheet) or with_header(sheet)
    if kind in ("solar", "base-load"):
        shaped = with_year(one_block(shaped, role, score, choices))
    records = SeriesRecords(shaped, kind)
    for choice in choices:
        if "=" not in choice and role not in chosen and records.find(choice) is not None:
            chosen[role] = choice
        else:
            records.select(choice)
    header, _, _ = records.publisher.rows.partition("=")
    if (column := records.find(header)) is not None and len(set(records.texts(column))) > 1:
        records.select(records.publisher.rows)
    try:
        table = PowerTable if SERIES[kind] == "power" else SeriesTable
        return table(records, role, chosen, shop_zone, date_order)
    except InputError:
        raise
    except (ValueError, OverflowError) as error:  # Of a date or a zone, found far from its row.
        raise sheet.origin.error(None, str(error)) from None


def has_times(sheet: Sheet, columns: Mapping[str, str]) -> bool:
    """Whether a sheet has a column of times, as a list of what parts cost has not."""
    is_headed = any(_score(columns)(cells) >= TIMED for _, cells in sheet.top())
    return is_headed or from_day_rows(sheet) is not None


def _score(chosen: Mapping[str, str]) -> HeaderScore:
    named = (split_remark(chosen[role])[0] for role in ("start", "end") if role in chosen)
    return partial(header_score, chosen=frozenset(map(squeeze, named)) - {""})


def _file_sheet(
    path: Path, role: str, score: HeaderScore, encoding: str | None, choices: list[str]
) -> tuple[Sheet, list[str]]:
    """The sheet, and the choices that were not of a sheet."""
    origin, data = Origin(path), read_bytes(path)
    if is_workbook(data):
        sheets = workbook_sheets(data, origin)
        named = [sheet for sheet in sheets if name_key(sheet.title) in map(name_key, choices[:1])]
        if not named and len(sheets) > 1:
            named = [sheet for n, sheet in enumerate(sheets, 1) if choices[:1] == [str(n)]]
        return _best_sheet(named or sheets, role, score), choices[len(named) :]
    text = decode_table(data, origin, encoding)
    if is_json(text):
        return json_sheet(parse_json(text, origin), origin), choices
    if re.match(r"\s*<[?!\w]", text):
        raise origin.error(None, "XML and HTML cannot be read: save the table as CSV or xlsx")
    return csv_sheet(text, origin, score=score), choices


def _best_sheet(sheets: Sequence[Sheet], role: str, score: HeaderScore) -> Sheet:
    """The one that has the series, with its header found anew as that of a series."""
    headed = {s: Sheet(s.grid, s.origin, s.title, s.delimiter, score=score) for s in sheets}
    timed = [sheet for sheet in sheets if headed[sheet].n_known >= TIMED] or sheets[:1]
    timed = [headed[sheet] for sheet in [sheet for sheet in timed if not sheet.hidden] or timed]
    fitting = [s for s in timed if role in map(value_role, (s.title, *s.headers))] or timed
    fitting = [s for s in timed if site_table_named(s.title) == role] or fitting
    if len(fitting) > 1:
        raise fitting[0].origin.error(
            None,
            f"several sheets could give the {role}: choose with "
            f"--{'prices' if role == 'price' else role} 'FILE#SHEET' "
            f"from {listing(sheet.title for sheet in fitting)}",
        )
    return fitting[0]
