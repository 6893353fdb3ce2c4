import gc
import importlib
import os
import subprocess
import sys
from functools import partial

import pytest

from pymoo_wwo.support import compiled
from pymoo_wwo.support.second_compiler import compile_all

MODULE = """
import os
from pathlib import Path

def sign(*arguments, **keywords):
    folder = Path(__file__).parent
    with open(folder / "callers", "a") as callers:
        print(os.getpid(), file=callers)
    with open(folder / "arguments", "a") as given:
        print(arguments, keywords, file=given)
    if (folder / "fail").exists() and os.getpid() != int((folder / "fail").read_text()):
        raise MemoryError
"""


@pytest.fixture
def callers(tmp_path, monkeypatch):
    """Runs `slowest` and a warm-up that notes who calls it. Gives, in turn, whether that was us."""
    (tmp_path / "signing.py").write_text(MODULE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "signing", raising=False)
    started, start = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1]
    )

    def run(slowest, cores=2, wrap=lambda function: function):
        def outlasts_the_second_process():
            slowest()
            for process in started:
                process.wait()

        sign = importlib.import_module("signing").sign
        compile_all([wrap(sign), outlasts_the_second_process], cores)
        return [int(pid) == os.getpid() for pid in (tmp_path / "callers").read_text().split()]

    run.started = started
    return run


def compiles():
    compiled.njit(lambda: 1)()


def test_a_second_process_compiles_what_we_have_not_reached_and_we_then_load_it(callers):
    assert callers(compiles) == [False, True]
    assert gc.isenabled()


def test_its_failure_does_no_harm(callers, tmp_path, capfd):
    (tmp_path / "fail").write_text(str(os.getpid()))
    assert callers(compiles) == [False, True]
    assert capfd.readouterr() == ("", "")


def test_it_ends_with_an_interrupt(callers):
    def interrupted():
        compiles()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        callers(interrupted)
    assert [process.returncode is not None for process in callers.started] == [True]


def test_none_starts_if_nothing_has_to_be_compiled(callers):
    assert callers(lambda: None) == [True]


def test_none_starts_on_one_core(callers):
    assert callers(compiles, cores=1) == [True]


def test_it_gets_the_arguments_of_a_partial(callers, tmp_path):
    assert callers(compiles, wrap=lambda f: partial(f, "links", waits=True)) == [False, True]
    assert (tmp_path / "arguments").read_text() == "('links',) {'waits': True}\n" * 2


@pytest.mark.parametrize("wrap", [lambda f: lambda: f(), lambda f: partial(f, object())])
def test_none_starts_for_what_it_cannot_import_or_be_told(callers, wrap):
    assert callers(compiles, wrap=wrap) == [True]
    assert not callers.started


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
