"""Multiword tokens: French "du" is "de le", and Spanish "haciéndolo" is "haciendo lo".

A rule rewrites a whole form or an ending. A classifier says whether it holds for a token, since
some are one word or two according to their stem or their neighbours (French "des", English "its").
"""

from itertools import accumulate
from typing import NamedTuple

from depparse.models.tokenizer.characters import fold
from depparse.models.tokenizer.kernels.codes import LETTER, digest
from depparse.models.tokenizer.kernels.lexicon import KIND_SHIFT, tag_of
from depparse.models.tokenizer.kernels.rows import END, KNOWN, OUTLINE, RULE, START, WORD, neighbour
from depparse.models.tokenizer.kernels.tables import Array, lookup, mix, mix3, record, weigh
from depparse.models.tokenizer.scan import Part
from depparse.support.deferred import Deferred, jitable

#: In the table of rules: some longer ending has a rule.
GO_ON = -1
#: Where the hash of an ending starts. It takes in the letters from the last to the first.
ENDING_SEED = 1


class Rule(NamedTuple):
    written: str  # folded, as the words are
    words: tuple[str, ...]  # the first is added to the stem, if there is one
    whole: bool  # `written` is the whole form, and not an ending
    sure: bool  # the treebank knows no other reading
    apart: bool  # the words are tokens of their own


def parts(form: str, rule: Rule) -> tuple[Part, ...]:
    """A token's words. They share its offsets, unless they are its pieces side by side."""
    stem = max(len(form) - len(rule.written), 0)
    if "".join(rule.words) == rule.written:
        return pieces(form, [stem + end for end in accumulate(map(len, rule.words[:-1]))])
    first, *rest = rule.words
    if len(form) > 1 and form.isupper():
        first, *rest = (word.upper() for word in rule.words)
    elif not stem and fold(form[0]) != form[0]:
        first = first.capitalize()
    return tuple((word, 0, len(form)) for word in (form[:stem] + first, *rest))


def pieces(form: str, cuts: list[int]) -> tuple[Part, ...]:
    return tuple((form[a:b], a, b) for a, b in zip([0, *cuts], [*cuts, len(form)], strict=True))


@jitable
def _features(
    chars: Array, tokens: Array, row: int, rule: int, stem_end: int, lexicon: Array
) -> tuple[int, ...]:
    left, right = row - 1, row + 1
    far, beyond = neighbour(tokens, left, -1), neighbour(tokens, right, 1)
    start = tokens[row, START]
    word = mix(rule, tokens[row, WORD])
    stem = lookup(lexicon, digest(chars, start, stem_end, LETTER))
    kinds = mix(stem >> KIND_SHIFT, tokens[row, KNOWN] >> KIND_SHIFT)
    stem1 = digest(chars, max(stem_end - 1, start), stem_end, LETTER)
    stem2 = digest(chars, max(stem_end - 2, start), stem_end, LETTER)
    low, high = tokens[left, START], tokens[left, END]
    left2 = digest(chars, max(high - 2, low), high, LETTER)
    right_end, far_end = tokens[right, END], tokens[far, END]
    return (
        rule,
        word,
        mix(rule, tokens[row, OUTLINE]),
        mix(rule, min(stem_end - start, 6)),
        mix(rule, stem1),
        mix(rule, stem2),
        mix(rule, digest(chars, max(stem_end - 3, start), stem_end, LETTER)),
        mix(rule, digest(chars, start, min(start + 2, stem_end), LETTER)),
        mix(rule, stem & 7),
        mix(rule, kinds),
        mix(tag_of(stem), tag_of(tokens[row, KNOWN])),
        mix(rule, tag_of(tokens[left, KNOWN])),
        mix(rule, tag_of(tokens[right, KNOWN])),
        mix(kinds, stem & 7),
        stem1,
        stem2,
        mix(stem2, kinds),
        mix(rule, tokens[left, WORD]),
        mix(rule, tokens[right, WORD]),
        mix(rule, tokens[far, WORD]),
        mix(rule, tokens[beyond, WORD]),
        mix(rule, digest(chars, max(high - 1, low), high, LETTER)),
        mix(rule, left2),
        mix(rule, digest(chars, max(high - 3, low), high, LETTER)),
        mix(rule, digest(chars, max(right_end - 3, tokens[right, START]), right_end, LETTER)),
        mix3(rule, tokens[left, OUTLINE], tokens[right, OUTLINE]),
        mix3(rule, digest(chars, max(far_end - 2, tokens[far, START]), far_end, LETTER), left2),
    )


def _expand(
    chars: Array, tokens: Array, lexicon: Array, rules: Array, weights: Array, log: Array
) -> None:
    """Give each token its likeliest rule, if any. `rules` has twice a rule's number, +1 if sure."""
    for row in range(1, len(tokens) - 1):
        start, end = tokens[row, START], tokens[row, END]
        if start == end or tokens[row, RULE]:
            continue
        whole = lookup(rules, tokens[row, WORD])
        if whole > 0 and whole & 1:
            tokens[row, RULE] = whole >> 1
            continue
        best = 0
        ending = ENDING_SEED
        for length in range(end - start):  # the whole form, then ever longer endings
            found, stem_end = whole, start
            if length:
                stem_end = end - length
                ending = mix(ending, chars[stem_end] & LETTER)
                found = lookup(rules, ending)
                if not found:
                    break
            if found > 0:
                features = _features(chars, tokens, row, found >> 1, stem_end, lexicon)
                odds = weigh(weights, features)
                if len(log) > 1:
                    record(log, row, found >> 1, features)
                elif odds > best:
                    best, tokens[row, RULE] = odds, found >> 1


expand = Deferred(_expand, allocates=False)
