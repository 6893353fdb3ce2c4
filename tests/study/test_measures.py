import math
from itertools import combinations

import pytest
from scipy import stats

from pymoo_wwo.study import Budget, coverage, indicators, paired_tests, ratio_metric
from pymoo_wwo.study.design import L16
from pymoo_wwo.study.tables import SummaryTable

REFERENCE = [[100, 30], [200, 20], [300, 10]]


def test_indicators_by_hand():
    # Scaled, the reference set is (0, 1), (0.5, 0.5), (1, 0) and the front (0, 1), (1, 0.25).
    assert indicators([[100, 30], [300, 15]], REFERENCE) == pytest.approx(
        {
            "ratio": 1 / 3,
            "gd": 0.25 / 2,
            "igd": (math.hypot(0.5, 0.25) + 0.25) / 3,
            "igd_plus": (0.5 + 0.25) / 3,
            "hypervolume": 1.1 * 0.1 + 0.1 * 0.75,
        }
    )


def test_fronts_of_one_point_work_and_empty_ones_are_refused():
    assert list(indicators([[5, 2]], [[5, 2]]).values()) == pytest.approx([1, 0, 0, 0, 1.21])
    assert indicators([[6, 2]], [[5, 2]])["gd"] == pytest.approx(0.2)
    with pytest.raises(ValueError, match="at least one row"):
        coverage([], REFERENCE)


def test_round_off_and_duplicates_do_not_change_a_share():
    front = [[0.1 + 0.2, 1], [0.1 + 0.2, 1]]
    assert ratio_metric(front, [[0.3, 1], [0, 2]]) == coverage(front, [[0.3, 1], [0, 2]]) == 0.5


def test_paired_tests_are_scipys_with_holms_correction():
    a, b = [1, 2, 3, 4, 5, 6], [1.1, 2.3, 3.6, 5, 6.5, 8.1]
    first, same, _ = paired_tests({"a": a, "b": b, "copy": a})
    assert first.t_test_p == pytest.approx(stats.ttest_rel(a, b).pvalue)
    assert (first.wilcoxon_p, first.wilcoxon_holm_p) == (2 / 64, 3 * 2 / 64)
    assert (same.t_test_p, same.wilcoxon_holm_p) == (1, 1)
    assert math.isnan(paired_tests({"a": [1], "b": [2]})[0].t_test_p)


def test_the_array_has_each_pair_of_levels_once():
    for i, j in combinations(range(4), 2):
        assert len({(row[i], row[j]) for row in L16}) == len(L16) == 16


def test_tables_keep_names_as_text_and_mark_the_best():
    table = SummaryTable(
        "t", ["instance", "a_b", "=c|d"], [["50%", 0.25, 0.5]], more_is_better=False
    )
    assert table.markdown().splitlines()[::2] == [
        r"| instance | a_b | =c\|d |",
        "| 50% | **0.25** | 0.5 |",
    ]
    assert r"50\% & \textbf{0.25} & 0.5 \\" in table.latex() and r"a\_b" in table.latex()
    assert table.csv().startswith("instance,a_b,'=c|d")


@pytest.mark.parametrize("limits", [{}, {"generations": 0}, {"generations": 1, "seconds": 1}])
def test_a_budget_is_one_positive_limit(limits):
    with pytest.raises(ValueError, match=r"exactly one|at least 1"):
        Budget(**limits)
