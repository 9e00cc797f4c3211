"""Bytes to text: UTF-8, UTF-16 and UTF-32, older encodings through chardet, and line ends."""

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
_LEGACY_ENCODINGS = (
    *("cp1250", "iso8859-2", "cp1251", "koi8-r", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("gb18030", "big5hkscs", "cp932", "euc_jis_2004", "cp949"),
)
# With so few bytes to go by, chardet takes a Western "à" or "ï" for a Cyrillic or a Czech letter.
_FEW_ACCENTS, _WESTERN_ENCODINGS = 5, ("cp1252", "cp1254")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]")
_MISREAD_REPLACEMENT = "\ufffd".encode().decode("cp1252")


def decode(blocks: Iterable[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """Decode a stream. The first block must hold its first four bytes, if it has as many."""
    blocks = iter(blocks)
    first = next(blocks, b"")
    marked = next((codec for mark, codec in _MARKS if first.startswith(mark)), None)
    declared = marked or encoding or _unmarked_utf16(first)
    encoding = declared or "UTF-8"
    try:
        b"\0\0\0\0".decode(encoding, "ignore")  # refuses codecs such as "zip" too
        decoder = codecs.getincrementaldecoder(encoding)()
    except (LookupError, ValueError):
        raise InputError(f"unknown --encoding {encoding!r}", name) from None
    line, may_guess = 1, not declared
    unread = chain([first], blocks, [b""])
    while (block := next(unread, None)) is not None:
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            before = error.object[: error.start].decode(encoding, "replace")
            if not (may_guess and _is_ascii(before)):
                raise _undecodable(name, line + _line_ends(before), encoding) from None
            encoding, may_guess = _guess(error.object), False
            cause = f"not UTF-8, so read as {encoding}; if that is wrong, name the encoding"
            warn(f"{name}:{line + _line_ends(before)}: {cause} with --encoding")
            decoder = codecs.getincrementaldecoder(encoding)()
            unread = chain([error.object], blocks, [b""])
            continue
        except UnicodeError:
            raise _undecodable(name, line, encoding) from None
        if not declared and encoding == "Windows-1252":
            if mixed := _UTF8_LETTER.search(block):
                raise _undecodable(name, line + block.count(b"\n", 0, mixed.start()), encoding)
            text = text.replace(_MISREAD_REPLACEMENT, "\ufffd")
        if "\0" in text:
            cause = "holds a NUL byte: it is not a text file, or it needs --encoding"
            raise InputError(cause, name, line + _line_ends(text[: text.index("\0")]))
        may_guess = may_guess and _is_ascii(text)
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


def _guess(data: bytes) -> str:
    import chardet

    # Lines of ASCII say nothing, and many of them would hide the others.
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    accents = sum(byte > 127 for byte in sample)
    candidates = _LEGACY_ENCODINGS if accents > _FEW_ACCENTS else _WESTERN_ENCODINGS
    found = chardet.detect(sample, include_encodings=candidates, compat_names=False)
    return (found["encoding"] or "cp1252").replace("cp125", "Windows-125")


def _unmarked_utf16(start: bytes) -> str | None:
    """Spaces, digits and Latin letters leave a NUL in one half of each UTF-16 unit."""
    even, odd = start[0:2048:2].count(0), start[1:2048:2].count(0)
    if max(even, odd) * 16 > min(max(len(start), 16), 2048) and min(even, odd) * 8 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _line_ends(text: str) -> int:
    return text.count("\n") or text.count("\r")


def _is_ascii(text: str) -> bool:
    """Whether text is no evidence of UTF-8. Editors leave U+FFFD in files of other encodings."""
    return text.replace("\ufffd", "").isascii()


def _undecodable(name: str, line: int, encoding: str) -> InputError:
    cause = f"the bytes here are not {encoding}; name the file's encoding with --encoding"
    return InputError(cause, name, line)
