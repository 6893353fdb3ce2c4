"""Seeded: damaged input gives a shop or an `InputError`, and never another exception."""

import io
import json
import random
import re
import shutil
import sys
import zipfile
from functools import partial
from pathlib import Path

import pytest

from pymoo_wwo import load_instance
from pymoo_wwo.cli.arguments import build_parser
from pymoo_wwo.cli.common import instance_from
from pymoo_wwo.io import InputError
from tests.io.series.test_downloads import AUTUMN, FORMS, market
from tests.io.test_workbook_formats import MONDAY, WRITERS, xls

pytestmark = pytest.mark.filterwarnings("ignore::pymoo_wwo.io.InputWarning")

CASES = sorted(path.parent for path in (Path(__file__).parent / "exports").glob("*/case.json"))
TARIFFS = [
    "days,start,end,price (ct/kWh)\n,06:00,22:00,31\n,22:00,06:00,18\nSat-Sun,,,15",
    "start,end,price,every\n0,6,1,24\n6,24,3,24\n30,40,2,",
    "from (EST),to,price\n2027-01-01,2027-11-06,€1\n2027-11-06,,€2",
]
NUMBERS = "-1 0 0.000002 25 1e9 1e308 1e999 nan inf 99999999999999999999 1.234 1,5 ² ٣"
TIMES = "24:00 25:61 0001-01-02 8999-12-31 9999-12-30 2027-02-30 2027-10-31T02:30+23:59"
WORDS = 'Total Sun daily Europe/ (EST) UTC+14 #N/A =A1 ( [ { } " , ; | 日 null true'
TOKENS = [*f"{NUMBERS} {TIMES} {WORDS}".split(), "", "\n", "\t", "9" * 5000, "1 " * 300]
ROUNDS = 12


def damaged(data, rng):
    """With a few of its words, cells, lines or bytes replaced, repeated, moved or lost."""
    if data.startswith(b"PK") and rng.random() < 0.9:
        return damaged_member(data, rng)
    for _ in range(rng.randint(1, 3)):
        gap = rng.choice([rb"([^\w.])", rb'([,;\t\n"<>])', rb"(\n)", rb"(?s)(.{7})"])
        parts = re.split(gap, data)
        i, j = (rng.randrange(min(len(parts), rng.choice([40, 10**6]))) for _ in range(2))
        token = rng.choice(TOKENS).encode()
        parts[i] = rng.choice([token, token, token, b"", parts[j], parts[i] * 2, rng.randbytes(2)])
        data = b"".join(parts if rng.random() < 0.95 else parts[:j])
    return data


def damaged_member(data, rng):
    source = zipfile.ZipFile(io.BytesIO(data))
    target = rng.choice([n for n in source.namelist() if re.search("sheet|book|style|content", n)])
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            content = source.read(name)
            copy.writestr(name, damaged(content, rng) if name == target else content)
    return file.getvalue()


def count_refusals(load, path, data, seed):
    rng, refused = random.Random(seed), 0
    for _ in range(ROUNDS):
        path.write_bytes(damaged(data, rng))
        try:
            assert load().n_operations > 0
        except InputError as error:
            assert re.match(r"\S+\.\w+[,:]", str(error))  # It starts with a file's name.
            refused += 1
    return refused


def test_damaged_prices(write, seed=0):
    texts = ["\n".join(form(market(AUTUMN, 60, 2))) for form in FORMS] + TARIFFS
    choices = [choice for _, choice, _ in FORMS.values()] + [""] * len(TARIFFS)
    shop, path = write("job,machine,hours,power (kW)\nA,Oven,2,1", "shop.csv"), write("", "p.csv")
    refused = 0
    for i, (text, choice) in enumerate(zip(texts, choices, strict=True)):
        kind = "carbon" if re.search("(?i)intensity|CO2", text) else "prices"
        options = {kind: f"{path}{choice}", "start": "2027-10-30 12:00", "timezone": "Europe/Rome"}
        options = options if (i + seed) % 3 else {kind: options[kind]}
        load = partial(load_instance, shop, **options)
        refused += count_refusals(load, path, text.encode(), f"{seed} {i}")
    assert 0.3 < refused / len(texts) / ROUNDS < 0.95


@pytest.mark.parametrize("writer", WRITERS)
def test_damaged_workbooks(write, writer, seed=0):
    if writer is xls and sys.version_info < (3, 11):
        pytest.skip("the last python-calamine for Python 3.10 can exhaust the memory here")
    data = writer([["job", "machine", "hours", "release"], *[["A", "Saw", 2, MONDAY]] * 3])
    load = partial(load_instance, path := write(data, "shop.xlsx"))
    assert 0 < sum(count_refusals(load, path, data, f"{seed} {i}") for i in range(8)) < 8 * ROUNDS


def test_damaged_exports(tmp_path, monkeypatch, seed=0):
    rng, refused = random.Random(seed), 0
    for folder in CASES:
        monkeypatch.chdir(shutil.copytree(folder, tmp_path / folder.name))
        words = json.loads(Path("case.json").read_text(encoding="utf-8"))["args"]
        path = rng.choice([path for path in sorted(Path().iterdir()) if path.name in words])
        load = partial(instance_from, build_parser().parse_args(["solve", *words]))
        refused += count_refusals(load, path, path.read_bytes(), f"{seed} {folder.name}")
    assert 0.2 < refused / len(CASES) / ROUNDS < 0.95
