import os

import pytest

from pymoo_wwo import EnergyJobShop, load_instance

os.environ["MPLBACKEND"] = "Agg"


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
