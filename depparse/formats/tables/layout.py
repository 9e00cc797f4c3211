"""How a table's first lines are laid out, and whether they are a table at all."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice, pairwise
from typing import Literal, NamedTuple

SEPARATORS = "\t,;|"
SEPARATOR_NOTE = re.compile(r'\s*+"?sep=(.)"?[ \t,;]*+(?:\r\n?|\n)')  # Excel's, in the first line

_ROWS = 200
TITLE_LINES = 8  # lines that may stand above a header
_NUMBER = re.compile(r"[-+]?[0-9][0-9.,:/ TZ-]*+")
_NAME = re.compile(r"[^\W\d][\w.-]*+(?<!\.)")
_HEADING = re.compile(r"(?=.*[^\W\d])(?:\S++ ?){1,5}(?<![.!,。！])")
_USUAL = re.compile(
    r"(?i)(\w+[_ ])?(id|text|label|sentence|review|title|body|content|comment|abstract|tweet)s?"
)
# What stands before a tab in running text: a list's number or bullet, or a speaker.
_MARKER = re.compile(
    r"(?i)[(\[§]?+\s?(\d++([.:]\d++)*+|[a-z]|[ivxlc]++)[.)\]:]*+|[^\w\s]{1,3}|.{1,30}:|"
    r"|[^\W\d]++\.? \d++([.:]\d++)*+[.)]?"  # Step 2, Art. 4.1
)
_SPEAKER = re.compile(r"[^\W\d_][\w.'’-]*+(?: [\w.'’()#-]++){0,2}:?")
_ORDINAL = re.compile(r"\(?\d++(\.\d++)*+[.)]")
_QUOTED_CELL = {
    mark: re.compile(rf'(?<![^{mark}\n])"(?:[^"]|"")*+"(?![^{mark}\n])') for mark in ",;|"
}
_GROUPED_DIGITS = re.compile(r"\w \W?\d{1,3}(,\d{3})+\b|\b\d{1,3}(,\d{3})+ \w|\w \d+,\d+ \w")


class Layout(NamedTuple):
    """`evidence` is 2 for what is surely a table, 1 for what may be one, and else 0."""

    separator: str
    first_row: list[str]
    evidence: int
    has_header: bool


def find_layout(opening: str, *, whole: bool, named: bool) -> Layout:
    """The likeliest layout of a file's start. `named` says that the file's name is a table's."""
    if note := SEPARATOR_NOTE.match(opening):
        return _layout(opening[note.end() :], note[1], whole, True)._replace(evidence=2)
    layouts = [_layout(opening, mark, whole, named) for mark in SEPARATORS if mark in opening]
    best = max(layouts, key=lambda each: (each.evidence, each.has_header), default=None)
    if best and best.evidence:
        return best
    first = opening.strip().partition("\n")[0].strip('" \t,;')
    is_name = named and bool(_NAME.fullmatch(first) or _USUAL.fullmatch(first))
    return Layout(",", [first], named + is_name, is_name)  # a single column


def split_rows(opening: str, separator: str, quoted: bool = True) -> list[list[str]]:
    """The first rows that hold anything, up to one that cannot be split."""
    quoting: Literal[0, 3] = csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE
    spaced = separator != "\t"
    reader = csv.reader(
        io.StringIO(opening), delimiter=separator, quoting=quoting, skipinitialspace=spaced
    )
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows += islice((row for row in reader if "".join(row).strip(" \t\x1a")), _ROWS)
    return rows


def _layout(opening: str, separator: str, whole: bool, named: bool) -> Layout:
    layout = _judge(split_rows(opening, separator), opening, separator, whole, named)
    if separator == "\t" and layout.evidence < 2 and '"' in opening:  # quotes that nobody escaped
        bare = _judge(split_rows(opening, separator, False), opening, separator, whole, named)
        return max(layout, bare, key=lambda each: each.evidence)
    return layout


def _judge(rows: list[list[str]], opening: str, separator: str, whole: bool, named: bool) -> Layout:
    nothing = Layout(separator, [], 0, False)
    if not whole and len(rows) > 2:
        rows = rows[:-1]
    widths = Counter(len(row) for row in rows if filled(row) > 1)
    if not widths:
        return nothing
    width = widths.most_common(1)[0][0]
    starts = [n for n, row in enumerate(rows[: TITLE_LINES + 1]) if filled(row) > 1]
    if not starts:
        return nothing
    headers = (n for n in starts if len(rows[n]) >= width and is_header(rows[n]))
    start = next((n for n in headers if n == starts[0] or len(rows[starts[0]]) < width), starts[0])
    first, *body = rows = rows[start:]
    names = [cell.strip() for cell in first]
    header = is_header(first)
    if separator == "\t" and all(_is_list_item(row) for row in rows) and not _has_classes(rows):
        return Layout(separator, names, 2 * named, False)
    if separator == "\t" and not named and all(_ORDINAL.fullmatch(row[0]) for row in rows):
        return Layout(separator, names, 1, False)  # perhaps a table of contents
    if separator == "\t" and not named and _is_transcript(rows):
        return Layout(separator, names, int(bool(body)), False)
    # Running text has a space after each comma or semicolon, and a table has none.
    closed = opening + '"' * (not whole and opening.count('"') % 2)
    bare = _QUOTED_CELL[separator].sub("q", closed) if separator in _QUOTED_CELL else closed
    loose = len(re.findall(re.escape(separator) + "[\"'”’»)]*+[ \u00a0]", bare))
    tight = separator == "\t" or loose <= bare.count(separator) // 5
    tight = tight and not (separator == "," and not header and _GROUPED_DIGITS.search(opening))
    even = sum(len(row) == width for row in rows) / len(rows)
    usual = header and any(_USUAL.fullmatch(name) for name in names)
    plain = header and all(_NAME.fullmatch(name) for name in names if name)
    numbers = bool(body) and any(
        all(_NUMBER.fullmatch(cell.strip()) for cell in column)
        for column in zip(*(row for row in body if len(row) == width), strict=True)
    )
    if named:
        evidence = 2 if (even >= 0.9 and (tight or header)) or (plain and (tight or usual)) else 0
    elif separator == "|" and not tight:  # as in Markdown
        evidence = 0
    elif not start and usual and plain and (tight or f"{names[0]}{separator}{names[1]}" in opening):
        evidence = 2
    elif not body:
        evidence = 2 * (separator == "\t" and not start and filled(first) > 2)
    elif even >= 0.9 and tight:
        quoted = bare != closed
        marks = (separator == "\t") + header + usual + numbers + quoted
        evidence = 2 if marks > (start > 0 and len(rows) < 5) else int(len(rows) > 2)
    elif even >= 0.9:
        evidence = (plain and usual) + (plain and numbers)
    else:
        evidence = int(tight and even >= 0.6 and len(rows) > 4 and (header or separator == "\t"))
    return Layout(separator, names, evidence, header)


def filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def is_header(row: list[str]) -> bool:
    names = [cell.strip() for cell in row if cell.strip()]
    return all(len(name) <= 40 and _HEADING.fullmatch(name) for name in names)


def _has_classes(rows: list[list[str]]) -> bool:
    """Whether the rows start with a few numbers in no order, where a list's would count up."""
    if not all(len(row) == 2 and row[0].isdecimal() and len(row[0]) < 10 for row in rows):
        return False
    numbers = [int(row[0]) for row in rows]
    counting = sum(second == first + 1 > 1 for first, second in pairwise(numbers))
    return len(set(numbers)) < len(numbers) and counting * 2 < len(numbers) - 1


def _is_transcript(rows: list[list[str]]) -> bool:
    """Whether each row is a speaker's name and then words, with no header above them."""
    turns = [[cell.strip() for cell in row if cell.strip()] for row in rows if filled(row) > 1]
    speakers = [turn[0] for turn in turns]
    if any(len(turn) > 2 for turn in turns):
        return False
    if any(name[0].islower() or not _SPEAKER.fullmatch(name) for name in speakers):
        return False
    is_usual = any(map(_USUAL.fullmatch, turns[0]))
    if is_usual or (_NAME.fullmatch(turns[0][1]) and speakers.count(speakers[0]) == 1):
        return False
    values = sum(bool(_NAME.fullmatch(said) or _NUMBER.fullmatch(said)) for _, said in turns)
    return values * 2 < len(turns)


def _is_list_item(row: list[str]) -> bool:
    cells = [cell.strip() for cell in row if cell.strip()]
    return len(cells) == 1 or (len(cells) == 2 and bool(_MARKER.fullmatch(cells[0])))
