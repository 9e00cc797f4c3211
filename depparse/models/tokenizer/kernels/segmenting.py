"""Finding the words in scripts that do not space them, such as Chinese or Hebrew's prefixes.

The model is a semi-Markov conditional random field (Sarawagi and Cohen 2004). A segmentation
scores the sum of its words and of its boundaries, and Viterbi's algorithm finds the best.
"""

from depparse.models.tokenizer.kernels.codes import (
    LETTER,
    MARK,
    OPEN,
    SHAPE,
    digest,
    is_dense,
    outline,
)
from depparse.models.tokenizer.kernels.lexicon import KIND_SHIFT, tag_of
from depparse.models.tokenizer.kernels.tables import Array, lookup, mix, mix3, record, weigh
from depparse.support.deferred import Deferred, jitable

# Rows of the work array. The first three hold, for each gap, the longest listed word there.
_STARTING, _ENDING, _CROSSING, _OFFSET, _BOUNDARY, _BEST, _BACK = range(7)
WORK_ROWS = 7
_WORST = -(2**62)


@jitable
def _find_listed(
    chars: Array, low: int, high: int, longest: int, lexicon: Array, work: Array
) -> None:
    """Note the length and kind of the longest listed word that starts, ends or crosses each gap."""
    for start in range(low, high):
        word = 0
        for end in range(start + 1, min(start + longest, high) + 1):
            word = mix(word, chars[end - 1] & LETTER)
            kind = lookup(lexicon, word) >> KIND_SHIFT
            if kind:
                found = (end - start) << 8 | kind
                work[_STARTING, start] = found
                work[_ENDING, end] = max(work[_ENDING, end], found)
                for gap in range(start + 1, end):
                    if found > work[_CROSSING, gap]:
                        work[_CROSSING, gap], work[_OFFSET, gap] = found, gap - start


@jitable
def _boundary_features(
    chars: Array, low: int, gap: int, high: int, lexicon: Array, work: Array
) -> tuple[int, ...]:
    far = chars[gap - 2] & LETTER
    left, right = chars[gap - 1] & LETTER, chars[gap] & LETTER
    beyond = chars[gap + 1] & LETTER
    starting, ending, crossing = work[_STARTING, gap], work[_ENDING, gap], work[_CROSSING, gap]
    offset = work[_OFFSET, gap]
    rest = (crossing >> 8) - offset
    place = mix(min(offset, 4), min(rest, 4))
    left_known, right_known = lookup(lexicon, mix(0, left)), lookup(lexicon, mix(0, right))
    return (
        far,
        left,
        right,
        beyond,
        mix(far, left),
        mix(left, right),
        mix(right, beyond),
        mix3(far, left, right),
        mix3(left, right, beyond),
        digest(chars, max(gap - 3, low - 1), gap, LETTER),
        digest(chars, gap, min(gap + 3, high + 1), LETTER),
        digest(chars, gap - 1, gap + 1, SHAPE),
        digest(chars, gap - 2, gap + 2, SHAPE),
        mix(left, chars[gap] & SHAPE),
        mix(right, chars[gap - 1] & SHAPE),
        mix(min(gap - low, 4), min(high - gap, 4)),
        place,
        mix(place, crossing & 255),
        mix3(place, min(ending >> 8, 3), min(starting >> 8, 3)),
        mix(ending & 255, starting & 255),
        mix(min(ending >> 8, 4), ending & 255),
        mix(min(starting >> 8, 4), starting & 255),
        mix3(right, min(rest, 2), min(offset, 2)),
        mix3(left, min(rest, 2), min(offset, 2)),
        mix(left_known >> KIND_SHIFT, right_known >> KIND_SHIFT),
        mix(left, starting & 255),
        mix(right, ending & 255),
    )


@jitable
def _word_features(
    chars: Array,
    start: int,
    end: int,
    sides: int,
    word: int,
    headless: int,
    tailless: int,
    lexicon: Array,
) -> tuple[int, ...]:
    """`headless` and `tailless` are the hashes of the word without its first and last letter."""
    known = lookup(lexicon, word)
    kind, frequency = known >> KIND_SHIFT, known & 63
    length = end - start
    size = mix(min(length, 5), int(kind > 0))
    first, last = chars[start] & LETTER, chars[end - 1] & LETTER
    stem = lookup(lexicon, tailless) >> KIND_SHIFT if length > 1 else 0
    rest = lookup(lexicon, headless) >> KIND_SHIFT if length > 1 else 0
    return (
        word,
        mix(word, sides),
        mix3(min(length, 8), sides, known & 7),
        mix(min(length, 4), frequency),
        mix(min(length, 4), kind),
        mix3(min(length, 2), kind, frequency),
        mix3(min(length, 2), sides, tag_of(known)),
        mix3(outline(chars, start, 1, end, 4), min(length, 8), int(kind > 0)),
        mix(first, size),
        mix(last, size),
        mix3(last, int(stem > 0), size),
        mix3(size, stem, int(rest > 0)),
        mix3(size, rest, int(stem > 0)),
        mix(kind, chars[start - 1] & LETTER),
        mix(kind, chars[end] & LETTER),
    )


def _segment(
    chars: Array,
    gaps: Array,
    dense: int,
    longest: int,
    mark: int,
    lexicon: Array,
    boundaries: Array,
    words: Array,
    work: Array,
    boundary_log: Array,
    word_log: Array,
) -> None:
    """Set `mark` in the open `gaps` between the words of each stretch of `dense` letters."""
    learning = len(word_log) > 1
    high = 0
    for low in range(len(chars)):
        if low < high or not is_dense(chars[low] & SHAPE, dense):
            continue
        high = low + 1
        while is_dense(chars[high] & SHAPE, dense) or chars[high] & SHAPE == MARK:
            high += 1
        _find_listed(chars, low, high, longest, lexicon, work)
        work[_BEST, low] = work[_BOUNDARY, high] = 0
        work[_BEST, high] = _WORST
        for gap in range(low + 1, high):
            work[_BEST, gap] = _WORST
            if chars[gap] & SHAPE != MARK:
                features = _boundary_features(chars, low, gap, high, lexicon, work)
                work[_BOUNDARY, gap] = weigh(boundaries, features)
                if learning:
                    record(boundary_log, gap, 0, features)
        # best[end] = max over start of best[start] + word(start, end) + boundary(end)
        for start in range(low, high):
            if chars[start] & SHAPE == MARK:
                continue
            word = headless = 0
            ended = False  # A letter with many marks is a word, however long.
            for end in range(start + 1, high + 1):
                if ended and end - start > longest:
                    break
                tailless, word = word, mix(word, chars[end - 1] & LETTER)
                if end > start + 1:
                    headless = mix(headless, chars[end - 1] & LETTER)
                if chars[end] & SHAPE == MARK:
                    continue
                ended = True
                sides = 2 * int(start == low) + int(end == high)
                clues = _word_features(chars, start, end, sides, word, headless, tailless, lexicon)
                if learning:
                    record(word_log, start, end, clues)
                score = work[_BEST, start] + weigh(words, clues) + work[_BOUNDARY, end]
                if score > work[_BEST, end]:
                    work[_BEST, end], work[_BACK, end] = score, start
        gap = work[_BACK, high]
        while gap > low and not learning:
            if gaps[gap] == OPEN:
                gaps[gap] = mark
            gap = work[_BACK, gap]


segment = Deferred(_segment, allocates=False)
