"""The log-odds of a sentence break after each token.

A rough classifier sees only the two tokens at a gap. The few gaps that it cannot rule out go to a
classifier that sees more.
"""

from depparse.models.tokenizer.kernels.codes import (
    DIGIT,
    FULL_STOP,
    LETTER,
    LOWER,
    SPACE,
    STOP,
    UPPER,
    digest,
    is_closer,
    is_letter,
)
from depparse.models.tokenizer.kernels.lexicon import (
    CASE,
    KIND_SHIFT,
    LAST_VERBAL_TAG,
    is_prefix,
    tag_of,
)
from depparse.models.tokenizer.kernels.rows import (
    END,
    FIRST,
    KIND,
    KNOWN,
    LAST,
    ODDS,
    OUTLINE,
    SPACED,
    START,
    WORD,
    neighbour,
)
from depparse.models.tokenizer.kernels.tables import UNIT, Array, lookup, mix, mix3, record, weigh
from depparse.models.tokenizer.scan import CERTAIN
from depparse.support.deferred import Deferred, jitable

_RULED_OUT = round(-4.5 * UNIT)
_NEVER = -30 * UNIT
_CERTAIN = round(CERTAIN * UNIT)
_REACH = 12  # tokens in which a bracket's partner is sought
_OPENING, _CLOSING, _QUOTE = map(ord, '()"')
_NO_OPENERS = tuple(map(ord, "!?,"))  # classes that start no sentence unless after a space
# Bits for what a sentence holds so far: a verb, a word with no capital, an unclosed quotation.
_VERB, _UNCAPITALISED, _QUOTING = 1, 2, 4


@jitable
def _is_word(kind: int) -> bool:
    return kind == DIGIT or is_letter(kind)


@jitable
def _tagged(tokens: Array, row: int) -> int:
    """A token's usual part of speech, and the class of its first character."""
    first: int = tokens[row, FIRST]
    return tag_of(tokens[row, KNOWN]) << 7 | first


@jitable
def _is_verb(tokens: Array, row: int) -> bool:
    return 0 < tag_of(tokens[row, KNOWN]) <= LAST_VERBAL_TAG


@jitable
def _clause_ahead(tokens: Array, row: int) -> int:
    """How many words stand before the next sign or edge, which that is, and if one is a verb."""
    words = verb = 0
    while words < _REACH and _is_word(tokens[row + words, FIRST]):
        verb |= int(_is_verb(tokens, row + words))
        words += 1
    return mix3(min(words, 4), verb, tokens[row + words, FIRST] if words < _REACH else 0)


@jitable
def _capitals(tokens: Array, row: int, step: int) -> int:
    """How many words in a row have a capital, up to four, and the class that ends them."""
    count = 0
    while count < 4 and tokens[row, FIRST] == UPPER:
        count, row = count + 1, row + step
    return mix(count, tokens[row, FIRST])


@jitable
def _rough_features(chars: Array, tokens: Array, left: int) -> tuple[int, ...]:
    right = left + 1
    return (
        mix(chars[tokens[left, END] - 1] & LETTER, tokens[right, FIRST]),
        mix(tokens[right, WORD], tokens[right, FIRST]),
        tokens[right, KIND],
        tokens[left, WORD],
        tokens[left, KIND],
        mix(tokens[left, LAST], tokens[left, SPACED]),
        mix3(tokens[left, LAST], tokens[left, SPACED], tokens[right, FIRST]),
        mix(_tagged(tokens, left), _tagged(tokens, right)),
    )


@jitable
def _meets(tokens: Array, row: int, step: int, wanted: int, other: int) -> int:
    """1 if a walk from `row` soon meets the bracket `wanted`, and not `other` before it."""
    for _ in range(_REACH):
        if tokens[row, FIRST] == wanted or tokens[row, FIRST] == other:
            break
        row = neighbour(tokens, row, step)
    return int(tokens[row, FIRST] == wanted)


@jitable
def _listed_ahead(tokens: Array, row: int) -> tuple[int, int]:
    """The class of the first listed word in the next few, such as "asked", and what is round it."""
    for distance in range(5):
        if not _is_word(tokens[row, FIRST]):
            break
        kind = tokens[row, KNOWN] >> KIND_SHIFT
        if kind and tokens[row, LAST] != STOP:
            return kind, mix3(kind, min(distance, 3), tokens[row + 1, FIRST])
        row += 1
    return 0, 0


@jitable
def _fine_features(
    chars: Array, tokens: Array, left: int, length: int, held: int, lexicon: Array
) -> tuple[int, ...]:
    """`length` is the number of tokens since the last break, and `held` has their bits."""
    right, first, verb = left + 1, left + 1 - length, held & _VERB
    second, next_ = left - 1, right + 1
    third, last = neighbour(tokens, second, -1), neighbour(tokens, next_, 1)
    # The sign inside any closing quotes, brackets and emphasis, and the word inside opening ones.
    core, head = left, right
    while left - core < 3 and is_closer(tokens[core, FIRST]) and not tokens[core - 1, SPACED]:
        core -= 1
    while head - right < 3 and not (_is_word(tokens[head, FIRST]) or tokens[head, SPACED]):
        head += 1
    word, next_word = tokens[left, WORD], tokens[right, WORD]
    form = mix(next_word, tokens[right, FIRST])
    before = mix(tokens[left, OUTLINE], tokens[left, SPACED])
    after, after_outline = tokens[right, KIND], tokens[right, OUTLINE]
    lead = mix3(tokens[second, KIND], tokens[second, SPACED], before)
    trail = mix3(after, tokens[right, SPACED], tokens[next_, KIND])
    broad = mix3(tokens[left, LAST], tokens[left, SPACED], tokens[right, FIRST])
    sign = mix3(tokens[core, LAST], int(_is_word(tokens[core, FIRST])), tokens[left, SPACED])
    closed = mix(sign, tokens[left, LAST] if core < left else 0)
    start = tokens[head, FIRST]
    opening = mix(start, tokens[head, KNOWN] & CASE if start == UPPER else 0)
    # An abbreviation, be its full stop a token or not.
    short = core - int(tokens[core, FIRST] == STOP and not tokens[core - 1, SPACED])
    listed = tokens[core, KNOWN]
    if short < core:
        listed = lookup(lexicon, mix(tokens[short, WORD], FULL_STOP))
    listed = mix(listed >> KIND_SHIFT, sign)
    size = mix3(min(tokens[short, END] - tokens[short, START], 5), tokens[short, OUTLINE], sign)
    ahead, around = _listed_ahead(tokens, right)
    inside = _meets(tokens, left, -1, _OPENING, _CLOSING)
    inside += 2 * _meets(tokens, right, 1, _CLOSING, _OPENING)
    length = length if length < 4 else 4 + int(length > 6) + int(length > 12) + int(length > 24)
    tags = mix(_tagged(tokens, left), _tagged(tokens, right))
    tags_before = mix(_tagged(tokens, second), _tagged(tokens, left))
    tags_after = mix(_tagged(tokens, right), _tagged(tokens, next_))
    clause = _clause_ahead(tokens, head)
    end = tokens[left, END]
    ending = digest(chars, max(end - 2, tokens[left, START]), end, LETTER)
    behind, beyond = _capitals(tokens, left, -1), _capitals(tokens, right, 1)
    return (
        form,
        next_word,
        after,
        word,
        tokens[left, OUTLINE],
        mix(tokens[left, LAST], tokens[left, SPACED]),
        mix(before, after),
        broad,
        mix(word, after_outline),
        mix(before, next_word),
        mix(word, form),
        mix(tokens[second, WORD], word),
        mix(next_word, tokens[next_, WORD]),
        lead,
        trail,
        mix(lead, after),
        mix(before, trail),
        mix(lead, trail),
        mix(tokens[second, WORD], broad),
        mix(tokens[next_, WORD], broad),
        mix(tokens[third, OUTLINE], lead),
        mix(trail, tokens[last, OUTLINE]),
        mix(ending, after_outline),
        mix(ending, tokens[left, SPACED]),
        mix(tokens[left, KIND], after),
        mix(form, tokens[next_, OUTLINE]),
        mix(sign, opening),
        mix3(closed, tokens[right, FIRST], opening),
        size,
        mix(size, opening),
        listed,
        mix(listed, opening),
        mix(ahead, closed),
        mix(around, closed),
        mix3(ahead, closed, form),
        mix(inside, sign),
        mix(length, sign),
        tags,
        tags_before,
        tags_after,
        mix(tags, _tagged(tokens, second)),
        mix(tags, _tagged(tokens, next_)),
        mix(tags_after, _tagged(tokens, last)),
        mix(tags_after, sign),
        mix3(verb, sign, opening),
        mix3(verb, length, _tagged(tokens, left)),
        mix(clause, sign),
        mix3(clause, verb, opening),
        mix3(length, size, int(start == UPPER)),
        mix(chars[end - 1] & LETTER, tokens[right, FIRST]),
        digest(chars, max(end - 3, tokens[left, START]), end, LETTER),
        mix(chars[end - 1] & LETTER, _tagged(tokens, left)),
        mix(chars[end - 1] & LETTER, _tagged(tokens, right)),
        mix3(tokens[first, WORD], sign, start),
        mix3(tokens[first, WORD], length, start),
        mix3(tokens[first, OUTLINE], broad, verb),
        mix(int(tokens[first, WORD] == next_word), after_outline),
        mix3(held, length, broad),
        mix3(held & _QUOTING, broad, tokens[right, SPACED]),
        mix3(behind, beyond, sign),
        mix3(beyond, held, sign),
    )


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
        held |= _VERB * _is_verb(tokens, row) | _UNCAPITALISED * (tokens[row, FIRST] == LOWER)
        held ^= _QUOTING * (tokens[row, FIRST] == _QUOTE)
        if tokens[row, FIRST] == SPACE:
            odds, length, held = _NEVER, 0, 0
        elif tokens[row + 1, FIRST] == SPACE:
            odds = _CERTAIN
        elif tokens[row, LAST] == STOP and is_prefix(
            lexicon, tokens[row, WORD], tokens[row, FIRST]
        ):
            odds = _NEVER
        else:
            clues = _rough_features(chars, tokens, row)
            odds = weigh(rough, clues)
            if len(rough_log) > 1:
                record(rough_log, row, 0, clues)
            elif odds > _RULED_OUT:
                features = _fine_features(chars, tokens, row, length, held, lexicon)
                odds = weigh(fine, features)
                if learning:
                    record(fine_log, row, 0, features)
        if not learning:
            attached = not tokens[row, SPACED] and tokens[row + 1, FIRST] in _NO_OPENERS
            tokens[row, ODDS] = _NEVER if attached else odds
        if tokens[row, ODDS] > 0:
            length = held = 0


score_breaks = Deferred(_score_breaks, allocates=False)
