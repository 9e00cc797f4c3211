"""Rows as CSV, TSV or JSON Lines, in which a word stays text when a spreadsheet opens it."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

TABLE_FORMATS = ("tsv", "csv", "jsonl")
SEPARATORS = {"csv": ",", "tsv": "\t"}

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_NUMBER = re.compile(r"[-+][0-9]++(\.[0-9]++)?")
_BREAK = re.compile("[\t-\r\x1c-\x1e\x85\u2028\u2029]")
_to_json = json.JSONEncoder(ensure_ascii=False).encode


def table_lines(
    columns: Sequence[str], format: str, rows: Iterable[Sequence[object]]
) -> Iterator[str]:
    """Yield the header, and then each row as it comes.

    A value is text, a number, None or a tuple of words; in JSON Lines, anything that JSON holds.
    """
    yield format_header(columns, format)
    for row in rows:
        yield format_row(row, columns, format)


def format_header(columns: Sequence[str], format: str) -> str:
    """The line that names the columns, which JSON Lines does without."""
    return "" if format == "jsonl" else format_row(columns, columns, format)


def format_row(row: Sequence[object], columns: Sequence[str], format: str) -> str:
    if format == "jsonl":
        return json_value(dict(zip(columns, row, strict=True))) + "\n"
    separator = SEPARATORS[format]
    return separator.join([format_cell(value, separator) for value in row]) + "\n"


def json_value(value: object) -> str:
    """JSON on one line, even for a reader that ends lines wherever Unicode allows."""
    text = _to_json(value)
    return text if text.isascii() else _BREAK.sub(lambda end: f"\\u{ord(end[0]):04x}", text)


@lru_cache(maxsize=4096, typed=True)  # most cells recur
def format_cell(value: object, separator: str) -> str:
    """Keep text on one line, and keep a spreadsheet from running it as a formula."""
    if value is None or isinstance(value, int | float):
        return "" if value is None else str(value)
    text = as_text(_BREAK.sub(" ", " ".join(value) if isinstance(value, tuple) else str(value)))
    # Where the decimal mark is a comma, spreadsheets split a CSV file at semicolons.
    needs_quotes = '"' in text or separator in text or (separator == "," and ";" in text)
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def as_text(cell: str) -> str:
    """Put an apostrophe before what a spreadsheet would take for a formula."""
    is_formula = cell.lstrip().startswith(_FORMULA_STARTS) and not _NUMBER.fullmatch(cell)
    return "'" + cell if is_formula else cell
