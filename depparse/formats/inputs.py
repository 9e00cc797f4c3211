"""The files that arguments name. Every command lists its inputs here."""

from __future__ import annotations

import glob
import io
import os
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from depparse.errors import InputError
from depparse.formats.compression import without_suffix
from depparse.formats.files import Source, file_identity, redirection, source_name

if TYPE_CHECKING:
    from depparse.support.types import PathLike  # its module imports numpy, and --help must not

# What file managers and office programs leave about, besides names that start with a dot.
_LITTER = {"thumbs.db", "desktop.ini", "__macosx", "__pycache__", "$recycle.bin"}
_HIDDEN_ON_WINDOWS = 2


class Input(NamedTuple):
    """One file, standard input, or the text of an argument."""

    source: Source
    name: str  # for messages
    relative: Path | None = None  # a file's path within the folder that was named
    in_folder: bool = False

    @property
    def is_inline(self) -> bool:
        return isinstance(self.source, io.BytesIO)


def list_inputs(
    paths: Sequence[PathLike] | None, text: str | None = None, *, skip: PathLike | None = None
) -> list[Input]:
    """A command's inputs: files and folders, or `text`, or else standard input."""
    if text is None:
        return find(paths or ["-"], skip)
    if paths:
        raise InputError("give files or --text, not both")
    data = io.BytesIO(text.encode("utf-8", "surrogateescape"))  # undecoded bytes are read again
    data.name = "<text>"
    return [Input(data, data.name)]


def find(
    paths: Iterable[PathLike], skip: PathLike | None = None, endings: Collection[str] = ()
) -> list[Input]:
    """Files in the order given, and each folder's files in sorted order.

    A folder is listed without hidden entries and without the folder `skip`. With `endings`, only
    those of its files that have one are taken.
    """
    found: list[Input] = []
    for path in [match for given in paths for match in _expanded(os.fspath(given))]:
        if path == "-":
            found.append(Input(path, source_name(path)))
        elif os.path.isdir(path):
            found += _folder(path, skip, endings)
        else:
            found.append(Input(path, path, Path(Path(path).name)))
    return found


def document_names(inputs: Sequence[Input]) -> list[str | int]:
    """What to call each input in output: its file's name, or else its position, 0.

    Names that would clash keep an ending such as ``.gz``, and then the folders above them.
    """
    files = [(each.relative.as_posix(), each.name) for each in inputs if each.relative]
    if not files:
        return [0] * len(inputs)
    relative = [name for name, _ in files]
    full = [Path(path).as_posix() for path in in_full([path for _, path in files])]
    names = list(map(without_suffix, relative))
    names = _longer_where_alike(names, relative)
    # A longer name may in turn be one that another file has.
    while (longer := _longer_where_alike(names, full)) != names:
        names = longer
    of_files = iter(names)
    return [next(of_files) if each.relative else 0 for each in inputs]


def _longer_where_alike(names: list[str], longer: list[str]) -> list[str]:
    composed = [unicodedata.normalize("NFC", name) for name in names]
    uses = Counter(composed)
    return [names[n] if uses[name] == 1 else longer[n] for n, name in enumerate(composed)]


def in_full(names: list[str], paths: ModuleType = os.path) -> list[str]:
    """Each file's path below the folder that all share. On two drives, they share none."""
    absolute = [paths.abspath(name) for name in names]
    try:
        common = paths.commonpath([paths.dirname(path) for path in absolute])
    except ValueError:
        return [path.replace(":", "").lstrip("\\/") for path in absolute]
    return [paths.relpath(path, common) for path in absolute]


def check_present(inputs: Iterable[Input], *, takes_text: bool = False) -> None:
    """Fail now, not after hours of work on the files before it, if a named input is missing."""
    for each in inputs:
        if each.relative is not None and not each.in_folder and not os.path.exists(each.name):
            cause = "cannot read: No such file or directory"
            looks_like_path = os.path.splitext(each.name)[1][1:].isalnum() or "/" in each.name
            if takes_text and (" " in each.name or not looks_like_path):
                cause += "; to parse these words themselves, put --text before them"
            raise InputError(cause, each.name)


def _expanded(path: str) -> list[str]:
    """Expand ``*.txt``, which the shells of Windows leave to the program."""
    if os.path.lexists(path) or not {"*", "?"} & set(path):
        return [path]
    return sorted(glob.glob(path.replace("[", "[[]"))) or [path]


def _folder(path: str, skip: PathLike | None, endings: Collection[str]) -> list[Input]:
    seen = {os.path.realpath(skip)} if skip else set()
    if os.path.realpath(path) in seen:
        raise InputError("this is the output folder too; choose another for -o", path)
    files = list(_walk(Path(path), seen))
    if redirected := redirection():  # as in ``depparse parse . > all.conllu``
        files = [file for file in files if file_identity(file) != redirected]
    if endings:
        files = [file for file in files if any(end.lower() in endings for end in file.suffixes)]
        if not files:
            raise InputError(f"no file here ends in {', '.join(sorted(endings))}", path)
    if not files:
        raise InputError("the folder holds no files", path)
    return [Input(file, str(file), file.relative_to(path), True) for file in files]


def _walk(folder: Path, seen: set[str]) -> Iterator[Path]:
    if os.path.realpath(folder) in seen:  # the output folder, or a loop of links
        return
    seen.add(os.path.realpath(folder))
    try:
        with os.scandir(folder) as listing:
            entries = sorted(folder / entry.name for entry in listing if not _is_hidden(entry))
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}", str(folder)) from None
    for entry in entries:
        # A folder that cannot be listed is taken as a file, so that it fails alone when it is read.
        if os.path.isdir(entry) and os.access(entry, os.R_OK | os.X_OK):
            yield from _walk(entry, seen)
        else:
            yield entry


def _is_hidden(entry: os.DirEntry[str]) -> bool:
    if entry.name.startswith((".", "~$")) or entry.name.lower() in _LITTER:
        return True
    attributes = getattr(entry.stat(), "st_file_attributes", 0) if os.name == "nt" else 0
    return bool(attributes & _HIDDEN_ON_WINDOWS)
