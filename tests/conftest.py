import os
import signal

import pytest

from pymoo_wwo import EnergyJobShop, load_instance

os.environ["MPLBACKEND"] = "Agg"
# A shell's background job ignores Ctrl-C, and so would the processes that tests start.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Give each file to one worker. Two that shared it would compile the same kernels at once."""
    for item in items:
        if item.get_closest_marker("xdist_group") is None:
            item.add_marker(pytest.mark.xdist_group(item.nodeid.partition("::")[0]))


@pytest.fixture
def problem():
    return EnergyJobShop(load_instance("ft06"))


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a file, and returns its path."""

    def write_file(content, name="shop.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file


@pytest.fixture
def no_plots(monkeypatch):
    """A study's two plots for each instance take longer than the short runs of a test."""
    monkeypatch.setattr("pymoo_wwo.study.output._write_plots", lambda *_: None)
