"""The lines of a CSV or TSV file as rows of cells, read by the `csv` module."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from depparse.errors import InputError, LimitError, warn
from depparse.support.limits import MAX_LINE_LENGTH

#: The separator of a CSV file with one column, whose commas need no quotes. No text holds it.
NO_SEPARATOR = "\0"

_LINE = re.compile(r"[^\r\n]*+(?:\r\r\n|\r\n?|\n)")
_QUOTED = r'"(?:[^"]++|"")*+(?:"|\Z)'  # a cell, which may go on past the end
_LIMIT = f"the limit of {MAX_LINE_LENGTH:,} characters"


def raw_lines(pieces: Iterable[str], name: str, unit: str = "row") -> Iterator[tuple[int, str]]:
    """Number lines and keep their ends, which are a part of the cell that they may stand in."""
    unfinished: list[str] = []
    number = length = 0
    for piece in chain(pieces, ["\n"]):
        # A CR at the end may be half of a CRLF, so it waits for the next piece.
        ended = piece.rstrip("\r")
        end = max(ended.rfind("\n"), ended.rfind("\r")) + 1
        if end:
            for line in _LINE.findall("".join(unfinished) + piece[:end]):
                number += 1
                yield number, line
            unfinished, length = [], 0
        unfinished.append(piece[end:])
        length += len(piece) - end
        if length > MAX_LINE_LENGTH:
            raise LimitError(f"the {unit} is longer than {_LIMIT}", name, number + 1)


def records(
    lines: Iterable[tuple[int, str]], separator: str, name: str, opening: str = ""
) -> Iterator[tuple[int, list[str]]]:
    """Yield each row with the number of its first line. A blank line has no cells.

    TSV and single columns are often saved with no quoting at all. There, a row that is not valid
    CSV is its first line as it stands. `opening`, the start of the text, helps to tell such a file.
    """
    csv.field_size_limit(max(csv.field_size_limit(), 2 * MAX_LINE_LENGTH))
    may_be_unquoted = separator in ("\t", NO_SEPARATOR)
    well_quoted = re.compile(rf'(?:(?:{_QUOTED}|[^"\t\r\n]*+)(?:[\t\r\n]|\Z))*+')
    has_bare_quotes = not well_quoted.fullmatch(opening)
    feed = _Feed(lines, separator)
    width = 0
    while feed.start_row():
        number, first = feed.taken[0]
        bare = first.rstrip("\r\n").split(separator)
        if '"' not in first:
            yield number, bare if len(bare) > 1 or bare[0].strip(" \t\x1a") else []
            width = max(width, len(bare))
            continue
        try:
            row = next(csv.reader(feed, delimiter=separator, strict=True))
        except (csv.Error, _Unclosed) as error:
            if not may_be_unquoted:
                raise _bad_quote(error, name, number) from None
            row, has_bare_quotes = bare, True
            feed.put_back()
        if separator == "\t" and _are_whole_rows(feed.taken, width):
            if has_bare_quotes:
                row = bare
                feed.put_back()
            else:
                cause = f"a quoted cell runs to line {feed.taken[-1][0]}, though each of its lines"
                warn(f"{name}:{number}: {cause} could be a row; if they are, double the quotes")
        width = max(width, len(row))
        yield number, row


def _are_whole_rows(lines: list[tuple[int, str]], width: int) -> bool:
    rows = [line.split("\t") for _, line in lines if line.strip()]
    return len(rows) > 1 < width and all(len(row) == width and row[0] for row in rows)


class _Unclosed(Exception):
    """A quoted cell has no end. The argument says how far it was followed."""


def _bad_quote(error: Exception, name: str, number: int) -> InputError:
    if isinstance(error, _Unclosed):
        return InputError(f"a quote that opens in this row is {error}", name, number)
    cause = 'text follows a closing quote; close each quoted cell, and write a quote in it as ""'
    return InputError(cause, name, number)


class _Feed:
    """Gives `csv.reader` the lines of one row, and can take them back if they were no row."""

    def __init__(self, lines: Iterable[tuple[int, str]], separator: str) -> None:
        self.taken: list[tuple[int, str]] = []
        self._unread = iter(lines)
        self._returned: list[tuple[int, str]] = []  # the next line is last
        # Spaces may stand around a quoted cell, which `csv` forbids. A bare cell keeps its own.
        mark = re.escape(separator)
        before = "" if separator in ("\t", NO_SEPARATOR) else " *+"
        after = {"\t": " *+", NO_SEPARATOR: r"[ \t,]*+"}.get(separator, r"[ \t]*+")
        self._padded = re.compile(rf"(?<![^{mark}]){before}({_QUOTED}){after}(?![^{mark}\r\n])")

    def start_row(self) -> bool:
        self.taken = []
        if numbered := self._next_line():
            self.taken.append((numbered[0], numbered[1].removeprefix("\ufeff")))  # of joined files
        return bool(numbered)

    def put_back(self) -> None:
        self._returned += reversed(self.taken[1:])
        del self.taken[1:]

    def _next_line(self) -> tuple[int, str] | None:
        return self._returned.pop() if self._returned else next(self._unread, None)

    def __iter__(self) -> Iterator[str]:
        yield self._padded.sub(r"\1", self.taken[0][1])
        # The reader asks for more only inside a quoted cell. No line is put back twice, which keeps
        # the time linear.
        length = 0
        while not self._returned and (numbered := self._next_line()):
            self.taken.append(numbered)
            line = numbered[1]
            length += len(line)
            if length > MAX_LINE_LENGTH:
                raise _Unclosed(f"not closed within {_LIMIT}")
            if '"' in line.replace('""', ""):
                line, length = self._padded.sub(r"\1", '"' + line)[1:], 0
            yield line
        raise _Unclosed("never closed")
