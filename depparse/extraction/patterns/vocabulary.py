"""The labels, tags and features that a pattern names, against those that the input has."""

from collections.abc import Collection, Iterator, Sequence, Set
from difflib import get_close_matches
from typing import NamedTuple
from unicodedata import normalize

from depparse.extraction.patterns.attributes import getter
from depparse.extraction.patterns.graph import enhanced_graph
from depparse.sentence import Sentence


class Term(NamedTuple):
    """A name from a closed set. Its `kind` says which set, in the words of a warning."""

    kind: str
    name: str


EDGE_LABEL = "label"
#: The kind of the values in each column that holds one name, and of the keys in the others.
VALUES = {"upos": "UPOS tag", "xpos": "XPOS tag", "deprel": "DEPREL", "ner": "entity type"}
KEYS = {"feats": "feature", "misc": "MISC entry"}
FEATURE_VALUE = "feature value"


def terms_in(
    sentences: Sequence[Sentence], named: Collection[Term], enhanced: bool
) -> Iterator[Term]:
    """Yield the terms of some sentences that are of the same kinds as those `named`."""
    kinds = {term.kind for term in named}
    words = [word for sentence in sentences for word in sentence.words]
    if EDGE_LABEL in kinds and enhanced:
        wanted = {term.name for term in named if term.kind == EDGE_LABEL}
        yield from (Term(EDGE_LABEL, label) for label in _enhanced_labels(sentences, wanted))
    elif EDGE_LABEL in kinds:
        yield from (Term(EDGE_LABEL, label) for label in {w.deprel for w in words if w.head})
    for column, kind in VALUES.items():
        if kind in kinds:
            yield from (Term(kind, name) for name in set(map(getter(column), words)))
    for column, kind in KEYS.items():
        if kind not in kinds:
            continue
        for entry in {entry for word in words for entry in getattr(word, column).split("|")}:
            key, _, values = entry.partition("=")
            if key != "_":
                yield Term(kind, key)
            if column == "feats" and values:
                for value in (values, *values.split(",")):
                    yield Term(FEATURE_VALUE, f"{key}={value}")


def _enhanced_labels(sentences: Sequence[Sentence], wanted: Set[str]) -> set[str]:
    """A graph takes time to build, so stop as soon as all the `wanted` labels have been seen."""
    labels: set[str] = set()
    for sentence in sentences:
        labels.update(enhanced_graph(sentence).labels)
        if wanted <= labels:
            break
    return labels


def absences(named: Collection[Term], seen: Set[Term]) -> Iterator[str]:
    """Yield a warning for each term of a pattern that the input never has."""
    composed = {Term(kind, normalize("NFC", name)) for kind, name in seen}
    for kind, name in named:
        if Term(kind, normalize("NFC", name)) in composed:
            continue
        if kind == FEATURE_VALUE and Term(KEYS["feats"], name.partition("=")[0]) not in seen:
            continue  # the feature has its own warning
        others = {term.name.lower(): term.name for term in sorted(seen) if term.kind == kind}
        nearest = get_close_matches(name.lower(), others, 1, 0.6)
        if (kind, name) == (EDGE_LABEL, "root"):
            advice = " on an edge between words; the root is {$}"
        else:
            advice = f"; the nearest is {others[nearest[0]]!r}" if nearest else ""
        yield f"the input never has the {kind} {name!r}{advice}"
