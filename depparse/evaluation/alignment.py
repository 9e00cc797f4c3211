"""Matching the words of two tokenisations of one text, as in the CoNLL 2018 shared task.

Both sides are laid along the text without its spaces. Plain words match if they cover the same
characters. The words of a multiword token have no characters of their own, so around such tokens
words match by form, along a longest common subsequence (Zeman et al. 2018).

Two things go beyond the task's scorer, which refuses both. An accent may be composed on one side
and decomposed on the other. And one side may have no multiword tokens, as CoNLL-X cannot hold them.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import takewhile
from operator import eq
from unicodedata import normalize

from depparse.errors import InputError, LimitError
from depparse.sentence import MultiwordToken, Sentence, Word
from depparse.support.limits import MAX_ALIGNMENT_PAIRS

Span = tuple[int, int]
Token = Word | MultiwordToken

# Unicode's category Zs.
_SPACE = re.compile("[ \xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")


class Layout:
    """Where the sentences, tokens and words of a treebank lie in its text.

    Words are numbered through the whole treebank, from 0.
    """

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self.sentences = sentences
        self.lay_out([sentence.tokens for sentence in sentences])

    def lay_out(self, tokens: Sequence[Sequence[Token]]) -> None:
        """Take the text to be spelled by these tokens, which are listed sentence by sentence."""
        self.sentence_spans: list[Span] = []
        self.token_spans: list[Span] = []
        self.first_words: list[int] = []
        self.words: list[Word] = []
        self.spans: list[Span] = []  # of each word's token
        self.fused: list[bool] = []  # whether that is a multiword token
        pieces, end = [], 0
        for sentence, own_tokens in zip(self.sentences, tokens, strict=True):
            opening = end
            self.first_words.append(len(self.words))
            self.words += sentence.words
            for token in own_tokens:
                pieces.append(_letters(token.form))
                start, end = end, end + len(pieces[-1])
                size = token.last - token.first + 1 if isinstance(token, MultiwordToken) else 1
                self.token_spans.append((start, end))
                self.spans += [(start, end)] * size
                self.fused += [isinstance(token, MultiwordToken)] * size
            self.sentence_spans.append((opening, end))
            if len(self.spans) != len(self.words):
                raise sentence.error("its multiword tokens do not fit its words")
        self.text = "".join(pieces)

    def key(self, word: int) -> str:
        """What is compared of a word near a multiword token."""
        form = self.words[word].form
        return (normalize("NFD", form) if self.fused[word] else _letters(form)).lower()

    def within(self, word: int, end: int) -> bool:
        """Whether a word belongs to a stretch of multiword tokens that reaches `end`."""
        if word >= len(self.words):
            return False
        return self.spans[word][0] < end if self.fused[word] else self.spans[word][1] <= end

    def error(self, cause: str, word: int, kind: type[InputError] = InputError) -> InputError:
        """Make an error that names the sentence and line of a word."""
        number = bisect_right(self.first_words, word) - 1
        return self.sentences[number].error(cause, word - self.first_words[number] + 1, kind)


def _letters(form: str) -> str:
    return _SPACE.sub("", normalize("NFD", form))


def align(
    gold: Layout, system: Layout, names: tuple[str, str] = ("gold text", "system output")
) -> list[tuple[int, int]]:
    """Return the pairs of word numbers ``(gold, system)`` that match, in order.

    A side that lacks the other's multiword tokens is laid out again, with them. An error
    calls the two sides by their `names`.
    """
    if gold.text != system.text and any(gold.fused) != any(system.fused):
        plain, fused = (system, gold) if any(gold.fused) else (gold, system)
        plain.lay_out(_with_multiword_tokens(plain.sentences, fused))
    if gold.text != system.text:
        raise _different_texts(gold, system, *names)
    pairs: list[tuple[int, int]] = []
    g = s = 0
    while g < len(gold.words) and s < len(system.words):
        if gold.fused[g] or system.fused[s]:
            gold_words, system_words = _stretch(gold, system, g, s)
            pairs += _common_subsequence(gold, system, gold_words, system_words)
            g, s = gold_words.stop, system_words.stop
        elif gold.spans[g] == system.spans[s]:
            pairs.append((g, s))
            g, s = g + 1, s + 1
        elif system.spans[s][0] == system.spans[s][1]:  # a word that is only a space
            s += 1
        elif gold.spans[g][0] <= system.spans[s][0]:
            g += 1
        else:
            s += 1
    return pairs


def _with_multiword_tokens(sentences: Sequence[Sentence], other: Layout) -> list[list[Token]]:
    """Join words into tokens, such as "de le" into "du", where the other side's text needs it."""
    spellings: dict[tuple[str, ...], set[str]] = {}  # of each run of words, all in lower case
    for sentence in other.sentences:
        for token in sentence.multiword_tokens:
            run = tuple(_letters(w.form).lower() for w in sentence[token.first - 1 : token.last])
            spellings.setdefault(run, set()).add(_letters(token.form).lower())
    sizes = sorted({len(run) for run in spellings}, reverse=True)

    def next_token(words: list[Word], forms: list[str], at: int, position: int) -> Token:
        for size in sizes:
            run = forms[at : at + size]
            if len(run) < size or other.text.startswith("".join(run), position):
                continue
            for spelling in sorted(spellings.get(tuple(map(str.lower, run)), ()), key=len)[::-1]:
                written = other.text[position : position + len(spelling)]
                if written.lower() == spelling:
                    return MultiwordToken(at + 1, at + size, written)
        return words[at]

    tokens: list[list[Token]] = []
    position = 0
    for sentence in sentences:
        tokens.append([])
        forms, at = [_letters(word.form) for word in sentence], 0
        while at < len(forms):
            found = next_token(sentence.words, forms, at, position)
            tokens[-1].append(found)
            at = found.last if isinstance(found, MultiwordToken) else at + 1
            position += len(_letters(found.form))
    return tokens


def _stretch(gold: Layout, system: Layout, g: int, s: int) -> tuple[range, range]:
    """The words of the shortest stretch of text from here that cuts no multiword token."""
    start, end = gold.spans[g] if gold.fused[g] else system.spans[s]
    # A plain word that began before the multiword token is no part of its stretch.
    first_g = g = g + (not gold.fused[g] and gold.spans[g][0] < start)
    first_s = s = s + (not system.fused[s] and system.spans[s][0] < start)
    while gold.within(g, end) or system.within(s, end):
        if s == len(system.words) or (
            g < len(gold.words) and gold.spans[g][0] <= system.spans[s][0]
        ):
            side, word, g = gold, g, g + 1
        else:
            side, word, s = system, s, s + 1
        if side.fused[word]:
            end = max(end, side.spans[word][1])
    if (g, s) == (first_g, first_s) and start == end:
        side, word = (gold, g) if g < len(gold.words) and gold.fused[g] else (system, s)
        raise side.error("a multiword token is made of spaces alone", word)
    return range(first_g, g), range(first_s, s)


def _common_subsequence(
    gold: Layout, system: Layout, gold_words: range, system_words: range
) -> Iterator[tuple[int, int]]:
    left, right = [gold.key(g) for g in gold_words], [system.key(s) for s in system_words]
    if left == right:
        yield from zip(gold_words, system_words, strict=True)
        return
    if len(left) * len(right) > MAX_ALIGNMENT_PAIRS:
        cause = (
            f"overlapping multiword tokens leave {len(left):,} by {len(right):,} words to align, "
            f"over the limit of {MAX_ALIGNMENT_PAIRS:,} pairs"
        )
        raise gold.error(cause, gold_words[0], LimitError)
    # longest[i][j]: the length of the longest subsequence common to left[i:] and right[j:].
    longest = [[0] * (len(right) + 1) for _ in range(len(left) + 1)]
    for i in range(len(left) - 1, -1, -1):
        row, below = longest[i], longest[i + 1]
        for j in range(len(right) - 1, -1, -1):
            row[j] = below[j + 1] + 1 if left[i] == right[j] else max(below[j], row[j + 1])
    i = j = 0
    while longest[i][j]:
        if left[i] == right[j]:
            yield gold_words[i], system_words[j]
            i, j = i + 1, j + 1
        elif longest[i + 1][j] == longest[i][j]:
            i += 1
        else:
            j += 1


def _different_texts(gold: Layout, system: Layout, first_name: str, second_name: str) -> InputError:
    same = sum(1 for _ in takewhile(bool, map(eq, gold.text, system.text)))
    g, s = (bisect_right(side.spans, same, key=lambda span: span[1]) for side in (gold, system))
    found = gold.error("", min(g, len(gold.words) - 1))
    place = f" ({found.source}:{found.line})" if found.source and found.line else ""
    expected, given = (
        repr(" ".join(word.form[:30] for word in side.words[first : first + 5]))
        for side, first in ((gold, g), (system, s))
    )
    if s == len(system.words):
        cause = f"the {second_name} ends here, but the {first_name} goes on with {expected}{place}"
    elif g == len(gold.words):
        cause = f"the {second_name} goes on with {given} after the end of the {first_name}{place}"
    else:
        cause = f"the texts differ: {given} stands where the {first_name} has {expected}{place}"
    return system.error(cause, min(s, len(system.words) - 1))
