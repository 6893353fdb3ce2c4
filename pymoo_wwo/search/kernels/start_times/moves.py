"""The moves of the search for start times. Each puts one or two operations somewhere else."""

import numpy as np

from pymoo_wwo.search.kernels.plant.choices import ModeChoices, count_options, elsewhere, next_mode
from pymoo_wwo.search.kernels.plant.graph import PlantGraph
from pymoo_wwo.search.kernels.plant.journal import Journal
from pymoo_wwo.search.kernels.plant.relocation import node_near, walked
from pymoo_wwo.search.kernels.start_times.pushing import put, setup_before
from pymoo_wwo.shop.limits import ROUND_OFF
from pymoo_wwo.shop.plant.arrays import Plant, SiteTable
from pymoo_wwo.shop.plant.piecewise import locate
from pymoo_wwo.shop.plant.precedence import due_time, first_successor, last_predecessor, ready_time
from pymoo_wwo.shop.plant.timing import free_for_setup, setup_time, start_time, work_by
from pymoo_wwo.shop.plant.waits import at_an_edge
from pymoo_wwo.support.compiled import Index, inline, routine, signed
from pymoo_wwo.support.records import Record
from pymoo_wwo.support.stream import below, uniform

_LONGEST_WALK = 64  # operations along a resource, which bounds the time for a move

# Of 16 moves, those below each number are slides, then changes of mode, then exchanges. The rest
# are jumps.
_KINDS, _SLIDES, _MODES, _EXCHANGES = 16, 5, 9, 13

# A slide's distance is log-uniform from the cap down to this share of the operation, or of the cap.
_LEAST_OF_OPERATION, _LEAST_OF_CAP = 1 / 16, 1e-4 / 16

# On a site it is finer, since the best start is seldom at an edge, but where an interval is full.
_FINER = 1 / 8


@routine
def propose(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    journal: Journal,
    operation: int,
    cap: float,
    stream: np.ndarray,
) -> None:
    """Make a random move of an operation. The journal stays empty if it came to nothing."""
    kind = below(stream, _KINDS)
    old = mode = signed(graph.node[operation].mode)
    if _SLIDES <= kind < _MODES:
        mode = _other_mode(plant, choices, operation, old, stream)
    if plant.mode[mode].resource != plant.mode[old].resource:
        _change_resource(plant, graph, journal, operation, mode, stream)
    elif mode != old:
        _change_speed(plant, choices, graph, journal, operation, mode, stream)
    elif kind < _SLIDES:
        _slide(plant, graph, journal, operation, cap, stream)
    elif kind < _EXCHANGES:
        _exchange(plant, graph, journal, operation, stream)
    else:
        _jump(plant, graph, journal, operation, cap, stream)


@inline
def _slide(
    plant: Plant,
    graph: PlantGraph,
    journal: Journal,
    operation: int,
    cap: float,
    stream: np.ndarray,
) -> None:
    """Start at another time, alone or with the block that the operation is in.

    Five slides of twelve go up against a neighbour on the machine or in the job, or leave just the
    room to switch off. The others go a random distance.
    """
    node, mode = graph.node[operation], plant.mode[graph.node[operation].mode]
    resource, kind = plant.resource[mode.resource], below(stream, 12)
    if kind < 2:
        work = _beside(plant, graph, node, mode, signed(node.before), signed(node.after), kind)
    elif kind == 2:
        work = work_by(plant, resource, ready_time(plant, graph.node, node))
    elif kind == 3:
        is_followed = first_successor(plant, graph.node, node) < len(graph.order)
        work = work_by(plant, resource, due_time(plant, graph.node, node) if is_followed else cap)
        work -= mode.duration
    elif kind == 4 and resource.switches:  # Just enough room to switch off, on the grid of waits.
        work = _beside(plant, graph, node, mode, signed(node.before), signed(node.after), 0)
        work = (
            np.ceil((work + resource.off_time + resource.on_time) * plant.ticks - 1e-3)
            / plant.ticks
        )
    else:
        work = _some_way_off(plant, node, cap, stream)
    step = work - node.work_start
    if abs(step) > ROUND_OFF * node.work_end:
        if below(stream, 2):  # The block's far end pushes all of it.
            operation = _end_of_block(plant, graph, operation, step < 0)
        _move_by(plant, graph, journal, operation, step)


@inline
def _other_mode(
    plant: Plant, choices: ModeChoices, operation: int, mode: Index, stream: np.ndarray
) -> Index:
    kind = below(stream, 8)
    if kind == 0:  # At a negative price, a dominated mode may be the best.
        first, stop = signed(plant.operation[operation].first_mode), len(plant.mode) - 1
        if operation + 1 < len(plant.operation):
            stop = signed(plant.operation[operation + 1].first_mode)
        return first + below(stream, stop - first)
    if kind < 4 and count_options(choices, operation) > 1:
        return signed(elsewhere(choices, operation, mode, stream))
    return signed(next_mode(choices, mode, kind & 1))


@inline
def _change_resource(
    plant: Plant, graph: PlantGraph, journal: Journal, operation: int, mode: int, stream: np.ndarray
) -> None:
    """Go to another resource, at the same time or next to an operation that runs about then."""
    node, new, side = graph.node[operation], plant.mode[mode], below(stream, 3)
    work = work_by(plant, plant.resource[new.resource], node.start)
    previous = node_near(plant, graph, operation, new.resource, work)
    if side < 2:
        after = signed(graph.node[previous].after)
        work = _beside(plant, graph, node, new, previous, after, side)
    put(plant, graph, journal, operation, mode, previous, work)


@inline
def _change_speed(
    plant: Plant,
    choices: ModeChoices,
    graph: PlantGraph,
    journal: Journal,
    operation: int,
    mode: int,
    stream: np.ndarray,
) -> None:
    """Keep the start or the end. The neighbour at the other side may make up for the time."""
    node, keeps_end, kind = graph.node[operation], below(stream, 2), below(stream, 6)
    longer = plant.mode[mode].duration - plant.mode[node.mode].duration
    work = node.work_start - keeps_end * longer
    put(plant, graph, journal, operation, mode, signed(node.before), work)
    by_job = (
        last_predecessor(plant, graph.node, node)
        if keeps_end
        else first_successor(plant, graph.node, node)
    )
    by_resource = node.before if keeps_end else node.after
    index = by_job if kind == 0 else by_resource
    if kind < 2 and index < len(graph.order):
        other = graph.node[index]
        its_mode = signed(next_mode(choices, other.mode, longer < 0))
        work = other.work_start if keeps_end else other.work_end - plant.mode[its_mode].duration
        put(plant, graph, journal, signed(index), its_mode, signed(other.before), work)


@inline
def _exchange(
    plant: Plant, graph: PlantGraph, journal: Journal, first: int, stream: np.ndarray
) -> None:
    """Two operations of a resource change places; most often two neighbours."""
    second = walked(graph, first, _some_steps(stream) if below(stream, 2) else 1)
    if second == first:
        return
    early, late = graph.node[first], graph.node[second]
    if not (
        _is_near(plant, graph, late, early.start) and _is_near(plant, graph, early, late.start)
    ):
        second = signed(early.after)
        late = graph.node[second]
    start, end, early_length = early.work_start, late.work_end, early.work_end - early.work_start
    late_start, late_length = late.work_start, late.work_end - late.work_start
    left, right = signed(early.before), signed(late.before)
    kind = below(stream, 4)
    if right == first:  # Within their span, or close together at either end of it.
        late_work = end - early_length - late_length if kind == 0 else start
        early_work = start + late_length if kind == 1 else end - early_length
    else:  # Each takes the other's start or end.
        late_work = start + (kind & 1) * (early_length - late_length)
        early_work = late_start + (kind >> 1) * (late_length - early_length)
    put(plant, graph, journal, second, signed(late.mode), left, late_work)
    previous = second if right == first else right
    put(plant, graph, journal, first, signed(early.mode), previous, early_work)


@inline
def _jump(
    plant: Plant,
    graph: PlantGraph,
    journal: Journal,
    operation: int,
    cap: float,
    stream: np.ndarray,
) -> None:
    """Go to another place on the resource. The block may close the hole that this leaves."""
    n, node = len(graph.order), graph.node[operation]
    mode, left, right = plant.mode[node.mode], signed(node.before), signed(node.after)
    if below(stream, 3):
        previous = walked(graph, operation, _some_steps(stream) * (2 * below(stream, 2) - 1))
        if previous in (operation, left):
            return
        after = signed(graph.node[previous].after)
        work = _beside(plant, graph, node, mode, previous, after, below(stream, 2))
    else:
        work = _some_way_off(plant, node, cap, stream)
        previous = node_near(plant, graph, operation, mode.resource, work)
        previous = left if previous == operation else previous
    if not _is_near(plant, graph, node, start_time(plant, plant.resource[mode.resource], work)):
        return
    put(plant, graph, journal, operation, signed(node.mode), previous, work)
    closer = below(stream, 3)
    if closer and previous != left and max(left, right) < n:
        step = graph.node[right].work_start - graph.node[left].work_end
        step -= setup_before(plant, graph.node[right], graph.node[left])
        far_end = _end_of_block(plant, graph, left if closer == 1 else right, closer == 2)
        if far_end != operation:
            _move_by(plant, graph, journal, far_end, step if closer == 1 else -step)


@inline
def _is_near(plant: Plant, graph: PlantGraph, node: Record, start: float) -> bool:
    """Whether the job's other operations would hardly have to move. Else a move is hopeless."""
    length, following = node.end - node.start, first_successor(plant, graph.node, node)
    is_late = following < len(graph.order) and start > graph.node[following].end
    return not is_late and start + 2 * length >= ready_time(plant, graph.node, node)


@inline
def _move_by(
    plant: Plant, graph: PlantGraph, journal: Journal, operation: int, step: float
) -> None:
    node = graph.node[operation]
    mode, previous = signed(node.mode), signed(node.before)
    put(plant, graph, journal, operation, mode, previous, node.work_start + step)


@inline
def _beside(
    plant: Plant,
    graph: PlantGraph,
    node: Record,
    mode: Record,
    before: int,
    after: int,
    side: Index,
) -> float:
    """The start that leaves no gap after `before`, on side 0, or none before `after`."""
    if side == 0 or after >= len(graph.order):
        left = graph.node[before]
        resource = plant.resource[mode.resource]
        setup = setup_time(plant, resource, mode, left.family, node.family)
        return free_for_setup(resource, left.work_end) + setup
    right = graph.node[after]
    return right.work_start - setup_before(plant, right, node) - mode.duration


@routine
def _some_way_off(plant: Plant, node: Record, cap: float, stream: np.ndarray) -> float:
    """A start near or far, most often one at which the operation starts or ends at a new price."""
    return _way_off(plant, plant.site, node, cap, stream)


@inline
def _way_off(
    plant: Plant, site: SiteTable | None, node: Record, cap: float, stream: np.ndarray
) -> float:
    mode = plant.mode[node.mode]
    least = max(_LEAST_OF_OPERATION * mode.duration / cap, _LEAST_OF_CAP)
    if site is not None:
        least *= _FINER
    distance = cap * least ** uniform(stream)
    work, kind = node.work_start + distance * (2 * below(stream, 2) - 1), below(stream, 8)
    if site is not None:
        choice = below(stream, 4)
        if choice < 2 or distance < site.meter / 4:
            return work
        if choice == 2 or not plant.is_priced:
            return at_an_edge(plant, site, mode, work, kind & 1)
    if kind > 0 and plant.is_priced:
        resource, offset = plant.resource[mode.resource], mode.duration * (kind & 1)
        if kind > 4:  # The price changes as the machine goes on before it, or is off after it.
            offset += resource.off_time if kind & 1 else -resource.on_time - mode.setup
        found, along, _ = locate(plant.functions, resource.bill, work + offset)
        piece = plant.functions.piece[found]
        edge = (piece.stop if work > node.work_start else piece.x) + along - offset
        work = edge if abs(edge - work) < distance + mode.duration else work
    return work


@inline
def _some_steps(stream: np.ndarray) -> int:
    return 1 + below(stream, _LONGEST_WALK >> below(stream, 6))


@routine
def _end_of_block(plant: Plant, graph: PlantGraph, operation: int, is_last: bool) -> int:
    """The first, or the last, of the operations that follow one another with no gap."""
    for _ in range(_LONGEST_WALK):
        node = graph.node[operation]
        other = signed(node.after if is_last else node.before)
        early, late = (
            graph.node[operation if is_last else other],
            graph.node[other if is_last else operation],
        )
        gap = late.work_start - early.work_end - setup_before(plant, late, early)
        if other >= len(graph.order) or gap > 2 / plant.ticks:
            break
        operation = other
    return operation
