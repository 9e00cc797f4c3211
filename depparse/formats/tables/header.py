"""Finding the row that names a table's columns, and the separator that goes with it."""

import csv
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain

from depparse.errors import InputError
from depparse.formats.kinds.opened import KINDS, TABLES, Opened, listed
from depparse.formats.tables.cells import unquoted
from depparse.formats.tables.layout import SEPARATOR_NOTE, SEPARATORS, filled, is_header
from depparse.formats.tables.records import NO_SEPARATOR, raw_lines
from depparse.support.limits import MAX_LINE_LENGTH

_ROWS_ABOVE = 20  # in which a header is looked for


def find_header(opened: Opened, wanted: list[str]) -> tuple[str, Iterator[tuple[int, str]]]:
    """Return the separator that sets the first wanted name apart, and the lines from there on."""
    lines = raw_lines(opened.raw, opened.name)
    head: list[tuple[int, str]] = []
    length = 0
    # The opening is at hand, even from a quiet pipe. Only a very long header needs more.
    for enough in (len(opened.opening), MAX_LINE_LENGTH):
        while length < enough and (numbered := next(lines, None)):
            head.append(numbered)
            length += len(numbered[1].rstrip("\r\n")) + 1
        if found := min(_candidates(opened, [line for _, line in head], wanted), default=None):
            _, above, separator = found
            return separator, chain(head[above:], lines)
    if opened.kind == "json":
        raise opened.refusal(KINDS["json"][1])
    if opened.kind not in (*TABLES, "marked"):
        raise opened.refusal(f"--text-column needs a table with a column {wanted[0]!r}")
    known = f"the columns are {listed(opened.layout.first_row)}"
    if not opened.layout.has_header:
        known = f"the first row must name the columns, and holds {listed(opened.layout.first_row)}"
    if any(wanted[0] in line for _, line in head[1:_ROWS_ABOVE]):
        known += "; if that row is a title, put a blank line under it"
    raise InputError(f"there is no column {wanted[0]!r}; {known}", opened.name)


def place_of(names: Sequence[str], wanted: str) -> int | None:
    """Find a column by its exact name, or else by its name in any case."""
    for key in (str.strip, _loosely):
        keys = [key(name) for name in names]
        if key(wanted) in keys:
            return keys.index(key(wanted))
    return None


def no_column(
    wanted: str, names: Sequence[str], source: str, line: int | None = None
) -> InputError:
    cause = f"there is no column {wanted!r}; the columns are {listed(names)}"
    return InputError(cause, source, line)


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFC", unquoted(name.strip()).casefold())


def _candidates(
    opened: Opened, lines: list[str], wanted: list[str]
) -> Iterator[tuple[tuple[int, ...], int, str]]:
    """Yield each row that may be the header: its rank, the lines above it, and its separator."""
    layout = opened.layout
    is_tsv = opened.suffix == ".tsv" or (opened.kind == "tsv" and opened.suffix != ".csv")
    has_columns = layout.evidence > 0 and len(layout.first_row) > 1
    note = SEPARATOR_NOTE.match(opened.opening)
    for separator in note[1] if note else SEPARATORS:
        starts, rows = _first_rows(lines, separator)
        for n, row in enumerate(rows):
            if place_of(row, wanted[0]) is None or (note and not n):
                continue
            lacking = sum(place_of(row, name) is None for name in wanted)
            names_several = len(set(wanted)) > 1 and not lacking
            above = rows[bool(note) : n]
            if not names_several and _is_data(row, above, rows[n + 1 : n + 2]):
                continue
            is_stray = has_columns and separator != layout.separator and any(map(filled, above))
            is_whole = len(row) > 1 and is_header(row) and layout.separator not in "".join(row)
            if is_stray and not is_whole:
                continue  # a piece of a cell, cut at a mark that is not the table's separator
            # A title may repeat a column's name, but it stands alone in its row.
            is_title = has_columns and filled(row) == 1
            rank = (is_title, starts[n], lacking, -len(row))
            yield rank, starts[n], separator if len(row) > 1 else "\t" if is_tsv else NO_SEPARATOR


def _first_rows(lines: list[str], separator: str) -> tuple[list[int], list[list[str]]]:
    """Return the number of lines above each of the first rows, and those rows."""
    unmarked = (line.removeprefix("\ufeff") for line in lines)
    reader = csv.reader(unmarked, delimiter=separator)
    starts, rows, count = [0], [], 0
    with suppress(csv.Error):
        while count < _ROWS_ABOVE and (row := next(reader, None)) is not None:
            starts.append(reader.line_num)
            rows.append(row)
            count += filled(row) > 0
    return starts, rows


def _is_data(row: list[str], above: list[list[str]], below: list[list[str]]) -> bool:
    """Whether a row belongs to a table that has begun above it, where a title is narrower."""
    as_wide = [each for each in above if _width(each) >= _width(row)]
    if not as_wide:
        return False
    if not is_header(row):
        return True
    if not filled(above[-1]) and all(map(filled, below)):  # a blank row sets a title apart
        return False
    return any(_names_columns(each, row) for each in as_wide)


def _names_columns(row: list[str], candidate: list[str]) -> bool:
    """Whether a row above a candidate is the header itself, and no title or comment."""
    if filled(row) == 1:
        same_case = row[0].islower() == candidate[0].islower()
        return _width(candidate) == 1 and row[0].strip().isidentifier() and same_case
    is_prose = all(cell.startswith(" ") for cell in row[1:]) and candidate[-1][:1] != " "
    return is_header(row) and not is_prose


def _width(row: list[str]) -> int:
    return max((n for n, cell in enumerate(row, 1) if cell.strip()), default=0)
