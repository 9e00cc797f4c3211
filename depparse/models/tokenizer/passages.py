"""Running text as passages of bounded size that can be tokenized apart from each other."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from depparse.support.limits import MAX_PASSAGE_LENGTH

_BLANK_LINE = re.compile(r"(?:\n|\r(?!\n))[^\S\r\n]*+[\r\n]|\u2029")
_SPACE = re.compile(r"\s*")


class Passage(NamedTuple):
    """A paragraph, or some whole sentences of a long one. It starts with a visible character."""

    text: str
    offset: int = 0
    line: int = 1
    opens: bool = True  # it is the start of its paragraph
    following: str = ""  # the start of the paragraph's next chunk, if it goes on
    source: str | None = None
    forced: bool = False  # it ends where no sentence break was found


def passages(
    pieces: Iterable[str], find_cut: Callable[[str], tuple[int, bool]], source: str | None
) -> Iterator[Passage]:
    """Yield the same passages however the text is cut into `pieces`.

    `find_cut` gives the place, above 0, at which to end an overlong passage, and whether that
    is in mid-sentence.
    """
    if isinstance(pieces, list) and len(pieces) == 1 and _is_one_line(pieces[0]):
        yield Passage(pieces[0], 0, 1, True, "", source)
        return
    unread = iter(pieces)
    buffer = ""
    start = searched = 0  # in `buffer`: the passage's start, and where a blank line may begin
    offset, line, opens, exhausted = 0, 1, True, False

    while True:
        limit = start + MAX_PASSAGE_LENGTH
        end = _SPACE.match(buffer, start).end()  # type: ignore[union-attr]
        if end > start:
            pass
        elif blank := _BLANK_LINE.search(buffer, max(start, searched), limit):
            end = blank.start()
            yield Passage(buffer[start:end], offset, line, opens, "", source)
            opens = True
        elif len(buffer) > limit:
            length, forced = find_cut(buffer[start:limit])
            end = start + length
            following = "".join(buffer[end : limit + 1].split(maxsplit=1)[:1])[:50]
            yield Passage(buffer[start:end], offset, line, opens, following, source, forced)
            opens = not following
        elif exhausted:
            if start < len(buffer):
                yield Passage(buffer[start:], offset, line, opens, "", source)
            return
        else:
            piece = next(unread, None)
            exhausted = piece is None
            buffer = buffer[start:]
            start, searched = 0, len(buffer.rstrip())
            buffer += (piece or "").replace("\ufeff", " ")  # joined files keep their BOMs
            continue
        offset += end - start
        line += buffer.count("\n", start, end)
        start = end


def _is_one_line(text: str) -> bool:
    """A quick way for the commonest of short texts. No line break or BOM is printable."""
    fits = isinstance(text, str) and 0 < len(text) <= MAX_PASSAGE_LENGTH
    return fits and text[0] != " " and text.isprintable()
