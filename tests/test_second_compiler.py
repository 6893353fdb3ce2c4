import gc
import importlib
import os
import sys

import pytest

from pymoo_wwo.support import compiled
from pymoo_wwo.support.second_compiler import compile_all

MODULE = """
import os
from pathlib import Path

def sign():
    folder = Path(__file__).parent
    with open(folder / "callers", "a") as callers:
        print(os.getpid(), file=callers)
    if (folder / "fail").exists() and os.getpid() != int((folder / "fail").read_text()):
        raise MemoryError
"""


@pytest.fixture
def callers(tmp_path, monkeypatch):
    """Compiles with a last warm-up that notes who calls it. Gives, in turn, whether that was us."""
    (tmp_path / "signing.py").write_text(MODULE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "signing", raising=False)

    def run(first, cores=2):
        compile_all([first, importlib.import_module("signing").sign], cores)
        return [int(pid) == os.getpid() for pid in (tmp_path / "callers").read_text().split()]

    return run


def compiles():
    compiled.njit(lambda: 1)()


def test_a_second_process_has_done_the_last_warm_up_before_we_do(callers):
    assert callers(compiles) == [False, True]
    assert gc.isenabled()


def test_its_failure_does_no_harm(callers, tmp_path, capfd):
    (tmp_path / "fail").write_text(str(os.getpid()))
    assert callers(compiles) == [False, True]
    assert capfd.readouterr() == ("", "")


def test_none_starts_if_nothing_has_to_be_compiled(callers):
    assert callers(lambda: None) == [True]


def test_none_starts_on_one_core(callers):
    assert callers(compiles, cores=1) == [True]


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [
        (compiled, "_uncached", ["a kernel"]),
        (sys, "frozen", True),
        (sys, "executable", "planner.exe"),
        (sys, "executable", "python-that-is-gone"),
    ],
)
def test_none_starts_where_it_could_not_help(callers, monkeypatch, owner, name, value):
    monkeypatch.setattr(owner, name, value, raising=False)
    assert callers(compiles) == [True]
