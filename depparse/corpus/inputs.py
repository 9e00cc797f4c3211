"""The files that arguments name, and the check that output will not replace one of them."""

import io
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from depparse.errors import DepparseError, InputError
from depparse.formats.files import Source, source_name
from depparse.support.types import PathLike


class Input(NamedTuple):
    source: Source
    name: str  # for messages
    relative: Path | None = None  # a file's path within the folder that was named


def from_text(text: str) -> Input:
    """An argument's text as an input. Bytes that the locale could not decode are read again."""
    data = io.BytesIO(text.encode("utf-8", "surrogateescape"))
    data.name = "<text>"
    return Input(data, data.name)


def find(paths: Iterable[PathLike], skip: PathLike | None = None) -> list[Input]:
    """Files in the order given, and each folder's files in sorted order, leaving out `skip`."""
    found: list[Input] = []
    for path in [os.fspath(path) for path in paths]:
        if path == "-":
            found.append(Input(path, source_name(path)))
        elif os.path.isdir(path):
            seen = {os.path.realpath(skip)} if skip else set()
            if os.path.realpath(path) in seen:
                raise InputError("this is the output folder too; choose another for -o", path)
            files = [Input(f, str(f), f.relative_to(path)) for f in _walk(Path(path), seen)]
            if not files:
                raise InputError("the folder holds no files", path)
            found += files
        else:
            found.append(Input(path, path, Path(Path(path).name)))
    return found


def _walk(folder: Path, seen: set[str]) -> Iterator[Path]:
    if os.path.realpath(folder) in seen:  # the output folder, or a loop of links
        return
    seen.add(os.path.realpath(folder))
    try:
        entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith("."))
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}", str(folder)) from None
    for entry in entries:
        if entry.is_dir():
            yield from _walk(entry, seen)
        else:
            yield entry


def check_present(inputs: Iterable[Input]) -> None:
    """Fail now, not after hours of work on the files before it, if an input is missing."""
    for each in inputs:
        if each.relative is not None and not os.path.exists(each.name):
            raise InputError("cannot read: No such file or directory", each.name)


def check_apart(inputs: Sequence[Input], outputs: Iterable[PathLike]) -> None:
    """Refuse an output that is an input under any name, redirected standard input included."""
    read = {_identity(each.name) for each in inputs if each.relative is not None}
    if any(each.source == "-" for each in inputs):
        read.add(_identity(stdin_descriptor()))
    for output in outputs:
        if os.path.isfile(output) and _identity(output) in read - {None}:
            cause = "the output would replace this input; choose another name for -o"
            raise DepparseError(f"{os.fspath(output)}: {cause}")


def stdin_descriptor() -> int | None:
    try:
        return sys.stdin.fileno()
    except (AttributeError, OSError, ValueError):
        return None


def _identity(file: PathLike | int | None) -> tuple[int, int] | None:
    try:
        status = None if file is None else os.stat(file)
    except OSError:
        return None
    return status and (status.st_dev, status.st_ino)
