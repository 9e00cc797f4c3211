"""The tags of a treebank: each combination of UPOS, XPOS and FEATS that it uses."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from depparse.models.batch import UNTAGGED, Tag
from depparse.models.known import TagAnswers
from depparse.models.linear.classifier import Choices, compose
from depparse.models.linear.roles import OTHER, PUNCTUATION, UNIVERSAL, learn_roles
from depparse.models.linear.words import BatchTable
from depparse.sentence import Sentence
from depparse.support.types import Bools, Ints

# Past this size, a set of XPOS spells out the morphology, and is too sparse to be the main tag.
_PLAIN_XPOS = 80
_MOST_GIVEN = 11  # parts of a given tag that count
# Punctuation is a leaf if, in at least so many uses, at most this share of it has a dependent.
_FEWEST_LEAVES, _MOST_PUNCTUATION_HEADS = 100, 0.01
_AGREEMENT = re.compile(r"\b(Case|Gender|Number|Person)=")


class TagSet:
    """Numbered tags, with the parts that the tagger scores and the columns that features read."""

    def __init__(self, tags: Sequence[Tag], roles: dict[str, int]) -> None:
        self.tags = list(tags)
        self.roles = roles
        self._parts: dict[Hashable, int] = {}
        self.parts = compose(
            [
                [self._parts.setdefault(part, len(self._parts)) for part in _parts(tag)]
                for tag in self.tags
            ]
        )
        plain_xpos = len({xpos for _, xpos, _ in self.tags}) <= _PLAIN_XPOS
        universal = any(_AGREEMENT.search(feats) for _, _, feats in self.tags)
        views = zip(*(_views(tag, plain_xpos, universal) for tag in self.tags), strict=True)
        role_of = (UNIVERSAL | roles).get
        own_roles = [role_of(xpos if upos == "_" else upos, OTHER) for upos, xpos, _ in self.tags]
        #: ``columns[tag]`` holds the `TAG_COLUMNS` of a word with that tag.
        self.columns = np.array([*map(_numbered, views), own_roles], np.int32).T.copy()
        self.is_punctuation: Bools = np.array(own_roles) == PUNCTUATION

    @classmethod
    def of(cls, sentences: Sequence[Sentence], tags: Sequence[Tag]) -> "TagSet":
        """Number the tags of a treebank, and learn their roles from its trees."""
        parsed = [each for each in sentences if any(word.head is not None for word in each)]
        return cls(tags, learn_roles(parsed))

    def choices(self, known: TagAnswers) -> Choices:
        """Return what the classifier needs to learn from the tags that are given in part."""
        # A part is a column's number with its value, or else a single feature.
        columns = [part[0] if isinstance(part, tuple) else 2 for part in self._parts]
        return known.agreeing, np.ascontiguousarray(known.given[:, columns])

    def punctuation_is_leaf(self, sentences: Sequence[Sentence], tags: Ints) -> bool:
        """Whether the treebank hangs practically nothing on punctuation. `tags` are its words'."""
        is_head: Counter[bool] = Counter()
        start = 0
        for sentence in sentences:
            marks = self.is_punctuation[tags[start : start + len(sentence)]].tolist()
            start += len(sentence)
            if all(marks):  # one of them must be the head
                continue
            heads = {word.head for word in sentence}
            for number, (word, is_mark) in enumerate(zip(sentence, marks, strict=True), 1):
                if is_mark and (word.head is not None or number in heads):
                    is_head[number in heads] += 1
        uses = is_head.total()
        return uses >= _FEWEST_LEAVES and is_head[True] <= _MOST_PUNCTUATION_HEADS * uses

    def given(self, batch: BatchTable) -> Ints | None:
        """Return the parts of the tag that each word has; -1 where unset or unknown.

        The single features come last, so FEATS that training never saw still count for something.
        """
        tags = batch.columns.tags
        distinct = {tag: number for number, tag in enumerate(set(tags))}
        if not distinct.keys() - {UNTAGGED}:
            return None
        known = np.full((len(distinct), _MOST_GIVEN), -1, np.int64)
        for row, tag in zip(known, distinct, strict=True):
            parts = [self._parts.get(part, -1) for part in _parts(tag)[:_MOST_GIVEN]]
            row[: len(parts)] = parts
        numbers = [distinct[tag] for tag in tags]
        given = known[numbers]
        unset = np.array([[field == "_" for field in tag] for tag in distinct])[numbers]
        # In a sentence that gives some FEATS, a tagged word without any has none.
        with_feats = np.bincount(batch.owners, ~unset[:, 2])[batch.owners] > 0
        unset[:, 2] &= ~with_feats | unset.all(axis=1)
        given[:, :3][unset] = -1
        return given


def _parts(tag: Tag) -> list[Hashable]:
    features = tag[2].split("|")
    return [*enumerate(tag), *(dict.fromkeys(features) if tag[2] != "_" else [])]


def _views(tag: Tag, plain_xpos: bool, universal_feats: bool) -> tuple[Hashable, ...]:
    """The tag at several grains: morph, tag, upos, case, person and gender."""
    upos, xpos, feats = tag
    values = {name: value for name, _, value in (pair.partition("=") for pair in feats.split("|"))}

    def pick(*names: str) -> tuple[str | None, ...]:
        return tuple(map(values.get, names))

    return (
        tag,
        (upos, xpos if plain_xpos or upos == "_" else "", pick("Case", "VerbForm", "PronType")),
        xpos[:2] if upos == "_" else upos,
        pick("Case"),
        pick("Person", "Number"),
        pick("Gender", "Number", "Case") if universal_feats else feats,
    )


def _numbered(values: Iterable[Hashable]) -> list[int]:
    """Number values from 1 in order of appearance; 0 and -1 belong to the blank row and ROOT."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(value, len(numbers) + 1) for value in values]
