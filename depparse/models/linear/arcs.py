"""The first-order arc scorer of McDonald, Crammer and Pereira (2005).

An arc's score is a sum of weights for its two words, their neighbours and the tags between them.
Training decodes each sentence with Chu-Liu-Edmonds, and makes the smallest change that puts the
gold tree ahead by the number of wrong heads (one-best MIRA). A word whose head is unknown takes
part in the decoding, but in no change.

There is one weight a feature, so a key indexes the weights directly and collisions are ignored.
A key is the sum of three hashes: of the head's side, of the dependent's side, and of what lies
between. The first two are computed once a word, which leaves a few vector additions for each arc.
"""

import logging
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from depparse.decoders import chu_liu_edmonds
from depparse.formats.archive import Archive, Member
from depparse.models.linear.roles import AUXILIARY, CONJUNCTION, VERB
from depparse.models.linear.templates import Templates
from depparse.models.linear.weights import Keys
from depparse.models.linear.words import COLUMNS, MIX, WordTable
from depparse.support.compiling import kernel
from depparse.support.types import Floats

_log = logging.getLogger("depparse")

# The head and the dependent, each between the words before and after it.
_PLACES = ["hp", "h", "hn", "dp", "d", "dn"]
# Each of these is used twice: with the arc's direction, and with its signed length.
_PAIRS = """
    h.word h.tag, h.lemma, h.tag, d.word d.tag, d.tag, h.tag d.tag, h.upos d.upos
    h.lemma d.lemma, h.lemma d.tag, h.tag d.lemma, h.word h.tag d.upos, h.upos d.word d.tag
    h.morph d.upos, h.upos d.morph, h.upos h.gender d.upos d.gender
    h.upos hn.upos dp.upos d.upos, hp.upos h.upos dp.upos d.upos
    h.upos hn.upos d.upos dn.upos, hp.upos h.upos d.upos dn.upos
    hp.tag h.tag d.upos, h.tag hn.tag d.upos, h.upos dp.tag d.tag, h.upos d.tag dn.tag
    h.tag d.opener d.upos, h.capital h.upos d.capital d.upos
"""
_DIRECTED = """
    h.morph d.morph, h.upos h.person d.tag d.person, h.suffix2 d.suffix2, h.known d.upos
    h.upos d.known, h.lemma d.opener d.upos, h.upos d.opener d.lemma, h.opener h.upos d.upos
    h.opener h.upos d.opener d.upos, hp.word h.upos d.upos, h.upos hn.word d.upos
    h.upos dp.word d.upos, h.upos d.upos dn.word, h.upos d.tag d.next_verb, h.upos d.upos d.closer
    h.upos h.closer d.upos, h.upos h.next_verb d.upos, h.tag h.last_verb d.upos
    h.upos d.tag d.last_verb, h.upos d.upos d.last_verb d.verbs_ahead
    h.tag d.tag d.verbs, h.upos d.upos d.verbs d.stops, h.upos d.word d.verbs d.stops
    h.upos d.upos d.like_head d.like_dependent, h.tag d.tag d.like_head, h.upos d.word d.like_head
    h.upos d.opener d.upos d.like_head, h.upos h.last_verb h.opener d.word dn.upos
"""
TEMPLATES = ", ".join(
    f"{template} d.{column}"
    for text, column in ((_PAIRS + _DIRECTED, "direction"), (_PAIRS, "distance"))
    for template in text.replace("\n", ",").split(",")
    if template.strip()
)
EPOCHS = 6
_MOST_WEIGHTS = 2**22
_BETWEEN = 32  # words looked at between head and dependent, so that an arc takes constant time

_UPOS, _ROLE = COLUMNS["upos"], COLUMNS["role"]
_SPAN_COLUMNS = [
    COLUMNS[name]
    for name in ("direction", "distance", "verbs", "stops", "like_head", "like_dependent")
]

#: The hashes ``[word, template]`` of heads and of dependents, and each span column's multipliers.
Hashes: TypeAlias = tuple[Keys, Keys, Keys]
Vector: TypeAlias = NDArray[np.float32]


class _Features:
    """The templates, split into their three sides."""

    def __init__(self, text: str) -> None:
        templates = Templates(text, _PLACES)
        self.text = templates.text
        of_words = [column for column in COLUMNS.values() if column not in _SPAN_COLUMNS]
        self._sides = [templates.only(places, of_words) for places in ([0, 1, 2], [3, 4, 5])]
        used = [templates.only(range(6), [column]).codes[:, 0] for column in _SPAN_COLUMNS]
        odd = [pow(MIX, number + 1, 2**64) >> 33 | 1 for number in range(6 * len(templates))]
        self._multipliers = np.sign(used) * np.array(odd, np.int32).reshape(6, -1)

    def hash(self, words: WordTable) -> Hashes:
        """Hash the two sides of each word in a sentence."""
        places = np.add.outer(np.arange(len(words) - 1), [-1, 0, 1, -1, 0, 1])
        heads, dependents = (side.keys(words, places) for side in self._sides)
        return 3 * heads, dependents, self._multipliers  # unequal, so that the sides cannot swap


class ArcScorer:
    """`weights`, whose number is a power of two, are stored as bytes to multiply by `scale`."""

    def __init__(self, features: _Features, weights: NDArray[np.int8], scale: float) -> None:
        self._features = features
        self._weights = weights.astype(np.float32)
        self._scale = scale

    def score(self, words: WordTable) -> Floats:
        """Return ``scores[head, dependent]`` for one tagged sentence."""
        return self._scale * _score_arcs(self._weights, words, self._features.hash(words))

    @classmethod
    def train(
        cls,
        sentences: Sequence[Sequence[WordTable]],
        trees: Sequence[NDArray[np.int64]],
        epochs: int,
        rng: np.random.Generator,
    ) -> "ArcScorer":
        """Learn from each sentence's tables, one for each tagging, and its heads (-1: unknown)."""
        features = _Features(TEMPLATES)
        word_count = sum(int((heads >= 0).sum()) for heads in trees)
        size = min(_MOST_WEIGHTS, 1 << (128 * word_count).bit_length())
        weights, totals, clock = np.zeros(size, np.float32), np.zeros(size), 1
        for epoch in range(epochs):
            wrong = 0
            for index in rng.permutation(len(trees)).tolist():
                words = sentences[index][(index + epoch) % len(sentences[index])]
                gold, hashes = trees[index], features.hash(words)
                known = np.flatnonzero(gold >= 0)
                scores = _score_arcs(weights, words, hashes)
                scores[gold[known], known] -= 1
                guess = chu_liu_edmonds(scores, single_root=gold.tolist().count(0) <= 1)
                missed = known[guess[known] != gold[known]]
                wrong += len(missed)
                if len(missed):
                    arcs = np.stack([np.append(gold[missed], guess[missed]), np.tile(missed, 2)])
                    keys = _list_keys(words, arcs, hashes) & (size - 1)
                    loss = (scores[guess[missed], missed] - scores[gold[missed], missed]).sum()
                    # The known arcs may lead already, and have lost only to the unknown ones.
                    _mira_step(weights, totals, keys, max(loss, 0.0), clock)
                clock += 1
            accuracy = 100 - 100 * wrong / word_count
            _log.info(
                "arcs, epoch %d of %d: %.1f%% right by the margin", epoch + 1, epochs, accuracy
            )
        mean = weights - totals / clock
        scale = max(float(np.abs(mean).max()), 1e-9) / 127
        return cls(features, np.rint(mean / scale).astype(np.int8), scale)

    def store(self) -> dict[str, Member]:
        """Return the archive members."""
        return {
            "arcs/templates.json": self._features.text,
            "arcs/weights.npy": self._weights.astype(np.int8),
            "arcs/scale.json": self._scale,
        }

    @classmethod
    def load(cls, archive: Archive) -> "ArcScorer":
        """Read what `store` gave."""
        weights = archive.array("arcs/weights.npy", np.int8, [None])
        scale = float(archive.json("arcs/scale.json"))
        archive.check(len(weights).bit_count() == 1 and 0 < scale < 1e6, "it has bad arc weights")
        return cls(_Features(archive.json("arcs/templates.json")), weights, scale)


def _mira_step(weights: Vector, totals: Floats, keys: Keys, loss: float, clock: int) -> None:
    """Move towards the arcs in the first half of `keys`, and away from those in the second."""
    features, where = np.unique(keys, return_inverse=True)
    change = np.bincount(where.ravel(), np.repeat([1.0, -1.0], keys.size // 2))
    change[features == 0] = 0  # padding
    step = change * (loss / max(np.square(change).sum(), 1))
    weights[features] += step
    totals[features] += clock * step


@kernel
def _arc_keys(words: WordTable, head: int, dependent: int, hashes: Hashes, keys: Keys) -> int:
    """Write an arc's features and return their number."""
    heads, dependents, multipliers = hashes
    direction = 1 if head < dependent else -1
    gap = abs(dependent - head)
    head_tag, dependent_tag = words[head, _UPOS], words[dependent, _UPOS]
    pair = ((head_tag * MIX ^ dependent_tag) * MIX ^ direction) * MIX
    count: int = heads.shape[1]
    seen = verbs = stops = like_head = like_dependent = 0
    for step in range(1, min(gap, _BETWEEN + 1)):
        between = dependent - step * direction
        tag, role = words[between, _UPOS], words[between, _ROLE]
        verbs += role == VERB
        stops += AUXILIARY < role <= CONJUNCTION
        like_head += tag == head_tag
        like_dependent += tag == dependent_tag
        # One feature for each distinct tag in between.
        keys[count] = (pair ^ tag) * MIX >> 33
        count += 1 - (seen >> (tag & 63) & 1)
        seen |= 1 << (tag & 63)
    distance = direction * (gap if gap <= 5 else 6 if gap <= 10 else 11)
    span = (
        direction,
        distance,
        min(verbs, 2),
        min(stops, 3),
        min(like_head, 3),
        min(like_dependent, 2),
    )
    for template in range(heads.shape[1]):
        key = heads[head, template] + dependents[dependent, template]
        for column in range(6):
            key += span[column] * multipliers[column, template]
        keys[template] = key
    return count


@kernel
def _score_arcs(weights: Vector, words: WordTable, hashes: Hashes) -> NDArray[np.float64]:
    size, mask = len(words) - 1, len(weights) - 1
    scores = np.empty((size, size), np.float64)
    keys = np.empty(hashes[0].shape[1] + _BETWEEN, np.int32)
    for dependent in range(size):
        for head in range(size):
            score = 0.0
            if dependent > 0 and dependent != head:
                for i in range(_arc_keys(words, head, dependent, hashes, keys)):
                    score += weights[np.uint32(keys[i] & mask)]
            scores[head, dependent] = score
    return scores


@kernel
def _list_keys(words: WordTable, arcs: NDArray[np.int64], hashes: Hashes) -> Keys:
    """Return a row of features, padded with 0, for each column (head, dependent) of `arcs`."""
    keys = np.empty((arcs.shape[1], hashes[0].shape[1] + _BETWEEN), np.int32)
    for arc in range(arcs.shape[1]):
        count = _arc_keys(words, arcs[0, arc], arcs[1, arc], hashes, keys[arc])
        for i in range(count, keys.shape[1]):
            keys[arc, i] = 0
    return keys
