"""The features of a gap between two tokens, by which `breaking` scores it."""

from typing import NamedTuple

from depparse.models.tokenizer.kernels.codes import (
    DIGIT,
    FULL_STOP,
    LETTER,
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
    tag_of,
)
from depparse.models.tokenizer.kernels.rows import (
    END,
    FIRST,
    KIND,
    KNOWN,
    LAST,
    OUTLINE,
    SPACED,
    START,
    WORD,
    neighbour,
)
from depparse.models.tokenizer.kernels.tables import Array, lookup, mix, mix3
from depparse.support.deferred import jitable

_REACH = 12  # tokens in which a bracket's partner is sought
_OPENING, _CLOSING = map(ord, "()")
# Bits for what a sentence holds so far: a verb, a word with no capital, an unclosed quotation.
VERB, UNCAPITALISED, QUOTING = 1, 2, 4


class FineFeatures(NamedTuple):
    """The hashes that describe a gap, each named for the chief things that go into it.

    A stored weight is keyed by its feature's place here. So new features go last, and any other
    change needs a new version of the tokenizer.
    """

    next_form: int
    next_word: int
    next_kind: int
    word: int
    outline: int
    last_class: int
    outline_and_next_kind: int
    classes: int
    word_and_next_outline: int
    outline_and_next_word: int
    word_and_next_form: int
    two_words_before: int
    two_words_after: int
    lead: int
    trail: int
    lead_and_next_kind: int
    outline_and_trail: int
    lead_and_trail: int
    second_word_before: int
    second_word_after: int
    three_shapes_before: int
    three_shapes_after: int
    ending_and_next_outline: int
    ending_and_space: int
    kinds: int
    next_form_and_outline_beyond: int
    sign_and_opening: int
    closer_and_opening: int
    size: int
    size_and_opening: int
    abbreviation: int
    abbreviation_and_opening: int
    listed_ahead: int
    around_listed_ahead: int
    listed_ahead_and_next_form: int
    brackets: int
    length_and_sign: int
    tags_at_gap: int
    tags_before: int
    tags_after: int
    tags_at_gap_and_before: int
    tags_at_gap_and_after: int
    three_tags_after: int
    tags_after_and_sign: int
    verb_and_opening: int
    verb_and_length: int
    clause_and_sign: int
    clause_and_verb: int
    length_and_size: int
    last_letter_and_next_class: int
    long_ending: int
    last_letter_and_tag: int
    last_letter_and_next_tag: int
    first_word_and_sign: int
    first_word_and_length: int
    first_outline: int
    first_word_repeats: int
    held_and_length: int
    open_quotation: int
    capitals_around: int
    capitals_ahead: int


@jitable
def _is_word(kind: int) -> bool:
    return kind == DIGIT or is_letter(kind)


@jitable
def _tagged(tokens: Array, row: int) -> int:
    """A token's usual part of speech, and the class of its first character."""
    first: int = tokens[row, FIRST]
    return tag_of(tokens[row, KNOWN]) << 7 | first


@jitable
def is_verb(tokens: Array, row: int) -> bool:
    return 0 < tag_of(tokens[row, KNOWN]) <= LAST_VERBAL_TAG


@jitable
def _clause_ahead(tokens: Array, row: int) -> int:
    """How many words stand before the next sign or edge, which that is, and if one is a verb."""
    words = verb = 0
    while words < _REACH and _is_word(tokens[row + words, FIRST]):
        verb |= int(is_verb(tokens, row + words))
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
def rough_features(chars: Array, tokens: Array, left: int) -> tuple[int, ...]:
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
def fine_features(
    chars: Array, tokens: Array, left: int, length: int, held: int, lexicon: Array
) -> FineFeatures:
    """`length` is the number of tokens since the last break, and `held` has their bits."""
    right, first, verb = left + 1, left + 1 - length, held & VERB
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
    return FineFeatures(
        next_form=form,
        next_word=next_word,
        next_kind=after,
        word=word,
        outline=tokens[left, OUTLINE],
        last_class=mix(tokens[left, LAST], tokens[left, SPACED]),
        outline_and_next_kind=mix(before, after),
        classes=broad,
        word_and_next_outline=mix(word, after_outline),
        outline_and_next_word=mix(before, next_word),
        word_and_next_form=mix(word, form),
        two_words_before=mix(tokens[second, WORD], word),
        two_words_after=mix(next_word, tokens[next_, WORD]),
        lead=lead,
        trail=trail,
        lead_and_next_kind=mix(lead, after),
        outline_and_trail=mix(before, trail),
        lead_and_trail=mix(lead, trail),
        second_word_before=mix(tokens[second, WORD], broad),
        second_word_after=mix(tokens[next_, WORD], broad),
        three_shapes_before=mix(tokens[third, OUTLINE], lead),
        three_shapes_after=mix(trail, tokens[last, OUTLINE]),
        ending_and_next_outline=mix(ending, after_outline),
        ending_and_space=mix(ending, tokens[left, SPACED]),
        kinds=mix(tokens[left, KIND], after),
        next_form_and_outline_beyond=mix(form, tokens[next_, OUTLINE]),
        sign_and_opening=mix(sign, opening),
        closer_and_opening=mix3(closed, tokens[right, FIRST], opening),
        size=size,
        size_and_opening=mix(size, opening),
        abbreviation=listed,
        abbreviation_and_opening=mix(listed, opening),
        listed_ahead=mix(ahead, closed),
        around_listed_ahead=mix(around, closed),
        listed_ahead_and_next_form=mix3(ahead, closed, form),
        brackets=mix(inside, sign),
        length_and_sign=mix(length, sign),
        tags_at_gap=tags,
        tags_before=tags_before,
        tags_after=tags_after,
        tags_at_gap_and_before=mix(tags, _tagged(tokens, second)),
        tags_at_gap_and_after=mix(tags, _tagged(tokens, next_)),
        three_tags_after=mix(tags_after, _tagged(tokens, last)),
        tags_after_and_sign=mix(tags_after, sign),
        verb_and_opening=mix3(verb, sign, opening),
        verb_and_length=mix3(verb, length, _tagged(tokens, left)),
        clause_and_sign=mix(clause, sign),
        clause_and_verb=mix3(clause, verb, opening),
        length_and_size=mix3(length, size, int(start == UPPER)),
        last_letter_and_next_class=mix(chars[end - 1] & LETTER, tokens[right, FIRST]),
        long_ending=digest(chars, max(end - 3, tokens[left, START]), end, LETTER),
        last_letter_and_tag=mix(chars[end - 1] & LETTER, _tagged(tokens, left)),
        last_letter_and_next_tag=mix(chars[end - 1] & LETTER, _tagged(tokens, right)),
        first_word_and_sign=mix3(tokens[first, WORD], sign, start),
        first_word_and_length=mix3(tokens[first, WORD], length, start),
        first_outline=mix3(tokens[first, OUTLINE], broad, verb),
        first_word_repeats=mix(int(tokens[first, WORD] == next_word), after_outline),
        held_and_length=mix3(held, length, broad),
        open_quotation=mix3(held & QUOTING, broad, tokens[right, SPACED]),
        capitals_around=mix3(behind, beyond, sign),
        capitals_ahead=mix3(beyond, held, sign),
    )
