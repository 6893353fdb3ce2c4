"""Energy against makespan in the multi-speed job shop, for pymoo."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pymoo_wwo.algorithms.modwwo import MODWWO
    from pymoo_wwo.algorithms.moga import MOGA
    from pymoo_wwo.algorithms.moiwoa import MOIWOA
    from pymoo_wwo.algorithms.nsga import nsga2
    from pymoo_wwo.algorithms.plus import MODWWOPlus
    from pymoo_wwo.bound.proof import lower_bound
    from pymoo_wwo.choice.front import Front
    from pymoo_wwo.choice.solving import solve
    from pymoo_wwo.io import load_instance
    from pymoo_wwo.problem import EnergyJobShop
    from pymoo_wwo.shop.downtime import Downtime
    from pymoo_wwo.shop.instance import Instance
    from pymoo_wwo.shop.job import Job, Option, Step
    from pymoo_wwo.shop.kept import Kept, Placement, Progress
    from pymoo_wwo.shop.link import Link
    from pymoo_wwo.shop.machine import Changeover, Machine, Switching
    from pymoo_wwo.shop.resource import Resource
    from pymoo_wwo.shop.schedule import Schedule
    from pymoo_wwo.shop.series import Series
    from pymoo_wwo.shop.shift import Shift, off_duty
    from pymoo_wwo.shop.site import DemandCharge, Site
    from pymoo_wwo.shop.units import Units

__version__ = "0.4.0"

__all__ = [
    "MODWWO",
    "MOGA",
    "MOIWOA",
    "Changeover",
    "DemandCharge",
    "Downtime",
    "EnergyJobShop",
    "Front",
    "Instance",
    "Job",
    "Kept",
    "Link",
    "MODWWOPlus",
    "Machine",
    "Option",
    "Placement",
    "Progress",
    "Resource",
    "Schedule",
    "Series",
    "Shift",
    "Site",
    "Step",
    "Switching",
    "Units",
    "load_instance",
    "lower_bound",
    "nsga2",
    "off_duty",
    "solve",
]

# Imported on first use, so that `pymoo-wwo --help` does not wait for numba and pymoo.
_HOMES = {
    "MODWWO": "algorithms.modwwo",
    "MODWWOPlus": "algorithms.plus",
    "MOGA": "algorithms.moga",
    "MOIWOA": "algorithms.moiwoa",
    "EnergyJobShop": "problem",
    "Front": "choice.front",
    "Instance": "shop.instance",
    "Schedule": "shop.schedule",
    "Changeover": "shop.machine",
    "Downtime": "shop.downtime",
    "Job": "shop.job",
    "Kept": "shop.kept",
    "Link": "shop.link",
    "Resource": "shop.resource",
    "Site": "shop.site",
    "DemandCharge": "shop.site",
    "Machine": "shop.machine",
    "Option": "shop.job",
    "Placement": "shop.kept",
    "Progress": "shop.kept",
    "Series": "shop.series",
    "Shift": "shop.shift",
    "Step": "shop.job",
    "Switching": "shop.machine",
    "Units": "shop.units",
    "load_instance": "io",
    "lower_bound": "bound.proof",
    "nsga2": "algorithms.nsga",
    "off_duty": "shop.shift",
    "solve": "choice.solving",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
