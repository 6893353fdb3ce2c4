import warnings

import openpyxl
import pytest

from pymoo_wwo import load_instance
from pymoo_wwo.shop.energy_model import ASSUMED_ENERGY


@pytest.fixture
def notes():
    """The warnings of the last `read`, but for that of the benchmark energy model."""
    return []


@pytest.fixture
def read(write, notes):
    """Loads a shop from the text of its tables."""

    def read_tables(operations, **options):
        for kind in options.keys() & {
            "routings",
            "machines",
            "resources",
            "changeovers",
            "shifts",
            "downtime",
        }:
            texts = options[kind] if isinstance(options[kind], list) else [options[kind]]
            options[kind] = [write(text, f"{kind}{i or ''}.csv") for i, text in enumerate(texts)]
        source = operations if operations == "ft06" else write(operations, "shop.csv")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            shop = load_instance(source, **options)
        notes[:] = [str(w.message) for w in caught if ASSUMED_ENERGY not in str(w.message)]
        return shop

    return read_tables


@pytest.fixture
def workbook(tmp_path):
    """Saves a workbook whose sheets are given as CSV text by their titles, and returns its path."""

    def save(sheets, name="book.xlsx"):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, text in sheets.items():
            sheet = book.create_sheet(title)
            for line in text.splitlines():
                sheet.append(line.split(","))
        book.save(tmp_path / name)
        return tmp_path / name

    return save
