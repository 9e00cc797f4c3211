"""The tagger: UPOS, XPOS and FEATS together, in two passes.

The first pass reads spellings and a lexicon, and skips common words that nearly always have one
tag. The second also reads the first pass's tags on both sides, and decides the close cases.

Whatever is learned from a tagger's output, here and in the parsers, is learned from tags that were
predicted without seeing the sentence (jackknifing), so it meets mistakes in training.
"""

import logging
import zlib
from collections import Counter, defaultdict
from itertools import compress

import numpy as np

from depparse.formats.archive import Archive, Member
from depparse.models.known import TagAnswers
from depparse.models.linear.classifier import Schedule, fit, predict
from depparse.models.linear.roles import MODIFIER, OTHER
from depparse.models.linear.tagset import TagSet
from depparse.models.linear.templates import Templates
from depparse.models.linear.weights import Weights
from depparse.models.linear.words import TAG_COLUMNS, BatchTable
from depparse.models.schema import Field, read
from depparse.support.types import Bools, Ints

_log = logging.getLogger("depparse")

_OFFSETS = [-2, -1, 0, 1, 2]
_PLACES = ["l2", "l1", "w", "r1", "r2"]
_SPELLING = """
    w.word, w.word w.shape, w.shape, w.known, w.usual, w.known w.capital, w.usual w.capital
    w.prefix1, w.prefix2, w.prefix3, w.prefix4, w.suffix1, w.suffix2, w.suffix3, w.suffix4
    w.suffix5, w.suffix2 w.capital, w.suffix3 w.known, w.suffix2 w.prefix2
    l1.word, r1.word, l2.word, r2.word, l1.word w.word, w.word r1.word
    l1.capital w.capital r1.capital, l1.shape w.shape, w.shape r1.shape
    l1.suffix2, r1.suffix2, l1.word w.known, w.known r1.word
"""
_PASSES = [
    _SPELLING
    + """
    l1.known, r1.known, l1.usual, r1.usual, l2.usual, r2.usual, l1.usual w.known, w.known r1.usual
    l1.usual w.word, w.word r1.known, l1.suffix3, r1.suffix3
    """,
    _SPELLING
    + """
    l1.morph, r1.morph, l1.tag r1.tag, l2.tag l1.tag, r1.tag r2.tag, l2.morph, r2.morph, r1.known
    l1.tag w.word, w.word r1.tag, l1.upos w.word r1.upos, w.word r1.upos r2.upos
    l1.tag w.known, w.known r1.tag, l1.tag w.known r1.tag, l1.tag w.suffix2, w.suffix2 r1.tag
    w.last_verb w.known, w.last_verb_word w.upos, w.last_verb w.word, w.next_verb w.word
    w.next_verb w.known, w.closer w.word, w.opener w.upos, w.next_noun w.suffix1
    w.last_verb w.verbs_ahead w.upos, w.last w.word
    """,
]
SCHEDULE = Schedule(epochs=6, margin=100, dropout=0.12, most_weights=400_000)
_FOLD_SCHEDULE = SCHEDULE._replace(epochs=3)
_FOLDS = 4
_SURE = 20  # uses with one tag that settle a word, if they are 99% of its uses
_CLOSE = 400  # a smaller lead leaves a word to the next pass
_BLOCK = 40  # sentences held out together, so that a document's names are new, as in real use


class Tagger:
    """`lexicon` has a row of (word, hash of its usual tags, 1 + commonest tag, 1 if settled).

    Its rows are sorted by word. A lead of less than `close` leaves a word to the next pass.
    """

    def __init__(
        self, tagset: TagSet, lexicon: Ints, passes: list[tuple[Templates, Weights]], close: int
    ) -> None:
        self._close = close
        self.tagset = tagset
        self._lexicon = lexicon
        self._words = np.ascontiguousarray(lexicon[:, 0])
        self._passes = passes

    def tag(self, batch: BatchTable) -> Ints:
        """Return each word's tag, and enter it in the batch's table.

        It is the best tag that agrees with what is given.
        """
        found = _look_up(self._lexicon, self._words, batch["word"])
        batch["known"], batch["usual"] = found[:, 1], found[:, 2]
        given = self.tagset.given(batch)
        tags: Ints = found[:, 2].astype(np.int64) - 1
        settled = found[:, 3] == 1
        if given is not None:
            settled &= (given < 0).all(axis=1)
        window, undecided = batch.window(_OFFSETS), np.flatnonzero(~settled)
        for templates, weights in self._passes:
            keys = templates.keys(batch.table, window[undecided])
            wanted = None if given is None else given[undecided]
            tags[undecided], leads = predict(weights, keys, self.tagset.parts, wanted)
            batch.set_tags(self.tagset.columns[tags])
            undecided = undecided[leads < self._close]
        return tags

    @classmethod
    def train(
        cls, batch: BatchTable, tagset: TagSet, known: TagAnswers, rng: np.random.Generator
    ) -> tuple["Tagger", Ints]:
        """Return a tagger, and jackknifed tags for the training words.

        A sentence without tags changes nothing in the tagger.
        """
        gold, choices, exact = known.answers, tagset.choices(known), known.exact
        tagged = gold >= 0
        has_tags = np.bincount(batch.owners, tagged) > 0
        sentences = int(has_tags.sum())
        ranks = np.maximum(np.cumsum(has_tags) - 1, 0)
        blocks = ranks[batch.owners] // max(1, min(_BLOCK, sentences // (4 * _FOLDS)))
        lexicon = _learn_lexicon(batch, gold, exact, tagset, blocks)
        window = batch.window(_OFFSETS)
        found = _look_up(lexicon, lexicon[:, 0], batch["word"])
        undecided = found[:, 3] == 0
        # A few examples of a settled word are enough for when its tag is given in part.
        _, kinds, uses = np.unique(batch["word"][tagged], return_inverse=True, return_counts=True)
        taught = tagged & undecided
        taught[tagged] |= rng.random(len(kinds)) * uses[kinds] < _SURE
        tags, passes = found[:, 2].astype(np.int64) - 1, []
        for number, text in enumerate(_PASSES, 1):
            templates = Templates(text, _PLACES)
            keys = templates.keys(batch.table, window)
            weights = fit(keys, gold, np.flatnonzero(taught), tagset.parts, SCHEDULE, rng, choices)
            passes.append((templates, weights))
            for fold in range(_FOLDS):
                held_out = blocks % _FOLDS == fold
                if sentences >= _FOLDS:
                    others = np.flatnonzero(taught & ~held_out)
                    weights = fit(keys, gold, others, tagset.parts, _FOLD_SCHEDULE, rng, choices)
                asked = np.flatnonzero(held_out & undecided)
                tags[asked], leads = predict(weights, keys[asked], tagset.parts)
                undecided[asked] = leads < _CLOSE
            batch.set_tags(tagset.columns[tags])
            accuracy = 100 * np.sum(tags == gold) / max(1, exact.sum())
            _log.info("tagger, pass %d of 2: %.1f%% of held-out tags right", number, accuracy)
        return cls(tagset, lexicon, passes, _CLOSE), tags

    def store(self) -> dict[str, Member]:
        """Return the archive members."""
        members: dict[str, Member] = {
            "tagger/tags.json": self.tagset.tags,
            "tagger/lexicon.npy": self._lexicon,
            "tagger/close.json": self._close,
            "tagger/templates.json": [templates.text for templates, _ in self._passes],
        }
        if self.tagset.roles:
            members["tagger/roles.json"] = self.tagset.roles
        for number, (_, weights) in enumerate(self._passes, 1):
            members |= weights.store(f"tagger/pass-{number}")
        return members

    @classmethod
    def load(cls, archive: Archive) -> "Tagger":
        """Read what `store` gave."""
        tags = read(list[tuple[Field, Field, Field]], archive.json("tagger/tags.json"), "tags")
        roles = archive.json("tagger/roles.json") if "tagger/roles.json" in archive else {}
        tagset = TagSet(tags, read(dict[str, int], roles, "roles"))
        archive.check(all(OTHER <= role <= MODIFIER for role in roles.values()), "it has bad roles")
        lexicon = archive.array("tagger/lexicon.npy", np.int32, [None, 4])
        usual = lexicon[:, 2]
        archive.check(((usual > 0) & (usual <= len(tags))).all(), "its lexicon has unknown tags")
        texts = read(list[str], archive.json("tagger/templates.json"), "templates")
        archive.check(len(lexicon) > 0 and 0 < len(texts) < 10, "its tagger is incomplete")
        passes = [
            (Templates(text, _PLACES), Weights.load(archive, f"tagger/pass-{n}", tagset.parts[2]))
            for n, text in enumerate(texts, 1)
        ]
        close = read(int, archive.json("tagger/close.json"), "close")
        archive.check(0 <= close < 2**31, "its tagger has a bad cascade")
        return cls(tagset, lexicon, passes, close)


def _look_up(lexicon: Ints, listed: Ints, words: Ints) -> Ints:
    """Return each word's row of a lexicon whose first column is `listed`, or zeros."""
    found: Ints = lexicon[np.searchsorted(listed, words).clip(max=len(listed) - 1)]
    found[found[:, 0] != words] = 0
    return found


def _learn_lexicon(
    batch: BatchTable, gold: Ints, exact: Bools, tagset: TagSet, blocks: Ints
) -> Ints:
    """Return the lexicon, and give each training word the entry that other blocks give it.

    Only the `exact` words count, whose whole tag is known.
    """
    plain = tagset.columns[:, TAG_COLUMNS.index("tag")].tolist()

    def entry(counts: Counter[int]) -> tuple[int, int]:
        if not counts:
            return 0, 0
        merged: Counter[int] = Counter()
        for tag, count in counts.items():
            merged[plain[tag]] += count
        least = merged.total() / 20
        usual = sorted(tag for tag, count in merged.items() if count >= least)
        return zlib.crc32(str(usual).encode()) >> 1, 1 + max(counts, key=counts.__getitem__)

    places = list(zip(batch["word"].tolist(), blocks.tolist(), strict=True))
    overall: dict[int, Counter[int]] = defaultdict(Counter)
    local: dict[tuple[int, int], Counter[int]] = defaultdict(Counter)
    for place, tag in compress(zip(places, gold.tolist(), strict=True), exact.tolist()):
        overall[place[0]][tag] += 1
        local[place][tag] += 1
    elsewhere = {place: entry(overall[place[0]] - local[place]) for place in set(places)}
    batch["known"], batch["usual"] = np.array([elsewhere[place] for place in places]).T
    rows = [
        (word, *entry(counts), max(counts.values()) >= max(_SURE, 0.99 * counts.total()))
        for word, counts in sorted(overall.items())
        if counts
    ]
    return np.array(rows or [(0, 0, 1, False)], np.int32)  # a look-up needs some row
