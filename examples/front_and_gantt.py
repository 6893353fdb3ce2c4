"""Draws the README's picture: the workshop's front, and the chosen schedule's Gantt chart."""

import sys
from pathlib import Path

from matplotlib import pyplot

from pymoo_wwo import load_instance, solve
from pymoo_wwo.plotting import plot_fronts, plot_gantt

tables = Path(__file__).parent / "workshop"
sides = {name: tables / f"{name}.csv" for name in ("machines", "changeovers", "downtime")}
shop = load_instance(tables / "operations.csv", **sides)
front = solve(shop, objectives=("energy", "tardiness"), generations=300, seed=1)
chosen = front.pick("fastest")

figure, (left, right) = pyplot.subplots(
    1, 2, figsize=(13, 3.9), width_ratios=(2, 7), layout="constrained"
)
plot_fronts(front, chosen=chosen, ax=left).set_title("Each point is a schedule")
plot_gantt(chosen, fold=True, ax=right).set(title="The chosen schedule", xlabel="", ylabel="")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "front-and-gantt.png", dpi=100)
