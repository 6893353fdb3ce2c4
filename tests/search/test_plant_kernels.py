"""What the moves keep up incrementally, against a recomputation. `@routine`s run as Python here."""

from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest

from pymoo_wwo import Downtime, EnergyJobShop, Instance, Job, Link, Machine, Option, Step
from pymoo_wwo.problem import decoder_of
from pymoo_wwo.search.interface import Acceptance, Stage
from pymoo_wwo.search.kernels.plant.anneal import MoveMix
from pymoo_wwo.search.kernels.plant.annealer import PlantAnnealer
from pymoo_wwo.search.kernels.plant.construction import by_dispatching
from pymoo_wwo.search.kernels.plant.data import SearchData
from pymoo_wwo.search.kernels.plant.graph import graph_of, update_heads, update_tails
from pymoo_wwo.search.kernels.plant.journal import new_journal, note, undo
from pymoo_wwo.search.kernels.plant.minimisers import PlantTabuSearch
from pymoo_wwo.search.kernels.plant.objective import added_tardiness
from pymoo_wwo.search.kernels.plant.relocation import relocate
from pymoo_wwo.search.kernels.start_times.anneal import StartTimeSettings
from pymoo_wwo.search.kernels.start_times.space import StartTimeAnnealer
from pymoo_wwo.search.progress import RunProgress
from pymoo_wwo.support.stream import new_stream
from tests.plants import FEATURES, random_genes, random_plant, random_problem, ticks_of
from tests.reported_shops import PARTS, any_shop, replanned

pytestmark = pytest.mark.xdist_group("plant search")

WITHOUT_WAITING = [f for f in FEATURES if f not in ("switching", "prices", "carbon")]
NO_FRONT = np.array([[np.inf, 0.0]])


def cases(count, links=(), **options):
    """Plants without waiting, each with its search data, a random vector and a generator."""
    for seed in range(count):
        problem = random_problem(4 * seed + 1, [*links, *WITHOUT_WAITING], jobs=7, **options)
        rng = np.random.default_rng(seed)
        x = random_genes(problem, rng).astype(np.int32)
        yield problem, SearchData(decoder_of(problem).plant), x, rng


def stages(cap, rounds=8):
    return [Stage(Acceptance(3.0, float(cap), 1.0), Acceptance(0.3, float(cap), 1.0), rounds)]


def job_ends(problem, x):
    ends = [o.end for o in problem.decode(x).operations]
    return np.maximum.reduceat(ends, decoder_of(problem).plant.job["first"])


def given_arcs(problem):
    return [(tail, i) for i, tails in enumerate(problem.instance.predecessors) for tail in tails]


def is_topological(problem, graph):
    n, position = len(graph.order), graph.position
    arcs = [*given_arcs(problem), *((graph.node["before"][i], i) for i in range(n))]
    assert (position[graph.order] == np.arange(n)).all()
    return all(position[tail] < position[head] for tail, head in arcs if tail < n)


def has_true_heads(data, graph):
    true = deepcopy(graph)
    update_heads(data.plant, true, 0)
    return np.allclose(graph.node["end"], true.node["end"])


@pytest.mark.parametrize("mix", [MoveMix(2, 0), MoveMix(0, 40)], ids=["sweeps", "trials"])
def test_annealing_keeps_true_heads_that_the_decoder_confirms(mix, links):
    n_changed = 0
    for i, (problem, data, x, rng) in enumerate(cases(120, links)):
        annealer = PlantAnnealer(data, mix, None, x, new_stream(rng))
        annealer.run(stages((0, 5, 30)[i % 3]), NO_FRONT)
        graph, ends = annealer.graph, [o.end for o in problem.decode(annealer.x).operations]
        assert is_topological(problem, graph) and has_true_heads(data, graph), i
        assert (ends <= graph.node["end"][: len(ends)] + 1e-9).all(), i
        n_changed += (annealer.x != x).any()
    assert n_changed > 80


def test_an_operation_is_in_time_exactly_if_it_starts_by_its_latest_start(links):
    for _, data, x, _ in cases(40, links):
        graph = graph_of(data.plant, x)
        update_heads(data.plant, graph, 0)
        last = data.plant.job["last"]
        graph.node["deadline"][last] = graph.node["end"][last]
        update_tails(data.plant, graph, data.size - 1)
        node = graph.node[: data.size][data.is_open]
        assert (node["work_start"] <= node["work_latest"] + 1e-9).all()
        timed = np.intersect1d(last, np.flatnonzero(data.is_open))
        np.testing.assert_allclose(
            graph.node["work_latest"][timed], graph.node["work_start"][timed]
        )


@pytest.mark.parametrize("tightness", [0, 3])
def test_a_strict_sweep_keeps_every_due_date_that_it_started_within(tightness, links):
    for seed in range(60):
        # At the end of a window, an operation of no time would fall after the downtime.
        shop = random_plant(seed, [*links, *WITHOUT_WAITING[:-1]], jobs=7, shortest=1)
        rng = np.random.default_rng(seed)
        problem = EnergyJobShop(shop, objectives=("energy", "tardiness"))
        x = random_genes(problem, rng).astype(np.int32)
        ends = job_ends(problem, x)
        jobs = [replace(job, due=ends[j] + tightness) for j, job in enumerate(shop.jobs)]
        problem = EnergyJobShop(shop.replace(jobs=jobs), objectives=("energy", "tardiness"))
        data, strict = SearchData(decoder_of(problem).plant), Acceptance(3.0, 0.0, 1e9)
        annealer = PlantAnnealer(data, MoveMix(2, 5), None, x, new_stream(rng))
        annealer.run([Stage(strict, strict, 20)], NO_FRONT)
        assert problem.evaluate(annealer.x)[1] == 0, seed


def test_a_relocation_is_refused_exactly_if_it_closes_a_cycle_or_passes_a_kept_operation(links):
    outcomes = set()
    for problem, data, x, rng in cases(60, links):
        graph, n = graph_of(data.plant, x), data.size
        resource = data.plant.mode["resource"][graph.node["mode"][:n]]
        for operation in rng.permutation(np.flatnonzero(data.is_open))[:6]:
            line = [o for o in graph.order if resource[o] == resource[operation] and o != operation]
            place = rng.integers(len(line) + 1)
            previous = line[place - 1] if place else n + resource[operation]
            line.insert(place, operation)
            arcs = np.eye(len(graph.node), dtype=bool)
            for arc in given_arcs(problem):
                arcs[arc] = True
            others = np.flatnonzero(resource != resource[operation])
            arcs[graph.node["before"][others], others] = arcs[line[:-1], line[1:]] = True
            paths = np.linalg.matrix_power(arcs, n)
            is_allowed = (paths & paths.T).sum() == len(paths) and data.is_open[line[place:]].all()
            mode = graph.node["mode"][operation]
            assert relocate(data.plant, graph, int(operation), mode, int(previous)) == is_allowed
            assert is_topological(problem, graph)
            outcomes.add(bool(is_allowed))
    assert outcomes == {True, False}


def test_the_tabu_search_reports_a_lateness_that_its_vector_keeps(links):
    objectives = set()
    for problem, data, x, rng in cases(120, links):
        x = data.at_pace(x, 0)
        search = PlantTabuSearch(data, x, 0, rng)
        search.run(RunProgress(0, 1))

        def lateness(x, problem=problem):
            if problem.objectives[1] == "makespan":
                return problem.evaluate(x)[1]
            ends = job_ends(problem, x)
            jobs = enumerate(problem.instance.jobs)
            return max(ends[j] - job.due for j, job in jobs if job.due is not None)

        assert is_topological(problem, search._graph)
        assert lateness(search.best) - 1e-9 <= search.value <= lateness(x) + 1e-9
        objectives.add(problem.objectives[1])
    assert len(objectives) == 2


def test_moves_lead_along_the_modes_that_nothing_beats():
    for _, data, _, _ in cases(40, levels=4):
        mode, links = data.plant.mode[:-1], data.choices.mode
        for option, current in enumerate(data.choices.fastest):
            rivals = np.flatnonzero(links["option"] == option)
            points = sorted(set(zip(mode["duration"][rivals], links["cost"][rivals], strict=True)))
            best = [p for i, p in enumerate(points) if all(p[1] < q[1] for q in points[:i])]
            for rank, point in enumerate(best):
                assert (mode["duration"][current], links["cost"][current]) == point
                assert links["rank"][current] == rank
                slower = links["slower"][current]
                assert slower == current or links["faster"][slower] == current
                previous, current = current, slower
            assert current == previous


def test_no_schedule_beats_the_bounds_and_dispatching_beats_chance(links):
    wins = []
    for problem, data, x, rng in cases(60, links):
        seconds = problem.evaluate(by_dispatching(data, rng))[:, 1]
        wins.append(seconds.min() <= problem.evaluate(x)[1])
        schedule = problem.decode(data.at_pace(x, 0))
        ends = job_ends(problem, data.at_pace(x, 0))
        assert data.makespan_bound() <= schedule.makespan + 1e-9
        assert (data.earliest_ends() <= ends + 1e-9).all()
    assert np.mean(wins) > 0.9


def test_start_times_keep_a_timetable_and_a_cost_that_the_decoder_confirms(links):
    for seed in range(200):
        features = [*links, *FEATURES[seed % 3 : len(FEATURES) - seed % 2]] if links else None
        problem, rng = random_problem(4 * seed, features, jobs=6), np.random.default_rng(seed)
        data, x = SearchData(decoder_of(problem).plant), random_genes(problem, rng).astype(np.int32)
        latest = float(min(45, 2e9 / ticks_of(problem)))
        settings = StartTimeSettings(30, latest if data.plant.counts_tardiness else np.inf)
        annealer = StartTimeAnnealer(data, settings, None, x, new_stream(rng))
        annealer.run(stages(latest), NO_FRONT)
        node, starts = annealer.graph.node, [o.start for o in problem.decode(annealer.x).operations]
        assert starts == pytest.approx(node["start"][: len(starts)], abs=1e-4), seed
        assert node["cost"].sum() == pytest.approx(problem.evaluate(annealer.x)[0], abs=1e-2), seed


@pytest.mark.parametrize("parts", [PARTS[:3], ("freeze", "pins")], ids=["reports", "pins"])
def test_start_times_keep_to_a_freeze_and_to_pins_as_the_decoder_does(parts, tmp_path):
    n_exact = n_tried = 0
    for seed in (seed for seed in range(0, 120, 2) if seed % 8 > 1 and not any_shop(seed).links):
        problem = EnergyJobShop(replanned(seed, tmp_path, parts)[2], waiting=True)
        data, rng = SearchData(decoder_of(problem).plant), np.random.default_rng(seed)
        x, settings = random_genes(problem, rng).astype(np.int32), StartTimeSettings(30, np.inf)
        annealer = StartTimeAnnealer(data, settings, None, x, new_stream(rng))
        annealer.run(stages(150), NO_FRONT)
        node, starts = annealer.graph.node, [o.start for o in problem.decode(annealer.x).operations]
        n_exact += starts == pytest.approx(node["start"][: len(starts)], abs=1e-4)
        n_tried += 1
    assert n_exact == n_tried > 10


def test_a_move_adds_the_tardiness_of_a_job_once_however_many_of_its_ends_it_shifts():
    steps = [Step(Option(machine, 2)) for machine in "ABC"]
    forks = [Link(("J", "0"), ("J", "1")), Link(("J", "0"), ("J", "2"))]
    shop = Instance.from_parts([Job("J", steps, due=3, weight=2)], links=forks)
    problem = EnergyJobShop(shop, objectives=("energy", "tardiness"))
    plant = SearchData(decoder_of(problem).plant).plant
    graph = graph_of(plant, np.array([0, 0, 0, 0, 0, 1], np.int32))
    journal, before = new_journal(graph), graph.node["end"][:3].copy()
    for operation, end in (1, 9), (2, 7):
        note(graph, journal, operation)
        graph.node["end"][operation] = end
    assert added_tardiness(plant, graph, journal) == 2 * (9 - max(3, *before))
    assert graph.node["end"][1:3].tolist() == [9, 7]
    undo(graph, journal)
    assert (graph.node["end"][:3] == before).all()


def test_dispatching_hurries_the_part_of_an_assembly_that_is_due():
    jobs = [Job("Stock", [Step(Option("Saw", 3))], due=500), Job("Part", [Step(Option("Saw", 3))])]
    jobs.append(Job("Assembly", [Step(Option("Bench", 2))], due=5))
    machines = [Machine(name, [1], [1], 0) for name in ("Saw", "Bench")]
    shop = Instance.from_parts(jobs, machines, links=[Link("Part", "Assembly")])
    problem = EnergyJobShop(shop, objectives=("energy", "tardiness"))
    X = by_dispatching(SearchData(decoder_of(problem).plant), np.random.default_rng(0))
    assert (problem.evaluate(X)[:, 1] == 0).all()


def test_the_tabu_search_moves_work_ahead_of_a_downtime_that_it_must_not_span():
    # Job A only fits before the downtime if it goes first on the saw, which has slack otherwise.
    oven = Machine("Oven", [1], [1], 0, downtime=[Downtime(7, 50)], pausable=False)
    fillers = [Job(name, [Step(Option("Saw", 1))]) for name in "BCDEF"]
    jobs = [*fillers, Job("A", [Step(Option("Saw", 2)), Step(Option("Oven", 5))])]
    problem = EnergyJobShop(Instance.from_parts(jobs, [Machine("Saw", [1], [1], 0), oven]))
    x = np.array([0] * 7 + [0, 1, 2, 3, 4, 5, 5], np.int32)
    search = PlantTabuSearch(SearchData(decoder_of(problem).plant), x, 0, np.random.default_rng(0))
    search.run(RunProgress(0, 1))
    assert (problem.evaluate(x)[1], search.value) == (55, 7)
