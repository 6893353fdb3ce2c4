"""The initial waves: random levels, and a sequence from a dispatching rule."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pymoo.core.problem import Problem
from pymoo.core.sampling import Sampling

from pymoo_wwo.problem import decoder_of, tables_of
from pymoo_wwo.shop.encoding import vector_length
from pymoo_wwo.shop.gene_layout import mode_genes, sequence_genes
from pymoo_wwo.shop.replanning import earlier_plan
from pymoo_wwo.shop.tables import Tables

RULES = ("mwr", "mor", "random")


class DispatchSampling(Sampling):
    """Random levels, with sequences from dispatching rules that take turns.

    No operation waits. If the shop has an earlier plan, the first sample is that plan.

    Parameters
    ----------
    rules
        Any of ``"mwr"`` (the job with the most work remaining at the drawn levels goes next),
        ``"mor"`` (the most operations remaining) and ``"random"`` (any unfinished job).
        Ties are broken at random.
    """

    def __init__(self, rules: Sequence[str] = RULES) -> None:
        super().__init__()
        self.rules = (rules,) if isinstance(rules, str) else tuple(rules)
        if not self.rules or not set(self.rules) <= set(RULES):
            raise ValueError(f"rules must be some of {RULES}, not {rules!r}")

    def _do(
        self,
        problem: Problem,
        n_samples: int,
        *args: Any,
        random_state: np.random.Generator | None = None,
        **kwargs: Any,
    ) -> np.ndarray:
        shop, generator = tables_of(problem), np.random.default_rng(random_state)
        n = len(shop.job)
        X = np.zeros((n_samples, vector_length(shop)), np.int32)
        for i, x in enumerate(X):
            levels, rule = generator.integers(shop.n_levels), self.rules[i % len(self.rules)]
            x[mode_genes(n)] = levels
            x[sequence_genes(n)] = _dispatch(shop, x[mode_genes(n)], rule, generator)
        if (plan := earlier_plan(problem.instance, decoder_of(problem))) is not None:
            X[:1] = plan
        return X


def _dispatch(
    shop: Tables, levels: np.ndarray, rule: str, generator: np.random.Generator
) -> np.ndarray:
    """Each rule's priority falls along a route, so sorting by it is the same as dispatching."""
    n = len(levels)
    if rule == "mwr":
        priority = _remaining(shop, shop.duration[np.arange(n), levels])
        priority = np.round(priority / (priority.max() or 1), 10)  # Round-off breaks no tie.
    elif rule == "mor":
        priority = _remaining(shop, np.ones(n))
    else:
        # Jobs that wait for exponential clocks are each equally likely to come next.
        wait = generator.exponential(size=n)
        remaining = _remaining(shop, wait)
        priority = remaining - wait - remaining[shop.first_operation[shop.job]]
    return shop.job[np.lexsort((generator.random(n), -priority))]


def _remaining(shop: Tables, work: np.ndarray) -> np.ndarray:
    """For each operation, the work from it to the end of its job."""
    done = np.concatenate([[0], np.cumsum(work)])
    return done[shop.first_operation[shop.job + 1]] - done[:-1]
