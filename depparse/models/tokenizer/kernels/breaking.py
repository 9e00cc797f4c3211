"""The log-odds of a sentence break after each token.

A rough classifier sees only the two tokens at a gap. The few gaps that it cannot rule out go to a
classifier that sees more.
"""

from depparse.models.tokenizer.kernels.codes import (
    LOWER,
    SPACE,
    STOP,
)
from depparse.models.tokenizer.kernels.gaps import (
    QUOTING,
    UNCAPITALISED,
    VERB,
    fine_features,
    is_verb,
    rough_features,
)
from depparse.models.tokenizer.kernels.lexicon import (
    is_prefix,
)
from depparse.models.tokenizer.kernels.rows import (
    FIRST,
    LAST,
    ODDS,
    SPACED,
    WORD,
)
from depparse.models.tokenizer.kernels.tables import UNIT, Array, record, weigh
from depparse.models.tokenizer.scan import CERTAIN
from depparse.support.deferred import Deferred

_RULED_OUT = round(-4.5 * UNIT)
_NEVER = -30 * UNIT
_CERTAIN = round(CERTAIN * UNIT)
_QUOTE = ord('"')
_NO_OPENERS = tuple(map(ord, "!?,"))  # classes that start no sentence unless after a space


def _score_breaks(
    chars: Array,
    tokens: Array,
    lexicon: Array,
    rough: Array,
    fine: Array,
    rough_log: Array,
    fine_log: Array,
) -> None:
    """Fill the column ODDS. In training it holds the answers, and stays as it is."""
    learning = len(rough_log) > 1 or len(fine_log) > 1
    length = held = 0
    for row in range(1, len(tokens) - 1):
        length += 1
        held |= VERB * is_verb(tokens, row) | UNCAPITALISED * (tokens[row, FIRST] == LOWER)
        held ^= QUOTING * (tokens[row, FIRST] == _QUOTE)
        if tokens[row, FIRST] == SPACE:
            odds, length, held = _NEVER, 0, 0
        elif tokens[row + 1, FIRST] == SPACE:
            odds = _CERTAIN
        elif tokens[row, LAST] == STOP and is_prefix(
            lexicon, tokens[row, WORD], tokens[row, FIRST]
        ):
            odds = _NEVER
        else:
            clues = rough_features(chars, tokens, row)
            odds = weigh(rough, clues)
            if len(rough_log) > 1:
                record(rough_log, row, 0, clues)
            elif odds > _RULED_OUT:
                features = fine_features(chars, tokens, row, length, held, lexicon)
                odds = weigh(fine, features)
                if learning:
                    record(fine_log, row, 0, features)
        if not learning:
            attached = not tokens[row, SPACED] and tokens[row + 1, FIRST] in _NO_OPENERS
            tokens[row, ODDS] = _NEVER if attached else odds
        if tokens[row, ODDS] > 0:
            length = held = 0


score_breaks = Deferred(_score_breaks, allocates=False)
