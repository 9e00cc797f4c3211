"""The table of tokens that the later stages share. A row for an edge stands around each passage."""

from depparse.models.tokenizer.kernels.codes import (
    BOUND,
    CUT,
    EDGE,
    LETTER,
    SHAPE,
    SPACE,
    UPPER,
    outline,
)
from depparse.models.tokenizer.kernels.lexicon import CASE, KIND_SHIFT
from depparse.models.tokenizer.kernels.tables import Array, lookup, mix, mix3
from depparse.support.deferred import Deferred, jitable

#: The columns. An edge's START equals its END.
(
    START,
    END,
    SPACED,  # 1 if whitespace follows
    RULE,  # 0 for one word, `AT_BOUNDS`, or the number of the rule that gives its words, from 1
    ODDS,  # of a sentence break after it
    WORD,  # the hash of its folded form
    OUTLINE,
    KIND,  # the outline, with the word's class and whether a capital is news
    FIRST,  # the classes of its first and last character
    LAST,
    KNOWN,  # its value in the lexicon
) = range(11)
COLUMNS = 11
AT_BOUNDS = -1


@jitable
def fill(tokens: Array, row: int, chars: Array, start: int, end: int, lexicon: Array) -> None:
    """Describe the token from `start` to `end`."""
    word = 0
    for at in range(start, end):
        word = mix(word, chars[at] & LETTER)
    known = lookup(lexicon, word)
    first = chars[start] & SHAPE
    shape = outline(chars, start, 1, end, 6)
    tokens[row, START], tokens[row, END] = start, end
    tokens[row, SPACED] = int(chars[end] & SHAPE == SPACE)
    tokens[row, RULE] = tokens[row, ODDS] = 0
    tokens[row, WORD], tokens[row, OUTLINE], tokens[row, KNOWN] = word, shape, known
    tokens[row, KIND] = mix3(shape, known & CASE if first == UPPER else 0, known >> KIND_SHIFT)
    tokens[row, FIRST], tokens[row, LAST] = first, chars[max(end - 1, start)] & SHAPE


@jitable
def neighbour(tokens: Array, row: int, step: int) -> int:
    """The next row in one direction, unless this one is an edge."""
    return row if tokens[row, FIRST] == SPACE else row + step


def _list_tokens(chars: Array, gaps: Array, lexicon: Array, tokens: Array) -> int:
    """Fill a row for each token and edge, and return their number."""
    rows = start = 0
    bound = False
    for at in range(len(chars)):
        space = chars[at] & SHAPE == SPACE
        if space or gaps[at] == CUT:
            if start < at:
                fill(tokens, rows, chars, start, at, lexicon)
                tokens[rows, RULE] = AT_BOUNDS if bound else 0
                rows += 1
            if chars[at] == EDGE:
                fill(tokens, rows, chars, at, at, lexicon)
                rows += 1
            start, bound = at + int(space), False
        elif gaps[at] == BOUND:
            bound = True
    return rows


list_tokens = Deferred(_list_tokens, allocates=False)
