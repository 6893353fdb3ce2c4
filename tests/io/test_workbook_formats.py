"""The cells of xlsx, xls and ods files, which three other libraries write here."""

import io
import zipfile
from datetime import datetime, timedelta

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from pymoo_wwo import load_instance
from pymoo_wwo.io import InputError, InputWarning
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.tables.workbook import workbook_sheets

pytestmark = pytest.mark.filterwarnings("ignore:.*no energy data")

MONDAY = datetime(2027, 3, 8, 6)
CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
ABOVE = object()  # merged with the cell above


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def filled(rows):
    """Row, column, value and whether the cell is merged with the one below."""
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            if value is not None and value is not ABOVE:
                yield r, c, value, any(below[c : c + 1] == [ABOVE] for below in rows[r + 1 : r + 2])


def xlsx(rows):
    book = openpyxl.Workbook()
    for r, c, value, is_merged in filled(rows):
        book.active.cell(r + 1, c + 1, value)
        if is_merged:
            book.active.merge_cells(None, r + 1, c + 1, r + 2, c + 1)
    return saved(book)


def xls(rows):
    book = xlwt.Workbook()
    sheet, styles = book.add_sheet("Sheet"), {datetime: "yyyy-mm-dd hh:mm", timedelta: "[h]:mm"}
    styles = {kind: xlwt.easyxf(num_format_str=code) for kind, code in styles.items()}
    for r, c, value, is_merged in filled(rows):
        style = styles.get(type(value), xlwt.Style.default_style)
        value = value / timedelta(1) if isinstance(value, timedelta) else value
        if value == "#N/A":
            sheet.row(r).set_cell_error(c, "#N/A!")
        elif is_merged:
            sheet.write_merge(r, r + 1, c, c, value, style)
        else:
            sheet.write(r, c, value, style)
    return saved(book)


def ods_cell(value, is_merged):
    cell = table.TableCell(numberrowsspanned=1 + is_merged)
    if isinstance(value, datetime):
        attributes = {"valuetype": "date", "datevalue": value.isoformat()}
    elif isinstance(value, timedelta):
        hours, minutes = divmod(value // timedelta(minutes=1), 60)
        attributes = {"valuetype": "time", "timevalue": f"PT{hours:02}H{minutes:02}M00S"}
    elif value == "#N/A":
        attributes = {"valuetype": "string", "stringvalue": ""}
    elif isinstance(value, str):
        attributes = {"formula": f"of:{value}"} if value[:1] == "=" else {"valuetype": "string"}
    else:
        attributes = {"valuetype": "float", "value": value}
    for name, content in attributes.items():
        cell.setAttribute(name, content)
    if value == "#N/A":
        cell.setAttrNS(CALC, "value-type", "error")
    if "formula" not in attributes:
        cell.addElement(text.P(text=str(value)))
    return cell


def ods(rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet")
    cells = {(r, c): ods_cell(value, is_merged) for r, c, value, is_merged in filled(rows)}
    for r, values in enumerate(rows):
        sheet.addElement(row := table.TableRow())
        for c, value in enumerate(values):
            blank = table.CoveredTableCell if value is ABOVE else table.TableCell
            row.addElement(cells.get((r, c)) or blank())
    book.spreadsheet.addElement(sheet)
    return saved(book)


WRITERS = [xlsx, xls, ods]


def cells_of(data):
    return dict(workbook_sheets(data, Origin("book"))[0].grid())


@pytest.mark.parametrize("writer", WRITERS)
def test_each_format_gives_the_same_cells(writer):
    lengths = [timedelta(hours=hours) for hours in (1.5, 24, 26.25)]
    rows = [[None], [None, "a <c & b", "车床", 3, 2.5], [None, ABOVE, MONDAY, *lengths]]
    assert cells_of(writer(rows)) == {
        2: ["", "a <c & b", "车床", "3", 2.5],
        3: ["", "a <c & b", "2027-03-08 06:00:00", "01:30:00", "24:00:00", "26:15:00"],
    }


def with_release(value):
    return [["job", "machine", "hours", "release"], ["A", "Saw", 2, value]]


@pytest.mark.parametrize("writer", [xlsx, ods])
@pytest.mark.parametrize(("value", "cause"), [("#N/A", "has failed"), ("=1+1", "never calculated")])
def test_a_formula_without_a_value_is_no_empty_cell(write, writer, value, cause):
    with pytest.raises(InputError, match=f"row 2: the release time .*{cause}"):
        load_instance(write(writer(with_release(value))))


@pytest.mark.parametrize(("value", "cause"), [("#N/A", "failed"), (datetime(1900, 1, 1), "24:00")])
def test_what_an_xls_file_leaves_unclear_gets_a_warning(write, value, cause):
    with pytest.warns(InputWarning, match=cause):
        load_instance(write(xls(with_release(value))))


@pytest.mark.parametrize(
    ("days", "code", "in_1900", "in_1904"),
    [
        (1, "hh:mm", "24:00:00", "24:00:00"),
        (60.5, "h:mm:ss;@", "1452:00:00", "1452:00:00"),
        (-0.5, "hh:mm", "-43200 s", "-43200 s"),
        (1, "yyyy-mm-dd", "1900-01-01 00:00:00", "24:00:00"),
        (46454.25, "hh:mm", "2027-03-08 06:00:00", "2031-03-09 06:00:00"),
        (2, '0.0 "h"', "2", "2"),
    ],
)
def test_a_number_is_a_length_or_a_date_in_either_date_system(days, code, in_1900, in_1904):
    book = openpyxl.Workbook()
    book.active.cell(1, 1, days).number_format = code
    assert cells_of(saved(book)) == {1: [in_1900]}
    book.epoch = CALENDAR_MAC_1904
    assert cells_of(saved(book)) == {1: [in_1904]}


@pytest.mark.parametrize("number", [*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)])
def test_each_built_in_format_of_dates_and_times_is_known(number):
    source = zipfile.ZipFile(io.BytesIO(xlsx([[MONDAY, datetime(1899, 12, 30, 3)]])))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            style = b'<xf numFmtId="%d"'
            copy.writestr(name, source.read(name).replace(style % 164, style % number))
    assert cells_of(file.getvalue()) == {1: ["2027-03-08 06:00:00", "03:00:00"]}


def test_a_stray_cell_far_away_is_refused_before_the_gap_is_allocated():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    with pytest.raises(InputError, match="limit of 30,000,000 cells"):
        cells_of(saved(book))


def test_a_zip_archive_of_one_table_is_that_table(write):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("shop.csv", "job,machine,hours\nA,Saw,2")
    assert load_instance(write(file.getvalue())).routes == (((0, 2),),)
