"""Text metrics: users' words made harmless, measured, and read for their direction."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from html import escape

# What would steer a terminal, reorder the text around it, or make XML ill-formed.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# Upper bounds in ems, for the usual sans-serif fonts.
_ADVANCES = {
    **dict.fromkeys("ijl.,'’‘| ", 0.3),
    **dict.fromkeys("frtI:;!()[]/\\-", 0.4),
    **dict.fromkeys("mwMW@%&æœÆŒ—…жмфшщыюЖМФШЩЫЮ", 1.02),
}


def visible(text: str) -> str:
    """Spell out control characters, as ``\\x1b``."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def markup(text: str) -> str:
    """Make text safe as the content or quoted attribute of an SVG or HTML element."""
    return escape(visible(text))


def right_to_left(words: Iterable[str]) -> bool:
    """Whether most of the words that have a direction are written from right to left."""
    votes: Counter[bool] = Counter()
    for word in words:
        for kind in map(unicodedata.bidirectional, word):
            if kind in ("L", "R", "AL"):
                votes[kind != "L"] += 1
                break
    return votes[True] > 0 and votes[True] >= votes[False]


def cells(text: str) -> int:
    """The number of terminal columns that text takes."""
    return sum(map(_cells, visible(text)))


def pad(text: str, width: int) -> str:
    """Make text visible, and fill it with spaces to `width` terminal columns."""
    return visible(text) + " " * (width - cells(text))


def pixels(text: str, size: float) -> int:
    """A generous width for text in a font of this size, as the viewer's fonts are unknown."""
    return int(size * sum(map(_ems, visible(text)))) + 1


@lru_cache(maxsize=4096)
def _cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf") or "\u1160" <= character <= "\u11ff":
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


@lru_cache(maxsize=4096)
def _ems(character: str) -> float:
    if not _cells(character):
        return 0.0
    if unicodedata.category(character) == "So":  # emoji
        return 1.35
    if _cells(character) == 2:
        return 1.05
    base = unicodedata.normalize("NFD", character)[0]
    if base in _ADVANCES:
        return _ADVANCES[base]
    if base < "\u0800" or "\u2010" <= base <= "\u201f":  # Latin to Arabic; dashes and quotes
        return 0.78 if base.isupper() else 0.59 if base.isascii() else 0.68
    return 1.15
