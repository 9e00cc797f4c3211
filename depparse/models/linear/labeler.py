"""Labels for the arcs of a finished tree, as in McDonald, Lerman and Pereira (2006).

Labelling after the search lets a label depend on the dependent's own dependents, such as its
preposition, at no cost to the search.
"""

from collections.abc import Sequence

import numpy as np

from depparse.formats.archive import Archive, Member
from depparse.models.linear.classifier import Schedule, atomic, fit, score_all
from depparse.models.linear.roles import CONJUNCTION, MARKER
from depparse.models.linear.templates import Templates
from depparse.models.linear.weights import Keys, Weights
from depparse.models.linear.words import COLUMNS, WordTable
from depparse.support.types import Floats, Ints

# The dependent d, its head h and grandparent g; its neighbours p and n; its first and last
# dependents l and r, and its marker m; its nearest siblings sp and sn; the head's first dependent.
_PLACES = ["d", "h", "g", "p", "n", "l", "r", "m", "sp", "sn", "hl"]
_TEMPLATES = """
    d.word, d.lemma d.direction, d.morph d.direction, d.suffix3, d.known d.direction, h.morph
    h.lemma d.direction, h.tag d.tag d.direction, h.upos d.upos d.distance, h.lemma d.lemma
    h.lemma d.upos d.direction, h.upos d.lemma d.direction, h.morph d.tag d.direction
    h.upos h.gender d.upos d.gender, h.upos h.person d.tag d.person d.direction
    h.capital d.capital d.upos d.direction, d.shape h.upos, g.upos h.upos d.upos d.direction
    p.word d.upos, d.upos n.word, p.tag d.tag n.tag, p.upos d.upos h.upos d.direction
    l.word d.upos, l.tag d.upos h.upos d.direction, r.tag d.upos h.upos, l.upos d.upos r.upos
    m.word, m.word h.upos d.upos d.direction, m.word h.lemma, m.upos h.upos d.tag d.direction
    sp.tag d.upos h.upos d.direction, sn.tag d.upos h.upos d.direction, sp.word d.upos
    sn.word d.upos, sn.lemma h.tag d.upos d.direction, sn.upos h.lemma d.upos d.direction
    sp.upos h.lemma d.upos d.direction, hl.tag h.tag d.upos d.direction, d.opener d.upos h.upos
    d.left_labels d.upos h.upos d.direction, h.left_labels h.tag d.upos d.direction
"""
SCHEDULE = Schedule(epochs=5, margin=40, dropout=0.2, most_weights=300_000)
_SCALE = 1 / 80  # brings the scores near to log-probabilities


class Labeler:
    """Scores each label for each arc of a tree."""

    def __init__(self, templates: Templates, weights: Weights) -> None:
        self._templates = templates
        self._weights = weights

    def score(self, words: WordTable, heads: Ints) -> Floats:
        """Return ``scores[dependent, label]``; row 0 means nothing."""
        keys = _keys(self._templates, words, heads)
        return np.multiply(score_all(self._weights, keys), _SCALE, dtype=np.float32)

    @classmethod
    def train(
        cls,
        sentences: Sequence[Sequence[WordTable]],
        trees: Sequence[Ints],
        gold: Ints,
        count: int,
        rng: np.random.Generator,
    ) -> "Labeler":
        """Learn from each sentence's tables and heads, and each word's label (-1: unknown)."""
        templates = Templates(_TEMPLATES, _PLACES)
        keys = np.concatenate(
            [
                _keys(templates, versions[index % len(versions)], heads)[1:]
                for index, (versions, heads) in enumerate(zip(sentences, trees, strict=True))
            ]
        )
        weights = fit(keys, gold, np.flatnonzero(gold >= 0), atomic(count), SCHEDULE, rng)
        return cls(templates, weights)

    def store(self) -> dict[str, Member]:
        """Return the archive members."""
        return {"labels/templates.json": self._templates.text, **self._weights.store("labels")}

    @classmethod
    def load(cls, archive: Archive, count: int) -> "Labeler":
        """Read what `store` gave."""
        templates = Templates(archive.json("labels/templates.json"), _PLACES)
        return cls(templates, Weights.load(archive, "labels", count))


def _keys(templates: Templates, words: WordTable, tree: Ints) -> Keys:
    heads = [-1, *tree.tolist()[1:], -1]
    size = len(words) - 1
    if len(heads) != size + 1 or not all(0 <= head < size for head in heads[1:-1]):
        raise ValueError(f"expected a head from 0 to {size - 1} for each of {size - 1} words")
    roles = words[:, COLUMNS["role"]].tolist()
    first, last, marker, before, after = ([-1] * (size + 1) for _ in range(5))
    left_roles = [0] * (size + 1)
    for word in range(1, size):
        head = heads[word]
        if first[head] < 0:
            first[head] = word
        else:
            before[word], after[last[head]] = last[head], word
        last[head] = word
        if CONJUNCTION <= roles[word] <= MARKER and marker[head] < 0:
            marker[head] = word
        if word < head:
            left_roles[head] |= 1 << roles[word]
    rows = [
        (d, h, heads[h], d - 1, d + 1, first[d], last[d], marker[d], before[d], after[d], first[h])
        for d, h in enumerate(heads[:-1])
    ]
    places = np.array(rows, np.int64)
    words = words.copy()
    gaps = places[:, 0] - places[:, 1]
    words[:-1, COLUMNS["direction"]] = np.sign(gaps)
    words[:-1, COLUMNS["distance"]] = np.maximum(np.minimum(gaps, 5), -5)
    words[:, COLUMNS["left_labels"]] = left_roles
    return templates.keys(words, places)
