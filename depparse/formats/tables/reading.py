"""The texts in one column of a table, a row at a time."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from depparse.errors import InputError, warn
from depparse.formats.kinds.opened import Opened
from depparse.formats.kinds.shapes import JSON_REMARKS
from depparse.formats.tables.header import find_header, no_column, place_of
from depparse.formats.tables.records import records

_HALF_CHARACTER = re.compile("[\ud800-\udfff]")
_LABELS = ("label", "relation")
_ROWS_HELD = 100_000  # of JSON Lines, while a key has yet to be seen

#: A row's line, its values in the wanted columns, and its label.
_Row = tuple[int, list[Any], Any]


class Cell(NamedTuple):
    """A row's text, its id or else its position from 0, and the line on which the row starts."""

    text: str
    document: str | int
    line: int
    label: str | None = None  # from a column named so, or "relation"
    others: tuple[Any, ...] = ()  # the values in the other columns that were asked for


def read_column(
    opened: Opened, text_column: str, id_column: str | None = None, others: Sequence[str] = ()
) -> Iterator[Cell]:
    """Yield a cell for each row of CSV, TSV or JSON Lines. A blank line is no row.

    The values in the columns `others` are None where a row lacks them. They are strings, or in
    JSON Lines what the JSON holds, with decimals as they are written.
    """
    if opened.kind == "empty":
        return iter(())
    wanted = [text_column, *others] if id_column is None else [text_column, *others, id_column]
    if opened.kind == "jsonl":
        rows = _json_rows(opened, wanted)
    else:
        separator, lines = find_header(opened, wanted)
        split = records(lines, separator, opened.name, opened.opening)
        rows = _table_rows(split, separator, wanted, opened.name)
    return _cells(rows, id_column is not None, opened.name)


def _table_rows(
    rows: Iterator[tuple[int, list[str]]], separator: str, wanted: list[str], name: str
) -> Iterator[_Row]:
    line, header = next(rows)
    places = []
    for column in wanted:
        if (place := place_of(header, column)) is None:
            raise no_column(column, header, name, line)
        if header.count(header[place]) > 1:
            raise InputError(f"two columns are named {column!r}; rename one", name, line)
        places.append(place)
    label = next((n for each in _LABELS if (n := place_of(header, each)) is not None), -1)
    width = max(n for n, column in enumerate(header, 1) if column.strip())
    warned = False
    for line, row in rows:
        if not row or (len(row) > 1 and row == header):  # files that were joined repeat it
            continue
        found = f"expected {len(header)} columns, found {len(row)}; a cell that holds"
        if "".join(row[len(header) :]).strip():
            raise InputError(f"{found} {separator!r} needs double quotes", name, line)
        if len(row) < width and any(row) and not warned:
            cause = "a line break needs double quotes. Missing cells are empty, here and below"
            warn(f"{name}:{line}: the row is short: {found} {cause}")
            warned = True
        cells = dict(enumerate(row))
        yield line, [cells.get(place) for place in places], cells.get(label)


def _json_rows(opened: Opened, wanted: list[str]) -> Iterator[_Row]:
    keys: dict[str, None] = {}
    # Any row may be the first with a key. Rows wait for it, so that a typo fails before any work.
    held: list[_Row] = []
    missing = wanted
    for number, row in _json_objects(opened):
        if missing:
            keys.update(dict.fromkeys(row))
            missing = [column for column in missing if column not in row]
        held.append((number, [*map(row.get, wanted)], row.get(_LABELS[0], row.get(_LABELS[1]))))
        if not missing or len(held) == _ROWS_HELD:
            yield from held
            held = []
    if missing and keys:
        raise no_column(missing[0], list(keys), opened.name)


def _json_objects(opened: Opened) -> Iterator[tuple[int, dict[str, Any]]]:
    for number, line in opened.lines:
        if not line.strip(" \t\x1a") or JSON_REMARKS.match(line):
            continue
        try:
            row = json.loads(line.rstrip("\x1a"), parse_float=str, strict=False)
        except (ValueError, RecursionError) as error:
            cause = getattr(error, "msg", "it is too deep or too long")
            raise InputError(f"the line is not JSON: {cause}", opened.name, number) from None
        if not isinstance(row, dict):
            cause = "the line is not a JSON object, so it has no columns"
            raise InputError(cause, opened.name, number)
        yield number, row


def _cells(rows: Iterable[_Row], has_ids: bool, name: str) -> Iterator[Cell]:
    warned_of_id = warned_of_half = False
    for position, (line, (text, *others), label) in enumerate(rows):
        if text is None or text != text:  # NaN
            text = ""
        elif not isinstance(text, str):
            raise InputError(f"the text is {json.dumps(text)[:40]}, not a string", name, line)
        text, halves = _HALF_CHARACTER.subn("\ufffd", text.replace("\x1a", " ").replace("\0", " "))
        if halves and not warned_of_half:
            cause = "half a character, as when an emoji is cut off, is read as U+FFFD"
            warn(f"{name}:{line}: {cause}, here and in any later row")
            warned_of_half = True
        given_id = others.pop() if has_ids else None
        document = "" if given_id is None else str(given_id).strip()
        if has_ids and not document and text.strip() and not warned_of_id:
            warn(f"{name}:{line}: a row with no id is named by its position, here {position}")
            warned_of_id = True
        label = None if label is None else str(label).strip() or None
        yield Cell(text, document or position, line, label, tuple(others))
