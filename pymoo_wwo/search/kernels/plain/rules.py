"""Schedules from dispatching rules: for the fast end, and for a first front of a large shop."""

from typing import Any, NamedTuple

import numpy as np

from pymoo_wwo.search.interface import Mapper
from pymoo_wwo.search.kernels.plain.dispatch import dispatch
from pymoo_wwo.search.kernels.plain.network import BACKWARD, FORWARD, Network, work_ahead
from pymoo_wwo.shop.gene_layout import joined_genes

_PASSES = 6  # at the fast end, after which further ones seldom gain
_WORTH_A_PASS = 0.995  # A pass doubles the cost of a point, so it has to shorten the makespan.


class PriorityRule(NamedTuple):
    """Most work remaining, less some multiple of the operation's own length."""

    direction: int
    brevity: float  # that multiple: the higher, the more it favours short operations


class RuleOutcome(NamedTuple):
    """What a rule gives. The vector decodes to at most this makespan."""

    makespan: float
    x: np.ndarray
    rule: PriorityRule


#: The work remaining is counted with the operation in hand by some, and without it by others.
MOST_WORK = [PriorityRule(FORWARD, 0), PriorityRule(FORWARD, 1)]
RULES = [
    PriorityRule(direction, brevity)
    for brevity in (0, 1, 3, 10)
    for direction in (FORWARD, BACKWARD)
]


def by_rule(net: Network, modes: np.ndarray, rule: PriorityRule, passes: int = 0) -> RuleOutcome:
    """Dispatch operations in these modes.

    Each further pass goes the other way, and first serves what ended last in the pass before.
    The best schedule is kept.
    """
    operations, direction = np.arange(len(modes)), rule.direction
    length = net.duration[operations, modes]
    urgency = work_ahead(net, length, direction) - rule.brevity * length
    best = latest = dispatch(net, length, urgency, direction)
    for _ in range(passes):
        direction = 1 - direction
        latest = dispatch(net, length, latest.end, direction)
        best = min(best, latest, key=_makespan)
    return RuleOutcome(
        best.makespan, joined_genes(net.level_of[operations, modes], net.job[best.order]), rule
    )


def constructed_front(net: Network, n_points: int, each: Mapper) -> list[np.ndarray]:
    """A front from the rules that suit this shop, or as much of it as there is time for."""

    def best_rules(modes: np.ndarray) -> list[RuleOutcome]:
        return sorted(each(lambda rule: by_rule(net, modes, rule), RULES), key=_makespan)

    fastest = np.zeros_like(net.slowest_mode)
    found = best_rules(fastest)[:2]
    found += each(lambda outcome: by_rule(net, fastest, outcome.rule, _PASSES), found)

    loads = levelling_loads(net)
    known = loads[np.isfinite(loads)]
    levels = np.linspace(known.min(), known.max(), n_points) if len(known) else known
    if len(levels) and (ranked := best_rules(middle := (loads <= np.mean(levels)).sum(axis=1))):
        makespan, _, rule = ranked[0]
        passes = int(by_rule(net, middle, rule, 1).makespan < _WORTH_A_PASS * makespan)
        shuffled = [*np.random.default_rng(0).permutation(levels)]  # Any first few span the front.
        found += each(lambda load: by_rule(net, (loads <= load).sum(1), rule, passes), shuffled)
    return [outcome.x for outcome in found]


def levelling_loads(net: Network) -> np.ndarray:
    """By operation and change to the next mode: the load from which there is room for it.

    Each machine spends its time on the changes that save most for it. If jobs are longer than
    the machines' loads, each job does. The modes for a load are ``(loads <= load).sum(axis=1)``.
    """
    fastest = net.duration[:, 0]
    owner = max(net.machine, net.job, key=lambda owner: np.bincount(owner, fastest).max())
    added, saved = np.diff(net.duration), -np.diff(net.cost)
    rate = np.divide(saved, added, out=np.zeros_like(saved), where=added > 0)
    rate = np.minimum.accumulate(rate.astype(np.float32), axis=1)  # Round-off breaks no tie.
    owners = np.repeat(owner, added.shape[1])
    order = np.lexsort((-rate.ravel(), owners))
    all_added = np.bincount(owner, added.sum(axis=1))
    base = np.bincount(owner, fastest) - (all_added.cumsum() - all_added)
    loads = np.empty(added.size)
    loads[order] = added.ravel()[order].cumsum() + base[owners[order]]
    return np.where(added > 0, loads.reshape(added.shape), np.inf)


def _makespan(schedule: Any) -> float:
    return float(schedule.makespan)
