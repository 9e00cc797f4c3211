"""Bytes to text: byte-order marks, UTF-16, the Windows-1252 fallback and line ends."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from depparse.errors import InputError, warn

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# What Western text in Windows-1252 does not hold: unassigned bytes, whole words of accented letters
# (Cyrillic, Greek or CJK code pages), symbols inside a word (Central European ones), or UTF-8.
_NOT_WESTERN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[\xa1-\xff]{4}|[a-z][\xa3\xa5\xb1\xb3\xb6\xb9\xbc\xbe\xbf][a-z]"
    rb"|[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]"
)
_MISREAD_REPLACEMENT = "\ufffd".encode().decode("cp1252")


def decode(blocks: Iterable[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """Decode a stream. The first block must hold its first four bytes, if it has as many."""
    blocks = iter(blocks)
    first = next(blocks, b"")
    declared = _marked_encoding(first) or encoding or _unmarked_utf16(first)
    try:
        b"\0\0\0\0".decode(declared or "utf-8", "ignore")  # refuses codecs such as "zip" too
        decoder = codecs.getincrementaldecoder(declared or "utf-8")()
    except (LookupError, ValueError):
        raise InputError(f"unknown --encoding {declared!r}", name) from None
    line, only_ascii, guessed = 1, True, False
    for block in chain([first], blocks, [b""]):
        if guessed and (odd := _NOT_WESTERN.search(block)):
            raise _undecodable(name, line, block[: odd.start()].decode("cp1252"), "Windows-1252")
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            data = bytes(error.object)
            before = data[: error.start].decode(declared or "utf-8", "replace")
            western = b"\0" not in data and not _NOT_WESTERN.search(data)
            if declared or not (only_ascii and _neutral(before) and western):
                raise _undecodable(name, line, before, declared or "UTF-8") from None
            warn(
                f"{name}:{line + _line_ends(before)}: not UTF-8, so read as Windows-1252; "
                "if that is wrong, name the encoding with --encoding"
            )
            decoder, guessed = codecs.getincrementaldecoder("cp1252")(), True
            text = decoder.decode(data)
        except UnicodeError:
            raise _undecodable(name, line, "", declared or "UTF-8") from None
        if guessed:
            text = text.replace(_MISREAD_REPLACEMENT, "\ufffd")
        if "\0" in text:
            cause = "holds a NUL byte: it is not a text file, or it needs --encoding"
            raise InputError(cause, name, line + _line_ends(text[: text.index("\0")]))
        only_ascii = only_ascii and _neutral(text)
        line += _line_ends(text)
        yield text


def unify_line_ends(pieces: Iterable[str]) -> Iterator[str]:
    """Turn CRLF and CR into LF, and drop a leading byte-order mark. Yields no empty piece."""
    held, started = "", False
    for piece in pieces:
        if piece and not started:
            piece, started = piece.removeprefix("\ufeff"), True
        piece = held + piece
        # A CR at the end may be half of a CRLF, or of the CR CR LF that a double conversion leaves.
        held = "\r" * (piece.endswith("\r") + piece.endswith("\r\r"))
        if "\r" in piece:
            piece = piece[: len(piece) - len(held)]
            piece = piece.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if piece:
            yield piece
    if held:
        yield "\n" * len(held)


def _marked_encoding(start: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if start.startswith(mark)), None)


def _unmarked_utf16(start: bytes) -> str | None:
    """Spaces, digits and Latin letters leave a NUL in one half of each UTF-16 unit."""
    even, odd = start[0:2048:2].count(0), start[1:2048:2].count(0)
    if max(even, odd) * 16 > min(max(len(start), 16), 2048) and min(even, odd) * 8 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _neutral(text: str) -> bool:
    """Whether text is no evidence of UTF-8. Editors leave U+FFFD in files of other encodings."""
    return text.replace("\ufffd", "").isascii()


def _line_ends(text: str) -> int:
    return text.count("\n") or text.count("\r")


def _undecodable(name: str, line: int, before: str, encoding: str) -> InputError:
    cause = f"the bytes here are not {encoding}; name the file's encoding with --encoding"
    return InputError(cause, name, line + _line_ends(before))
