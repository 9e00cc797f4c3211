"""What every command settles before it writes: that it may, and in which format."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from depparse.errors import DepparseError
from depparse.formats.compression import without_suffix
from depparse.formats.files import descriptor, file_identity, redirection, unwritable
from depparse.formats.inputs import Input, find

if TYPE_CHECKING:
    from depparse.support.types import PathLike  # its module imports numpy, and --help must not

#: Whatever a command reads: inputs, and the paths of files or folders. None is passed over.
Reads: TypeAlias = "Iterable[Input | PathLike | None]"

_PACKAGE = Path(__file__).parent.parent
_OWN_DATA = ("bundled/*.*", "heads/**/*.rules")
_FORMATS = {
    ".conllu": "conllu", ".conllup": "conllu", ".conllx": "conllx",
    ".csv": "csv", ".tsv": "tsv", ".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "json",
    ".html": "html", ".htm": "html", ".svg": "svg", ".xml": "xml", ".tex": "tex",
    ".graphml": "graphml",
    ".mrg": "brackets", ".ptb": "brackets",
}  # fmt: skip
_NEVER_WRITTEN = (
    ".zip", ".tar", ".tgz", ".7z", ".rar", ".zst", ".lz4", ".xlsx", ".xls", ".ods", ".docx", ".doc",
    ".odt", ".rtf", ".pdf", ".parquet", ".feather", ".png", ".jpg", ".jpeg", ".gif", ".eps",
    ".gexf", ".gml",
)  # fmt: skip


def check_output(target: PathLike | None, reads: Reads = ()) -> None:
    """Fail now, not after long work, if `target` cannot be written or is read by the command."""
    if target is None or target == "-":
        _check_redirection(reads)
        return
    folder = os.path.dirname(os.path.realpath(target))
    if os.path.isdir(target):
        raise unwritable(target, "it is a folder")
    if not os.path.isdir(folder):
        raise unwritable(target, "its folder does not exist")
    if not os.access(folder, os.W_OK) and not os.path.exists(target):
        raise unwritable(target, "its folder is read-only")
    check_apart([target], reads)


def check_model_output(target: PathLike, reads: Reads) -> None:
    """As `check_output`, for a model or a learned grammar, which replaces only another model.

    In ``train -o *.conllu``, the shell has put a treebank where the model's name should be.
    """
    from depparse.formats.archive import is_model  # which imports NumPy

    if target == "-":
        raise DepparseError("a model is a zip file, and cannot go to standard output; name a file")
    check_output(target, reads)
    if os.path.isfile(target) and os.path.getsize(target) and not is_model(target):
        raise DepparseError(
            f"{os.fspath(target)}: the model would replace this file, which is not a model; "
            "give the model's own name after -o, or delete the file first"
        )


def check_apart(outputs: Iterable[PathLike], reads: Reads) -> None:
    """Refuse an output that is read under any name, or is one of the package's own models."""
    existing = {file_identity(output): output for output in outputs if os.path.isfile(output)}
    existing.pop(None, None)
    if not existing:
        return
    own = (file for pattern in _OWN_DATA for file in _PACKAGE.glob(pattern))
    for _, identity in _files_read([*reads, *own]):
        if output := existing.get(identity):
            cause = "the output would replace this input; choose another name for it"
            raise DepparseError(f"{os.fspath(output)}: {cause}")


def _check_redirection(reads: Reads) -> None:
    """With ``>> FILE``, a command that reads FILE would go on to read its own output."""
    if redirected := redirection():
        for name, identity in _files_read(reads):
            if identity == redirected:
                raise DepparseError(f"{name}: standard output goes to this input; choose another")


def _files_read(reads: Reads) -> Iterator[tuple[str, tuple[int, int] | None]]:
    for each in filter(None, reads):
        for file in [each] if isinstance(each, Input) else find([each]):
            place = file.name if file.relative is not None else descriptor(file.source)
            yield file.name, file_identity(place)


def output_format(
    target: PathLike | None,
    chosen: str | None,
    formats: Sequence[str],
    *,
    flag: str = "--to",
    own_endings: Mapping[str, str] | None = None,
) -> str:
    """The format `chosen` with `flag`, or else the one that the name says, or else the first.

    A name that promises a format outside `formats` is an error. `own_endings` maps endings to the
    formats that they stand for in this command alone.
    """
    if chosen is not None:
        if chosen not in formats:
            raise DepparseError(f"cannot write the format {chosen!r}; choose {_or(formats)}")
        return chosen
    name = "" if target is None else os.fspath(target)
    suffix = os.path.splitext(without_suffix(name))[1].lower()
    named = (own_endings or {}).get(suffix) or _FORMATS.get(suffix)
    if named in formats:
        return str(named)
    if named or suffix in _NEVER_WRITTEN:
        endings = {_FORMATS[end]: end for end in reversed(_FORMATS)}
        fitting = [endings[each] for each in formats if each in endings]
        advice = f"choose {_or(fitting + ['.txt'] * (formats[0] not in endings))}"
        if flag:
            advice += f", or keep the name and give {flag}"
        raise DepparseError(f"{name}: cannot write {suffix}; {advice}")
    return formats[0]


def _or(names: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
