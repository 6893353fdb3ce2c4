import io
from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from pymoo.optimize import minimize

from pymoo_wwo import (
    MODWWO,
    Downtime,
    EnergyJobShop,
    Instance,
    Job,
    Machine,
    Option,
    Schedule,
    Series,
    Step,
    Units,
)
from pymoo_wwo.plotting import plot_convergence, plot_fronts, plot_gantt, plot_power, site_load
from pymoo_wwo.plotting.colours import COLOURS
from pymoo_wwo.plotting.curves import power_steps, rate_steps
from pymoo_wwo.plotting.scene import scene_of
from pymoo_wwo.shop.schedule import Operation
from tests.paper_plant import SITE, paper_plan
from tests.plants import random_genes, random_problem
from tests.small_plant import oven_front, oven_plan

NAMES = {"job_names": [r"$\oops{$", "_b"], "machine_names": ["$1 $2", "M"], "name": "$^$"}
SHOP = Instance([[(0, 4), (1, 2)], [(0, 2)]], [[1, 2], [1]], [[1, 4], [3]], [1, 0.5], **NAMES)


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.fixture
def schedule():
    return EnergyJobShop(SHOP).decode([0, 0, 1, 0, 0, 1])


def legend(ax):
    ax.figure.savefig(io.BytesIO())  # A name that is read as a formula fails here.
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_fronts_have_makespan_across_and_keep_their_names(ax):
    assert plot_fronts({"_a": [[9, 1], [7, 2]], "$b^$": np.array([[8, 3]])}, ax=ax) is ax
    assert ax.lines[0].get_xydata().tolist() == [[1, 9], [2, 7]]
    assert legend(ax) == ["_a", r"\$b^\$"]


def test_the_gantt_chart_shows_job_speed_and_idle_time(schedule, ax):
    bars, idle = plot_gantt(schedule, ax=ax).collections
    slow, _, fast = (path.get_extents() for path in bars.get_paths())
    assert (slow.x0, slow.x1, fast.x0, fast.x1) == (0, 4, 4, 5)
    assert fast.height > slow.height
    assert idle.get_paths()[0].get_extents().intervalx.tolist() == [0, 4]
    assert len(np.unique(bars.get_facecolors(), axis=0)) == 2
    assert legend(ax) == [r"\$\oops{\$", "_b", "idle"]


def test_the_areas_under_the_power_plot_are_the_energies(schedule, ax):
    areas = []
    for layer in plot_power(schedule, ax=ax).collections:
        x, y = layer.get_paths()[0].vertices.T
        areas.append(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2)
    assert areas == pytest.approx([2, 4 + 6 + 4])


def test_convergence_rises_and_needs_a_history(problem, ax):
    result = minimize(problem, MODWWO(20), ("n_gen", 30), seed=1, save_history=True)
    generations, values = plot_convergence({"a": result}, ax=ax).lines[0].get_xydata().T
    assert generations.tolist() == list(range(1, 31))
    assert (np.diff(values) >= 0).all() and values[-1] > values[0]
    with pytest.raises(ValueError, match="save_history"):
        plot_convergence(minimize(problem, MODWWO(20), ("n_gen", 2)))


def test_a_bound_is_drawn_as_the_steps_that_it_proves(ax):
    plot_fronts([[9, 1], [7, 2]], bound=([2, 0.5, 1], [6, np.inf, 8]), deadline=1.5, ax=ax)
    assert ax.lines[1].get_path().vertices.tolist() == [[1, 8], [1, 6], [2, 6]]
    assert legend(ax) == ["front", "lower bound", "deadline"]
    with pytest.raises(ValueError, match="one value for each cap"):
        plot_fronts([[9, 1]], bound=([1, 2], [6]), ax=ax)


def spans(ax, colour):
    drawn = [c for c in ax.collections if colour in map(to_hex, c.get_facecolors())]
    return [path.get_extents().intervalx.tolist() for c in drawn for path in c.get_paths()]


def test_a_plants_chart_has_each_period_at_its_time(ax):
    plot_gantt(oven_plan(), deadline=320, ax=ax)
    assert spans(ax, COLOURS["idle"]) == [[0, 30], [90, 120]]
    assert spans(ax, COLOURS["switching"]) == [[60, 90], [150, 165]]
    assert spans(ax, COLOURS["off"]) == [[0, 60], [165, 300]]
    assert spans(ax, COLOURS["downtime"]) == [[180, 240]]
    assert spans(ax, COLOURS["late"]) == [[120, 180], [240, 300], [270, 300]]
    (kept,) = (c.get_paths() for c in ax.collections if c.get_hatch())
    assert [path.get_extents().intervalx.tolist() for path in kept] == [[30, 90]]
    assert sorted(ax.collections[-1].get_offsets()[:, 0]) == [200, 270]
    assert [line.get_xdata()[0] for line in ax.lines] == [45, 320]
    assert legend(ax)[-5:] == ["late job", "downtime", "due date", "now", "deadline"]
    assert "makespan 5 h" in ax.get_title() and "energy 71 kWh" in ax.get_title()
    assert ax.figure.axes == [ax]


def test_a_cap_on_tardiness_is_not_a_time(ax):
    plot_gantt(oven_front(("energy", "tardiness"))[1], deadline=100, ax=ax)
    assert "deadline" not in legend(ax)


def test_price_carbon_and_power_run_below_the_chart_in_their_units():
    figure = plot_gantt(oven_front(currency="$")[1]).figure
    pyplot.close(figure)
    _, price, carbon, power = figure.axes
    assert [a.get_ylabel().split()[-1] for a in (price, carbon, power)] == [
        r"(\$/kWh)",
        "(kg/kWh)",
        "(kW)",
    ]
    assert price.lines[0].get_ydata() == pytest.approx([0.1, 4, 4, 4])
    assert legend(power) == ["processing: 48 kWh", "switching: 21 kWh", "idle: 2 kWh"]
    assert [label.get_text() for label in power.get_xticklabels()][:2] == [
        "06:00\nMon 8 Mar",
        "07:00",
    ]


def test_a_front_names_its_objectives_and_shows_kilowatt_minutes_as_kwh(ax):
    front = oven_front(("energy", "tardiness"))
    plot_fronts(front, chosen=front[1], ax=ax)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("tardiness (min)", "energy (kWh)")
    assert [line.get_xydata().tolist() for line in ax.lines] == [[[0, 83], [60, 71]], [[60, 71]]]
    with pytest.raises(ValueError, match="same objectives"):
        plot_fronts({"a": front, "b": oven_front()}, ax=ax)


def test_ticks_follow_the_wall_clock_past_a_daylight_saving_change(ax):
    units = Units("h", start=datetime(2027, 3, 26, tzinfo=ZoneInfo("Europe/Berlin")))
    shop = Instance.from_parts([Job("A", [Step(Option("M", 120))])], units=units)
    plot_gantt(EnergyJobShop(shop).decode([0, 0]), ax=ax)
    assert list(ax.get_xticks()) == [0, 24, 48, 71, 95, 119]
    assert ax.get_xticklabels()[3].get_text() == "Mon\n29 Mar"


@pytest.mark.parametrize("seed", range(12))
def test_the_drawn_power_times_the_drawn_price_is_the_bill(seed):
    features = ("alternatives", "setups", "changeovers", "downtime", "prices", "kept")
    problem = random_problem(seed, features)
    schedule = problem.decode(random_genes(problem, np.random.default_rng(seed)))
    scene = scene_of(schedule)
    times, parts = power_steps(problem.instance, scene.layers)
    edges, prices = rate_steps(problem.instance.prices, scene.horizon)
    paid = np.interp(times, edges, np.append(0, np.cumsum(np.diff(edges) * prices)))
    assert np.diff(paid) @ sum(parts.values())[:-1] == pytest.approx(schedule.cost, abs=1e-6)


def test_a_year_of_prices_is_cut_to_the_plan():
    times, values = rate_steps(Series(np.arange(-5, 8761), np.arange(8765)), 2.5)
    assert (times.tolist(), values.tolist()) == ([0, 1, 2, 2.5], [5, 6, 7])


def bars(ax):
    """The lane, the start and the end of each piece of work."""
    work = next(c for c in ax.collections if isinstance(c, PolyCollection))
    boxes = (path.get_extents() for path in work.get_paths())
    return sorted((round(box.intervaly.mean()), box.x0, box.x1) for box in boxes)


def test_rows_by_worker_give_half_crews_and_each_person_of_a_crew_a_lane(ax):
    plot_gantt(paper_plan(), rows="worker", ax=ax)
    assert [label.get_text() for label in ax.get_yticklabels()] == ["Ann", "Pool"]
    ann = [(0, 0, 4), (0, 6, 8), (0, 24, 25), (0, 25.5, 27), (0, 27, 29)]
    assert bars(ax) == [*ann, (1, 0, 6), (1, 29, 31), (2, 4, 6), (2, 29, 31)]
    assert spans(ax, COLOURS["idle"]) == [[26, 27], [25, 25.5]]
    assert spans(ax, COLOURS["downtime"]) == [[8, 24], [32, pytest.approx(33.33)]]
    assert {"off duty", "pause (job's colour)"} <= set(legend(ax))


def test_a_wait_for_a_worker_is_drawn_as_a_pause_and_still_draws_idle_power(ax):
    schedule = paper_plan()
    assert [8, 16] not in spans(plot_gantt(schedule, ax=ax), COLOURS["idle"])
    scene = scene_of(schedule)
    assert (scene.layers["pause"].start.tolist(), scene.layers["pause"].end.tolist()) == ([8], [24])
    times, parts = power_steps(schedule.instance, scene.layers)
    assert np.diff(times) @ parts["idle"][:-1] == pytest.approx(schedule.idle_energy)


def test_a_job_is_shown_with_the_jobs_that_feed_it(ax):
    plot_gantt(paper_plan(), rows="job", job="Frame", ax=ax)
    assert [label.get_text() for label in ax.get_yticklabels()] == ["Frame", "Part"]
    assert bars(ax) == [(0, 6, 8), (0, 24, 25), (0, 27, 29), (0, 32, 33), (1, 0, 4)]
    (link,) = next(c for c in ax.collections if isinstance(c, LineCollection)).get_segments()
    assert link.tolist() == [[4, 1], [6, 1], [6, 0]]
    by_machine = plot_gantt(paper_plan(), job="Frame", ax=Figure().subplots())
    assert (by_machine.collections[0].get_facecolors()[:, 3] == 1).tolist() == [1] * 5 + [0] * 4


@pytest.mark.parametrize(
    ("view", "words"),
    [
        ({"rows": "workers"}, "Did you mean worker?"),
        ({"rows": "worker"}, "shop has none"),
        ({"job": "C"}, "shop has no job 'C'"),
    ],
)
def test_a_view_that_the_shop_lacks_is_refused(ax, view, words):
    with pytest.raises(ValueError, match=words):
        plot_gantt(oven_plan(), ax=ax, **view)


def test_a_folded_night_takes_next_to_no_room_and_the_morning_gets_a_tick(ax):
    plot_gantt(paper_plan(), fold=True, ax=ax)
    x = ax.transData.transform([(time, 0) for time in (0, 1, 16, 24, 25)])[:, 0]
    hour, _, night, next_hour = np.diff(x)
    assert night < hour / 3 and next_hour == pytest.approx(hour)
    assert 24 in ax.get_xticks() and not any(16 < tick < 24 for tick in ax.get_xticks())


def test_no_work_is_folded_away():
    nights = [Downtime(8, 24, 24)]
    machines = [Machine("Saw", downtime=nights), Machine("Oven")]
    steps = [Step(Option("Saw", 6)), Step(Option("Oven", 10)), Step(Option("Saw", 1))]
    times = [Operation(0, 0, 0, 0, 6), Operation(0, 1, 0, 6, 16), Operation(0, 0, 0, 24, 25)]
    schedule = Schedule.from_operations(Instance.from_parts([Job("A", steps)], machines), times)
    folding = scene_of(schedule).folding
    assert folding.folds.tolist() == [[16, 24]]
    assert folding.time(folding.position([-1, 20, 30])) == pytest.approx([-1, 20, 30])


def test_the_sites_load_runs_below_the_chart():
    figure = plot_gantt(paper_plan(site=SITE)).figure
    pyplot.close(figure)
    site = figure.axes[-1]
    drawn = {patch.get_label(): patch.get_data().values[:7].tolist() for patch in site.patches}
    assert drawn == {
        "machines": [25, 25, 25, 25, 25, 25, 16],  # on top of the base load
        "base load": [5] * 7,
        "export": [0, 0, -5, -5, 0, 0, 0],
        "solar": [0, 0, 30, 30, 10, 10, 0],
        "import": [25, 25, 0, 0, 15, 15, 16],
        "cap": [40] * 7,
    }
    assert legend(site)[-1] == "billed peak: 25 kW"
    title = " ".join(site.get_legend().get_title().get_text().split())
    assert title == "peak import 25 kW; each is a mean over a metering interval of 1 h"


def test_of_too_many_intervals_those_with_the_highest_import_are_drawn(monkeypatch):
    monkeypatch.setattr(site_load, "_MOST_STEPS", 4)
    edges, curves = site_load.site_steps(paper_plan(site=SITE))
    assert (edges.tolist(), curves["import"].tolist()) == ([0, 9, 18, 27, 33], [25, 7, 16, 16])


def test_a_front_of_peaks_says_that_they_are_means(ax):
    chosen = replace(paper_plan(site=SITE), objectives=("peak", "makespan"))
    plot_fronts([[30, 31], [25, 33]], chosen=chosen, ax=ax)
    assert ax.get_ylabel() == "peak (kW), mean over a metering interval"
    assert ax.lines[-1].get_xydata().tolist() == [[33, 25]]
