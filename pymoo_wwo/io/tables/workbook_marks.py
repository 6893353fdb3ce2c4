"""What the XML of an xlsx or ods workbook says, and python-calamine does not pass on.

To that library a failed or uncalculated formula is an empty cell, which a table may well allow.
"""

import html
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import lru_cache
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

#: A cell's row and column, both from 0.
Position = tuple[int, int]

_TAG = rb"<(?:\w+:)?"
_VALUE = rb"\s*(?:" + _TAG + rb"v>(?P<value>[^<]*))?"
_FORMULA = _TAG + rb"f\b[^<>]*?(?:/>|>(?P<formula>[^<]*)<[^<>]*>)"
_REFERENCE = re.compile(rb'\br="([A-Z]{1,3})(\d+)"')
# Built-in number formats, from ISO/IEC 29500-1, 18.8.30. The East Asian ones are dates in one
# language and times in another.
_CLOCK_FORMATS = {*range(18, 22), *range(45, 48), *range(27, 37), *range(50, 59)}
_PERCENT_FORMATS = {9, 10}


class Uncalculated(str):
    """A formula that has no saved value, and so must not pass for an empty cell or a name."""


class Percentage(float):
    """A number that its cell shows in per cent: 0.4 for 40%."""


@dataclass
class SheetMarks:
    """Corrections to one sheet.

    Attributes
    ----------
    cells
        Values to use in place of the library's.
    merged
        The first and the last cell of each merged range that the library does not list.
    hidden
        The numbers, from 1, of the rows that are hidden by hand or by a filter.
    height, width
        Of the rectangle around its values, all of which the library allocates.
    """

    cells: dict[Position, object] = field(default_factory=dict)
    merged: list[tuple[Position, Position]] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    height: int = 0
    width: int = 0


def read_marks(archive: ZipFile) -> dict[str, SheetMarks]:
    """The marks of the sheets, by their titles."""
    parts = {
        name.replace("\\", "/").rpartition("/")[2].lower(): name for name in archive.namelist()
    }
    if "content.xml" in parts:
        return dict(_ods_marks(archive.read("content.xml")))

    def part(name: str) -> bytes:
        name = name.rpartition("/")[2].lower()
        return archive.read(parts[name]) if name in parts else b"<none/>"

    book = fromstring(archive.read(parts["workbook.xml"]))
    targets = {
        link.get("Id"): link.get("Target", "") for link in fromstring(part("workbook.xml.rels"))
    }
    flags = {key for node in book for key, text in node.items() if text in ("1", "true")}
    styles = fromstring(part("styles.xml"))
    kinds = (
        _styles(styles, _CLOCK_FORMATS, _is_clock),
        _styles(styles, _PERCENT_FORMATS, _is_percent),
    )
    return {
        sheet.get("name", ""): _xlsx_marks(part(targets[link]), *kinds, flags)
        for sheet in book.iterfind("{*}sheets/*")
        for key, link in sheet.items()
        if key.endswith("}id")
    }


def _is_clock(code: str) -> bool:
    """Whether a number format shows a time and no date."""
    return bool(re.search("[hs]", code)) and not re.search("[yde]", code)


def _is_percent(code: str) -> bool:
    return "%" in code


def _styles(styles: Element, built_in: set[int], is_such: Callable[[str], bool]) -> list[int]:
    """The styles with one of these built-in number formats, or with such a one of their own."""
    formats = set(map(str, built_in))
    for own in styles.iterfind("{*}numFmts/*"):
        code = re.sub(
            r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^]]*\]', "", own.get("formatCode", "").lower()
        )
        (formats.add if is_such(code) else formats.discard)(own.get("numFmtId", ""))
    listed = enumerate(styles.iterfind("{*}cellXfs/*"))
    return [index for index, style in listed if style.get("numFmtId") in formats]


def _xlsx_marks(
    xml: bytes, clock_styles: list[int], percent_styles: list[int], flags: set[str]
) -> SheetMarks:
    marks = SheetMarks()
    for position, found in _cells(xml, b't="e"'):
        marks.cells[position] = (found["value"] or b"#N/A").decode(errors="replace")
    epoch = datetime(1904, 1, 1) if "date1904" in flags else datetime(1899, 12, 30)
    for position, days in _numbers(xml, clock_styles):
        if abs(days) < 1e6:
            length = timedelta(milliseconds=round(days * 86_400_000))
            marks.cells[position] = length if days < 10_000 else epoch + length
    marks.cells.update((at, Percentage(share)) for at, share in _numbers(xml, percent_styles))
    # Scripts cannot calculate. They save no value or a 0, and ask for a calculation on opening.
    formulas = list(_cells(xml, b"", _FORMULA)) if re.search(rb"[<:]f[ >/]", xml) else []
    are_void = "fullCalcOnLoad" in flags and all(
        f["value"] in (None, b"", b"0") for _, f in formulas
    )
    for position, found in formulas:
        is_empty_text = b't="str"' in found["cell"] and not found["value"]
        if not is_empty_text and (are_void or not found["value"]):
            formula = html.unescape((found["formula"] or b"...").decode(errors="replace"))
            marks.cells[position] = Uncalculated(f"={formula}")
    if b' hidden="' in xml:
        pattern = _TAG + rb'row (?=[^<>]*hidden="(?:1|true)")[^<>]*?\br="(\d+)"'
        marks.hidden = set(map(int, re.findall(pattern, xml)))
    filled = rb'"[^<>]*(?<!/)>'
    columns = set(map(_column_index, set(re.findall(rb' r="([A-Z]+)\d+' + filled, xml))))
    rows = re.findall(rb' r="[A-Z]+(\d+)' + filled, xml)
    marks.height, marks.width = max(map(int, set(rows)), default=0), max(columns, default=0) + 1
    return marks


def _numbers(xml: bytes, styles: list[int]) -> Iterator[tuple[Position, float]]:
    """The numbers in the cells of these styles."""
    for style in styles:
        for position, found in _cells(xml, b' s="%d"' % style):
            if found["value"] and not re.search(rb' t="[^n]', found["cell"]):
                yield position, float(found["value"])


def _cells(
    xml: bytes, attribute: bytes, formula: bytes = b"(?:" + _FORMULA + b")?"
) -> Iterator[tuple[Position, re.Match[bytes]]]:
    """The cells with this text among their attributes."""
    pattern = _TAG + rb"c(?P<cell>(?=[^<>]*" + attribute + rb") [^<>]*)>\s*" + formula + _VALUE
    for found in re.finditer(pattern, xml) if attribute in xml else ():
        if place := _REFERENCE.search(found["cell"]):
            yield (int(place[2]) - 1, _column_index(place[1])), found


@lru_cache(maxsize=1024)
def _column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def _ods_marks(xml: bytes) -> Iterator[tuple[str, SheetMarks]]:
    marks, row = SheetMarks(), 0
    for _, node in iterparse(io.BytesIO(xml)):
        if node.tag.endswith("}table"):
            yield _attributes(node).get("name", ""), marks
            marks, row = SheetMarks(), 0
        elif node.tag.endswith("}table-row"):
            row += _mark_ods_row(node, row, marks)
            node.clear()


def _mark_ods_row(node: Element, row: int, marks: SheetMarks) -> int:
    """Returns for how many equal rows it stands."""
    column, of_row = 0, _attributes(node)
    height = int(of_row.get("number-rows-repeated", 1))
    if of_row.get("visibility", "visible") != "visible":
        marks.hidden.add(row + 1)
    for cell in node:
        of_cell = _attributes(cell)
        if "error" in of_cell.values():
            marks.cells[row, column] = "".join(cell.itertext()) or "#N/A"
        elif "formula" in of_cell and "value-type" not in of_cell and len(cell) == 0:
            marks.cells[row, column] = Uncalculated(of_cell["formula"].removeprefix("of:"))
        elif of_cell.get("value-type") == "percentage" and "value" in of_cell:
            marks.cells[row, column] = Percentage(of_cell["value"])
        if span := int(of_cell.get("number-rows-spanned", 1)) - 1:
            marks.merged.append(((row, column), (row + span, column)))
        column += int(of_cell.get("number-columns-repeated", 1))
        if "value-type" in of_cell:
            marks.height, marks.width = row + height, max(marks.width, column)
    return height


def _attributes(node: Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: text for key, text in node.items()}
