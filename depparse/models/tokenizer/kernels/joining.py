"""Words with spaces in them, such as French "500 000" and most Vietnamese nouns."""

from depparse.models.tokenizer.kernels.codes import DIGIT, SHAPE, SPACE, digest
from depparse.models.tokenizer.kernels.rows import (
    END,
    FIRST,
    LAST,
    OUTLINE,
    RULE,
    SPACED,
    START,
    WORD,
    neighbour,
)
from depparse.models.tokenizer.kernels.tables import Array, lookup, mix, mix3, record, weigh
from depparse.support.deferred import Deferred, jitable


@jitable
def pair_key(tokens: Array, row: int) -> int:
    """The kind of a token and the one before it. Only some kinds are worth a decision."""
    digits = tokens[row, END] - tokens[row, START] if tokens[row, LAST] == DIGIT else 0
    return mix3(tokens[row - 1, OUTLINE], tokens[row, OUTLINE], digits)


@jitable
def _features(chars: Array, tokens: Array, right: int, continued: int) -> tuple[int, ...]:
    left = right - 1
    far, beyond = neighbour(tokens, left, -1), neighbour(tokens, right, 1)
    start, next_start = tokens[left, START], tokens[right, START]
    shape = digest(chars, start, min(start + 5, tokens[left, END]), SHAPE)
    next_shape = digest(chars, next_start, min(next_start + 5, tokens[right, END]), SHAPE)
    outlines = mix(tokens[left, OUTLINE], tokens[right, OUTLINE])
    return (
        tokens[left, WORD],
        tokens[right, WORD],
        mix(tokens[left, WORD], tokens[right, WORD]),
        mix(tokens[far, WORD], tokens[left, WORD]),
        mix(tokens[right, WORD], tokens[beyond, WORD]),
        mix(shape, next_shape),
        mix(tokens[left, OUTLINE], next_shape),
        mix3(tokens[far, OUTLINE], outlines, tokens[beyond, OUTLINE]),
        mix(continued, outlines),
    )


def _join(
    chars: Array, tokens: Array, pairs: Array, weights: Array, joined: Array, log: Array
) -> None:
    """Set `joined` for the tokens that belong to the one before. In training it is given."""
    for row in range(2, len(tokens) - 1):
        if tokens[row - 1, FIRST] == SPACE or tokens[row, FIRST] == SPACE:
            continue
        plain = tokens[row - 1, SPACED] and not (tokens[row - 1, RULE] or tokens[row, RULE])
        if plain and lookup(pairs, pair_key(tokens, row)):
            features = _features(chars, tokens, row, joined[row - 1])
            if len(log) > 1:
                record(log, row, 0, features)
            else:
                joined[row] = int(weigh(weights, features) > 0)


join = Deferred(_join, allocates=False)
