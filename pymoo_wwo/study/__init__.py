"""Compare algorithms over many instances and runs, as the paper's experiment section does."""

from pymoo_wwo.study.budget import Budget, UnfairBudgetWarning
from pymoo_wwo.study.comparison import compare
from pymoo_wwo.study.design import Design, parameter_design
from pymoo_wwo.study.indicators import coverage, indicators, ratio_metric, reference_set
from pymoo_wwo.study.results import Study, load_study
from pymoo_wwo.study.statistics import holm, paired_tests

__all__ = [
    "Budget",
    "Design",
    "Study",
    "UnfairBudgetWarning",
    "compare",
    "coverage",
    "holm",
    "indicators",
    "load_study",
    "paired_tests",
    "parameter_design",
    "ratio_metric",
    "reference_set",
]
