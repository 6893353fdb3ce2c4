"""Deadlines and budgets: which points of a front meet them, and what to say if none does."""

from datetime import datetime

import numpy as np

from pymoo_wwo.choice.site_summary import as_a_mean
from pymoo_wwo.io.schedule_export import clock_text
from pymoo_wwo.problem import EnergyJobShop
from pymoo_wwo.search.focus import Focus
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.readouts import measures_of
from pymoo_wwo.shop.schedule import Schedule


class ImpossibleDemandError(ValueError):
    """No schedule of the front meets a deadline or a budget. The message has the nearest."""


def cap_of(problem: EnergyJobShop, deadline: float | datetime | None) -> float | None:
    """A deadline as a cap on the second objective."""
    if not isinstance(deadline, datetime):
        return deadline
    if problem.objectives[1] != "makespan":
        raise ValueError("here the deadline caps the tardiness, so it is an amount and not a date")
    units = problem.instance.units
    if (cap := units.time_at(deadline)) < 0:
        raise ValueError(f"the deadline {deadline} lies before time 0, {clock_text(units, 0)}")
    return cap


def trade_off(F: np.ndarray) -> np.ndarray:
    """The rows of a `Front`'s `F` that no other beats, if further objectives are left aside."""
    least_before = np.minimum.accumulate(np.append(np.inf, F[:-1, 0]))
    return np.flatnonzero(F[:, 0] < least_before)


def knee_measure(F: np.ndarray, values: np.ndarray) -> np.ndarray:
    """What the knee of a front has least of: both objectives, each as a share of its range."""
    return (values * np.ptp(F, axis=0)[::-1]).sum(axis=-1)


def within(problem: EnergyJobShop, F: np.ndarray, wish: Focus) -> np.ndarray:
    """The rows that meet a wish's limits, of a front sorted by its second objective."""
    first, second = problem.objectives
    in_time, affordable = at_most(F[:, 1], wish.deadline), at_most(F[:, 0], wish.budget)
    if (in_time & affordable).any():
        return np.flatnonzero(in_time & affordable)
    demands = []
    if in_time.any() and wish.budget is not None:
        budget = limit_text(problem, first, wish.budget)
        wordings = {"cost": f"costs at most {budget}", "peak": f"has a peak of at most {budget}"}
        demands.append(wordings.get(first, f"uses at most {budget} {first}"))
    if wish.deadline is not None:
        verb = "finishes by" if second == "makespan" else "has a tardiness of at most"
        demands.append(f"{verb} {limit_text(problem, second, wish.deadline)}")
    nearest = "nearest" if in_time.any() or second != "makespan" else "fastest"
    spent, taken = F[max(in_time.sum() - 1, 0)]
    raise ImpossibleDemandError(
        f"no schedule found {' and '.join(demands)}; the {nearest} has {second} "
        f"{limit_text(problem, second, taken)} and {first} {limit_text(problem, first, spent)}"
        + (f", {as_a_mean(problem.instance)}" if first == "peak" else "")
    )


def room_of(F: np.ndarray, row: int, schedule: Schedule, deadline: float | None) -> float:
    """The cap under which a row's schedule is compared: the deadline, if that chooses the row."""
    best, taken = trade_off(F), schedule.values[1]
    if deadline is not None and row in best[at_most(F[best, 1], deadline)][-1:]:
        return max(deadline, taken)
    return taken


def at_most(values: np.ndarray, limit: float | None) -> np.ndarray:
    """Which values meet a limit, but for round-off."""
    return values <= (np.inf if limit is None else limit + ROUND_OFF * abs(limit))


def limit_text(problem: EnergyJobShop, name: str, value: float) -> str:
    """A value with enough digits to be given back as a limit."""
    measure, units = measures_of(problem.instance)[name], problem.instance.units
    text = f"{value * measure.factor:.12g} {measure.unit}".rstrip()
    is_dated = name == "makespan" and units.has_date(value)
    return f"{text} ({clock_text(units, value)})" if is_dated else text
