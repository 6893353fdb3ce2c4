"""Reading and writing instances, schedules and results."""

from pymoo_wwo.io.bundled import Benchmark, benchmarks
from pymoo_wwo.io.bundled import load_benchmark as load_instance

__all__ = ["Benchmark", "benchmarks", "load_instance"]
