"""A change in a user's code or data is noticed, and nothing else is."""

import sys
from dataclasses import replace
from types import ModuleType

import pytest

from pymoo_wwo import MODWWO, MOGA, MOIWOA, MODWWOPlus, load_instance, nsga2
from pymoo_wwo.operators import Breaking, GraphSearch
from pymoo_wwo.study.fingerprint import algorithm_fingerprint, instance_fingerprint
from tests.helpers import python
from tests.plants import FEATURES, random_plant

NOTEBOOK = """
import collections, dataclasses, datetime, decimal, functools, logging, math, re, threading
from fractions import Fraction
from pathlib import Path
import numba, numpy as np, scipy.stats
from pymoo_wwo import MODWWO, load_instance
from pymoo_wwo.operators import Propagation

LOG, LOCK, RANDOM = logging.getLogger("mine"), threading.Lock(), np.random.default_rng()
{top}

class Mine(Propagation):
    def __init__(self):
        super().__init__()
        self.setting = {setting}

    def _do(self, problem, X, **_):
        return LOG, LOCK, RANDOM, self.study, {read}

    {member}

algorithm = MODWWO(mutation=Mine())
"""
CHANGES = {
    "method": {"read": "X + @"},
    "property": {"member": "share = property(lambda self: @)"},
    "cached property": {"member": "share = functools.cached_property(lambda self: @)"},
    "tuple": {"top": "STEPS = (0, @)", "read": "STEPS"},
    "dict": {"top": "STEPS = dict(a=[@])", "read": "STEPS"},
    "array": {"top": "STEPS = np.array([@])", "read": "STEPS"},
    "generator expression": {"top": "RATE = @", "read": "sum(RATE * x for x in X)"},
    "function": {"top": "def step(n): return step(n - @)", "read": "step(3)"},
    "numba": {"top": "step = numba.njit(lambda: @)", "read": "step()"},
    "cache": {"top": "step = functools.cache(lambda: @)", "read": "step()"},
    "builtin": {"setting": "(None, math.sin, math.cos)[@]"},
    "path": {"setting": "Path('file@')"},
    "fraction": {"setting": "Fraction(@, 3)"},
    "decimal": {"setting": "decimal.Decimal(@)"},
    "date": {"setting": "datetime.timedelta(@)"},
    "pattern": {"setting": "re.compile('@')"},
    "deque": {"setting": "collections.deque([@])"},
    "slots": {"setting": "dataclasses.make_dataclass('Box', ['a'], slots=True)(@)"},
    "distribution": {"setting": "scipy.stats.poisson(@)"},
    "instance": {"setting": "load_instance('la0@')"},
}


def source(value=1, **parts):
    filled = {"top": "", "setting": "0", "read": "X", "member": ""} | parts
    return NOTEBOOK.format(**filled).replace("@", str(value))


def digest(text):
    scope = {"__name__": "notebook"}
    exec(text, scope)
    return algorithm_fingerprint(scope["algorithm"]).current


@pytest.mark.parametrize("change", CHANGES)
def test_each_change_is_noticed(change):
    first, again, other = (digest(source(value, **CHANGES[change])) for value in (1, 1, 2))
    assert first == again != other


def test_a_setting_in_the_users_other_module_counts_if_it_is_read(monkeypatch):
    monkeypatch.setitem(sys.modules, "settings", settings := ModuleType("settings"))
    digests = []
    for settings.rate, settings.unread in ((1, 1), (1, 2), (2, 2)):
        digests.append(digest(source(top="import settings", read="settings.rate")))
    assert digests[0] == digests[1] != digests[2]


def test_a_global_that_only_shares_an_attributes_name_does_not_count():
    assert digest(source(1, top="study = @")) == digest(source(2, top="study = @"))


def test_a_figure_that_the_code_draws_on_does_not_count():
    top = "from matplotlib.figure import Figure\nax = Figure().subplots(); ax.plot(@)"
    assert digest(source(1, top=top, read="ax")) == digest(source(2, top=top, read="ax"))


def test_it_is_the_same_in_every_process():
    settings = ", ".join(change.get("setting", "{'a', 'b'}") for change in CHANGES.values())
    text = source(setting=f"[{settings}]", **CHANGES["numba"])
    script = (
        "from pymoo_wwo import nsga2\nfrom pymoo_wwo.study.fingerprint import *\n"
        f"exec({text!r}, scope := {{'__name__': 'notebook'}})\n"
        "print(*(algorithm_fingerprint(a).current for a in (scope['algorithm'], nsga2())))"
    )
    here = [digest(text), algorithm_fingerprint(nsga2()).current]
    assert python("-c", script).stdout.split() == here


def test_the_digests_that_version_1_stored_are_still_found():
    class Sub(MODWWO):
        __qualname__ = "Sub"

    class SubPlus(MODWWOPlus):
        __qualname__ = "SubPlus"

    stored = {
        "a6f1e85b39b2f3e62846": MODWWOPlus(),
        "f517ec7176df940c39be": MODWWO(),
        "0fd1681ab83d5077537c": nsga2(),
        "091302b7278063853af4": MOGA(),
        "a3cc8d83b79f439b61df": MOIWOA(),
        "4b53b9912b7b71045711": Sub(),
        "545a7e2684be20516b79": SubPlus(),
        "59970cdb6503f8e53f3d": nsga2(pop_size=6, repair=GraphSearch()),
        "cbf42a09276552c2ff04": nsga2(pop_size=6, repair=Breaking()),
    }
    assert [algorithm_fingerprint(each).former for each in stored.values()] == list(stored)
    focused = (algorithm_fingerprint(MODWWOPlus(focus=focus)) for focus in (None, "knee", 50, 60))
    assert len({digest for pair in focused for digest in pair}) == 8

    shop = load_instance("ft06")
    dated = instance_fingerprint(shop.replace(jobs=[replace(job, due=9) for job in shop.jobs]))
    assert dated.former == instance_fingerprint(shop).current == "664d90c35f8e7c87d6d9"
    assert dated.current != dated.former


def test_the_digests_that_version_2_stored_are_still_found():
    stored = {
        "678c9df3b31c72d6e6fe": MODWWOPlus(),
        "2cbbe11414e204bf9b9e": MODWWOPlus(focus="fastest"),
        "bd8afad396b1b67db818": MODWWOPlus(focus=50),
        "d88b9523e30dd9bd9325": MODWWO(),
        "ff11885e9020a930c694": MODWWO(repair=GraphSearch()),
        "015e47dbc4d1f5fa0669": nsga2(),
        "8c5696c97a0d91427f62": MOGA(),
        "c943e1b480dee972be65": MOIWOA(),
    }
    assert [algorithm_fingerprint(each).current for each in stored.values()] == list(stored)


def test_every_part_of_a_shop_counts():
    shop = random_plant(4, FEATURES)
    bare = {"changeovers": (), "downtime": (), "switching": None}
    others = [shop.replace(**{name: None}) for name in ("prices", "carbon", "kept")]
    for name, value in bare.items():
        others.append(shop.replace(machines=[replace(m, **{name: value}) for m in shop.machines]))
    assert len({instance_fingerprint(each).current for each in (shop, *others)}) == 7
