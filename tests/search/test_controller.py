from itertools import pairwise

import numpy as np
import pytest

from pymoo_wwo.problem import decoder_of
from pymoo_wwo.search.assembly import space_and_strategy
from pymoo_wwo.search.controller.cooling import AnnealingRun, Caps
from pymoo_wwo.search.controller.population import Elite
from pymoo_wwo.search.controller.targets import drawn_caps, tiled_caps
from pymoo_wwo.search.controller.threads import map_in_threads
from pymoo_wwo.search.focus import Focus, SideFocus
from pymoo_wwo.search.interface import Scale
from pymoo_wwo.search.kernels.candidates import claim, new_candidates
from pymoo_wwo.search.progress import ProgressMeter, RunProgress
from pymoo_wwo.search.strategies.parameters import Cooling, RunLength, Slide, Targets
from tests.helpers import random_vector

FRONT = np.array([[100.0, 100], [60, 120], [50, 160], [45, 200]])
SLIDE = Slide((0.05, 0.01), share=0.25, width=0.1)
COOLING = Cooling((1, 1), RunLength(1), 0.1, 0.01, quench=0.2, slide=SLIDE, tightening=8)
UNIT = Scale(1.0, 1.0, 1.0)


@pytest.fixture
def space(problem):
    return space_and_strategy(decoder_of(problem))[0]


def all_stages(run, progresses):
    stages = []
    for progress in progresses:
        if not run.is_over:
            stages += run.next_stages(UNIT, progress, 100)
    return stages


@pytest.mark.parametrize("length", [1, 2, 7])
def test_a_run_cools_quenches_and_slides_however_it_is_cut_into_generations(length):
    run = AnnealingRun(COOLING, Caps(50, 50, 60), 1.0, 1.0, length)
    stages = all_stages(run, [RunProgress(0, 0.01)] * 10)
    cooling = [stage for stage in stages if stage.last.cap == 50]
    assert run.n_done == length
    assert sum(stage.rounds for stage in cooling) == pytest.approx(75 * length, abs=1)
    assert all(a.last == pytest.approx(b.first) for a, b in pairwise(cooling))
    assert (stages[0].first, cooling[-1].last) == ((1, 50, 1), pytest.approx((0.01, 50, 1)))
    assert stages[-1].last == pytest.approx((0.01, 60, 1))


def test_only_a_cap_that_has_to_be_met_gets_a_growing_penalty():
    run = AnnealingRun(COOLING, Caps.exactly(50), 1.0, 1.0, 1)
    assert [s.last.penalty for s in all_stages(run, [RunProgress(0, 1)])] == pytest.approx(
        [2, 2, 8]
    )


def test_a_fitted_run_ends_in_time_although_generations_slow_down():
    marks = np.cumsum([0.01] * 20 + [0.04] * 19)
    progresses = [RunProgress(b, b - a) for a, b in pairwise(marks)]
    run = AnnealingRun(COOLING, Caps.exactly(50), 1.0, 1.0, 1000)
    run.fit(progresses[0], 0.8)
    all_stages(run, progresses)
    assert run.is_over and 0.7 < progresses[run.n_done - 1].now < 0.8


def test_progress_goes_in_growing_cycles_where_the_termination_shows_none():
    meter = ProgressMeter()
    readings = [meter.read(0, n) for n in range(1, 302)]
    assert [i for i, reading in enumerate(readings) if reading.now == 0] == [0, 100, 300]
    assert ProgressMeter().read(0.3, 3) == pytest.approx((0.3, 0.1))


def test_drawn_caps_cover_the_front_in_order_and_reach_both_ends(space):
    random = np.random.default_rng(0)
    caps = np.array(
        [
            [drawn_caps(space, FRONT, Targets(), SLIDE, (i, 5), None, random)[0] for i in range(5)]
            for _ in range(200)
        ]
    )
    assert (caps.max(axis=0)[:-1] <= caps.min(axis=0)[1:]).all()
    assert 0.3 < (caps[:, 0] == 100).mean() < 0.6 and 0.3 < (caps[:, -1] > 200).mean() < 0.6


@pytest.mark.parametrize("kind", [Focus, SideFocus])
def test_a_focus_draws_its_share_of_the_caps_even_beyond_the_front(space, kind):
    random, focus = np.random.default_rng(0), kind(deadline=205)
    caps = [drawn_caps(space, FRONT, Targets(), SLIDE, (0, 5), focus, random) for _ in range(500)]
    assert np.mean([cap == (205, 205, 205) for cap in caps]) == pytest.approx(kind.share, abs=0.05)


def test_tiled_slides_leave_no_gap(space):
    slides = [
        sorted(tiled_caps(space, FRONT, Targets(), SLIDE, (i, 4), None)[1:]) for i in range(4)
    ]
    assert slides == [[100, 125], [125, 150], [150, 175], [175, 205]]


def test_a_child_keeps_every_order_that_its_parents_agree_on(problem, space):
    random = np.random.default_rng(0)
    elite, starts = Elite(space), []
    for value in (1, 2):
        x = random_vector(problem.instance, random).astype(np.int32)
        elite.admit(x, value, None)
        starts.append(space.decoder.timetable(x).start)
    child, rival = elite.child(random)
    position = np.argsort(child[space.size :], kind="stable")
    agreed = np.logical_and(*(start[:, None] < start for start in starts))
    assert rival == 1 and (position[:, None] < position)[agreed].all()


def test_a_candidate_gets_a_slot_exactly_if_the_front_does_not_cover_it():
    for first, second in np.random.default_rng(0).integers((40, 90), (110, 210), (300, 2)):
        is_covered = ((first, second) >= FRONT).all(axis=1).any()
        assert (claim(new_candidates(FRONT, 1), first, second) < 0) == is_covered


def test_threads_keep_the_order_and_pass_errors_on():
    assert map_in_threads(abs, range(0, -50, -1), threads=3) == list(range(50))
    with pytest.raises(ZeroDivisionError):
        map_in_threads(lambda number: 1 / number, [3, 2, 0, 1], threads=3)
