"""A user's list of forms that stay one word, laid over what any tokenizer finds."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple
from unicodedata import normalize

import numpy as np

from depparse.formats.archive import Archive, Member
from depparse.models.schema import read
from depparse.models.tokenizer.characters import UNSPACED
from depparse.models.tokenizer.passages import Passage
from depparse.models.tokenizer.reading import as_read
from depparse.models.tokenizer.scan import CERTAIN, Part, Scan, Scans

_MEMBER = "tokenizer/kept.json"

_UNSPACED_LETTER = re.compile(f"[{UNSPACED}]")
_POSSIBLE_START = re.compile(rf"[^\W{UNSPACED}]+|\S")
_WHITESPACE = re.compile(r"\s")
_STOPS = (".", "!", "?")


class Token(NamedTuple):
    """A row of a `Scan`, with offsets in its passage."""

    form: str
    start: int
    end: int
    spaced: bool = False
    parts: tuple[Part, ...] = ()
    odds: float = -CERTAIN
    apart: bool = False


class KeepingScanner:
    """Joins again what another scanner has cut out of a listed form.

    A form is sought as it is listed, with a first capital, and in capitals. Of forms that overlap,
    the first wins, and then the longest. A form that is only a piece of a longer word, as "can" is
    of "candle" and of "can't", changes nothing.
    """

    def __init__(self, scanner: Scans, forms: Iterable[str]) -> None:
        self.forms = {" ".join(as_read(form)[0].split()) for form in forms} - {""}
        if isinstance(scanner, KeepingScanner):
            self.forms |= scanner.forms
            scanner = scanner.scanner
        self.scanner: Scans = scanner
        self._spellings = {
            spelling
            for form in self.forms
            for spelling in (form, form[0].upper() + form[1:], form.upper())
        }
        lengths = defaultdict(set)
        for spelling in self._spellings:
            lengths[spelling[:2]].add(len(spelling))
        #: For two characters, the lengths of the spellings that start with them, longest first.
        self._lengths = {start: sorted(each, reverse=True) for start, each in lengths.items()}

    def scan(self, passages: Sequence[Passage]) -> Scan:
        scan = self.scanner.scan(passages)
        kept = Scan([], [], [], [], [], scan.odds, [])
        odds: list[float] = []
        apart = set()
        for passage, (first, stop) in zip(passages, pairwise([0, *scan.stops]), strict=True):
            tokens = [_token(scan, row, passage.offset) for row in range(first, stop)]
            for token in self._mended(passage.text, tokens):
                if token.apart:
                    apart.add(len(kept.forms))
                kept.forms.append(token.form)
                kept.starts.append(passage.offset + token.start)
                kept.ends.append(passage.offset + token.end)
                kept.spaced.append(token.spaced)
                kept.parts.append(token.parts)
                odds.append(token.odds)
            if tokens:
                odds[-1] = CERTAIN
            kept.stops.append(len(odds))
        return kept._replace(odds=np.array(odds), apart=frozenset(apart))

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        settings, members = self.scanner.store()
        return settings, members | {_MEMBER: sorted(self.forms)}

    def _mended(self, text: str, tokens: list[Token]) -> list[Token]:
        done = 0
        for start, end in self._occurrences(text):
            if start >= done:
                first = bisect_right(tokens, start, key=lambda token: token.end)
                stop = bisect_left(tokens, end, key=lambda token: token.start)
                if joined := _joined(text, tokens[first:stop], start, end):
                    tokens[first:stop] = joined
                    done = end
        return tokens

    def _occurrences(self, text: str) -> Iterator[tuple[int, int]]:
        """The start and end of each listed form, from left to right and the longest first."""
        text, origins = as_read(text)
        text = _WHITESPACE.sub(" ", text)
        for match in _POSSIBLE_START.finditer(text):
            start = match.start()
            for length in self._lengths.get(text[start : start + 2], ()):
                end = start + length
                if end <= len(text) and text[start:end] in self._spellings:
                    yield (origins[start], origins[end]) if origins else (start, end)


def stored_forms(archive: Archive) -> list[str]:
    """The forms that a stored tokenizer keeps. Most have none."""
    return read(list[str], archive.json(_MEMBER), "kept forms") if _MEMBER in archive else []


def _token(scan: Scan, row: int, offset: int) -> Token:
    start, end = scan.starts[row] - offset, scan.ends[row] - offset
    found = scan.spaced[row], scan.parts[row], scan.odds[row], row in scan.apart
    return Token(scan.forms[row], start, end, *found)


def _joined(text: str, tokens: list[Token], start: int, end: int) -> list[Token]:
    """The `tokens` that a form touches, with the form as one of them; none if they are to stay."""
    if not tokens:
        return []
    first, last = tokens[0], tokens[-1]
    if len(tokens) == 1 and (start, end) != (first.start, first.end):
        is_cut = any(start < edge < end for edge in _edges(first))
        if not is_cut:
            return []
    if not (
        _may_cut(text, first, start, text[first.start : start])
        and _may_cut(text, last, end, text[end : last.end])
    ):
        return []
    before = [first.start, *(edge for edge in _edges(first) if first.start < edge <= start), start]
    after = [end, *(edge for edge in _edges(last) if end < edge < last.end), last.end]
    pieces = [
        Token(" ".join(normalize("NFC", text[low:high]).split()), low, high)
        for low, high in pairwise(sorted({*before, *after}))
        if not text[low:high].isspace()
    ]
    owns_stop = end == last.end and text[start:end].endswith(_STOPS)
    pieces[-1] = pieces[-1]._replace(spaced=last.spaced, odds=-CERTAIN if owns_stop else last.odds)
    return pieces


def _edges(token: Token) -> list[int]:
    """Where the words of a multiword token start."""
    return [token.start + start for _, start, _ in token.parts]


def _may_cut(text: str, token: Token, at: int, rest: str) -> bool:
    """Whether a token may be cut `at` a place, which leaves `rest` of it outside the form."""
    if at in _edges(token) or not any(map(str.isalnum, rest)):
        return True
    return _UNSPACED_LETTER.search(text, at - 1, at + 1) is not None
