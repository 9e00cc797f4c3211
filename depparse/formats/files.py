"""The one place where files are opened: for reading as people save them, and for writing whole."""

import gzip
import io
import os
import stat
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from typing import IO, Any, TypeAlias, cast

from depparse.errors import DepparseError, InputError, LimitError
from depparse.formats.encodings import decode, unify_line_ends
from depparse.support.limits import MAX_LINE_LENGTH

#: A path, "-" for standard input, or an open text or binary file.
Source: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]
#: A path, "-" or None for standard output, or an open text file.
Target: TypeAlias = str | os.PathLike[str] | IO[str] | None

_BLOCK = 1 << 16


def source_name(source: Source) -> str:
    """The name that errors use for a source."""
    if isinstance(source, str | os.PathLike):
        return "<stdin>" if source == "-" else os.fspath(source)
    return str(getattr(source, "name", "<input>"))


def read_pieces(source: Source, encoding: str | None = None) -> Iterator[str]:
    """Yield a file's text in pieces of bounded size, unzipped, decoded and with LF line ends."""
    name = source_name(source)
    try:
        with ExitStack() as stack:
            stream: Any = source  # binary or text
            if isinstance(source, str | os.PathLike):
                stdin = getattr(sys.stdin, "buffer", sys.stdin)
                stream = stdin if source == "-" else stack.enter_context(open(source, "rb"))
            if isinstance(stream.read(0), str):
                yield from unify_line_ends(iter(lambda: stream.read(_BLOCK), ""))
            else:
                yield from unify_line_ends(decode(_blocks(stream), name, encoding))
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"the gzip data is cut off or damaged ({error})", name) from None
    except UnicodeError as error:
        raise InputError(f"cannot decode: {error}", name) from None
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}", name) from error


def read_lines(source: Source, encoding: str | None = None) -> Iterator[tuple[int, str]]:
    """Yield each line of a file with its number, from 1, and without its line end."""
    return split_lines(read_pieces(source, encoding), source_name(source))


def split_lines(pieces: Iterable[str], name: str) -> Iterator[tuple[int, str]]:
    """Cut the pieces that `read_pieces` gives into numbered lines."""
    number, unfinished, length = 1, [], 0
    for piece in chain(pieces, [None]):
        if piece is None:
            if not length:
                return
            piece = "\n"
        lines = piece.split("\n")
        unfinished.append(lines[0])
        length += len(lines[0])
        if length > MAX_LINE_LENGTH:
            cause = f"the line is longer than the limit of {MAX_LINE_LENGTH:,} characters"
            raise LimitError(cause, name, number)
        if len(lines) > 1:
            lines[0] = "".join(unfinished)
            unfinished = [lines.pop()]
            length = len(unfinished[0])
            if "\ufeff" in piece:  # files that were joined keep their byte-order marks
                lines = [line.removeprefix("\ufeff") for line in lines]
            yield from enumerate(lines, number)
            number += len(lines)


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield bytes as they arrive, so that a pipe is served without waiting for a full block."""
    read = getattr(stream, "read1", stream.read)
    first = read(_BLOCK)
    while 0 < len(first) < 4 and (more := read(_BLOCK)):
        first += more
    if first.startswith(b"\x1f\x8b"):
        with gzip.GzipFile(fileobj=_Rewound(first, stream)) as unzipped:
            yield from iter(lambda: unzipped.read(_BLOCK), b"")
    elif first:
        yield first
        yield from iter(lambda: read(_BLOCK), b"")


class _Rewound(io.RawIOBase):
    """A stream, perhaps a pipe, with the bytes already taken from it put back."""

    def __init__(self, taken: bytes, rest: IO[bytes]) -> None:
        self._taken = io.BytesIO(taken)
        self._rest = rest

    def read(self, size: int = -1, /) -> bytes:
        return self._taken.read(size) or self._rest.read(size)


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """Write a binary file that appears under its name whole, or not at all.

    The old file stays readable until the end, so `path` may be one of the inputs.
    """
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as device:  # a pipe or /dev/null must not be replaced
                yield device
            return
        final = os.path.realpath(path)
        folder, base = os.path.split(final)
        partial = os.path.join(folder, f".{base[:50]}.{os.urandom(4).hex()}.part")
        try:
            with open(partial, "xb") as file:
                with suppress(OSError):
                    os.chmod(partial, stat.S_IMODE(os.stat(final).st_mode))
                yield file
                file.flush()
                os.fsync(file.fileno())
            os.replace(partial, final)
        finally:
            with suppress(OSError):
                os.unlink(partial)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(path, error.strerror or str(error)) from error


def check_writable(path: str | os.PathLike[str], *, inputs: Iterable[str] = ()) -> None:
    """Fail now, not after long work, if `path` cannot be written or is one of the `inputs`."""
    for name in inputs:
        if os.path.isfile(path) and os.path.exists(name) and os.path.samefile(path, name):
            raise _unwritable(path, "it is one of the inputs")
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        raise _unwritable(path, "it is a folder")
    if not os.path.isdir(folder):
        raise _unwritable(path, "its folder does not exist")
    if not os.access(folder, os.W_OK) and not os.path.exists(path):
        raise _unwritable(path, "its folder is read-only")


def _unwritable(path: str | os.PathLike[str], cause: str) -> DepparseError:
    return DepparseError(f"{os.fspath(path)}: cannot write: {cause}")


@contextmanager
def open_output(target: Target) -> Iterator[IO[str]]:
    """Open UTF-8 output with LF line ends. A path is written atomically; ``.gz`` compresses it."""
    if target is None or target == "-":
        yield sys.stdout
        sys.stdout.flush()
    elif not isinstance(target, str | os.PathLike):
        yield target
    else:
        with atomic_write(target) as file, ExitStack() as stack:
            if os.fspath(target).endswith(".gz"):
                zipped = gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0)
                file = cast(IO[bytes], stack.enter_context(zipped))
            text = io.TextIOWrapper(file, encoding="utf-8", newline="\n", write_through=True)
            try:
                yield text
            finally:
                text.detach()
