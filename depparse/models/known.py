"""What an unfinished treebank gives, column by column, for either kind of model to learn from.

``_`` is not always a gap. A column that has it throughout is the treebank's style, and the model
learns to write it. In XPOS and FEATS it can also mean that a tagged word has none.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias, cast

import numpy as np

from depparse.evaluation.partial import Mask, given_columns
from depparse.models.batch import Tag
from depparse.models.interface import Relations
from depparse.sentence import Sentence, Word
from depparse.support.types import Bools, Ints
from depparse.transitions.partial import PartialTree

#: UPOS, XPOS and FEATS, with None for one that is unknown.
PartialTag: TypeAlias = tuple[str | None, str | None, str | None]

_TAG_COLUMNS = ("UPOS", "XPOS", "FEATS")
# XPOS or FEATS is unfinished if words that have a value in some places lack it in this share of
# their uses: in sentences with no value at all, or, for XPOS, anywhere. It takes a few such uses.
_MOST_SKIPPED, _MOST_WITHOUT_XPOS, _FEWEST_GAPS = 0.02, 0.15, 5
# A column that fewer words have, even in the sentences that use it, marks only rare cases.
_LEAST_DENSITY = 0.1


def known_columns(sentences: Sequence[Sentence]) -> dict[str, Mask]:
    """Return, for each column that the treebank uses, the words whose value in it is known."""
    known = {name: mask for name, mask in given_columns(sentences).items() if any(mask)}
    main = "UPOS" if "UPOS" in known else "XPOS"
    tagged = known.get(main) or [True] * sum(map(len, sentences))
    for name in known.keys() & {"XPOS", "FEATS"} - {main}:
        if not _is_unfinished(name.lower(), main.lower(), sentences):
            known[name] = [given or has for given, has in zip(known[name], tagged, strict=True)]
    return known


def _is_unfinished(field: str, main_field: str, sentences: Sequence[Sentence]) -> bool:
    """Whether ``_`` beside a tag is a gap. If it means "none", the same word has it each time."""
    # The uses of each tagged word: with a value, without one beside words that have one, and in a
    # sentence with no value at all.
    having: Counter[tuple[str, str]] = Counter()
    lacking: Counter[tuple[str, str]] = Counter()
    skipped: Counter[tuple[str, str]] = Counter()
    for sentence in sentences:
        has_value = [getattr(word, field) != "_" for word in sentence.words]
        without = lacking if any(has_value) else skipped
        for word, has in zip(sentence.words, has_value, strict=True):
            (having if has else without)[word.form, getattr(word, main_field)] += 1
    if having.total() < _LEAST_DENSITY * (having.total() + lacking.total()):
        return False
    if all(tag == "_" for _, tag in having):  # no word has both a tag and a value
        return any(tag != "_" for _, tag in skipped)

    def are_many(
        gaps: Counter[tuple[str, str]], words: Collection[tuple[str, str]], share: float
    ) -> bool:
        count = sum(gaps[word] for word in words)
        return count >= max(_FEWEST_GAPS, share * (count + sum(having[word] for word in words)))

    if field == "xpos" and are_many(lacking, having, _MOST_WITHOUT_XPOS):
        return True
    return are_many(skipped, having.keys() - lacking.keys(), _MOST_SKIPPED)


def arcs_to_guess(trees: Iterable[PartialTree], relations: Relations) -> list[PartialTree]:
    """Return a tree with an arc of each kind, if any is unknown, so that each has an action."""
    if all(tree.is_whole or max(tree.heads) < 0 for tree in trees):
        return []
    label = relations.on_words[0]
    return [PartialTree([-1, 2, 0, 2], ["_", label, relations.on_root[0], label])]


def finished_sentences(sentences: Sequence[Sentence]) -> list[Sentence]:
    """Return the sentences in which no tag, head or label is unknown."""
    masks = [mask for name, mask in known_columns(sentences).items() if name != "LEMMA"]
    finished, start = [], 0
    for sentence in sentences:
        if all(all(mask[start : start + len(sentence)]) for mask in masks):
            finished.append(sentence)
        start += len(sentence)
    return finished


class TagAnswers(NamedTuple):
    """A tagger's classes, and which of them may be right for each word of its treebank."""

    classes: list[Tag]
    #: For each word, the number of its class; -1 if nothing is known of it; or, if several classes
    #: agree with what is known, the number of classes plus its row in the two tables below.
    answers: Ints
    #: ``agreeing[row, class]``.
    agreeing: Bools
    #: ``given[row, column]``, for UPOS, XPOS and FEATS.
    given: Bools
    #: Whether every word has its whole tag.
    is_whole: bool

    @property
    def exact(self) -> Bools:
        """The words that have one right class."""
        return (self.answers >= 0) & (self.answers < len(self.classes))


def tag_answers(sentences: Sequence[Sentence]) -> TagAnswers:
    """Collect the classes of a treebank: its whole tags, and one for a part that none has."""
    words = [word for sentence in sentences for word in sentence.words]
    known = known_columns(sentences)
    tags = _known_tags(words, known)
    blank = tuple(None if name in known else "_" for name in _TAG_COLUMNS)
    whole = {cast(Tag, tag) for tag in set(tags) if None not in tag}
    in_part = [tag for tag, _ in Counter(tags).most_common() if None in tag and tag != blank]
    if in_part:
        whole |= _more_classes(in_part, whole, tags, words)
    classes = sorted(whole)

    numbers: dict[PartialTag, int] = {tag: number for number, tag in enumerate(classes)}
    table = np.array(classes, object)
    agreeing: list[Bools] = []
    given: list[list[bool]] = []
    for tag in in_part:
        is_given = [value is not None for value in tag]
        agrees = (table == np.array(tag, object))[:, is_given].all(axis=1)
        if agrees.sum() == 1:
            numbers[tag] = int(agrees.argmax())
        else:
            numbers[tag] = len(classes) + len(agreeing)
            agreeing.append(agrees)
            given.append(is_given)
    return TagAnswers(
        classes,
        np.array([numbers.get(tag, -1) for tag in tags], np.int64),
        np.array(agreeing, bool).reshape(-1, len(classes)),
        np.array(given, bool).reshape(-1, 3),
        all(None not in tag for tag in set(tags)),
    )


def _known_tags(words: Sequence[Word], known: dict[str, Mask]) -> list[PartialTag]:
    columns = []
    for name in _TAG_COLUMNS:
        values = [getattr(word, name.lower()) for word in words]
        if name in known:
            values = [v if has else None for v, has in zip(values, known[name], strict=True)]
        columns.append(values)
    return list(zip(*columns, strict=True))


def _more_classes(
    in_part: Sequence[PartialTag],
    whole: set[Tag],
    tags: Sequence[PartialTag],
    words: Sequence[Word],
) -> set[Tag]:
    """Make a class for each partial tag that agrees with no whole one, after the likest tags."""
    counts = Counter(tags)
    forms: defaultdict[PartialTag, set[str]] = defaultdict(set)
    for tag, word in zip(tags, words, strict=True):
        forms[tag].add(word.form.lower())

    def agreement(tag: PartialTag, other: PartialTag) -> int:
        pairs = zip(tag, other, strict=True)
        return sum(one == another for one, another in pairs if one not in (None, "_"))

    def likely(tag: PartialTag, column: int) -> str:
        likeness = {
            other: (agreement(tag, other), len(forms[tag] & forms[other]), count)
            for other, count in counts.items()
            if other[column] is not None
        }
        likest = max(likeness, key=likeness.__getitem__)
        # A word needs some UPOS, but can do without the rest.
        return cast(str, likest[column]) if column == 0 or any(likeness[likest][:2]) else "_"

    covered = {part for tag in whole for part in _parts(tag)}
    classes = set()
    for tag in in_part:
        if tag not in covered:
            upos, xpos, feats = (value or likely(tag, at) for at, value in enumerate(tag))
            classes.add((upos, xpos, feats))
            covered.update(_parts((upos, xpos, feats)))
    return classes


def _parts(tag: Tag) -> Iterable[PartialTag]:
    """All the partial tags that agree with a whole one."""
    upos, xpos, feats = tag
    return product((upos, None), (xpos, None), (feats, None))


def with_tags(sentences: Sequence[Sentence], tags: Iterable[Tag]) -> list[Sentence]:
    """Return copies of some sentences, whose words have these tags."""
    copies = [sentence.copy() for sentence in sentences]
    for word, tag in zip((word for copy in copies for word in copy.words), tags, strict=True):
        word.upos, word.xpos, word.feats = tag
    return copies
