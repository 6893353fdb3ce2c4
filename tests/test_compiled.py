import os
import shutil
import sys

import loky.backend.context
import numba.core.caching
import pytest

from pymoo_wwo.cli.common import compile_notice
from pymoo_wwo.support import compiled
from pymoo_wwo.support.extras import require
from pymoo_wwo.support.options import available_cores
from tests.helpers import ROOT, python

SCRIPT = """
import numpy as np
from pymoo_wwo.support.compiled import on_first_compile
from pymoo_wwo.pareto.dominance import rows_dominate
with on_first_compile(lambda: print("compiled")):
    print(rows_dominate(np.array([[0, 1.0]]), np.array([[0, 1.1]]))[0])
"""


def test_the_cache_notices_only_the_changes_in_other_files_that_a_kernel_uses(tmp_path):
    skip = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "pymoo_wwo", tmp_path / "pymoo_wwo", ignore=skip)
    assert python("-c", SCRIPT, cwd=tmp_path).stdout.split() == ["compiled", "True"]
    assert python("-c", SCRIPT, cwd=tmp_path).stdout.split() == ["True"]
    tables = tmp_path / "pymoo_wwo" / "shop" / "limits.py"
    tables.write_text(tables.read_text().replace("MAX_CELLS = ", "MAX_CELLS = 1 + "))
    assert python("-c", SCRIPT, cwd=tmp_path).stdout.split() == ["True"]
    tables.write_text(tables.read_text().replace("ROUND_OFF = ", "ROUND_OFF = 0.5 + "))
    assert python("-c", SCRIPT, cwd=tmp_path).stdout.split() == ["compiled", "False"]


def test_where_nothing_can_be_cached_the_notice_says_so(monkeypatch, capsys):
    def one():
        return 1

    def unwritable(_):
        raise PermissionError

    assert "only once" in compiled.compile_message()
    monkeypatch.setattr(compiled, "_uncached", [])
    monkeypatch.setattr(compiled, "fingerprint", lambda *_: "")
    monkeypatch.setattr(numba.core.caching._CacheLocator, "ensure_cache_path", unwritable)
    with compile_notice():
        assert compiled.kernel(one)() == 1
    notice = capsys.readouterr().err
    assert "NUMBA_CACHE_DIR" in notice and "only once" not in notice


def test_a_containers_cpu_limit_counts(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(64)), raising=False)
    monkeypatch.setattr(loky.backend.context, "_cpu_count_cgroup", lambda _: 3)
    assert available_cores() == 3


def test_a_missing_extra_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[exact\]"'):
        require("ortools", "exact", "The exact model")
