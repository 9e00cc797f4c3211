"""What a pattern may ask of one word, or of one edge's label."""

import math
import re
from collections.abc import Callable
from difflib import get_close_matches
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from depparse.errors import LimitError
from depparse.sentence import Word
from depparse.support.limits import MAX_REGEX_REPEATS, MAX_REGEX_SECONDS

WordTest = Callable[[Word], bool]

#: The CoNLL-U columns, under their own names and those that Semgrex has for them.
COLUMNS = {
    "id": "id", "form": "form", "lemma": "lemma", "upos": "upos", "xpos": "xpos", "feats": "feats",
    "head": "head", "deprel": "deprel", "deps": "deps", "misc": "misc",
    "idx": "id", "word": "form", "text": "form", "cpos": "upos", "pos": "xpos", "tag": "xpos",
    "morphofeatures": "feats",
}  # fmt: skip
_UNIVERSAL_TAGS = frozenset({
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN",
    "PUNCT", "SCONJ", "VERB",
})  # fmt: skip
_COUNT = re.compile(r"\{\s*(\d{1,30})[\d,\s]*\}")


class Value(NamedTuple):
    """A string to equal or a regular expression to match whole, and the test that does so."""

    text: str
    is_regex: bool
    accepts: Callable[[str], bool]


def literal(text: str) -> Value:
    """Make a value that matches exactly."""
    return Value(text, False, text.__eq__)


def expression(text: str, ignore_case: bool = False) -> Value:
    """Compile a regular expression. Raises `ValueError` with the cause and its place."""
    if not ignore_case and re.fullmatch(r"[\w:|]*", text):
        return Value(text, True, frozenset(text.split("|")).__contains__)
    if re.fullmatch(r"[\w:|]*", text, re.ASCII):
        choices = frozenset(text.lower().split("|"))
        return Value(text, True, lambda value: value.lower() in choices)
    if math.prod(max(int(count), 1) for count in _COUNT.findall(text)) > MAX_REGEX_REPEATS:
        raise ValueError(f"its counts multiply to over the limit of {MAX_REGEX_REPEATS:,}", 0)
    import regex  # unlike `re`, it can be stopped

    try:
        compiled = regex.compile(text, regex.IGNORECASE if ignore_case else 0)
    except regex.error as error:
        raise ValueError(error.msg, error.pos or 0) from None
    except (RecursionError, OverflowError, ValueError, KeyError):
        raise ValueError("it cannot be compiled", 0) from None

    @lru_cache(maxsize=1 << 15)
    def accepts(value: str) -> bool:
        try:
            return compiled.fullmatch(value, timeout=MAX_REGEX_SECONDS) is not None
        except TimeoutError:
            cause = f"/{text}/ ran past the limit of {MAX_REGEX_SECONDS} seconds on {value[:40]!r}"
            raise LimitError(f"{cause}; avoid a repeat inside a repeat") from None

    return Value(text, True, accepts)


def in_capitals_too(value: Value) -> Value:
    """Whoever writes ``upos:verb`` means VERB, and should not be told that there is none."""
    if value.is_regex or value.text.isupper() or value.text.upper() not in _UNIVERSAL_TAGS:
        return value
    return value._replace(accepts={value.text, value.text.upper()}.__contains__)


def column_test(name: str, value: Value) -> WordTest:
    """Test a whole column."""
    column, accepts = COLUMNS[name], value.accepts
    get = attrgetter(column)
    if column in ("id", "head"):
        return lambda word: accepts("_" if get(word) is None else str(get(word)))
    if names_universal_tags(name, value):
        return lambda word: accepts(word.upos) or accepts(word.xpos)
    return lambda word: accepts(get(word))


def names_universal_tags(name: str, value: Value) -> bool:
    """Semgrex's `pos` is XPOS, but whoever writes ``pos:NOUN`` means UPOS."""
    return name in ("pos", "tag") and _UNIVERSAL_TAGS.issuperset(value.text.split("|"))


def feature_test(column: str, name: str, value: Value) -> WordTest:
    """Test one ``Name=Value`` of FEATS or MISC. Of ``Int,Rel``, the whole or one part may match."""

    @lru_cache(maxsize=1 << 12)
    def holds(features: str) -> bool:
        for feature in features.split("|"):
            key, _, values = feature.partition("=")
            if key == name:
                return value.accepts(values) or any(map(value.accepts, values.split(",")))
        return False

    get = attrgetter(column)
    return lambda word: holds(get(word))


def unknown_attribute(name: str) -> str:
    """Say what might have been meant."""
    if close := get_close_matches(name, COLUMNS, 1, 0.75):
        return f"no attribute {name!r}; did you mean {close[0]!r}?"
    return (
        f"no attribute {name!r}; there are {', '.join(list(COLUMNS)[:10])}, "
        "and features, which start with a capital, such as Tense"
    )
