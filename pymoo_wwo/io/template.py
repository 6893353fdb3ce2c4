"""Writes the workbook that a planner starts from."""

import io
from datetime import date, time
from typing import Any

from pymoo_wwo.io.template_sheets import SETTING_CHOICES, Entry, TemplateSheet, template_sheets

_FORMS = {
    "text": "@",
    "number": "General",
    "date": "yyyy-mm-dd",
    "moment": "yyyy-mm-dd hh:mm",
    "time": "hh:mm",
}
_FIRST_ROW = 2  # from 0: under the help and the header
_LAST_ROW = 2000  # that has drop-down lists
_NARROWEST, _HELP_HEIGHT = 21, 52  # characters, and points


def template_bytes(today: date) -> bytes:
    """The content of a workbook with a small shop, which plans as it stands."""
    from xlsxwriter import Workbook  # Most commands write no workbook.

    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        formats = {
            name: book.add_format({"num_format": form, "align": "left"})
            for name, form in _FORMS.items()
        }
        formats["header"] = book.add_format({"bold": True, "bg_color": "#E8EDF2", "bottom": 1})
        formats["help"] = book.add_format(
            {"font_color": "#555555", "font_size": 9, "text_wrap": True, "valign": "top"}
        )
        for content in template_sheets(today):
            sheet = book.add_worksheet(content.title)
            _fill(sheet, content, formats)
            _offer_choices(sheet, content)
    return buffer.getvalue()


def _fill(sheet: Any, content: TemplateSheet, formats: dict[str, Any]) -> None:
    """The help stands above the header, where the reader skips it as a title."""
    sheet.set_row(0, _HELP_HEIGHT)
    sheet.freeze_panes(_FIRST_ROW, 1)
    sheet.set_landscape()
    for i, column in enumerate(content.columns):
        entries: list[Entry] = [row[i] if i < len(row) else None for row in content.rows]
        width = max([_NARROWEST, *(len(entry) for entry in entries if isinstance(entry, str))])
        sheet.set_column(i, i, width, formats[column.form])
        sheet.write_string(0, i, column.help, formats["help"])
        sheet.write_string(1, i, column.header, formats["header"])
        for line, entry in enumerate(entries, _FIRST_ROW):
            if isinstance(entry, date | time):
                sheet.write_datetime(line, i, entry, formats[column.form])
            elif entry is not None:
                sheet.write(line, i, entry, formats[column.form])


def _offer_choices(sheet: Any, content: TemplateSheet) -> None:
    """The lists only offer, since a cell may also hold a skill, a date or several names."""

    def offer(first: int, last: int, column: int, source: Any) -> None:
        options = {"validate": "list", "source": source, "show_error": False}
        sheet.data_validation(first, column, last, column, options)

    for i, column in enumerate(content.columns):
        if isinstance(column.choices, str):
            offer(_FIRST_ROW, _LAST_ROW, i, f"={column.choices}!$A${_FIRST_ROW + 1}:$A$200")
        elif column.choices:
            offer(_FIRST_ROW, _LAST_ROW, i, list(column.choices))
    for line, (name, *_) in enumerate(
        content.rows if content.title == "Settings" else (), _FIRST_ROW
    ):
        if name in SETTING_CHOICES:
            offer(line, line, 1, list(SETTING_CHOICES[str(name)]))
