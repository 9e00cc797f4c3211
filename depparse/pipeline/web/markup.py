"""The text that a reader of HTML sees, and the way back from it to the original."""

import html
import re
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from html.parser import HTMLParser
from operator import attrgetter
from typing import NamedTuple

from depparse.errors import InputError, warn
from depparse.sentence import Sentence

_BLOCK_NAMES = """address article aside blockquote body button caption center dd details dialog div
    dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr html legend li main
    menu nav ol option p pre section select summary table tbody td textarea tfoot th thead tr ul"""
_BLOCKS = frozenset(_BLOCK_NAMES.split())
_UNSEEN = frozenset({"script", "style", "title", "template", "noscript", "iframe", "svg"})
_MAY_BE_HIDDEN = frozenset({"div", "span", "section"})  # their end tags cannot be left out
_DISPLAY_NONE = re.compile(r"display\s*+:\s*+none", re.IGNORECASE)
# The parser would decode references without saying where they stood. So it is fed this
# noncharacter for each ampersand, and they are decoded here.
_AMPERSAND = "\ufdd0"
_PIECE = re.compile(r"&(?:#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,8}|\w{1,32});?|\r?\n|[^&\r\n]++|.")
_LONGEST_REFERENCE = 34
_SIGNS = re.compile(
    r"&(?:amp|lt|gt|quot|apos|nbsp|[lr][sd]quo|[mn]dash|hellip|[A-Za-z](?:acute|grave|uml)"
    r"|#[0-9]{2,6}|#[xX][0-9a-fA-F]{2,5});"
    r"|(?i:</(?:a|b|i|u|p|em|strong|span|div|li|td|h[1-6]|sup|sub|font|code)>|<br ?/?>)"
)


class Origin(NamedTuple):
    """Where the visible text from `visible` on stands in the HTML, up to the next origin."""

    visible: int
    start: int
    line: int
    #: The end of a reference such as ``&amp;``. None for text that is the same in both.
    end: int | None = None


def check_markup(markup: str | None) -> str | None:
    """Return the kind of markup, if it is a known one."""
    if markup not in (None, "html"):
        raise InputError(f"unknown markup {markup!r:.40}; the only kind is 'html'")
    return markup


def warn_of_markup(text: str, source: str | None = None) -> bool:
    """Warn if a text that is parsed as it stands has tags or references, and say if it has."""
    found = ("&" in text or "<" in text) and _SIGNS.search(text)
    if found:
        cause = "the text holds HTML, whose tags and references are parsed as words"
        advice = 'to parse the visible text, give --markup html or markup="html"'
        warn(str(InputError(f"{cause}; {advice}", source)))
    return bool(found)


def relocate(sentence: Sentence, origins: Sequence[Origin]) -> Sentence:
    """Turn a sentence's offsets into the visible text into offsets into the HTML, in place."""

    def origin_of(place: int) -> Origin:
        return origins[bisect_right(origins, place, key=attrgetter("visible")) - 1]

    sentence.line = origin_of(sentence.words[0].start or 0).line
    for word in sentence.words:
        if word.start is not None and word.end is not None:
            first, last = origin_of(word.start), origin_of(max(word.end - 1, word.start))
            word.start = first.start if first.end else first.start + word.start - first.visible
            word.end = last.end or last.start + word.end - last.visible
    return sentence


class VisibleText(HTMLParser):
    """Reads one document. A block such as ``<p>`` is a paragraph, and ``<br>`` breaks the line.

    Once a block has shown that the tags give the layout, a line break is a space, except in
    ``<pre>`` or with `keep_lines`. `line` is the one on which the document starts.
    """

    def __init__(self, source: str | None = None, line: int = 1, keep_lines: bool = False) -> None:
        super().__init__()
        self._source, self._first_line, self._keep_lines = source, line, keep_lines
        #: In order. `take` hands them on, so that memory stays flat.
        self.origins: deque[Origin] = deque()
        self._pieces: list[str] = []
        self._length = 0
        self._line_starts = deque([(1, 0)])  # numbers and offsets, from the parser's line on
        self._unseen: list[str] = []  # the name of an open element that is not shown, nested
        self._has_blocks = self._in_pre = self._in_ruby_text = self._after_break = False

    def read(self, pieces: Iterable[str]) -> Iterator[str]:
        """Yield the visible text of a document that comes in pieces of any size."""
        held, offset = "", 0
        for piece in pieces:
            text = held + piece
            cut = text.find("&", max(len(text) - _LONGEST_REFERENCE, 0))
            # What may be the start of a reference waits, and never leaves part of another behind.
            cut = len(text) if cut < 0 else text.rfind("&")
            yield self._feed(text[:cut], offset)
            held, offset = text[cut:], offset + cut
        yield self._feed(held, offset, is_last=True)

    def take(self, end: int) -> list[Origin]:
        """Return the origins of the visible text up to `end`, from where the last call stopped."""
        taken = []
        while self.origins and self.origins[0].visible < end:
            taken.append(self.origins.popleft())
        self.origins.extendleft(taken[-1:])  # it may go on past `end`
        return taken

    def _feed(self, text: str, offset: int, *, is_last: bool = False) -> str:
        first = self._line_starts[-1][0] + 1
        breaks = enumerate(re.finditer("\n", text), first)
        self._line_starts.extend((number, offset + found.end()) for number, found in breaks)
        try:
            self.feed(text.replace(_AMPERSAND, "\ufffd").replace("&", _AMPERSAND))
            if is_last:
                self.close()
        except AssertionError as error:  # how Python's parser refuses a bad declaration
            cause = f"cannot read the HTML: {str(error)[:100]}"
            raise InputError(cause, self._source, self._place()[1]) from None
        visible, self._pieces = "".join(self._pieces), []
        return visible

    def _place(self) -> tuple[int, int]:
        """The offset and the line of what the parser is handling."""
        line, column = self.getpos()
        while self._line_starts[0][0] < line:
            self._line_starts.popleft()
        return self._line_starts[0][1] + column, self._first_line + line - 1

    def _show(self, text: str, start: int, line: int, end: int | None = None) -> None:
        if text:
            self.origins.append(Origin(self._length, start, line, end))
            self._pieces.append(text)
            self._length += len(text)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._unseen:
            if tag == self._unseen[0]:
                self._unseen.append(tag)
        elif tag in _UNSEEN or (tag in _MAY_BE_HIDDEN and _is_hidden(dict(attrs))):
            self._unseen.append(tag)
        elif tag in ("rt", "rp"):
            self._in_ruby_text = True
        elif tag == "br":
            self._show("\n", *self._place())
            self._after_break = True
        elif tag in _BLOCKS:
            self._in_pre |= tag == "pre"
            self._end_paragraph()

    def handle_endtag(self, tag: str) -> None:
        if self._unseen:
            if tag == self._unseen[0]:
                self._unseen.pop()
        elif tag in ("rt", "rp", "ruby"):
            self._in_ruby_text = False
        elif tag in _BLOCKS:
            self._in_pre &= tag != "pre"
            self._end_paragraph()

    def _end_paragraph(self) -> None:
        self._has_blocks, self._in_ruby_text = True, False
        self._show("\n\n", *self._place())

    def handle_data(self, data: str) -> None:
        start, line = self._place()
        if self._unseen or self._in_ruby_text:
            return
        is_flowing = self._has_blocks and not self._in_pre and not self._keep_lines
        for found in _PIECE.finditer(data.replace(_AMPERSAND, "&")):
            piece, place = found[0], start + found.start()
            if piece[-1] in "\r\n":
                is_space = is_flowing or self._after_break
                self._show(" " if is_space else piece, place, line)
                line += piece[-1] == "\n"
                self._after_break &= piece[-1] != "\n"
            elif piece[0] == "&" and (decoded := html.unescape(piece)) != piece:
                self._show(decoded.replace("\xad", ""), place, line, place + len(piece))
                self._after_break = False
            else:
                self._show(piece, place, line)
                self._after_break &= piece.isspace()


def _is_hidden(attributes: dict[str, str | None]) -> bool:
    return "hidden" in attributes or bool(_DISPLAY_NONE.search(attributes.get("style") or ""))


def tokenize_text(
    tokenize: Callable[[str], Iterator[Sentence]], markup: str | None, text: str
) -> Iterator[Sentence]:
    """Tokenize a text that may have `markup`."""
    if markup is None:
        warn_of_markup(text)
        return tokenize(text)
    visible, origins = _visible_text(text)
    return (relocate(sentence, origins) for sentence in tokenize(visible))


def tokenize_texts(
    tokenize: Callable[[list[str]], list[list[Sentence]]], markup: str | None, texts: list[str]
) -> list[list[Sentence]]:
    """The same, with a tokenizer that takes many texts at once."""
    if markup is None:
        warn_of_markup("\n".join(texts))
        return tokenize(texts)
    read = list(map(_visible_text, texts))
    documents = zip(tokenize([visible for visible, _ in read]), read, strict=True)
    return [[relocate(each, origins) for each in document] for document, (_, origins) in documents]


def _visible_text(document: str) -> tuple[str, list[Origin]]:
    reader = VisibleText()
    return "".join(reader.read([document])), list(reader.origins)
