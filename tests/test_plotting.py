import io
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from pymoo.optimize import minimize

from pymoo_wwo import MODWWO, EnergyJobShop, Instance, Job, Option, Series, Step, Units
from pymoo_wwo.plotting import plot_convergence, plot_fronts, plot_gantt, plot_power
from pymoo_wwo.plotting.colours import COLOURS
from pymoo_wwo.plotting.curves import power_steps, rate_steps
from pymoo_wwo.plotting.scene import scene_of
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
