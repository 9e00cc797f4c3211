"""A text as it is read rather than as it is written, and the spans that are never cut."""

import re
import unicodedata
from collections.abc import Iterator

from depparse.models.tokenizer.characters import compose, whole_spans
from depparse.support.folding import INVISIBLE, fold_characters

_JOINERS = "\u200c\u200d"
_OTHER_LENGTH = re.compile(f"[{INVISIBLE}{_JOINERS}\u0132\u0133\ufb00-\ufb17]")
_CHUNK = re.compile(r"\S+")
_REST_OF_CHUNK = re.compile(r"\S*")
_PICTURES = re.compile("[\u20e3\u231a-\u23ff\u2600-\u27bf\u2b50-\u2b55\ufe0f\U0001f000-\U0001faff]")
_ADDRESS_SIGNS = ("@", "://", "www.", "WWW.", "Www.", "mailto:")


def as_read(text: str) -> tuple[str, list[int] | None]:
    """The text in NFC with no ligature or invisible character, and where each place came from.

    The places are None if nothing changed. An invisible character goes with the one before it, or
    at the start of a chunk with the one after it. Alone between spaces, it counts as a space.
    """
    if text.isascii() or not (_OTHER_LENGTH.search(text) or not _is_composed(text)):
        return text, None
    pieces: list[str] = []
    origins: list[int] = []
    done = 0
    for match in _CHUNK.finditer(text):
        if not match[0].isascii():
            start, end = match.span()
            piece, places = _read_chunk(match[0])
            pieces += text[done:start], piece
            origins += [*range(done, start), *(start + place for place in places)]
            done = end
    read = "".join(pieces) + text[done:]
    if read == text or not read.strip():
        return text, None
    return read, [*origins, *range(done, len(text) + 1)]


def _is_composed(text: str) -> bool:
    return unicodedata.is_normalized("NFC", text)


def _read_chunk(chunk: str) -> tuple[str, list[int]]:
    places = list(range(len(chunk)))
    if _OTHER_LENGTH.search(chunk):
        folded = fold_characters(chunk)
        places = []
        for place, character in enumerate(chunk):
            if character not in _JOINERS:
                places += [place] * len(fold_characters(character))
            elif folded.startswith(character, len(places)):
                places.append(place)
        places = [0 if place == places[0] else place for place in places]
        chunk = folded
    if not _is_composed(chunk):
        chunk, composed = compose(chunk)
        places = [places[min(place, len(places) - 1)] for place in composed[:-1]]
    return chunk, places


def kept_whole(text: str) -> Iterator[tuple[int, int]]:
    """The URLs, e-mail addresses and emoji, sought only in chunks that show a sign of one."""
    signs = [] if text.isascii() else [match.start() for match in _PICTURES.finditer(text)]
    for sign in _ADDRESS_SIGNS:
        at = text.find(sign)
        while at >= 0:
            signs.append(at)
            at = text.find(sign, at + 1)
    done = 0
    for start in sorted(signs):
        if start >= done:
            while start > done and not text[start - 1].isspace():
                start -= 1
            done = _REST_OF_CHUNK.match(text, start).end()  # type: ignore[union-attr]
            yield from ((start + a, start + b) for a, b in whole_spans(text[start:done]))
