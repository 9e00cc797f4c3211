"""The texts in one column of a table, a row at a time."""

import csv
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from depparse.errors import InputError, LimitError, warn
from depparse.formats.encodings import unify_line_ends
from depparse.formats.files import split_lines
from depparse.formats.kinds.opened import KINDS, TABLES, Opened, listed
from depparse.formats.kinds.shapes import JSON_REMARKS
from depparse.formats.tables.cells import unquoted
from depparse.formats.tables.layout import SEPARATOR_NOTE, SEPARATORS, split_rows
from depparse.support.limits import MAX_LINE_LENGTH

_LINE = re.compile(r"[^\r\n]*+(?:\r\r\n|\r\n?|\n)")
_CLOSED_CELLS = re.compile(r'(?:(?:"(?:[^"]|"")*+" *+|(?!")[^\t\r\n]*+)(?:\t|[\r\n]*+\Z))*+')
_OPEN_CELL = re.compile(r'"(?:[^"]|"")*+')
_EMPTY_CELL = [""]  # in a table of one column, ``""`` is a row where a blank line is none
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")
_LABELS = ("label", "relation")
_ROWS_ABOVE = 20  # in which a header is looked for


class Cell(NamedTuple):
    """A row's text, its id or else its position from 0, and the line on which the row starts."""

    text: str
    document: str | int
    line: int
    label: str | None = None  # from a column named so, or "relation"


def read_column(opened: Opened, text_column: str, id_column: str | None = None) -> Iterator[Cell]:
    """Yield a cell for each row of CSV, TSV or JSON Lines. Blank rows are no rows."""
    if opened.kind == "empty":
        return iter(())
    wanted = [text_column] if id_column is None else [text_column, id_column]
    if opened.kind == "jsonl":
        return _cells(_json_rows(opened, wanted), opened.name)
    separator, above = _find_header(opened, wanted)
    rows = records(raw_lines(opened.raw, opened.name), separator, opened.name)
    return _cells(_named_cells(rows, above, separator, wanted, opened.name), opened.name)


def raw_lines(pieces: Iterable[str], name: str) -> Iterator[tuple[int, str]]:
    """Number lines and keep their ends, which are a part of the cell that they may stand in."""
    number, rest = 0, ""
    for piece in chain(pieces, [None]):
        rest += "\n" if piece is None else piece
        end = len(rest) if piece is None else len(rest.rstrip("\r"))  # half of a CRLF, perhaps
        end = max(rest.rfind("\n", 0, end), rest.rfind("\r", 0, end)) + 1
        for line in _LINE.findall(rest, 0, end):
            number += 1
            yield number, line.removeprefix("\ufeff")
        rest = rest[end:]
        _check_length(len(rest), name, number + 1)


def records(
    lines: Iterable[tuple[int, str]], separator: str, name: str
) -> Iterator[tuple[int, list[str]]]:
    """Yield the rows that hold anything, each with the number of its first line."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_LENGTH))
    split = _tab_records(lines, name) if separator == "\t" else _csv_records(lines, separator, name)
    return (
        (number, row)
        for number, row in split
        if row is _EMPTY_CELL or "".join(row).strip(" \t\r\n\x1a")
    )


def _csv_records(
    lines: Iterable[tuple[int, str]], separator: str, name: str
) -> Iterator[tuple[int, list[str]]]:
    mark = re.escape(separator)
    # Spaces may stand around a quoted cell. Those of a bare cell are its own.
    cell = re.compile(rf' *+"((?:[^"]|"")*+)"[ \t]*+({mark}|\Z)|(?! *+")([^{mark}]*+)({mark}|\Z)')
    unread = iter(lines)
    for number, line in unread:
        if '"' not in line:
            yield number, line.rstrip("\r\n").split(separator)
            continue
        row, start, text = [], 0, line.rstrip("\r\n")
        while True:
            if found := cell.match(text, start):
                row.append(found[3] if found[1] is None else found[1].replace('""', '"'))
                start = found.end()
                if not (found[2] or found[4]):
                    break
            elif _OPEN_CELL.fullmatch(text[start:].lstrip(" ")):
                line = line[start:] + _rest_of_cell(unread, name, number)
                start, text = 0, line.rstrip("\r\n")
            else:
                cause = 'text follows a closing quote; inside a quoted cell, a quote is written ""'
                raise InputError(cause, name, number)
        yield number, row


def _rest_of_cell(lines: Iterator[tuple[int, str]], name: str, number: int) -> str:
    """The lines up to the one in which an open quote is closed."""
    taken, length = [], 0
    for _, line in lines:
        taken.append(line)
        length += len(line)
        _check_length(length, name, number)
        if not _OPEN_CELL.fullmatch('"' + line):
            return "".join(taken)
    raise InputError("a quote that opens in this row is never closed", name, number)


def _tab_records(lines: Iterable[tuple[int, str]], name: str) -> Iterator[tuple[int, list[str]]]:
    """Many such files quote nothing, so quotes count only where they make a whole cell."""
    unread = iter(lines)
    ahead: list[tuple[int, str]] = []  # lines to read again, the next one last
    width = 0
    while numbered := (ahead.pop() if ahead else next(unread, None)):
        number, text = numbered
        bare = text.rstrip("\r\n").split("\t")
        taken: list[tuple[int, str]] = []
        while '"' in text and _is_open(text) and len(text) < MAX_LINE_LENGTH:
            more = ahead.pop() if ahead else next(unread, None)
            if more is None:
                break
            taken.append(more)
            text += more[1]
            if 1 < width == len(bare) == more[1].count("\t") + 1:  # two rows, each whole
                text = '"'
                break
        if width == 1 and bare == ['""']:
            row = _EMPTY_CELL
        elif '"' in text and _CLOSED_CELLS.fullmatch(text):
            row = next(csv.reader([text.rstrip("\r\n")], delimiter="\t"), bare)
        else:
            ahead += reversed(taken)
            row = bare
        width = max(width, len(row) * any(row))
        yield number, row


def _is_open(text: str) -> bool:
    closed = _CLOSED_CELLS.match(text)
    return bool(closed and _OPEN_CELL.fullmatch(text, closed.end()))


def _check_length(length: int, name: str, number: int) -> None:
    if length > MAX_LINE_LENGTH:
        cause = f"the row is longer than the limit of {MAX_LINE_LENGTH:,} characters"
        raise LimitError(cause, name, number)


def _find_header(opened: Opened, wanted: list[str]) -> tuple[str, int]:
    """The separator that sets the text column's name apart, and the rows above that name."""
    layout = opened.layout
    note = SEPARATOR_NOTE.match(opened.opening)
    marks = note[1] if note else "\t" * (opened.kind == "tsv") + layout.separator + SEPARATORS
    found = []
    for order, separator in enumerate(marks):
        for above, row in enumerate(split_rows(opened.opening, separator)[:_ROWS_ABOVE]):
            if _place(row, wanted[0]) is not None:
                # A title may repeat a column's name, but it stands alone in its row.
                is_title = layout.evidence and sum(map(bool, row)) == 1 < len(layout.first_row)
                lacking = sum(_place(row, name) is None for name in wanted)
                # In a single column, commas are text, and nothing says that they were quoted.
                mark = separator if len(row) > 1 else "\t"
                found.append((bool(is_title), above, lacking, order, mark))
    if found:
        _, above, _, _, separator = min(found)
        return separator, above
    if opened.kind == "json":
        raise opened.refusal(KINDS["json"][1])
    if opened.kind not in (*TABLES, "marked"):
        raise opened.refusal(f"--text-column needs a table with a column {wanted[0]!r}")
    raise _unknown(wanted[0], layout.first_row, opened.name, None, layout.has_header)


def _place(names: Sequence[str], wanted: str) -> int | None:
    """A column by its exact name, or else by its name in any case."""
    for key in (str.strip, lambda name: unquoted(name.strip()).casefold()):
        keys = [key(name) for name in names]
        if key(wanted) in keys:
            return keys.index(key(wanted))
    return None


def _unknown(
    wanted: str, names: Sequence[str], source: str, line: int | None, is_header: bool = True
) -> InputError:
    known = f"the columns are {listed(names)}"
    if not is_header:
        known = f"the first row must name the columns, and holds {listed(names)}"
    return InputError(f"there is no column {wanted!r}; {known}", source, line)


def _named_cells(
    rows: Iterator[tuple[int, list[str]]], above: int, separator: str, wanted: list[str], name: str
) -> Iterator[tuple[int, list[Any]]]:
    line, header = next((row for n, row in enumerate(rows) if n == above), (1, []))
    places = []
    for column in wanted:
        if (place := _place(header, column)) is None:
            raise _unknown(column, header, name, line)
        if header.count(header[place]) > 1:
            raise InputError(f"two columns are named {column!r}; rename one", name, line)
        places.append(place)
    labels = [place for label in _LABELS if (place := _place(header, label)) is not None]
    places.append(labels[0] if labels else MAX_LINE_LENGTH)
    for line, row in rows:
        if "".join(row[len(header) :]).strip():
            cause = f"expected {len(header)} columns, found {len(row)}; a cell that holds"
            raise InputError(f"{cause} {separator!r} needs double quotes", name, line)
        if row != header:  # files that were joined repeat it
            yield line, [row[place] if place < len(row) else None for place in places]


def _json_rows(opened: Opened, wanted: list[str]) -> Iterator[tuple[int, list[Any]]]:
    keys: dict[str, None] = {}
    missing = list(wanted)  # in every row so far
    halved = False
    for number, line in split_lines(unify_line_ends(opened.raw), opened.name):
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
        if missing:
            keys.update(dict.fromkeys(row))
            missing = [column for column in missing if column not in row]
            if missing and not all(json.dumps(column) in opened.opening for column in missing):
                break
        if isinstance(text := row.get(wanted[0]), str) and _HALF_CHARACTER.search(text):
            row[wanted[0]] = _HALF_CHARACTER.sub("\ufffd", text)
            if not halved:
                cause = "half a character, as when an emoji is cut off, is read as U+FFFD"
                warn(f"{opened.name}:{number}: {cause}, here and in any later row")
            halved = True
        yield number, [*map(row.get, wanted), row.get(_LABELS[0], row.get(_LABELS[1]))]
    if missing and keys:
        raise _unknown(missing[0], list(keys), opened.name, None)


def _cells(rows: Iterable[tuple[int, list[Any]]], name: str) -> Iterator[Cell]:
    warned = False
    for position, (line, (text, *ids, label)) in enumerate(rows):
        if text is None or text != text:  # NaN
            text = ""
        elif not isinstance(text, str):
            raise InputError(f"the text is {json.dumps(text)[:40]}, not a string", name, line)
        document = "" if not ids or ids[0] is None else str(ids[0]).strip()
        if ids and not document and text.strip() and not warned:
            warn(f"{name}:{line}: a row with no id is named by its position, here {position}")
            warned = True
        label = None if label is None else str(label).strip() or None
        yield Cell(text.replace("\x1a", " ").replace("\0", " "), document or position, line, label)
