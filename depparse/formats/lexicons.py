"""Lexicons for training: a form, its lemma and perhaps its UPOS on each line, parted by tabs."""

import os
from collections.abc import Iterable, Sequence

from depparse.errors import InputError
from depparse.formats.files import read_lines
from depparse.formats.tables.cells import split_cells
from depparse.support.types import PathLike

_SHAPE = "a form, its lemma and perhaps its UPOS"


def read_lexicon(
    source: PathLike | Iterable[Sequence[str]], classes: Iterable[str], encoding: str | None = None
) -> list[tuple[str, str, str]]:
    """Return form, lemma and UPOS ("_" for any) from a file, or from pairs and triples.

    `classes` are the treebank's UPOS tags. An entry under another tag would never be used, so a
    lexicon that has only such entries is refused.
    """
    name = None
    rows: Iterable[tuple[int, object]]
    if isinstance(source, str | os.PathLike):
        name = os.fspath(source)
        lines = read_lines(source, encoding)
        rows = ((n, split_cells(line.rstrip(), "\t")) for n, line in lines if line.strip())
    else:
        rows = enumerate(source, 1)
    entries = []
    for number, row in rows:
        fields = [field.strip() for field in _strings(row)]
        if name and fields[0].startswith("#") and len(fields) == 1:
            continue
        if len(fields) not in (2, 3) or not all(map(_fits, fields)):
            if name:
                raise InputError(f"expected {_SHAPE}, parted by tabs", name, number)
            raise InputError(f"item {number} of the lexicon is {row!r:.60}, not {_SHAPE}")
        entries.append((fields[0], fields[1], fields[2] if len(fields) == 3 else "_"))
    if not entries:
        raise InputError("the lexicon is empty", name)
    if not {upos for _, _, upos in entries} & {"_", *classes}:
        cause = f"the lexicon's tags, such as {entries[0][2]!r:.40}, are not the treebank's UPOS"
        raise InputError(cause, name)
    return entries


def _strings(row: object) -> Sequence[str]:
    return row if isinstance(row, tuple | list) and all(isinstance(f, str) for f in row) else ()


def _fits(field: str) -> bool:
    return bool(field) and not any(c in "\t\n\r" or "\ud800" <= c <= "\udfff" for c in field)
