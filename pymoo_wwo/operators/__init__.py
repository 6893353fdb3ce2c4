"""The parts of MODWWO as pymoo operators. Each also works inside other pymoo algorithms."""

from pymoo_wwo.operators.breaking import Breaking
from pymoo_wwo.operators.graph_search import GraphSearch
from pymoo_wwo.operators.propagation import Propagation
from pymoo_wwo.operators.refraction import Refraction
from pymoo_wwo.operators.sampling import DispatchSampling

__all__ = ["Breaking", "DispatchSampling", "GraphSearch", "Propagation", "Refraction"]
