"""The checks on a score matrix that all decoders share."""

import numpy as np
from numpy.typing import ArrayLike

from depparse.errors import InputError
from depparse.support.types import Floats

# Below this, the sum over a tree cannot overflow to +inf.
LARGEST_SCORE = 1e300

_FLOAT64 = np.dtype(np.float64)


def as_matrix(scores: ArrayLike) -> Floats:
    """Return `scores` as the one array type that the kernels are compiled for.

    An arc that a masked array masks is forbidden.
    """
    try:
        matrix = np.asarray(scores)
        if matrix.dtype is not _FLOAT64 or not matrix.flags.carray:
            if matrix.dtype.kind not in "biufO":
                raise TypeError(f"found {matrix.dtype}")
            matrix = np.array(matrix, np.float64, order="C")
        if hasattr(scores, "mask") and np.ma.isMaskedArray(scores):  # NumPy loads `ma` on first use
            matrix = np.where(np.ma.getmaskarray(scores), -np.inf, matrix).copy(order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"scores must be a matrix of real numbers: {error}") from None
    shape = matrix.shape
    if len(shape) != 2 or shape[0] != shape[1] or not shape[0]:
        raise InputError(f"scores must have shape (n + 1, n + 1) for n words, not {shape}")
    return matrix


def checked_copy(scores: ArrayLike) -> Floats:
    """Return a valid copy of `scores` in which the ignored cells are ``-inf``."""
    matrix = as_matrix(scores).copy()
    matrix[:, 0] = -np.inf
    np.fill_diagonal(matrix, -np.inf)
    if not matrix.max() <= LARGEST_SCORE:
        head, dependent = np.argwhere(~(matrix <= LARGEST_SCORE))[0]
        value = matrix[head, dependent]
        raise InputError(
            f"scores[{head}, {dependent}] is {'NaN' if np.isnan(value) else value}: "
            f"a score must be a number up to {LARGEST_SCORE}, or -inf to forbid the arc"
        )
    return matrix


def refusal(scores: Floats, *, single_root: bool, projective: bool) -> InputError:
    """Explain why a search of `scores` found nothing. Raises if a score itself is invalid."""
    allowed = checked_copy(scores) > -np.inf
    orphans = np.flatnonzero(~allowed.any(axis=0))[1:]
    family = "projective tree" if projective else "tree"
    if len(orphans):
        return InputError(f"the scores admit no {family}: word {orphans[0]} has no allowed head")
    return InputError(f"the scores admit no {family}{' with one root' if single_root else ''}")
