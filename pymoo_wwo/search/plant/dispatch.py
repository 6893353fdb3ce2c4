"""Builds a plant's schedule in one pass, as a foreman would: a free machine takes a waiting job."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.plant.choices import Choices, slowed
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.timing import end_time, first_fit, setup_time, work_by
from pymoo_wwo.support.compiled import Index, inline, kernel, routine, signed
from pymoo_wwo.support.records import record_type, records


class Rule(NamedTuple):
    """What a machine looks for in a job, besides an early start. All are multiples of time."""

    slowing: int  # how many gears below the fastest every operation runs
    urgency: float  # what the urgency of a job is worth
    foresight: float  # the slack at which a job that has a due date starts to become urgent
    setup: float  # how much a unit of set-up time counts again
    thrift: float  # how much a unit of running time counts again, in choosing a machine


class Floor(NamedTuple):
    """The shop floor while it is being dispatched."""

    lane: np.ndarray
    entry: np.ndarray  # the queues; each lane has a stretch with room for all its options
    ready: np.ndarray  # by operation: when its job arrives; infinite once it is dispatched
    remaining: np.ndarray  # by operation: the least time from its start to its job's end
    urgency: np.ndarray  # by operation, once it has no slack


_LANE = record_type(free=float, clock=float, family=np.uint32, first=np.int64, end=np.int64)
#: All that an operation is judged by. Long queues are read three times as fast without look-ups.
_ENTRY = record_type(
    operation=np.uint32, family=np.uint32, setup=float, latest_start=float, urgency=float
)


def dispatched(plant: Plant, choices: Choices, rule: Rule) -> np.ndarray:
    """The modes and the sequence that a rule gives."""
    x = np.zeros(2 * len(plant.operation), np.int32)
    _dispatch(plant, choices, rule, _empty_floor(plant, choices), x)
    return x


def _empty_floor(plant: Plant, choices: Choices) -> Floor:
    facts, by_option = plant.operation, plant.mode["duration"][choices.fastest]
    shortest = np.minimum.reduceat(by_option, choices.first_option[:-1])
    done = np.append(0, np.cumsum(shortest + facts["lag"]))
    remaining = done[plant.job["last"][facts["job"]] + 1] - done[:-1]
    urgency = remaining / (remaining.max() or 1.0)
    if plant.counts_tardiness:  # The apparent tardiness cost of Vepsalainen and Morton.
        urgency = np.log(1e-9 + plant.job["weight"][facts["job"]] / (urgency + 0.05))
    room = np.bincount(plant.mode["lane"][choices.fastest], minlength=len(plant.lane))
    first, free = room.cumsum() - room, plant.lane["on_time"]
    lanes = records(_LANE, len(room), free=free, clock=np.inf, first=first, end=first)
    entries = records(_ENTRY, len(choices.fastest))
    return Floor(lanes, entries, facts["earliest"].copy(), remaining, urgency)


@kernel
def _dispatch(plant: Plant, choices: Choices, rule: Rule, floor: Floor, x: np.ndarray) -> None:
    for job in plant.job:
        _enqueue(plant, choices, floor, signed(job.first))
    n, turn = len(floor.ready), 0
    while turn < n:
        is_kept = turn < len(plant.kept)
        operation = signed(plant.kept[turn]) if is_kept else _next_operation(plant, rule, floor)
        if operation >= 0:
            x[operation] = _start(plant, choices, rule, floor, operation)
            x[n + turn] = plant.operation[operation].job
            turn += 1


@routine
def _enqueue(plant: Plant, choices: Choices, floor: Floor, operation: int) -> None:
    facts = plant.operation[operation]
    for option in range(choices.first_option[operation], choices.first_option[operation + 1]):
        mode = plant.mode[choices.fastest[option]]
        lane = floor.lane[mode.lane]
        entry = floor.entry[lane.end]
        entry.operation, entry.family, entry.setup = operation, facts.family, mode.setup
        entry.latest_start = plant.job[facts.job].due - floor.remaining[operation]
        entry.urgency = floor.urgency[operation]
        free = end_time(plant, plant.lane[mode.lane], lane.free, 0.0)
        lane.clock, lane.end = min(lane.clock, max(free, floor.ready[operation])), lane.end + 1


@inline
def _next_operation(plant: Plant, rule: Rule, floor: Floor) -> Index:
    """The best in the queue of the lane that can start first; -1 if its clock was out of date."""
    k, clock = 0, np.inf
    for other in range(len(floor.lane)):
        if floor.lane[other].clock < clock:
            k, clock = other, floor.lane[other].clock
    lane, free = floor.lane[k], end_time(plant, plant.lane[k], floor.lane[k].free, 0.0)
    best, least, earliest = -1, np.inf, np.inf
    for place in range(lane.end - 1, lane.first - 1, -1):
        entry = floor.entry[place]
        ready = floor.ready[entry.operation]
        if ready == np.inf:
            lane.end -= 1
            floor.entry[place] = floor.entry[lane.end]
            continue
        setup = setup_time(plant, plant.lane[k], entry, lane.family, entry.family)
        start, urgency = max(ready, free + setup), entry.urgency
        if plant.counts_tardiness:
            urgency -= min(max(entry.latest_start - start, 0.0) / rule.foresight, 50.0)
        score = start + rule.setup * setup - rule.urgency * urgency
        if score < least:
            best, least = signed(entry.operation), score
        earliest = min(earliest, ready)
    lane.clock = max(earliest, free)
    return best if lane.clock <= clock else -1


@inline
def _start(plant: Plant, choices: Choices, rule: Rule, floor: Floor, operation: int) -> Index:
    """Run an operation on the machine that ends it first, and return its gene."""
    facts = plant.operation[operation]
    best, least, best_work, best_end = np.uint32(0), np.inf, 0.0, 0.0
    for option in range(choices.first_option[operation], choices.first_option[operation + 1]):
        gear = slowed(choices, choices.fastest[option], rule.slowing)
        mode = plant.mode[gear]
        lane, state = plant.lane[mode.lane], floor.lane[mode.lane]
        setup = setup_time(plant, lane, mode, state.family, facts.family)
        work = max(work_by(plant, lane, floor.ready[operation]), state.free + setup)
        work = first_fit(plant, lane, mode, work) + mode.duration
        end = end_time(plant, lane, work, mode.duration)
        score = end + rule.thrift * (mode.duration + setup) + rule.setup * setup
        if score < least:
            best, least, best_work, best_end = gear, score, work, end
    state = floor.lane[plant.mode[best].lane]
    state.free, state.family, floor.ready[operation] = best_work, facts.family, np.inf
    if operation < plant.job[facts.job].last:
        floor.ready[operation + 1] = max(floor.ready[operation + 1], best_end + facts.lag)
        _enqueue(plant, choices, floor, operation + 1)
    return signed(best) - signed(facts.first_mode)
