"""Builds a plant's schedule in one pass: a machine that falls free takes a waiting job."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.plant.choices import ModeChoices, slowed
from pymoo_wwo.search.kernels.plant.objective import urgencies
from pymoo_wwo.shop.gene_layout import gene_count, mode_genes, sequence_genes
from pymoo_wwo.shop.plant.arrays import BEGUN, PASSABLE, Plant
from pymoo_wwo.shop.plant.decoder import SLOT
from pymoo_wwo.shop.plant.precedence import (
    ARC_FIELDS,
    n_predecessors,
    n_successors,
    new_nodes,
    ready_time,
    successor,
)
from pymoo_wwo.shop.plant.timing import end_time, first_fit, setup_time, work_by
from pymoo_wwo.support.compiled import Index, inline, kernel, routine, signed
from pymoo_wwo.support.records import record_type, records


class DispatchRule(NamedTuple):
    """What a machine looks for in a job, besides an early start. All are multiples of time."""

    slowing: int  # how many modes below the fastest every operation runs
    urgency: float  # what the urgency of a job is worth
    foresight: float  # the slack at which a job that has a due date starts to become urgent
    setup: float  # how much a unit of set-up time counts again
    running: float  # how much a unit of running time counts again, in choosing a machine


class Queues(NamedTuple):
    """The state of the machines and their queues during dispatching."""

    resource: np.ndarray
    entry: np.ndarray  # the queues; each resource has a stretch with room for all its options
    node: np.ndarray  # the timetable so far
    ready: np.ndarray  # by operation in a queue: its `ready_time`; infinite once it is dispatched
    latest_start: np.ndarray  # by operation: from then on it has its whole urgency
    urgency: np.ndarray  # by operation


_RESOURCE = record_type(free=float, clock=float, family=np.uint32, first=np.int64, end=np.int64)
#: `blockers` counts the predecessors that have not been dispatched.
_NODE = record_type(**{name: SLOT[name] for name in (*ARC_FIELDS, "end")}, blockers=np.int64)
#: All that an operation is judged by. Long queues are read three times as fast without look-ups.
_ENTRY = record_type(
    operation=np.uint32, family=np.uint32, setup=float, latest_start=float, urgency=float
)

_MOST_SLACK = 50.0  # in units of the rule's foresight; beyond, an operation is not urgent at all


def dispatched(plant: Plant, choices: ModeChoices, rule: DispatchRule) -> np.ndarray:
    """The modes and the sequence that a rule gives."""
    x = np.zeros(gene_count(len(plant.operation), False), np.int32)
    _dispatch(plant, choices, rule, _empty_queues(plant, choices), x)
    return x


def _empty_queues(plant: Plant, choices: ModeChoices) -> Queues:
    by_option = plant.mode["duration"][choices.fastest]
    duration = np.minimum.reduceat(by_option, choices.first_option[:-1])
    room = np.bincount(plant.mode["resource"][choices.fastest], minlength=len(plant.resource))
    first, free = room.cumsum() - room, plant.resource["opens"]
    resources = records(_RESOURCE, len(room), free=free, clock=np.inf, first=first, end=first)
    resources["family"] = plant.resource["family"]
    entries = records(_ENTRY, len(choices.fastest))
    return Queues(
        resources,
        entries,
        new_nodes(plant, _NODE),
        plant.operation["earliest"].copy(),
        *urgencies(plant, duration),
    )


@kernel
def _dispatch(
    plant: Plant, choices: ModeChoices, rule: DispatchRule, queues: Queues, x: np.ndarray
) -> None:
    n, turn = len(queues.ready), 0
    for operation in range(n):
        node = queues.node[operation]
        node.blockers = n_predecessors(plant.links, node) - (node.job_before >= n)
        if node.blockers == 0:
            _enqueue(plant, choices, queues, operation)
    while turn < n:
        if turn < len(plant.kept):
            operation = signed(plant.kept[turn])
        else:
            operation = _next_operation(plant, rule, queues)
        if operation >= 0:
            x[mode_genes(n)][operation] = _start(plant, choices, rule, queues, operation)
            x[sequence_genes(n)][turn] = plant.operation[operation].branch
            turn += 1


@routine
def _enqueue(plant: Plant, choices: ModeChoices, queues: Queues, operation: int) -> None:
    facts = plant.operation[operation]
    queues.ready[operation] = ready_time(plant, queues.node, queues.node[operation])
    for option in range(choices.first_option[operation], choices.first_option[operation + 1]):
        mode = plant.mode[choices.fastest[option]]
        resource = queues.resource[mode.resource]
        entry = queues.entry[resource.end]
        entry.operation, entry.family, entry.setup = operation, facts.family, mode.setup
        entry.latest_start = queues.latest_start[operation]
        entry.urgency = queues.urgency[operation]
        free = end_time(plant, plant.resource[mode.resource], resource.free, 0.0)
        resource.clock, resource.end = (
            min(resource.clock, max(free, queues.ready[operation])),
            resource.end + 1,
        )


@inline
def _next_operation(plant: Plant, rule: DispatchRule, queues: Queues) -> Index:
    """The best in the queue of the resource that can start first; -1 if its clock was outdated."""
    k, clock = 0, np.inf
    for other in range(len(queues.resource)):
        if queues.resource[other].clock < clock:
            k, clock = other, queues.resource[other].clock
    resource, free = (
        queues.resource[k],
        end_time(plant, plant.resource[k], queues.resource[k].free, 0.0),
    )
    best, least, earliest = -1, np.inf, np.inf
    for place in range(resource.end - 1, resource.first - 1, -1):
        entry = queues.entry[place]
        ready = queues.ready[entry.operation]
        if ready == np.inf:
            resource.end -= 1
            queues.entry[place] = queues.entry[resource.end]
            continue
        setup = setup_time(plant, plant.resource[k], entry, resource.family, entry.family)
        start, urgency = max(ready, free + setup), entry.urgency
        if entry.latest_start > start:
            urgency -= min((entry.latest_start - start) / rule.foresight, _MOST_SLACK)
        score = start + rule.setup * setup - rule.urgency * urgency
        if score < least:
            best, least = signed(entry.operation), score
        earliest = min(earliest, ready)
    resource.clock = max(earliest, free)
    return best if resource.clock <= clock else -1


@inline
def _start(
    plant: Plant, choices: ModeChoices, rule: DispatchRule, queues: Queues, operation: int
) -> Index:
    """Run an operation on the machine that ends it first, and return its gene."""
    facts = plant.operation[operation]
    best, least, best_work, best_end = np.uint32(0), np.inf, 0.0, 0.0
    for option in range(choices.first_option[operation], choices.first_option[operation + 1]):
        index = slowed(choices, choices.fastest[option], rule.slowing)
        mode = plant.mode[index]
        resource, state = plant.resource[mode.resource], queues.resource[mode.resource]
        setup = setup_time(plant, resource, mode, state.family, facts.family)
        work = max(work_by(plant, resource, queues.ready[operation]), state.free + setup)
        if facts.hold >= BEGUN:
            work = work_by(plant, resource, facts.earliest)
        work = first_fit(plant, resource, mode, work) + mode.duration
        end = end_time(plant, resource, work, mode.duration)
        score = end + rule.running * (mode.duration + setup) + rule.setup * setup
        if score < least:
            best, least, best_work, best_end = index, score, work, end
    state = queues.resource[plant.mode[best].resource]
    if facts.hold != PASSABLE:  # The decoder fits the others around such an operation.
        state.free, state.family = max(state.free, best_work), facts.family
    queues.ready[operation] = np.inf
    node = queues.node[operation]
    node.end = best_end
    for arc in range(n_successors(plant.links, node)):
        follower = signed(successor(plant.links, node, arc))
        queues.node[follower].blockers -= 1
        # A kept operation may have had its turn before a predecessor that takes no time.
        if queues.node[follower].blockers == 0 and queues.ready[follower] < np.inf:
            _enqueue(plant, choices, queues, follower)
    return signed(best) - signed(facts.first_mode)
