"""One of simplemma's dictionaries, unpacked by a kernel into text that `bytes.find` can search.

A search of the stored `records` takes longer than the network does for a word, and simplemma's own
table takes hundreds of megabytes.
"""

from bisect import bisect_right

import numpy as np
from numpy.typing import NDArray

from depparse.models.lemmatizing.records import SAME_LEMMA, WHOLE_LEMMA, read_number, read_records
from depparse.support.deferred import Deferred

_NEWLINE, _TAB = 10, 9
# A number of kept bytes is written as one byte, which is never a newline or a tab.
_ZERO, _MOST_KEPT = 32, 200
_LONGEST = 1 << 16
# The first form of each page of so many bytes is indexed.
_PAGE = 1_024


class FormTable:
    """The lemma of each form of a language. `name` is simplemma's code for that language.

    The text has a line for each form: the form, a tab, a byte that says how much of the form the
    lemma keeps, and the rest of the lemma.
    """

    def __init__(self, name: str) -> None:
        stored, start = read_records(name)
        form, lemma = np.empty((2, _LONGEST), np.uint8)
        size = _unpack.compiled(stored, start, form, lemma, np.empty(0, np.uint8))
        self._text = text = bytearray(size + 1)
        text[size] = _NEWLINE
        _unpack.compiled(stored, start, form, lemma, np.frombuffer(text, np.uint8))
        starts = [text.rfind(b"\n", 0, at + 1) for at in range(0, size, _PAGE)]
        self._firsts = [bytes(text[at + 1 : text.find(b"\t", at)]) for at in starts]
        self._starts = [*starts, size]

    def get(self, form: str) -> str | None:
        """Return the lemma of a form that is spelled just so, or None."""
        key, text = form.encode(), self._text
        page = bisect_right(self._firsts, key)
        if not page or "\t" in form:
            return None
        line = text.find(b"\n%b\t" % key, self._starts[page - 1], self._starts[page])
        if line < 0:
            return None
        kept = line + len(key) + 2
        lemma = key[: text[kept] - _ZERO] + text[kept + 1 : text.find(b"\n", kept)]
        return lemma.decode()

    def has_start(self, start: str) -> bool:
        """Whether some form begins so."""
        line = b"\n" + start.encode()
        page = bisect_right(self._firsts, line[1:])
        first, last = self._starts[max(page - 1, 0)], self._starts[page]
        return "\t" not in start and self._text.find(line, first, last + len(line)) >= 0


def _lines(
    records: bytes,
    at: int,
    form: NDArray[np.uint8],
    lemma: NDArray[np.uint8],
    text: NDArray[np.uint8],
) -> int:
    """Write a line for each record from `at` on, unless `text` is empty, and return their size."""
    size = lemma_length = 0
    while at < len(records):
        shared, at = read_number(records, at)
        own, at = read_number(records, at)
        for i in range(own):
            form[shared + i] = records[at + i]
        length, cut = shared + own, records[at + own]
        at += own + 1
        if cut != SAME_LEMMA:
            stem = 0 if cut == WHOLE_LEMMA else length - cut
            own, at = read_number(records, at)
            lemma_length = stem + own
            for i in range(lemma_length):
                lemma[i] = form[i] if i < stem else records[at + i - stem]
            at += own
        kept = 0
        while kept < min(length, lemma_length, _MOST_KEPT) and form[kept] == lemma[kept]:
            kept += 1
        if len(text):
            text[size] = _NEWLINE
            for i in range(length):
                text[size + 1 + i] = form[i]
            text[size + 1 + length] = _TAB
            text[size + 2 + length] = _ZERO + kept
            for i in range(kept, lemma_length):
                text[size + 3 + length + i - kept] = lemma[i]
        size += 3 + length + lemma_length - kept
    return size


_unpack = Deferred(_lines, read_number, allocates=False)
