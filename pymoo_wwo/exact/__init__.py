"""The paper's mathematical model on OR-Tools CP-SAT. Needs the ``exact`` extra."""

from pymoo_wwo.exact.solver import ExactPoint, least_energy, sweep

__all__ = ["ExactPoint", "least_energy", "sweep"]
