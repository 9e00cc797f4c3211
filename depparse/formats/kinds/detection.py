"""Telling what kind a file is: by its content first, and by its name second.

Only the start of the text is looked at, and it is put back, so a pipe serves as well as a file.
"""

import json
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from depparse.formats.compression import without_suffix
from depparse.formats.encodings import unify_line_ends
from depparse.formats.files import Source, is_idle, read_raw, source_name
from depparse.formats.kinds.opened import LOOKED_AT, TABLES, Opened
from depparse.formats.kinds.shapes import (
    JSON_REMARKS,
    MARK,
    is_conll,
    is_conll2003,
    is_malt,
    is_tree,
    markup,
)
from depparse.formats.tables.layout import Layout, find_layout

_PATIENCE = 0.25  # seconds for which a pipe that has given a line is waited on for more
_CONTENT_LINE = re.compile(r"(?:\A|[\r\n])[ \t\ufeff]*+[^#\s][^\r\n]*+[\r\n]")
_JSON = re.compile(
    r'(\[\s*+)?\{\s*+"(?:[^"\\\n]|\\.)*+"\s*+:|\[\s*+\[?\s*+(?:\d++,\s*+)?"[^\n]*"\s*+[,\]]'
)
_KEY = re.compile(r'[{,]\s*+"([^"\\]*+)"\s*+:')
_CONLL_NAMES = (".conllu", ".conllup", ".conllx", ".conll")
_NO_TABLE = Layout(",", [], 0, False)


def detect(source: Source, encoding: str | None = None, *, kind: str | None = None) -> Opened:
    """Open a file and find its kind, unless the user has given the `kind`.

    Archives, office files and other binary files raise an `InputError` that says what they are.
    """
    name = source_name(source)
    pieces = read_raw(source, encoding)
    if kind is not None and kind not in TABLES:
        return Opened(name, kind, pieces, "", _NO_TABLE)
    taken, whole = _start(pieces, source)
    opening = "".join(unify_line_ends([taken[:LOOKED_AT]])).rstrip("\x1a")
    suffix = f".{kind}" if kind else os.path.splitext(without_suffix(name))[1].lower()
    found, layout, doubt = _kind(opening, whole, suffix)
    if kind is not None and found != "empty":
        found = kind
    return Opened(name, found, chain([taken], pieces), opening, layout, doubt, suffix)


def running_text(source: Source, encoding: str | None = None) -> Iterator[str]:
    """Yield the pieces of a file that must be plain text."""
    opened = detect(source, encoding)
    if opened.kind not in ("text", "empty"):
        raise opened.refusal("running text is needed here")
    yield from opened.pieces


def _start(pieces: Iterator[str], source: Source) -> tuple[str, bool]:
    """Read enough to judge by, and say whether that is all. A quiet pipe is not waited for."""
    taken = ""
    for piece in pieces:
        taken += piece
        if len(taken) > LOOKED_AT:
            return taken, False
        if _CONTENT_LINE.search(taken) and is_idle(source, _PATIENCE):
            break
    return taken, True


def _kind(opening: str, whole: bool, suffix: str) -> tuple[str, Layout, str | None]:
    start = opening.lstrip()
    if whole and not start:
        return "empty", _NO_TABLE, None
    data = JSON_REMARKS.sub("", start).lstrip() if start[:1] in "#/`" else start
    if _JSON.match(data) and (found := _json(data, whole)):
        return *found, None
    lines = opening.split("\n")
    lines = lines if whole or len(lines) == 1 else lines[:-1]
    marked_up, sure = markup(start, whole, suffix)
    if kind := _by_shape(start, lines, suffix) or (marked_up if sure else None):
        return kind, _NO_TABLE, None
    if suffix in _CONLL_NAMES:
        return "conll", _NO_TABLE, None
    layout = find_layout(opening, whole=whole, named=suffix in (".csv", ".tsv"))
    table = "tsv" if layout.separator == "\t" else "csv"
    if MARK.search(opening):
        return "marked", layout, None
    if suffix in (".jsonl", ".ndjson", ".json") and start[:1] in '{["':
        return "json" if suffix == ".json" else "jsonl", _NO_TABLE, None
    if layout.evidence == 2:
        return table, layout, None
    return "text", layout, table if layout.evidence else marked_up


def _by_shape(start: str, lines: list[str], suffix: str) -> str | None:
    if start.startswith("{\\rtf"):
        return "rtf"
    if re.match(r"%PDF-\d", start):
        return "pdf"
    if is_conll(lines) or is_malt(lines, named_table=suffix in (".csv", ".tsv")):
        return "conll"
    if is_conll2003(lines):
        return "conll2003"
    return "brackets" if is_tree(lines) else None


def _json(start: str, whole: bool) -> tuple[str, Layout] | None:
    """Prose may open with a piece of JSON, but it goes on with something else."""
    first, _, rest = start.partition("\n")
    try:
        value, end = json.JSONDecoder(strict=False).raw_decode(start)
    except (ValueError, RecursionError):
        if start[0] == "{" and (not rest or rest.lstrip().startswith("{")):  # damaged, or cut off
            return "jsonl", Layout(",", list(dict.fromkeys(_KEY.findall(first))), 2, True)
        return None if whole and start.rstrip()[-1] not in "]}" else ("json", _NO_TABLE)
    if start[end:].lstrip()[:1] not in ("", "{", "["):
        return None
    with suppress(AttributeError):
        if end <= len(first):
            return "jsonl", Layout(",", list(value.keys()), 2, True)
    return "json", _NO_TABLE
