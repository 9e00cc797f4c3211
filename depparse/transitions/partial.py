"""Trees of which only some heads and labels are known, as a transition parser learns from them.

Heads and labels have length n + 1, and item 0 belongs to ROOT. An unknown head is -1, and an
unknown label is None.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.decoders import chu_liu_edmonds, eisner, non_projective_arcs
from depparse.sentence import Sentence
from depparse.support.types import Floats, Ints
from depparse.transitions.pseudo_projective import LIFTED, projectivize


class PartialTree(NamedTuple):
    """What is known of a tree, which may be all of it."""

    heads: list[int]
    labels: list[str | None]

    @property
    def has_every_head(self) -> bool:
        """Whether no head is unknown."""
        return -1 not in self.heads[1:]

    @property
    def is_whole(self) -> bool:
        """Whether no head or label is unknown."""
        return self.has_every_head and None not in self.labels


def known_trees(sentences: Iterable[Sentence], *, labelled: bool) -> list[PartialTree]:
    """Return what is known of each tree. Unless the treebank is `labelled`, ``_`` is a label."""
    return [
        PartialTree(
            [-1, *(-1 if word.head is None else word.head for word in sentence.words)],
            ["_", *(None if labelled and w.deprel == "_" else w.deprel for w in sentence.words)],
        )
        for sentence in sentences
    ]


# It stands for an unknown label while a tree is lifted. No column can hold a tab.
_UNKNOWN = "\t"


def projectivize_known(tree: PartialTree) -> PartialTree:
    """Return arcs that some projective tree with one root has: `projectivize` for a partial tree.

    An arc is lifted only if it is sure to cross another. If the arc above it is unknown, it becomes
    unknown too. So do several roots, since there is no telling which of them is the main one.

    >>> projectivize_known(PartialTree([-1, 3, -1, 4, 0], ["_", "det", None, "obj", "root"])).heads
    [-1, 3, -1, 4, 0]
    >>> projectivize_known(PartialTree([-1, 3, 0, 2, -1], ["_", "case", "root", "obl", None]))
    PartialTree(heads=[-1, 2, 0, 2, -1], labels=['_', 'case↑obl', 'root', 'obl', None])
    """
    marked = [_UNKNOWN if label is None else label for label in tree.labels]
    if tree.has_every_head:
        heads, labels = projectivize(tree.heads, marked)
    else:
        heads = _lifted(tree.heads)
        labels = [
            label if new_head in (head, -1) else label + LIFTED + marked[head]
            for label, head, new_head in zip(marked, tree.heads, heads, strict=True)
        ]
    return PartialTree(heads, [None if _UNKNOWN in label else label for label in labels])


def _lifted(known: list[int]) -> list[int]:
    has_one_root = known.count(0) == 1
    heads = [head if head or has_one_root else -1 for head in known]
    while crossing := surely_crossing(heads):
        head, word = min(crossing, key=lambda arc: abs(arc[0] - arc[1]))
        heads[word] = heads[head] if heads[head] > 0 else -1
    return heads


def surely_crossing(heads: list[int]) -> list[tuple[int, int]]:
    """List the arcs (head, dependent) that no choice of the unknown heads could make projective."""
    spans = [sorted(arc) for arc in enumerate(heads) if arc[1] >= 0]

    def conflicts(head: int, word: int) -> bool:
        left, right = sorted((head, word))
        crosses = any(left < a < right < b or a < left < b < right for a, b in spans)
        return crosses or left < heads[head] < right

    # With each unknown head at ROOT, these arcs pass over a word that is not known to be below.
    doubtful = non_projective_arcs([-1, *(max(head, 0) for head in heads[1:])])
    return [arc for arc in doubtful if conflicts(*arc)]


def complete(heads: Sequence[int] | Ints, scores: Floats, *, projective: bool) -> NDArray[np.int64]:
    """Return the best tree under ``scores[head, dependent]`` among those with the known heads.

    If it is to be `projective`, the heads must come from `projectivize_known`.

    >>> complete([-1, -1, 0, -1], np.arange(16.0).reshape(4, 4), projective=True).tolist()
    [-1, 2, 0, 2]
    """
    known = np.array(heads, np.int64)
    if (known[1:] >= 0).all():
        return known
    allowed = (known < 0) | (np.arange(len(known))[:, None] == known)
    roots = int(np.count_nonzero(known == 0))
    if roots:
        allowed[0] = known == 0
    decode = eisner if projective else chu_liu_edmonds
    return np.asarray(decode(np.where(allowed, scores, -np.inf), single_root=roots <= 1), np.int64)
