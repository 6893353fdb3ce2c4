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
    entry: np.ndarray  # by option: a place in its lane's queue
    ready: np.ndarray  # by operation: when its job arrives; infinite once it is dispatched
    remaining: np.ndarray  # by operation: the least time from its start to its job's end


_LANE = record_type(free=float, clock=float, family=np.uint32, queue=np.int64)
_ENTRY = record_type(operation=np.uint32, following=np.int64)


def dispatched(plant: Plant, choices: Choices, rule: Rule) -> np.ndarray:
    """The modes and the sequence that a rule gives."""
    by_option = plant.mode["duration"][choices.fastest]
    shortest = np.minimum.reduceat(by_option, choices.first_option[:-1])
    done = np.append(0, np.cumsum(shortest + plant.operation["lag"]))
    floor = Floor(
        records(_LANE, len(plant.lane), free=plant.lane["on_time"], clock=np.inf, queue=-1),
        records(_ENTRY, len(choices.fastest)),
        plant.operation["earliest"].copy(),
        done[plant.job["last"][plant.operation["job"]] + 1] - done[:-1],
    )
    x = np.zeros(2 * len(shortest), np.int32)
    _dispatch(plant, choices, rule, floor, x)
    return x


@kernel
def _dispatch(plant: Plant, choices: Choices, rule: Rule, floor: Floor, x: np.ndarray) -> None:
    n, longest = len(floor.ready), 1e-300
    for job in plant.job:
        longest = max(longest, floor.remaining[job.first])
        _enqueue(plant, choices, floor, signed(job.first))
    turn = 0
    while turn < n:
        if turn < len(plant.kept):
            operation = signed(plant.kept[turn])
        else:
            operation = _next_operation(plant, choices, rule, floor, longest)
        if operation >= 0:
            x[operation] = _start(plant, choices, rule, floor, operation)
            x[n + turn] = plant.operation[operation].job
            turn += 1


@routine
def _enqueue(plant: Plant, choices: Choices, floor: Floor, operation: int) -> None:
    for option in range(choices.first_option[operation], choices.first_option[operation + 1]):
        k = plant.mode[choices.fastest[option]].lane
        lane, entry = floor.lane[k], floor.entry[option]
        entry.operation, entry.following, lane.queue = operation, lane.queue, option
        free = end_time(plant, plant.lane[k], lane.free, 0.0)
        lane.clock = min(lane.clock, max(free, floor.ready[operation]))


@inline
def _next_operation(
    plant: Plant, choices: Choices, rule: Rule, floor: Floor, longest: float
) -> Index:
    """The best in the queue of the lane that can start first; -1 if its clock was out of date."""
    k = 0
    for other in range(len(floor.lane)):
        k = other if floor.lane[other].clock < floor.lane[k].clock else k
    lane, free = floor.lane[k], end_time(plant, plant.lane[k], floor.lane[k].free, 0.0)
    best, least, earliest = -1, np.inf, np.inf
    option, lane.queue = lane.queue, -1
    while option >= 0:
        entry = floor.entry[option]
        ready, following = floor.ready[entry.operation], entry.following
        if ready < np.inf:
            entry.following, lane.queue = lane.queue, option
            mode, facts = plant.mode[choices.fastest[option]], plant.operation[entry.operation]
            setup = setup_time(plant, plant.lane[k], mode, lane.family, facts.family)
            start, remaining = max(ready, free + setup), floor.remaining[entry.operation]
            urgency = remaining / longest
            if plant.counts_tardiness:  # The apparent tardiness cost of Vepsalainen and Morton.
                job = plant.job[facts.job]
                slack = min(max(job.due - start - remaining, 0.0) / rule.foresight, 50.0)
                urgency = np.log(1e-9 + job.weight / (urgency + 0.05)) - slack
            score = start + rule.setup * setup - rule.urgency * urgency
            if score < least:
                best, least = signed(entry.operation), score
            earliest = min(earliest, max(ready, free))
        option = following
    is_current, lane.clock = earliest <= lane.clock, earliest
    return best if is_current else -1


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
