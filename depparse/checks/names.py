"""Rare tags, labels and features that look like a slip for a common one.

Many true names are rare, and many differ by one letter, as ``Person=1`` and ``Person=2`` do. So a
name is suspect only if it is no part of a standard that the rest of its column follows, or if it
differs from a far commoner one as typing errors do.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from operator import attrgetter
from typing import NamedTuple

from depparse.checks.findings import Finding
from depparse.sentence import Sentence, base_relation
from depparse.word_lists.tagsets import PENN_TAGS, UNIVERSAL_RELATIONS, UNIVERSAL_TAGS

# A name is rare up to this count, or in a large treebank up to this share of the words.
_RARE_COUNT, _RARE_SHARE = 3, 1 / 20_000
# A common name is at least so many times as frequent as the rare one.
_RATIO = 5
# A column follows a standard if this share of its values do.
_STANDARD_SHARE = 0.8
# From this share on, a name outside the standard is suspect however often it occurs.
_STRICT_SHARE = 0.98
# A longer name is no mere slip of the keys, and comparing it would be slow.
_LONGEST_NAME = 60


class _Column(NamedTuple):
    field: str
    kind: str
    standard: frozenset[str]
    #: Whether a name with one letter more, fewer or other is suspect. In a tagset it is usual.
    is_spelled_out: bool
    #: The part of a name that the standard fixes.
    base: Callable[[str], str] = str


_COLUMNS = (
    _Column("upos", "tag", UNIVERSAL_TAGS, is_spelled_out=True),
    _Column("xpos", "tag", PENN_TAGS, is_spelled_out=False),
    _Column("feats", "feature", frozenset(), is_spelled_out=True),
    _Column("deprel", "label", UNIVERSAL_RELATIONS, is_spelled_out=True, base=base_relation),
)


def find_rare_names(sentences: Sequence[Sentence]) -> Iterator[Finding]:
    """Yield a slip for each word that has a suspect name, with the nearest common one."""
    words = [word for sentence in sentences for word in sentence.words]
    for column in _COLUMNS:
        cell_of = attrgetter(column.field)
        cells = Counter(map(cell_of, words))
        del cells["_"]
        counts: Counter[str] = Counter()
        for cell, count in cells.items():
            for name in _names(column, cell):
                counts[name] += count
        causes = dict(_suspects(column, counts, max(_RARE_COUNT, _RARE_SHARE * len(words))))
        suspect = {cell for cell in cells if not causes.keys().isdisjoint(_names(column, cell))}
        if not suspect:
            continue
        for sentence in sentences:
            if suspect.isdisjoint(map(cell_of, sentence.words)):
                continue
            for number, word in enumerate(sentence, 1):
                for name in _names(column, cell_of(word)):
                    if name in causes:
                        yield Finding.of(column.kind, sentence.error(causes[name], number))


def _names(column: _Column, cell: str) -> list[str]:
    return cell.split("|") if column.field == "feats" else [cell]


def _suspects(column: _Column, counts: Counter[str], rare: float) -> Iterator[tuple[str, str]]:
    """Yield each suspect name with what to say of it."""
    in_standard = sum(n for name, n in counts.items() if column.base(name) in column.standard)
    follows_standard = in_standard >= _STANDARD_SHARE * counts.total()
    is_strict = column.is_spelled_out and in_standard >= _STRICT_SHARE * counts.total()
    common = _Neighbours({name: count for name, count in counts.most_common() if count >= _RATIO})
    for name, count in counts.items():
        is_foreign = follows_standard and column.base(name) not in column.standard
        if name in column.standard or (count > rare and not (is_foreign and is_strict)):
            continue
        meant = next(
            (
                other
                for other in common.near(name)
                if counts[other] >= _RATIO * count and _is_typing_error(column, name, other)
            ),
            None,
        )
        if is_foreign and meant is None:
            meant = _nearest(name, column.standard, counts)
        if meant is not None or is_foreign:
            cause = f"the {column.field.upper()} {name[:_LONGEST_NAME]!r} occurs {_times(count)}"
            if meant is None:
                yield name, f"{cause}, and is none of the standard ones"
            elif counts[meant]:
                yield name, f"{cause}; is it {meant!r}, which occurs {_times(counts[meant])}?"
            else:
                yield name, f"{cause}; is it {meant!r}?"


class _Neighbours:
    """Finds the names that equal a given one, but for case and at most one letter of each."""

    def __init__(self, counts: Mapping[str, int]) -> None:
        self._counts = counts
        self._by_key: dict[str, set[str]] = {}
        for name in counts:
            for key in _shortened(name):
                self._by_key.setdefault(key, set()).add(name)

    def near(self, name: str) -> list[str]:
        """Return them, commonest first."""
        found = {other for key in _shortened(name) for other in self._by_key.get(key, ())}
        return sorted(found, key=lambda other: (-self._counts[other], other))


def _shortened(name: str) -> set[str]:
    """A name in lower case, whole and without each one of its letters."""
    name = name[:_LONGEST_NAME].lower()
    return {name, *(name[:place] + name[place + 1 :] for place in range(len(name)))}


def _is_typing_error(column: _Column, typed: str, meant: str) -> bool:
    """Whether one of two neighbours is likely to be a mistyping of the other."""
    typed, meant = typed.lower(), meant.lower()
    if typed == meant:
        return True
    if sorted(typed) == sorted(meant):
        return len(meant) > 2 and typed.replace(":", "").replace("=", "").isalpha()
    if not column.is_spelled_out or len(meant) < 4:
        return False
    # True values and subtypes that are short often differ by a letter: Case=Abl and Case=All.
    separator = "=" if column.field == "feats" else ":"
    typed_stem, _, typed_value = typed.partition(separator)
    meant_stem, _, meant_value = meant.partition(separator)
    if typed_stem == meant_stem:
        if typed_value.upper() in UNIVERSAL_TAGS:  # ExtPos=PRON and ExtPos=PROPN
            return False
        return len(meant_value) > 3 and meant_value.isalpha() and typed_value.isalpha()
    return typed_stem not in column.standard and typed[-1].isalpha() == meant[-1].isalpha()


def _nearest(name: str, standard: frozenset[str], counts: Counter[str]) -> str | None:
    """The standard name that is most like this one. One with the same letters comes first."""
    typed = name[:_LONGEST_NAME].lower()
    by_lower = {each.lower(): each for each in standard}
    close = [each for each in by_lower if sorted(each) == sorted(typed)]
    close = close or get_close_matches(typed, list(by_lower), n=1)
    return max(sorted(by_lower[each] for each in close), key=counts.__getitem__, default=None)


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count:,} times")
