"""Plots. Each draws on the `ax` that it is given, or on a new figure, and returns that axes."""

from pymoo_wwo.plotting.convergence import plot_convergence
from pymoo_wwo.plotting.fronts import plot_fronts
from pymoo_wwo.plotting.gantt import plot_gantt
from pymoo_wwo.plotting.power import plot_power

__all__ = ["plot_convergence", "plot_fronts", "plot_gantt", "plot_power"]
