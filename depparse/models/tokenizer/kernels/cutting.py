"""Cutting each chunk, a text between two spaces, into tokens.

Only a gap between two runs of letters, digits or signs needs a decision, so most chunks need none.
One classifier says whether a word ends there, and a second whether the token goes on all the same.
"""

from depparse.models.tokenizer.kernels.codes import (
    BOUND,
    CUT,
    DIGIT,
    EDGE,
    FULL_STOP,
    LETTER,
    OPEN,
    SHAPE,
    SPACE,
    STOP,
    UNCUT,
    UPPER,
    digest,
    is_closer,
    is_dense,
    is_letter,
    outline,
    same_run,
)
from depparse.models.tokenizer.kernels.lexicon import CASE, KIND_SHIFT, SEEN, is_prefix, tag_of
from depparse.models.tokenizer.kernels.tables import Array, lookup, mix, mix3, record, weigh
from depparse.support.deferred import Deferred, jitable

_WINDOW = 24  # No feature looks further, so that a long chunk takes linear time.
_VOWELS = tuple(ord(vowel) << 8 for vowel in "aeiouyàáâäåèéêëìíîïòóôöøùúûüαεηιουωаеиоуыэюя")
_PERCENT, _APOSTROPHE = map(ord, "%'")


@jitable
def _run_edge(chars: Array, at: int, step: int, bound: int) -> int:
    """The next boundary between runs on a walk from `at` to `bound`."""
    if at != bound:
        at += step
    while at != bound and same_run(chars[at - 1] & SHAPE, chars[at] & SHAPE):
        at += step
    return at


@jitable
def _next_word(chars: Array, at: int, lexicon: Array) -> tuple[int, int, int]:
    """The class of the run after the space at `at`, its hash, and the classes at its ends."""
    while chars[at] != EDGE and chars[at] & SHAPE == SPACE:
        at += 1
    kind = chars[at] & SHAPE
    if kind == SPACE:
        return 0, 0, 0
    end = _run_edge(chars, at, 1, min(at + _WINDOW, len(chars) - 1))
    word = digest(chars, at, end, LETTER)
    sides = mix(kind, chars[end] & SHAPE)
    if kind == UPPER and chars[end] & SHAPE == STOP:
        if end == at + 1:
            return 1, word, sides  # an initial
        if lookup(lexicon, mix(word, FULL_STOP)) >> KIND_SHIFT:
            return 2, word, sides
    return kind + (128 * (lookup(lexicon, word) & CASE) if kind == UPPER else 0), word, sides


@jitable
def _in_quotes(chars: Array, at: int) -> int:
    """1 if the last apostrophe at the side of a chunk, not far before `at`, opened that chunk."""
    for back in range(at - 1, max(at - 5 * _WINDOW, 0), -1):
        if chars[back] == EDGE:
            break
        if chars[back] & SHAPE == _APOSTROPHE:
            if chars[back - 1] & SHAPE == SPACE:
                return 1
            if not is_letter(chars[back + 1] & SHAPE):
                break
    return 0


@jitable
def _has_vowel(chars: Array, start: int, end: int) -> int:
    """Abbreviations often lack one."""
    found = 0
    for at in range(start, end):
        for vowel in _VOWELS:
            found |= int(chars[at] & LETTER == vowel)
    return found


@jitable
def _features(
    chars: Array, low: int, start: int, gap: int, high: int, final: bool, lexicon: Array
) -> tuple[int, ...]:
    """Of a gap after the word at `start`. `low` and `high` take in the spaces around the chunk.

    A gap is `final` if only one sign, and closing quotes or brackets, stand after it.
    """
    left, right = chars[gap - 1] & LETTER, chars[gap] & LETTER
    before, after = chars[gap - 1] & SHAPE, chars[gap] & SHAPE
    pair = before << 8 | after
    left2 = digest(chars, max(gap - 2, low), gap, LETTER)
    right2 = digest(chars, gap, min(gap + 2, high), LETTER)
    shape2 = digest(chars, max(gap - 2, low), gap, SHAPE)
    shape5 = digest(chars, max(gap - 5, low), gap, SHAPE)
    next_shape2 = digest(chars, gap, min(gap + 2, high), SHAPE)
    next_shape5 = digest(chars, gap, min(gap + 5, high), SHAPE)
    # The nearest one, two and three runs on each side.
    back1 = _run_edge(chars, gap, -1, low)
    back2 = _run_edge(chars, back1, -1, low)
    on1 = _run_edge(chars, gap, 1, high)
    on2 = _run_edge(chars, on1, 1, high)
    on3 = _run_edge(chars, on2, 1, high)
    run, next_run = digest(chars, back1, gap, LETTER), digest(chars, gap, on1, LETTER)
    next_runs = digest(chars, gap, on2, LETTER)
    word, first = digest(chars, start, gap, LETTER), chars[start] & SHAPE
    word_shape = digest(chars, max(start, gap - 6), gap, SHAPE)
    word_outline = outline(chars, gap - 1, -1, start - 1, 4)
    # What the lexicon says of the word so far, and of the word if it went on.
    known = lookup(lexicon, word)
    tag = tag_of(lookup(lexicon, run))
    longer = lookup(lexicon, digest(chars, start, on1, LETTER)) >> KIND_SHIFT
    longest = lookup(lexicon, digest(chars, start, on2, LETTER)) >> KIND_SHIFT
    longest = longest or lookup(lexicon, digest(chars, start, on3, LETTER)) >> KIND_SHIFT
    # Is a full stop the abbreviation's, or the sentence's? That takes the neighbouring chunks.
    following = next_word = next_shape = previous = vowel = 0
    if final and after == STOP:
        following, next_word, next_shape = _next_word(chars, high - 1, lexicon)
        following = mix(following, int(high > gap + 2))
        vowel = 1 + _has_vowel(chars, start, gap)
        if chars[low] != EDGE and low > 0:
            previous = 1 + (chars[low - 1] & SHAPE)
    elif after == _APOSTROPHE and not is_letter(chars[gap + 1] & SHAPE):
        following = 1 + _in_quotes(chars, gap)
    sign = mix(right, int(final))
    return (
        mix3(int(is_letter(before)), int(is_letter(after)), int(before == after)),
        pair,
        left,
        right,
        mix(left, right),
        mix(left2, right),
        mix(left, right2),
        mix(left2, right2),
        mix(digest(chars, max(gap - 3, low), gap, LETTER), pair),
        mix(digest(chars, gap, min(gap + 3, high), LETTER), pair),
        mix(shape2, next_shape2),
        mix(digest(chars, max(gap - 4, low), gap, SHAPE), next_shape2),
        mix(shape2, next_shape5),
        mix(shape5, next_shape5),
        mix(outline(chars, gap - 1, -1, low - 1, 4), pair),
        mix(outline(chars, gap, 1, high, 4), pair),
        mix(outline(chars, gap - 1, -1, low - 1, 3), outline(chars, gap, 1, high, 3)),
        mix(outline(chars, gap - 1, -1, low - 1, 7), outline(chars, gap, 1, high, 7)),
        mix(word, pair),
        mix(word, next_run),
        mix(word, next_runs),
        mix(word_outline, pair),
        mix(word_shape, outline(chars, gap, 1, high, 2)),
        mix(run, pair),
        mix(next_run, pair),
        mix(digest(chars, back2, gap, LETTER), next_run),
        mix(next_runs, pair),
        mix(digest(chars, gap, on3, LETTER), pair),
        mix(digest(chars, _run_edge(chars, back2, -1, low), gap, LETTER), pair),
        mix(digest(chars, _run_edge(chars, high - 1, -1, gap), high, LETTER), pair),
        mix3(longer, longest, after),
        mix3(longer, sign, following),
        mix3(longer, sign, next_shape),
        mix3(known & 7, first, sign),
        mix3(mix(known & 7, known >> KIND_SHIFT), sign, following),
        mix(sign, following),
        mix3(word, sign, following),
        mix3(word_shape, sign, following),
        mix3(word_outline, sign, following),
        mix3(word_outline, sign, next_word),
        mix3(word_outline, sign, previous),
        mix3(left2, known & SEEN, mix(right, first)),
        mix3(tag, right, tag_of(lookup(lexicon, digest(chars, on1, on2, LETTER)))),
        mix3(tag, pair, tag_of(lookup(lexicon, next_run))),
        mix3(previous, next_shape, mix(sign, known & SEEN)),
        mix3(next_shape, following, mix(sign, known & SEEN)),
        mix3(vowel, word_outline, sign),
        mix3(min(gap - start, 7), first, sign),
    )


def _cut(
    chars: Array, gaps: Array, dense: int, lexicon: Array, cut: Array, bind: Array, log: Array
) -> None:
    """Decide the open `gaps` between runs. In training they hold the answers, and are logged."""
    learning = len(log) > 1
    space = start = end = 0  # the space before the chunk, the word's start, the space after it
    for gap in range(1, len(chars)):
        before, after = chars[gap - 1] & SHAPE, chars[gap] & SHAPE
        if after == SPACE:
            space, start = gap, gap + 1
        elif before == SPACE:
            start = gap
        elif same_run(before, after) or (is_dense(before, dense) and is_dense(after, dense)):
            if gaps[gap] == CUT or gaps[gap] == BOUND:
                start = gap
        else:
            end = max(end, gap)
            while chars[end] & SHAPE != SPACE:
                end += 1
            final = end - gap <= 4
            for at in range(gap + 1, end if final else 0):
                final = final and is_closer(chars[at] & SHAPE)
            low, high = max(space, gap - _WINDOW), min(end + 1, gap + _WINDOW)
            start = max(start, low)
            features = _features(chars, low, start, gap, high, final, lexicon)
            if learning:
                record(log, gap, 0, features)
            elif gaps[gap] == OPEN:
                stop = final and after == STOP
                word = digest(chars, start, gap + 1, LETTER) if stop else 0
                if stop and gap + 1 < end and (before == DIGIT or chars[gap - 1] >> 8 == _PERCENT):
                    # Treebanks show too few numbers at the end of a quotation: in 1990."
                    gaps[gap] = gaps[gap + 1] = CUT
                elif gap + 1 == end and stop and is_prefix(lexicon, word, chars[start] & SHAPE):
                    gaps[gap] = UNCUT
                elif weigh(cut, features) > 0:
                    gaps[gap] = BOUND if weigh(bind, features) > 0 else CUT
            if gaps[gap] == CUT or gaps[gap] == BOUND:
                start = gap


cut = Deferred(_cut, allocates=False)
