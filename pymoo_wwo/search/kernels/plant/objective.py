"""All that the kernels do differently for the makespan and for the tardiness."""

import numpy as np

from pymoo_wwo.search.interface import Acceptance
from pymoo_wwo.search.kernels.annealing import sampled_deadline
from pymoo_wwo.search.kernels.plant.graph import PlantGraph
from pymoo_wwo.search.kernels.plant.journal import Journal
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import PASSABLE, Plant
from pymoo_wwo.shop.plant.decoder import second_objective
from pymoo_wwo.shop.plant.paths import from_successors, work_remaining
from pymoo_wwo.shop.plant.precedence import first_closing, job_end, last_of_job
from pymoo_wwo.shop.plant.timing import tardiness, work_by
from pymoo_wwo.support.compiled import Index, inline, routine, signed
from pymoo_wwo.support.records import Record
from pymoo_wwo.support.stream import below

_STRICTNESS = 1e6  # A job that passes a sampled deadline may make any number of others late.
_PIN_ROUND_OFF = 10 * ROUND_OFF
_TRIES = 8  # to draw a job that is late
_LEAST_WORK = 0.05  # of the longest job, so that one which is nearly done is not endlessly urgent


@routine
def set_deadlines(
    plant: Plant, graph: PlantGraph, acceptance: Acceptance, stream: np.ndarray
) -> float:
    """Give machines and jobs their deadlines for a sweep, and return the penalty for lateness.

    Under a cap of no tardiness, the due dates themselves are the deadlines, as a cap on the
    makespan is. Under any other, each job gets a sampled one.
    """
    n, horizon, penalty = len(graph.order), acceptance.cap, acceptance.penalty
    if plant.counts_tardiness:
        horizon, penalty = 0.0, penalty * (_STRICTNESS if acceptance.cap > 0 else 1.0)
        for job in plant.job:
            ends = job_end(plant, graph.node, job)
            if job.weight > 0:
                deadline = job.due
                if acceptance.cap > 0:
                    end, rate = max(job.due, ends), acceptance.penalty * job.weight
                    deadline = min(sampled_deadline(end, rate, acceptance, stream), end + ends)
                _set_deadline(plant, graph, job, deadline)
            horizon = max(horizon, 2 * ends)
    for k in range(plant.n_machines):
        resource, terminal = plant.resource[k], graph.node[n + k]
        finish = graph.node[terminal.before].work_end
        deadline = sampled_deadline(finish, resource.idle_power, acceptance, stream)
        terminal.work_latest = min(work_by(plant, resource, horizon), deadline)
    return penalty


@inline
def _set_deadline(plant: Plant, graph: PlantGraph, job: Record, deadline: float) -> None:
    for operation in range(first_closing(plant.links, job), job.last + 1):
        if plant.operation[operation].hold != PASSABLE:
            graph.node[operation].deadline = deadline


@inline
def missed_pin(plant: Plant, graph: PlantGraph) -> tuple[Index, float]:
    """The pinned operation that is latest, and the sum by which all are late; 0 if none is."""
    found, largest, total = np.uint32(0), 0.0, 0.0
    for i in range(len(plant.kept) if plant.has_pins else 0):
        node = graph.node[plant.kept[i]]
        late = max(node.end * (1 - _PIN_ROUND_OFF) - node.deadline, 0.0) * (not node.is_fixed)
        total += late
        if late > largest:
            found, largest = plant.kept[i], late
    return found, total


@inline
def late_operation(plant: Plant, graph: PlantGraph, stream: np.ndarray) -> Index:
    """The last operation of a random job that is late or ends late, or else of a machine."""
    operation = graph.node[len(graph.order) + below(stream, plant.n_machines)].before
    for _ in range(_TRIES):
        job = plant.job[below(stream, len(plant.job))]
        last = last_of_job(plant, graph.node, job)
        end = graph.node[last].end
        if plant.counts_tardiness:
            if tardiness(job, end) > 0:
                return last
        elif end > graph.node[operation].end:
            operation = last
    return operation


@inline
def latest_operation(plant: Plant, graph: PlantGraph, stream: np.ndarray) -> tuple[Index, float]:
    """The operation that is latest, and by how much. For the makespan, all are due at 0.

    A pinned one that is late comes before all others, and is infinitely so.
    """
    pinned, missed_by = missed_pin(plant, graph)
    if missed_by > 0:
        return pinned, np.inf
    n, count = len(graph.order), len(plant.job) if plant.counts_tardiness else plant.n_machines
    found, largest, i = np.uint32(n), -np.inf, below(stream, count)  # A random one of equals wins.
    for _ in range(count):
        i = i + 1 if i + 1 < count else 0
        if plant.counts_tardiness:
            job = plant.job[i]
            operation, due = last_of_job(plant, graph.node, job), job.due if job.weight else np.inf
        else:
            operation, due = graph.node[n + i].before, 0.0
        end = graph.node[operation].end
        if (operation < n) & (end * (1 - ROUND_OFF) - due > largest):
            found, largest = operation, end - due
    return found, largest


@routine
def allow_lateness(plant: Plant, graph: PlantGraph, lateness: float) -> None:
    """Set the deadlines that a largest lateness stands for."""
    if plant.counts_tardiness:
        for job in plant.job:
            if job.weight > 0:
                _set_deadline(plant, graph, job, job.due + lateness)
    else:
        for k in range(plant.n_machines):
            limit = work_by(plant, plant.resource[k], lateness)
            graph.node[len(graph.order) + k].work_latest = limit


@inline
def added_tardiness(plant: Plant, graph: PlantGraph, journal: Journal) -> float:
    """What the changes in a journal add to the tardiness.

    Several may be of one job. So the old ends are put back one by one, and then the new ones.
    """
    n, added = len(graph.order), 0.0
    if plant.counts_tardiness:
        for i in range(journal.size[0]):
            index = journal.node[i]
            job = plant.job[plant.operation[min(signed(index), n - 1)].job]
            closes = first_closing(plant.links, job) <= index < n
            new = tardiness(job, job_end(plant, graph.node, job)) if closes else 0.0
            _exchange_ends(graph, journal, i)
            added += new - tardiness(job, job_end(plant, graph.node, job)) if closes else 0.0
        for i in range(journal.size[0]):
            _exchange_ends(graph, journal, i)
    return added


@inline
def _exchange_ends(graph: PlantGraph, journal: Journal, i: int) -> None:
    node, old = graph.node[journal.node[i]], journal.copy[i]
    node.end, old.end = old.end, node.end


@inline
def spare_tardiness(plant: Plant, graph: PlantGraph, cap: float) -> float:
    """How far the tardiness is below a cap; negative if above."""
    return cap - second_objective(plant, graph.node) if plant.counts_tardiness else 0.0


def urgencies(plant: Plant, duration: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For dispatching: from when each operation is wholly urgent, and how urgent it is then.

    That is most work remaining, or the apparent tardiness cost of Vepsalainen and Morton (1987).
    What feeds other jobs takes the nearest of their due dates, and the greatest of their weights.
    """
    remaining = work_remaining(plant, duration)
    share = remaining / (remaining.max() or 1.0)
    if not plant.counts_tardiness:
        return np.zeros(len(share)), share
    job = plant.job[plant.operation["job"]]
    latest_start, weight = job["due"] - remaining, job["weight"]
    if plant.links is not None:
        times = duration + plant.operation["lag"]
        latest_start = -from_successors(plant, duration - job["due"], times)
        weight = from_successors(plant, weight, np.zeros(len(times)))
    return latest_start, np.log(ROUND_OFF + weight / (share + _LEAST_WORK))
