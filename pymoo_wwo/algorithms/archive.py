"""The external archive: the solutions found so far that nothing else found covers."""

import numpy as np

from pymoo_wwo.operators.dominance import non_dominated
from pymoo_wwo.operators.solutions import Solutions


def updated_archive(archive: Solutions, candidates: Solutions) -> Solutions:
    """The archive with the candidates offered to it, by rising makespan."""
    scores = np.concatenate([archive.scores, candidates.scores])
    kept = non_dominated(scores, len(archive))
    is_new = kept >= len(archive)
    if not is_new.any():
        return archive
    merged = archive[kept[~is_new]].joined(candidates[kept[is_new] - len(archive)])
    return merged[np.lexsort(merged.scores.T[:3])]
