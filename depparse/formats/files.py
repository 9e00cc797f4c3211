"""The one place where files are opened: for reading as people save them, and for writing whole."""

import io
import os
import re
import select
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from typing import IO, Any, TypeAlias, cast

from depparse.errors import DepparseError, InputError, LimitError
from depparse.formats.compression import BLOCK, compressor, text_blocks
from depparse.formats.encodings import decode, unify_line_ends
from depparse.support.limits import MAX_LINE_LENGTH
from depparse.support.text_metrics import visible

#: A path, "-" for standard input, or an open text or binary file.
Source: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]
#: A path, "-" or None for standard output, or an open text file.
Target: TypeAlias = str | os.PathLike[str] | IO[str] | None

_CELL = re.compile("[^\t\n]+")


def source_name(source: Source) -> str:
    """The name that errors use for a source."""
    if isinstance(source, str | os.PathLike):
        return "<stdin>" if source == "-" else os.fspath(source)
    return str(getattr(source, "name", "<input>"))


def read_pieces(source: Source, encoding: str | None = None) -> Iterator[str]:
    """Yield a file's text in pieces of bounded size, unpacked, decoded and with LF line ends."""
    return unify_line_ends(read_raw(source, encoding))


def read_raw(source: Source, encoding: str | None = None) -> Iterator[str]:
    """Like `read_pieces`, but line ends and a byte-order mark stay as they are."""
    name = source_name(source)
    try:
        with ExitStack() as stack:
            stream: Any = source  # binary or text
            if isinstance(source, str | os.PathLike):
                stdin = getattr(sys.stdin, "buffer", sys.stdin)
                stream = stdin if source == "-" else stack.enter_context(open(source, "rb"))
            if isinstance(stream.read(0), str):
                yield from iter(lambda: stream.read(BLOCK), "")
            else:
                yield from decode(text_blocks(stream, name), name, encoding)
    except EOFError as error:  # from a compressed file that the caller opened
        raise InputError(f"the data is cut off ({error})", name) from None
    except UnicodeError as error:
        raise InputError(f"cannot decode: {error}", name) from None
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}", name) from error


def descriptor(source: Source) -> int | None:
    """The file descriptor of standard input or of an open file, if it has one."""
    stream: Any = sys.stdin if source == "-" else source
    try:
        return int(stream.fileno())
    except (AttributeError, OSError, ValueError):
        return None


def file_identity(file: str | os.PathLike[str] | int | None) -> tuple[int, int] | None:
    """What all the names and descriptors of a regular file have in common."""
    try:
        status = None if file is None else os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if status and stat.S_ISREG(status.st_mode) else None


def redirection() -> tuple[int, int] | None:
    """The identity of the file to which the shell sends standard output, if it does."""
    return file_identity(descriptor(sys.stdout))


def is_idle(source: Source, patience: float = 0) -> bool:
    """Whether a pipe or terminal has nothing more to read, after `patience` seconds."""
    number = descriptor(source)
    try:
        return number is not None and not select.select([number], [], [], patience)[0]
    except (OSError, ValueError):  # Windows selects only on sockets
        return False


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
        raise unwritable(path, error.strerror or str(error)) from error


def unwritable(path: str | os.PathLike[str], cause: str) -> DepparseError:
    return DepparseError(f"{os.fspath(path)}: cannot write: {cause}")


class _Terminal(io.TextIOBase):
    """A terminal that is shown control codes, which it would otherwise obey."""

    def __init__(self, stream: IO[str]) -> None:
        self._stream = stream

    def write(self, text: str, /) -> int:
        self._stream.write(_CELL.sub(lambda cell: visible(cell[0]), text))
        return len(text)

    def flush(self) -> None:
        with suppress(ValueError):  # this is also called when the wrapper is collected
            self._stream.flush()

    def isatty(self) -> bool:
        return True


@contextmanager
def open_output(target: Target, *, styled: bool = False) -> Iterator[IO[str]]:
    """Open UTF-8 output with LF line ends. A path is written atomically, and compressed by name.

    Control codes are spelled out on a terminal, unless the caller writes its own: `styled`.
    """

    def harmless(stream: IO[str]) -> IO[str]:
        return cast(IO[str], _Terminal(stream)) if stream.isatty() and not styled else stream

    if target is None or target == "-":
        yield harmless(sys.stdout) if hasattr(sys.stdout, "isatty") else sys.stdout
        sys.stdout.flush()
    elif not isinstance(target, str | os.PathLike):
        yield target
    else:
        with atomic_write(target) as file, ExitStack() as stack:
            if packed := compressor(file, os.fspath(target)):
                file = stack.enter_context(packed)
            text = io.TextIOWrapper(file, encoding="utf-8", newline="\n", write_through=True)
            try:
                yield harmless(text) if not packed else text
            finally:
                text.detach()
