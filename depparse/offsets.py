"""Where words stand in their document: in MISC as ``TokenRange``, and in a sentence's own text.

``TokenRange=START:END`` is UDPipe's item, which counts characters from the start of the document.
"""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from depparse.sentence import MultiwordToken, Sentence, Word
from depparse.support.limits import MAX_SENTENCE_SPACING

_Span = tuple[int, int]
_ITEM = "TokenRange="
_RANGE = re.compile(r"(?:^|\|)TokenRange=([0-9]{1,18}):([0-9]{1,18})(?=\||$)")


def offsets_of(sentence: Sentence) -> list[_Span]:
    """Each word's start and end, or an empty list if a word lacks them."""
    spans = [(w.start, w.end) for w in sentence.words if w.start is not None and w.end is not None]
    return spans if len(spans) == len(sentence.words) else []


def store_offsets(sentence: Sentence) -> bool:
    """Write the words' offsets to MISC, and return whether they have any.

    A word of a multiword token gets an item only if it has characters of its own, as "n't" has.
    """
    spans = offsets_of(sentence)
    if not spans:
        return False
    shared = set()
    for token in sentence.multiword_tokens:
        whole = spans[token.first - 1][0], spans[token.last - 1][1]
        _store(token, whole)
        shared |= {n for n in range(token.first, token.last + 1) if spans[n - 1] == whole}
    for word, span in zip(sentence.words, spans, strict=True):
        if word.id not in shared:
            _store(word, span)
    return True


def _store(token: Word | MultiwordToken, span: _Span) -> None:
    if _stored(token) != span:
        kept = [
            item for item in token.misc.split("|") if item != "_" and not item.startswith(_ITEM)
        ]
        token.misc = "|".join([*kept, f"{_ITEM}{span[0]}:{span[1]}"])


def _stored(token: Word | MultiwordToken) -> _Span | None:
    found = _RANGE.search(token.misc)
    return (int(found[1]), int(found[2])) if found else None


def restore_offsets(sentence: Sentence) -> Sentence:
    """Set the words' offsets from MISC, if every token has them and they run forwards."""
    words, multiword_tokens = sentence.words, sentence.multiword_tokens
    if not any(_ITEM in token.misc for token in words[:1] + multiword_tokens[:1]):
        return sentence
    stored = list(map(_stored, words))
    for token in multiword_tokens:
        if whole := _stored(token):
            shares = _shares(whole, token.form, words[token.first - 1 : token.last])
            for place, share in enumerate(shares, token.first - 1):
                stored[place] = stored[place] or share
    spans = [span for span in stored if span and span[0] <= span[1]]
    starts = [start for start, _ in spans]
    if len(spans) == len(words) and starts == sorted(starts):
        for word, span in zip(words, spans, strict=True):
            word.start, word.end = span
    return sentence


def _shares(whole: _Span, form: str, words: list[Word]) -> list[_Span]:
    """The words of "didn't" divide its span, and those of "du" each have all of it."""
    start, end = whole
    if "".join(word.form for word in words) != form or len(form) != end - start:
        return [whole] * len(words)
    shares = []
    for word in words:
        shares.append((start, start + len(word.form)))
        start += len(word.form)
    return shares


class Alignment:
    """Leads from places in a sentence's text to places in its document.

    The two drift apart where the sentence has one space for several, a composed accent for two
    characters, or no markup. `spans` are the words' places in `text`, and `offsets` those in
    the document.
    """

    def __init__(self, text: str, spans: Sequence[_Span], offsets: Sequence[_Span]) -> None:
        self._text, self._spans, self._offsets = text, spans, offsets
        self._starts = [start for start, _ in spans]
        self._ends = [end for _, end in spans]

    def span(self, start: int, end: int) -> _Span:
        """Where those characters of the text stand in the document."""
        first = min(bisect_right(self._ends, start), len(self._spans) - 1)
        last = max(bisect_left(self._starts, end) - 1, 0)
        return self._place(first, start), self._place(last, end)

    def _place(self, word: int, place: int) -> int:
        (start, end), (document_start, document_end) = self._spans[word], self._offsets[word]
        if place >= end:
            return document_end
        before = self._text[start:place]
        if self._is_decomposed(word):
            before = unicodedata.normalize("NFD", before)
        return min(document_start + len(before), document_end)

    def _is_decomposed(self, word: int) -> bool:
        """Whether the document has a word's accents as characters of their own."""
        (start, end), (document_start, document_end) = self._spans[word], self._offsets[word]
        decomposed = unicodedata.normalize("NFD", self._text[start:end])
        return len(decomposed) == document_end - document_start != end - start

    def spaced_text(self) -> str | None:
        """The text with each word as far from the first as in the document, if that is in reach."""
        origin = self._offsets[0][0]
        if max(end for _, end in self._offsets) - origin > len(self._text) + MAX_SENTENCE_SPACING:
            return None
        spaced, done = "", 0
        for word, (start, end) in enumerate(self._spans):
            if start >= done:  # the words of "du" share their characters
                written = self._text[start:end]
                if self._is_decomposed(word):
                    written = unicodedata.normalize("NFD", written)
                spaced = spaced.ljust(self._offsets[word][0] - origin) + written
                done = end
        return spaced.ljust(self._offsets[-1][1] - origin)
