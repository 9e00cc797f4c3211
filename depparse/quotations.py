"""The parts of a sentence that stand between quotation marks, which may open in an earlier one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from depparse.support.limits import MAX_QUOTED_SENTENCES

_MARK = re.compile("``|''|[\"“”„«»「」『』'‘’]")
_SINGLE, _DOUBLE = "'", '"'
_ALWAYS_OPENING, _ALWAYS_CLOSING = ("``", "„", "「", "『"), ("''", "」", "』")
_BEFORE_OPENING = "([:—"
_TEXT = re.compile(r"#\s*text\s*=\s*")
_OPENS_SECTION = re.compile(r"#\s*new(doc|par)\b")


def quoted_spans(text: str, opened: str = "") -> tuple[list[tuple[int, int]], str]:
    """Return the outermost quoted spans, and the kind of mark that is left open, if any.

    `opened` is what the sentence before left open. A mark that closes what nothing opened makes the
    sentence quoted from its start.

    >>> quoted_spans('Bo said: "It rained.')
    ([(9, 20)], '"')
    """
    spans: list[tuple[int, int]] = []
    start = 0
    for mark in _MARK.finditer(text):
        kind = _SINGLE if mark[0] in "'‘’" else _DOUBLE
        if opened not in ("", kind):
            continue
        before = text[mark.start() - 1] if mark.start() else " "
        after = text[mark.end() : mark.end() + 1] or " "
        if kind == _SINGLE:
            opens = mark[0] != "’" and _follows_a_gap(before) and after.isalpha()
            closes = not after.isalnum() and (bool(opened) or before in ".,!?")
        else:
            is_expected = not opened and mark.end() < len(text)
            opens = _opens(mark[0], before, after, is_expected)
            closes = not opens and (bool(opened) or not before.isdigit())  # 12" is a length
        if opens and not opened:
            start, opened = mark.start(), kind
        elif closes and (opened or not spans):
            spans.append((start, mark.end()))
            opened = ""
    if opened == _SINGLE and text[start] in "'‘" and text[start + 1 : start + 2].islower():
        return spans, ""  # the apostrophe of "'em"
    return ([*spans, (start, len(text))] if opened else spans), opened


def _follows_a_gap(before: str) -> bool:
    return before.isspace() or before in _BEFORE_OPENING


def _opens(mark: str, before: str, after: str, is_expected: bool) -> bool:
    """Languages turn their marks in opposite ways, so the spaces round a mark decide first."""
    if mark in _ALWAYS_OPENING or mark in _ALWAYS_CLOSING:
        return mark in _ALWAYS_OPENING
    if _follows_a_gap(before) and not after.isspace():
        return True
    if not before.isspace() and not after.isalnum():
        return False
    return is_expected if mark == _DOUBLE else mark in "“«"


@dataclass
class Quotation:
    """Follows the sentences of a document. `opened` is the kind of mark that the last left open."""

    opened: str = ""
    sentences: int = 0

    def advance(self, comments: Iterable[str]) -> str:
        """Pass a sentence, given by its comments, and return the mark that is open at its start."""
        text = ""
        for comment in comments:
            if found := _TEXT.match(comment):
                text = comment[found.end() :]
            elif _OPENS_SECTION.match(comment):
                self.opened = ""
        before = self.opened
        self.opened = quoted_spans(text, before)[1] if text else ""
        self.sentences = self.sentences + 1 if before else 1
        if self.sentences >= MAX_QUOTED_SENTENCES:
            self.opened = ""
        return before
