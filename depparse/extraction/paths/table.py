"""A row of `depparse paths`, and how it is written."""

import json
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain, islice
from typing import IO, NamedTuple

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


class Row(NamedTuple):
    """One pair. Word numbers count from 1, and character offsets are into `text`."""

    id: str | None
    first: str
    second: str
    path: str
    length: int
    ancestor: str
    words: tuple[str, ...]
    relations: tuple[str, ...]
    directions: tuple[str, ...]
    first_word: int
    second_word: int
    first_start: int | None
    first_end: int | None
    second_start: int | None
    second_end: int | None
    first_type: str | None
    second_type: str | None
    label: str | None
    file: str
    text: str | None


def write_rows(rows: Iterable[Row], output: IO[str], format: str) -> int:
    """Write "tsv" with a header, or "jsonl", and return the number of rows."""
    rows = iter(rows)
    opening = list(islice(rows, 1))  # an unreadable input should fail before any header
    if format == "tsv":
        output.write("\t".join(Row._fields) + "\n")
    count = 0
    for row in chain(opening, rows):
        count += 1
        if format == "tsv":
            output.write("\t".join(map(_cell, row)) + "\n")
        else:
            output.write(json.dumps(row._asdict(), ensure_ascii=False) + "\n")
    return count


@lru_cache(maxsize=256)  # most cells recur in the rows of one sentence
def _cell(value: str | int | tuple[str, ...] | None) -> str:
    """Keep text on one line, and keep a spreadsheet from running it as a formula."""
    if value is None:
        return ""
    text = " ".join((" ".join(value) if isinstance(value, tuple) else str(value)).split())
    if text.startswith(_FORMULA_STARTS):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
