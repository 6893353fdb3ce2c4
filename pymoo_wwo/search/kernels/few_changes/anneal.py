"""Anneals a vector for few changes. The decoder judges each move, so every rule of a shop holds."""

from typing import NamedTuple

import numpy as np

from pymoo_wwo.search.kernels.few_changes.moves import Earlier, Scratch, change_vector, move_job
from pymoo_wwo.search.kernels.lists.anneal import Timetables, adopt, sort_by_start
from pymoo_wwo.search.kernels.plant.choices import ModeChoices
from pymoo_wwo.shop.changes import NONE
from pymoo_wwo.shop.plant.arrays import Plant
from pymoo_wwo.shop.plant.decoder import cap_excess, first_objective, place_all, second_objective
from pymoo_wwo.shop.plant.precedence import job_end
from pymoo_wwo.support.compiled import copy_into, inline, is_same, kernel, routine
from pymoo_wwo.support.stream import uniform

#: The terms of a plan's cost. The first three are by how much it passes the limit on the first
#: objective, that on the second, and a site's cap. `SLACK` breaks ties by both objectives.
OVER_FIRST, OVER_SECOND, OVER_CAP, CHANGES, SHIFT, SLACK, N_TERMS = range(7)

_JOB_MOVES = 0.1  # as a share of all moves
_CHILL = 3.0  # Speeds and waits come in finer steps than changes, and get a lower temperature.


class Goal(NamedTuple):
    """The limits on both objectives, and the amounts of them that count as 1 in the terms."""

    first: float
    second: float
    first_unit: float
    second_unit: float
    power_unit: float
    time_unit: float


class Walk(NamedTuple):
    """The state of one annealer."""

    x: np.ndarray
    terms: np.ndarray  # of `x`
    best: np.ndarray  # the vector that came nearest to the limits, and then had the fewest changes
    best_terms: np.ndarray
    timetables: Timetables
    scratch: Scratch
    stream: np.ndarray


class ChangeStage(NamedTuple):
    """Some moves under one acceptance."""

    moves: int
    weights: np.ndarray  # by term, in temperatures
    may_wait: bool
    kicks: bool  # Its first move is that of a whole job, and stands unless it makes a change.


@kernel
def anneal_changes(
    plant: Plant, choices: ModeChoices, earlier: Earlier, goal: Goal, step: ChangeStage, walk: Walk
) -> None:
    """Make the moves of a step. The first judges the vector, and the second sorts it by start."""
    x, timetables, stream = walk.x, walk.timetables, walk.stream
    trial, terms = np.empty_like(x), np.empty(N_TERMS)
    changed, tried = (
        np.empty(len(plant.operation), np.int64),
        np.empty(len(plant.operation), np.int64),
    )
    n_changed = 0
    for move in range(-2, step.moves):
        copy_into(trial, x)
        is_kick = step.kicks and move == 0
        if move == -1:
            sort_by_start(plant, timetables, trial)
        elif is_kick or (move >= 0 and uniform(stream) < _JOB_MOVES):
            own = changed[:n_changed]
            move_job(plant, earlier, timetables, walk.scratch, own, goal.second, trial, stream)
        elif move >= 0 and not change_vector(
            plant,
            choices,
            earlier,
            timetables,
            walk.scratch,
            changed[:n_changed],
            goal.second,
            step.may_wait,
            trial,
            stream,
        ):
            continue
        if move >= 0 and is_same(trial, x):
            continue
        _judge(plant, earlier, goal, timetables, trial, tried, terms)
        if move == -2 or _harm(step, walk.terms, terms, is_kick) <= -np.log(1 - uniform(stream)):
            n_changed = int(terms[CHANGES])
            copy_into(changed[:n_changed], tried)
            copy_into(walk.terms, terms)
            copy_into(x, trial)
            adopt(plant, timetables, x)
            if _is_better(terms, walk.best_terms):
                copy_into(walk.best, trial)
                copy_into(walk.best_terms, terms)


@inline
def _harm(step: ChangeStage, old: np.ndarray, new: np.ndarray, is_kick: bool) -> float:
    harm = 0.0
    for term in range(N_TERMS):
        harm += step.weights[term] * (new[term] - old[term])
    if new[CHANGES] != old[CHANGES]:
        return harm
    return 0.0 if is_kick else _CHILL * harm


@routine
def _judge(
    plant: Plant,
    earlier: Earlier,
    goal: Goal,
    timetables: Timetables,
    x: np.ndarray,
    changed: np.ndarray,
    terms: np.ndarray,
) -> None:
    """Decode a vector, fill in its terms, and list the operations that it has `changed`."""
    slots, memory = timetables.trial, timetables.memory
    place_all(plant, x, slots, memory)
    first = (first_objective(plant, slots, memory) - goal.first) / goal.first_unit
    second = (second_objective(plant, slots) - goal.second) / goal.second_unit
    terms[OVER_FIRST], terms[OVER_SECOND] = max(first, 0.0), max(second, 0.0)
    if second > 0 and not plant.counts_tardiness:  # The makespan alone hides most progress.
        for job in plant.job:
            terms[OVER_SECOND] += (
                max(job_end(plant, slots, job) - goal.second, 0) / goal.second_unit
            )
    terms[OVER_CAP] = cap_excess(memory) / goal.power_unit
    terms[CHANGES] = _list_changes(plant, earlier, slots, changed)
    terms[SHIFT] = _shift(plant, earlier, slots) / goal.time_unit
    terms[SLACK] = first + second


@inline
def _list_changes(plant: Plant, earlier: Earlier, slots: np.ndarray, changed: np.ndarray) -> int:
    n, work, count = len(plant.operation), earlier.work, 0
    for terminal in range(n, len(slots) - 1):
        before, operation = np.int64(NONE), np.int64(slots[terminal].after)
        while operation < n:
            if work.machine[operation] != NONE:
                changed[count] = operation
                is_moved = plant.mode[slots[operation].mode].machine != work.machine[operation]
                if work.is_queued[operation]:
                    is_moved |= before != work.predecessor[operation]
                    before = operation
                count += is_moved
            operation = np.int64(slots[operation].after)
    return count


@inline
def _shift(plant: Plant, earlier: Earlier, slots: np.ndarray) -> float:
    """The sum of the shifts. Another speed counts a little, so that none changes for nothing."""
    work, total = earlier.work, 0.0
    for i in range(len(plant.operation)):
        if work.machine[i] != NONE:
            distance, mode = abs(slots[i].start - work.start[i]), plant.mode[slots[i].mode]
            total += distance if distance > work.tolerance else 0.0
            total += mode.duration / 16 if mode.level != work.level[i] else 0.0
    return total


@inline
def _is_better(terms: np.ndarray, best: np.ndarray) -> bool:
    over = terms[OVER_FIRST] + terms[OVER_SECOND] + terms[OVER_CAP]
    best_over = best[OVER_FIRST] + best[OVER_SECOND] + best[OVER_CAP]
    if over != best_over:
        return over < best_over
    for term in range(CHANGES, N_TERMS):
        if terms[term] != best[term]:
            return terms[term] < best[term]
    return False
