"""What a file's first bytes say: that it is compressed, or that it is no text at all."""

import io
import os
import re
import zlib
from collections.abc import Iterator
from itertools import chain
from typing import IO, Any

from depparse.errors import InputError

BLOCK = 1 << 16
SUFFIXES = {".gz": "gzip", ".bz2": "bzip2", ".xz": "xz"}

_COMPRESSED = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))"
    rb"|(?P<xz>\xfd7zXZ\0|\x5d\0\0[\0\x40\x80][\0-\4]\xff{8})"  # or its forerunner, LZMA
)
_ZIP = (b"PK\3\4", b"PK\5\6")
_AS_TEXT = "save it as plain text (.txt)"
_AS_CSV = "save it as CSV, and name the column with --text-column"
_UNPACK = "unpack it, and give the files or their folder"
_LAYERS = 2  # a download may have been compressed once more on its way
# A zip file names its members in clear text, which tells an office file from an archive.
_ZIPPED = [
    (rb"[\0-\x1f]word/(document|_rels)", f"a Word document; {_AS_TEXT}"),
    (rb"[\0-\x1f]xl/(workbook|worksheets|_rels)", f"an Excel workbook; {_AS_CSV}"),
    (rb"[\0-\x1f]ppt/(presentation|slides|_rels)", f"a PowerPoint presentation; {_AS_TEXT}"),
    (rb"opendocument\.spreadsheet", f"an OpenDocument spreadsheet; {_AS_CSV}"),
    (rb"vnd\.oasis\.opendocument", f"an OpenDocument file; {_AS_TEXT}"),
    (rb"application/epub", f"an EPUB book; {_AS_TEXT}"),
    (rb"(?s)\A.{30}manifest\.json", "a zip archive, as a model or grammar is; give it to -m or -g"),
    (rb"", f"a zip archive; {_UNPACK}"),
]
_BINARY = [
    (rb"%PDF-\d.*[\0\x80-\xff]", f"a PDF document; {_AS_TEXT}, as with pdftotext"),
    (rb"\xd0\xcf\x11\xe0", "an old Word or Excel file; save it as plain text (.txt) or CSV"),
    (rb".{257}ustar(\0|  \0)", f"a tar archive; {_UNPACK}"),
    (rb"7z\xbc\xaf\x27\x1c", f"a 7-Zip archive; {_UNPACK}"),
    (rb"Rar!\x1a\x07", f"a RAR archive; {_UNPACK}"),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard; unpack it, or use gzip, bzip2 or xz"),
    (rb"PAR1\x15|ARROW1\0", f"a Parquet or Arrow table; {_AS_CSV}"),
    (rb"SQLite format 3\0", "an SQLite database; export a table as CSV"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a.{0,9}[\0\x80-\xff]", "an image; only text can be read"),
]


def without_suffix(name: str) -> str:
    """Drop the ending that a compressor adds to a file's name."""
    stem, suffix = os.path.splitext(name)
    return stem if suffix.lower() in SUFFIXES else name


def text_blocks(stream: IO[bytes], name: str) -> Iterator[bytes]:
    """Yield a text file's bytes, unpacked and as they arrive, so that a pipe is served at once."""
    read = getattr(stream, "read1", stream.read)
    blocks: Iterator[bytes] = iter(lambda: read(BLOCK), b"")
    first = next(blocks, b"")
    while _too_short(first) and (more := next(blocks, b"")):
        first += more
    if first.startswith(_ZIP):
        first += _end(stream)
    for _ in range(_LAYERS):
        if packed := _COMPRESSED.match(first):
            blocks = _unpacked(_Joined(chain([first], blocks)), str(packed.lastgroup), name)
            first = next(blocks, b"")
    _refuse_binary(first, name)
    if first:
        yield first
        yield from blocks


def compressor(file: IO[bytes], name: str) -> Any:
    """Wrap a file in the compressor that its name asks for, or return None."""
    method = SUFFIXES.get(os.path.splitext(name)[1].lower())
    return method and _open(file, method, "wb")


def _too_short(start: bytes) -> bool:
    return 0 < len(start) < (10 if start.startswith((b"BZh", b"\xfd")) else 4)


def _end(stream: IO[bytes]) -> bytes:
    """The last block, where a zip file lists its members. A pipe gives none."""
    try:
        stream.seek(max(stream.seek(0, os.SEEK_END) - BLOCK, 0))
        return stream.read(BLOCK)
    except (OSError, ValueError, AttributeError):
        return b""


def _open(file: Any, method: str, mode: Any) -> Any:
    if method == "gzip":
        import gzip

        return gzip.GzipFile("", mode, compresslevel=6, fileobj=file, mtime=0)
    if method == "bzip2":
        import bz2

        return bz2.BZ2File(file, mode)
    import lzma

    return lzma.LZMAFile(file, mode)


def _unpacked(stream: "_Joined", method: str, name: str) -> Iterator[bytes]:
    faults: tuple[type[Exception], ...] = (EOFError, OSError, zlib.error)
    if method == "xz":
        from lzma import LZMAError

        faults += (LZMAError,)
    try:
        with _open(stream, method, "rb") as file:
            yield from iter(lambda: file.read(BLOCK), b"")
    except faults as error:
        raise InputError(f"the {method} data is cut off or damaged ({error})", name) from None


def _refuse_binary(start: bytes, name: str) -> None:
    if start.startswith(_ZIP):
        found = (what for pattern, what in _ZIPPED if re.search(pattern, start))
    else:
        found = (what for pattern, what in _BINARY if re.match(pattern, start, re.DOTALL))
    if what := next(found, None):
        raise InputError(f"this is {what}", name)


class _Joined(io.RawIOBase):
    """Blocks of bytes as a file that can be read once."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = blocks
        self._current = io.BytesIO()

    def read(self, size: int = -1, /) -> bytes:
        data = self._current.read(size)
        while len(data) < size and (block := next(self._blocks, b"")):
            self._current = io.BytesIO(block)
            data += self._current.read(size - len(data))
        return data
