"""Training the segmenter: the likelihood of the treebank's words among all segmentations."""

import math

import numpy as np
from scipy.sparse import block_diag

from depparse.models.tokenizer.kernels import segmenting
from depparse.models.tokenizer.kernels.codes import CUT, OPEN
from depparse.models.tokenizer.kernels.tables import Array, runner
from depparse.models.tokenizer.training.fitting import (
    EMPTY,
    descend,
    design,
    frequent,
    logged,
    weight_table,
)
from depparse.models.tokenizer.training.text import Text
from depparse.support.deferred import Deferred, jitable
from depparse.support.types import Floats, Ints

_FREEDOM = 1.0
_NEGLIGIBLE = 0.06


@jitable
def _log_sum(first: float, second: float) -> float:
    high = max(first, second)
    return high + math.log1p(math.exp(min(first, second) - high))


def _forward_backward(
    starts: Array, ends: Array, scores: Array, forward: Array, backward: Array
) -> None:
    """Sum, in log space, over the paths to and from each gap. Words come in order of start."""
    for word in range(len(starts)):
        end = ends[word]
        forward[end] = _log_sum(forward[end], forward[starts[word]] + scores[word])
    for word in range(len(starts) - 1, -1, -1):
        start = starts[word]
        backward[start] = _log_sum(backward[start], backward[ends[word]] + scores[word])


_sums = Deferred(_forward_backward)


def learn(text: Text, dense: int, longest: int, lexicon: Ints) -> tuple[Ints, Ints]:
    """The weights of boundaries and of words."""
    size = len(text.chars)
    run = runner(250 * size)

    def scan(*logs: Ints) -> None:
        work = np.zeros((segmenting.WORK_ROWS, size), np.int64)
        settings = dense, longest, CUT, lexicon, EMPTY, EMPTY
        run(segmenting.segment, text.chars, text.gaps, *settings, work, *logs)

    gaps, words = logged(scan, 2)
    # A stretch opens where no word ends, and closes where none starts.
    opens, closes = np.zeros((2, size), bool)
    opens[words.places] = closes[words.details] = True
    opens, closes = opens & ~closes, closes & ~opens
    stretch = np.cumsum(opens) - 1
    boundary = (text.gaps != OPEN) | opens | closes
    passed = np.cumsum(boundary)
    right = boundary[words.places] & boundary[words.details]
    right &= passed[words.details] == passed[words.places] + 1
    # A stretch with a word past the longest has no right path, and so teaches nothing.
    covered = np.bincount(stretch[words.places], right * (words.details - words.places))
    whole = covered == closes.nonzero()[0] - opens.nonzero()[0]
    right = right[whole[stretch[words.places]]]
    gaps, words = (each.where(whole[stretch[each.places]]) for each in (gaps, words))
    finals = closes.nonzero()[0][whole]

    known = frequent(gaps.keys, 2), frequent(words.keys[right], 1)
    matrix = block_diag([design(gaps.keys, known[0]), design(words.keys, known[1])], "csr")
    answers = np.concatenate([boundary[gaps.places], right])
    starts, ends = np.ascontiguousarray(words.places), np.ascontiguousarray(words.details)
    own_final = closes.nonzero()[0][stretch[starts]]

    def loss(scores: Floats) -> tuple[float, Floats]:
        at_gaps = np.zeros(size)
        at_gaps[gaps.places] = scores[: len(gaps.places)]
        totals = scores[len(gaps.places) :] + at_gaps[ends]
        forward, backward = np.where(opens, 0.0, -1e30), np.where(closes, 0.0, -1e30)
        run(_sums, starts, ends, totals, forward, backward)
        chances = np.exp(forward[starts] + totals + backward[ends] - forward[own_final])
        expected = np.concatenate([np.bincount(ends, chances, size)[gaps.places], chances])
        return forward[finals].sum() - scores[answers].sum(), expected - answers

    weights = descend(matrix, loss, np.zeros(matrix.shape[1]), _FREEDOM)
    first, second = np.split(weights, [len(known[0])])
    return weight_table(known[0], first, _NEGLIGIBLE), weight_table(known[1], second, _NEGLIGIBLE)
