import shutil
import sys

import pytest

from pymoo_wwo.extras import require
from tests.helpers import ROOT, python

SCRIPT = """
import numpy as np
from pymoo_wwo.compiled import on_first_compile
from pymoo_wwo.operators.dominance import rows_dominate
with on_first_compile(lambda: print("compiled")):
    print(rows_dominate(np.array([[0, 1.0]]), np.array([[0, 1.1]]))[0])
"""


def test_the_cache_is_used_but_notices_a_change_in_another_file(tmp_path):
    skip = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "pymoo_wwo", tmp_path / "pymoo_wwo", ignore=skip)
    assert python("-c", SCRIPT, cwd=tmp_path).stdout.split() == ["compiled", "True"]
    assert python("-c", SCRIPT, cwd=tmp_path).stdout.split() == ["True"]
    tables = tmp_path / "pymoo_wwo" / "shop" / "tables.py"
    tables.write_text(tables.read_text().replace("ROUND_OFF = ", "ROUND_OFF = 0.5 + "))
    assert python("-c", SCRIPT, cwd=tmp_path).stdout.split() == ["compiled", "False"]


def test_a_missing_extra_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[xlsx\]"'):
        require("openpyxl", "xlsx", "Reading a workbook")
