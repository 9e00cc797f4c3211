"""The values in a pattern: plain strings, the wildcard, and regular expressions as Java reads them.

An accent matches whether it is composed or a character of its own, in the pattern or in the input.
"""

import math
import re
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any, NamedTuple
from unicodedata import normalize

from depparse.errors import LimitError
from depparse.support.limits import MAX_REGEX_REPEATS, MAX_REGEX_SECONDS

_composed = partial(normalize, "NFC")

_COUNT = re.compile(r"\{\s*(\d{1,30})[\d,\s]*\}")
_ASKS_FOR_MARKS = re.compile(r"\\[pP]\{?M|\\u03[0-6]")
#: Every escape, so that an escaped backslash is never taken for the start of another.
_ESCAPE = re.compile(
    r"""\\Q(?P<quoted>.*?)(?:\\E|\Z)
    | \\x\{(?P<code>[0-9a-fA-F]{1,6})\}
    | \\k<(?P<group>\w+)>
    | (?P<punctuation>\\[pP])\{Punct\}
    | (?P<unsupported>\\[pP]\{java\w+\} | \\[cevHV] | \\0[0-7]{3} | \\u[dD][89abAB]\w\w
        | \(\?[a-z]*[Ud][a-z]*[:)])
    | \\.""",
    re.VERBOSE | re.DOTALL,
)
#: A class that holds another or an intersection: ``[a-c[x-z]]``, ``[a-z&&[^aeiou]]``.
_CLASS_OPERATION = re.compile(r"(?<!\\)\[(?:\\.|[^\\\[\]&]|&(?!&))*+(?:&&|\[(?!:))")
#: Where the `regex` package reads those, it takes these for operations too. Java does not.
_OTHER_OPERATION = re.compile(r"(?<!\\)(?:\|\||~~|--)")


class Value(NamedTuple):
    """A value as it is written, and the test of a whole string against it."""

    text: str
    is_literal: bool
    accepts: Callable[[str], bool]


WILDCARD = Value("__", False, lambda value: True)


def literal(text: str) -> Value:
    """Make a value that matches exactly."""
    return Value(text, True, text.__eq__ if text.isascii() else _one_of([text]))


def _one_of(choices: Collection[str]) -> Callable[[str], bool]:
    composed = frozenset(map(_composed, choices))
    if all(choice.isascii() for choice in choices):
        return composed.__contains__
    return lambda value: _composed(value) in composed


def expression(text: str, ignore_case: bool = False) -> Value:
    """Compile a regular expression. Raises `ValueError` with the cause and its place."""
    if not ignore_case and re.fullmatch(r"[\w:|]*", text):
        return Value(text, False, _one_of(text.split("|")))
    if re.fullmatch(r"[\w:|]*", text, re.ASCII):
        choices = frozenset(text.lower().split("|"))
        return Value(text, False, lambda value: value.lower() in choices)
    # Whoever searches for combining marks needs the input as it is written.
    spelled = str if _ASKS_FOR_MARKS.search(text) else _composed
    source = spelled(_ESCAPE.sub(_from_java, text))
    try:
        compiled = _compile(source, ignore_case)
    except ValueError as error:
        cause, place = error.args
        raise ValueError(cause, place if source == text else 0) from None

    @lru_cache(maxsize=1 << 15)
    def accepts(value: str) -> bool:
        try:
            return compiled.fullmatch(spelled(value), timeout=MAX_REGEX_SECONDS) is not None
        except TimeoutError:
            cause = f"/{text}/ ran past the limit of {MAX_REGEX_SECONDS} seconds on {value[:40]!r}"
            raise LimitError(f"{cause}; avoid a repeat inside a repeat") from None

    return Value(text, False, accepts)


def _from_java(escape: re.Match[str]) -> str:
    """Spell one of Java's escapes as the `regex` package does."""
    match escape.lastgroup:
        case "quoted":
            return re.escape(escape["quoted"])
        case "code":
            return rf"\U{int(escape['code'], 16):08x}"
        case "group":
            return f"(?P={escape['group']})"
        case "punctuation":  # with symbols such as $ and +
            return escape["punctuation"] + "{posix_punct}"
        case "unsupported":
            raise ValueError(f"Java's {escape[0]} is not supported", escape.start())
    return escape[0]


def _compile(source: str, ignore_case: bool) -> Any:
    import regex  # unlike `re`, it can be stopped

    if math.prod(max(int(count), 1) for count in _COUNT.findall(source)) > MAX_REGEX_REPEATS:
        raise ValueError(f"its counts multiply to over the limit of {MAX_REGEX_REPEATS:,}", 0)
    flags = regex.IGNORECASE if ignore_case else 0
    nested = None
    try:
        if _CLASS_OPERATION.search(source):
            with suppress(regex.error):  # in a class such as [[(], the bracket is a plain one
                nested = regex.compile(source, flags | regex.VERSION1)
        if nested is None:
            return regex.compile(source, flags)
    except regex.error as error:
        raise ValueError(error.msg, error.pos or 0) from None
    except (RecursionError, OverflowError, ValueError, KeyError):
        raise ValueError("it cannot be compiled", 0) from None
    if other := _OTHER_OPERATION.search(source):
        cause = f"{other[0]!r} is not supported beside a class within a class; escape both marks"
        raise ValueError(cause, other.start())
    return nested
