"""Whether the differences between algorithms are more than chance."""

import math
import warnings
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import stats


class PairedTest(NamedTuple):
    """Two-sided tests of two algorithms' paired values. With one pair, the p-values are NaN."""

    first: str
    second: str
    n_pairs: int
    mean_difference: float  # first minus second
    t_test_p: float
    wilcoxon_p: float
    wilcoxon_holm_p: float


def paired_tests(samples: Mapping[str, Sequence[float]]) -> list[PairedTest]:
    """The paired t-test and Wilcoxon's signed-rank test, for each two algorithms.

    `samples` has each algorithm's values on the same cases, in the same order. Holm's correction
    is over all these comparisons.
    """
    if len({len(values) for values in samples.values()}) > 1:
        raise ValueError("paired tests need the same number of values for each algorithm")
    pairs = list(combinations(samples, 2))
    differences = [np.subtract(samples[a], samples[b], dtype=float) for a, b in pairs]
    p_values = [_p_values(difference) for difference in differences]
    corrected = holm([wilcoxon for _, wilcoxon in p_values])
    return [
        PairedTest(*pair, len(difference), float(difference.mean()), *p, holm_p)
        for pair, difference, p, holm_p in zip(pairs, differences, p_values, corrected, strict=True)
    ]


def holm(p_values: Sequence[float]) -> list[float]:
    """p-values under Holm's step-down correction, in the order given.

    Examples
    --------
    >>> holm([0.04, 0.01, 0.03])
    [0.06, 0.03, 0.06]
    """
    p = np.asarray(p_values, float)
    order = np.argsort(p)
    corrected = np.empty(len(p))
    corrected[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(corrected, 1).tolist()


def _p_values(difference: np.ndarray) -> tuple[float, float]:
    if len(difference) < 2:
        return math.nan, math.nan
    if not difference.any():
        return 1.0, 1.0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of equal differences and small samples.
        t_test, wilcoxon = stats.ttest_1samp(difference, 0), stats.wilcoxon(difference)
    return float(t_test.pvalue), float(wilcoxon.pvalue)
