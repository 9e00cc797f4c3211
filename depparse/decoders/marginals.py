"""The distribution over trees in which a tree's probability is proportional to exp(its score)."""

import numpy as np
from numpy.typing import ArrayLike

from depparse.decoders.chu_liu_edmonds import chu_liu_edmonds
from depparse.decoders.eisner import eisner
from depparse.decoders.inside_outside import sum_projective
from depparse.decoders.matrix_tree import sum_non_projective
from depparse.decoders.scores import checked_copy
from depparse.support.types import Floats


def log_partition(
    scores: ArrayLike, *, projective: bool = False, single_root: bool = True
) -> float:
    """Return the logarithm of the sum of exp(score) over all trees, in O(n³) time.

    >>> round(float(np.exp(log_partition(np.zeros((5, 5)), projective=True))))
    30
    """
    return sum_over_trees(scores, projective=projective, single_root=single_root)[0]


def marginals(scores: ArrayLike, *, projective: bool = False, single_root: bool = True) -> Floats:
    """Return the probability of each arc, indexed ``[head, dependent]``, in O(n³) time.

    Each word's column sums to 1. Column 0, the diagonal and forbidden arcs are 0.

    >>> marginals(np.zeros((3, 3))).round(2).tolist()
    [[0.0, 0.5, 0.5], [0.0, 0.0, 0.5], [0.0, 0.5, 0.0]]
    """
    return sum_over_trees(scores, projective=projective, single_root=single_root)[1]


def sum_over_trees(
    scores: ArrayLike, *, projective: bool, single_root: bool = True
) -> tuple[float, Floats]:
    """Return both `log_partition` and `marginals`, which one pass computes."""
    matrix, single_root = checked_copy(scores), bool(single_root)
    heads = (eisner if projective else chu_liu_edmonds)(matrix, single_root=single_root)
    if len(matrix) == 1:
        return 0.0, np.zeros((1, 1))
    # Every tree takes one arc from each column, so a column can be shifted. With the best tree at
    # 0, the logarithms that matter stay small and keep their precision however large the scores.
    best = matrix[heads[1:], np.arange(1, len(matrix))]
    matrix[:, 1:] -= best
    if projective:
        total, probabilities = sum_projective(matrix, single_root)
    else:
        total, probabilities = sum_non_projective(matrix, single_root, int(heads[1:].argmin()) + 1)
    return total + float(best.sum()), np.minimum(probabilities, 1.0, out=probabilities)
