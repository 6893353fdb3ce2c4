"""What `@kernel` promises: a cache that survives damage, Ctrl-C, and numba's own results."""

import os
import signal
from pathlib import Path
from typing import NamedTuple

import numba
import numpy as np
import pytest
from numba.core.codegen import JITCodeLibrary

from pymoo_wwo.support import compiled


class Pair(NamedTuple):
    values: np.ndarray
    scale: float


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    return tmp_path


def new_kernel():
    """As a new process would make it: with nothing compiled in memory."""

    def doubled(value):
        return 2 * value

    return compiled.kernel(doubled)


def flip_a_bit(path):
    content = bytearray(path.read_bytes())
    content[content.index(b"doubled") - 200] ^= 1
    path.write_bytes(content)


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(b""),
        lambda path: path.write_bytes(path.read_bytes()[:-50]),
        lambda path: path.write_bytes(bytes(path.stat().st_size)),
        flip_a_bit,
        Path.unlink,
    ],
)
def test_a_damaged_cache_file_is_compiled_again_and_replaced(cache, damage):
    new_kernel()(1)
    [file] = [path for path in cache.rglob("*") if path.is_file()]
    damage(file)
    for hits in (0, 1):
        doubled = new_kernel()
        assert (doubled(4), doubled.stats.cache_hits.total()) == (8, hits)


def test_the_file_of_another_signature_is_not_trusted(cache):
    doubled = new_kernel()
    doubled(1), doubled(1.0)
    first, second = cache.rglob("*.nbc")
    contents = first.read_bytes(), second.read_bytes()
    second.write_bytes(contents[0]), first.write_bytes(contents[1])
    doubled = new_kernel()
    assert (doubled(4), doubled(0.25), doubled.stats.cache_hits.total()) == (8, 0.5, 0)


def test_a_file_that_can_be_neither_read_nor_replaced_only_costs_time(cache):
    new_kernel()(1)
    [file] = cache.rglob("*.nbc")
    file.unlink()
    file.mkdir()
    assert new_kernel()(4) == 8
    assert os.listdir(file.parent) == [file.name]


@pytest.fixture
def ctrl_c():
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda: signal.raise_signal(signal.SIGINT)
    assert signal.signal(signal.SIGINT, previous) is signal.default_int_handler


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
def test_ctrl_c_in_a_finaliser_stops_the_compiler_at_once_and_leaves_it_usable(ctrl_c):
    class Finalised:
        def __del__(self):
            ctrl_c()

    def once(_):
        if not pressed:
            pressed.append(True)
            Finalised()
        return lambda value: value

    def part(value):
        pass

    pressed = []
    numba.extending.overload(part, strict=False)(once)
    kernel = compiled.kernel(lambda value: part(value) + 1)
    with pytest.raises(KeyboardInterrupt):
        kernel(1)
    assert not kernel.signatures
    assert kernel(1) == 2


def test_ctrl_c_while_machine_code_is_made_keeps_that_code(ctrl_c, monkeypatch):
    finalise = JITCodeLibrary._finalize_specific
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(JITCodeLibrary, "_finalize_specific", lambda s: (ctrl_c(), finalise(s)))
        new_kernel()(1)
    assert new_kernel()(4) == 8


@pytest.mark.parametrize("is_tested", [True, False])
def test_parts_give_pythons_results_with_any_numba_and_in_a_users_function(is_tested, monkeypatch):
    if not is_tested:
        monkeypatch.setattr(compiled, "_TESTED_NUMBA", ((0, 0), (0, 0)))

    @compiled.inline
    def scaled(pair, i, shift=0.5):
        if i < 0:
            raise IndexError("negative")
        return pair.values[i] * pair.scale + shift

    @compiled.routine
    def rest_and_sum(pair, values, stop):
        total = 0.0
        while stop > 0:
            stop, values = stop - 1, values[1:]
            total += scaled(pair, stop) + scaled(pair, np.uint32(stop), shift=1.0)
        return len(values), total + scaled(pair, stop)

    def whole(pair, stop):
        rest, total = rest_and_sum(pair, pair.values, stop)
        for _ in range(2):
            total += rest_and_sum(pair, np.ones(4), 1)[1] - rest_and_sum(pair, np.ones(4), 0)[1]
        return total + rest

    pair = Pair(np.arange(5.0), 3.0)
    for function in compiled.kernel(whole), numba.njit(whole):
        assert function(pair, 3) == whole(pair, 3)
        with pytest.raises(IndexError, match="negative"):
            function(pair, -1)
