"""Reading and writing instances and schedules."""

from pymoo_wwo.io.bundled import Benchmark, benchmarks
from pymoo_wwo.io.errors import InputError, InputWarning
from pymoo_wwo.io.instance_json import save_instance
from pymoo_wwo.io.loading import load_instance
from pymoo_wwo.io.schedule_check import Check, check_schedule
from pymoo_wwo.io.schedule_keep import keep_schedule
from pymoo_wwo.io.schedule_saving import save_schedule

__all__ = [
    "Benchmark",
    "Check",
    "InputError",
    "InputWarning",
    "benchmarks",
    "check_schedule",
    "keep_schedule",
    "load_instance",
    "save_instance",
    "save_schedule",
]
