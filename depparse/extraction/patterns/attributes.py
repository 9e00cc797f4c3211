"""What a pattern may ask of one word, or of one edge's label."""

from collections.abc import Callable
from difflib import get_close_matches
from functools import lru_cache
from operator import attrgetter
from typing import Any

from depparse.entities import entity_type
from depparse.extraction.patterns.values import WILDCARD, Value
from depparse.sentence import Word

WordTest = Callable[[Word], bool]

#: The CoNLL-U columns, under their own names and those that Semgrex has for them. `ner` is the
#: type of a word's entity.
COLUMNS = {
    "id": "id", "form": "form", "lemma": "lemma", "upos": "upos", "xpos": "xpos", "feats": "feats",
    "head": "head", "deprel": "deprel", "deps": "deps", "misc": "misc",
    "idx": "id", "word": "form", "text": "form", "cpos": "upos", "pos": "xpos", "tag": "xpos",
    "morphofeatures": "feats", "ner": "ner",
}  # fmt: skip
_UNIVERSAL_TAGS = frozenset({
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN",
    "PUNCT", "SCONJ", "VERB",
})  # fmt: skip


def in_capitals_too(value: Value) -> Value:
    """Whoever writes ``upos:verb`` means VERB, and should not be told that there is none."""
    capitals = value.text.upper()
    if not value.is_literal or value.text == capitals or capitals not in _UNIVERSAL_TAGS:
        return value
    return Value(value.text, False, {value.text, capitals}.__contains__)


def getter(column: str) -> Callable[[Word], Any]:
    """Return the function that reads a column from a word."""
    return entity_type if column == "ner" else attrgetter(column)


def column_test(name: str, value: Value) -> WordTest:
    """Test a whole column."""
    column, accepts = COLUMNS[name], value.accepts
    get = getter(column)
    if value is WILDCARD and column != "form":
        unset = ("O",) if column == "ner" else ("_", None)
        return lambda word: get(word) not in unset
    if column in ("id", "head"):
        return lambda word: accepts("_" if get(word) is None else str(get(word)))
    if names_universal_tags(name, value):
        return lambda word: accepts(word.upos) or accepts(word.xpos)
    return lambda word: accepts(get(word))


def names_universal_tags(name: str, value: Value) -> bool:
    """Semgrex's `pos` is XPOS, but whoever writes ``pos:NOUN`` means UPOS."""
    return name in ("pos", "tag") and _UNIVERSAL_TAGS.issuperset(value.text.split("|"))


def feature_test(column: str, key: Value, value: Value) -> WordTest:
    """Test one ``Name=Value`` of FEATS or MISC. Of ``Int,Rel``, the whole or one part may match."""

    @lru_cache(maxsize=1 << 12)
    def holds(features: str) -> bool:
        for feature in features.split("|"):
            name, _, values = feature.partition("=")
            is_wanted = feature != "_" and key.accepts(name)
            if is_wanted and any(map(value.accepts, (values, *values.split(",")))):
                return True
        return False

    get = attrgetter(column)
    return lambda word: holds(get(word))


def unknown_attribute(name: str) -> str:
    """Say what might have been meant."""
    if close := get_close_matches(name, COLUMNS, 1, 0.75):
        return f"no attribute {name!r}; did you mean {close[0]!r}?"
    return (
        f"no attribute {name!r}; there are {', '.join(list(COLUMNS)[:10])}, ner, "
        "and features, which start with a capital, such as Tense"
    )
