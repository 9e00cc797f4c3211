"""Text as the kernels read it: one number for each character, and hashes of stretches of them.

A number holds the character's folded form above its class, which is one ASCII character.
"""

import unicodedata
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from depparse.models.tokenizer.characters import fold, shape
from depparse.models.tokenizer.kernels.tables import Array, mix
from depparse.support.deferred import jitable
from depparse.support.folding import fold_characters
from depparse.support.types import Ints

#: Masks for the two views of a character.
LETTER, SHAPE = 0x3FFFFF00, 0x7F
SPACE, UPPER, LOWER, DIGIT, MARK, STOP = map(ord, " Aa9m.")
FULL_STOP = STOP << 8
#: The space that stands before and after each passage. Nothing looks past one.
EDGE = SPACE << 8 | 0x80 | SPACE

# What is known of the gap before a character.
OPEN, CUT, BOUND, UNCUT = range(4)  # BOUND parts two words of one token

_SHAPES = {"々": "c", "〆": "c", "\u3007": "c", "、": ",", "،": ","}
_SHAPES |= dict.fromkeys("。｡؟।॥።\u06d4\u0589", "!")  # these end no abbreviation
_SCRIPTS = {"HANGUL": "g", "THAI": "t", "LAO": "t", "KHMER": "t", "MYANMAR": "t"}
_CLOSERS = sum(1 << (ord(sign) - 33) for sign in "\"')]*_")
_CODES = np.zeros(0x110000, np.int32)  # filled as characters are met


def _code(character: str) -> int:
    if character.isspace():
        return SPACE << 8 | SPACE
    if len(narrow := fold_characters(character)) == 1:
        character = narrow
    kind = _SHAPES.get(character) or shape(character)
    if kind == "x":
        kind = _SCRIPTS.get(unicodedata.name(character, "").partition(" ")[0], kind)
    letter = character if character in _SHAPES else fold(character)
    return ord(letter) << 8 | (ord(kind) or ord("*"))


def encode(texts: Sequence[str], variants: dict[int, int]) -> tuple[Ints, list[int]]:
    """The texts' numbers with an `EDGE` around each, and the places of the edges."""
    joined = " ".join(["", *texts, ""])
    if variants:
        joined = joined.translate(variants)
    points = np.frombuffer(joined.encode("utf-32-le"), np.int32)
    chars = _CODES.take(points)
    if np.count_nonzero(chars) < len(chars):
        for point in set(points[chars == 0].tolist()):
            _CODES[point] = _code(chr(point))
        chars = _CODES.take(points)
    edges = list(accumulate([len(text) + 1 for text in texts], initial=0))
    chars.put(edges, EDGE)
    return chars, edges


@jitable
def digest(chars: Array, start: int, end: int, view: int) -> int:
    """A hash of some characters in one view."""
    value = 0
    for at in range(start, end):
        value = mix(value, chars[at] & view)
    return value


@jitable
def outline(chars: Array, start: int, step: int, bound: int, most: int) -> int:
    """A hash of the first `most` classes met on a walk to `bound`, a repeated one counted once."""
    value = last = 0
    while start != bound and most > 0:
        kind = chars[start] & SHAPE
        if kind != last and kind != MARK:
            value, last, most = mix(value, kind), kind, most - 1
        start += step
    return value


@jitable
def is_letter(kind: int) -> bool:
    return kind == UPPER or LOWER <= kind <= 122


@jitable
def is_closer(kind: int) -> bool:
    """Whether a class may close a quotation, a bracket or emphasis: one of ``"')]*_``."""
    return 33 <= kind < 96 and (_CLOSERS >> (kind - 33)) & 1 == 1


@jitable
def is_dense(kind: int, dense: int) -> bool:
    """Whether a class of letters is in `dense`, which has a bit for each from ``a`` to ``z``."""
    return is_letter(kind) and (dense >> ((kind | 32) - LOWER)) & 1 == 1


@jitable
def same_run(left: int, right: int) -> bool:
    """Whether two classes, side by side, are in one run of letters or of digits."""
    if right == MARK:
        return True
    if left == MARK:
        return is_letter(right) and right != UPPER
    if left == UPPER and right == LOWER:
        return True
    return left == right and (left == DIGIT or is_letter(left))
