"""Files of PP-attachment tuples, and of the word classes that come with them."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from typing import IO, NamedTuple, TypeAlias

from depparse.errors import InputError
from depparse.formats.files import Source, read_lines, source_name
from depparse.formats.tables.cells import is_filler, split_cells
from depparse.formats.tables.layout import TITLE_LINES
from depparse.formats.tables.writing import as_text, table_lines

#: Verb, noun, preposition, and the preposition's object.
Quadruple: TypeAlias = tuple[str, str, str, str]

_LABELS = {"v": "V", "verb": "V", "n": "N", "noun": "N"}
# What a header may call the verb, the noun, the preposition, its object and the label.
_HEADINGS = (
    ("v", "verb"),
    ("n", "n1", "noun", "noun1"),
    ("p", "prep", "preposition"),
    ("n", "n2", "noun", "noun2", "object", "pobj"),
    ("label", "attachment", "attach", "class", "answer"),
)
_BITS = re.compile("[01]+")
_LAYOUT = "[id] verb noun preposition noun [V|N]"


class _Layout(NamedTuple):
    width: int
    places: list[int]  # of the four words, and of the label if there is one
    is_header: bool


def parse_tuples(
    lines: Iterable[tuple[int, str]], name: str, *, labelled: bool = True
) -> Iterator[tuple[Quadruple, str | None]]:
    """Yield each line's words and label. The first line sets the layout for the rest."""
    layout, separator = None, ""
    rows = (row for row in lines if not is_filler(row[1]) and not row[1].lstrip().startswith("#"))
    opening = list(islice(rows, TITLE_LINES + 1))
    titles = next((n for n, (_, line) in enumerate(opening) if _is_header(line)), 0)
    for number, line in chain(opening[titles:], rows):
        try:
            if layout is None:
                separator = _separator(line)
                layout = _layout(_fields(line, separator))
                if layout.is_header:
                    continue
            row = _row(_fields(line, separator), layout, labelled)
        except InputError as error:
            raise InputError(error.cause, name, number) from None
        yield row


def _is_header(line: str) -> bool:
    """Whether a line names all four words, so that any above it are titles."""
    names = re.findall(r"\w+", line.lower())
    known = sum(any(name in each for each in _HEADINGS) for name in names)
    return known > 3 and all(set(names) & set(each) for each in _HEADINGS[:4])


def _layout(fields: list[str]) -> _Layout:
    """Find the columns by their names, or else by their number."""
    width, names = len(fields), [field.lower() for field in fields]
    has_label = width > 4 and names[-1] in _LABELS
    places: list[int] = []
    for headings in _HEADINGS:
        found = [i for i, name in enumerate(names) if name in headings and i not in places]
        if not found:
            break
        places.append(found[0])
    if len(places) == 5 or (len(places) == 4 and max(places) == width - 1):
        return _Layout(width, places, True)
    if not 4 <= width <= 6:
        raise InputError(f"expected {_LAYOUT}, found {width} columns")
    has_id = width == 6 or (width == 5 and not has_label and (names[0].isdigit() or "id" in names))
    is_header = not has_label and names[has_id + 2] in _HEADINGS[2]
    return _Layout(width, list(range(has_id, width)), is_header)


def _row(fields: list[str], layout: _Layout, labelled: bool) -> tuple[Quadruple, str | None]:
    if len(fields) != layout.width:
        before = f"{layout.width} columns, as on the lines before"
        raise InputError(f"expected {before}, found {len(fields)}")
    verb, noun, preposition, last, *rest = (fields[place] for place in layout.places)
    if not (verb and noun and preposition and last):
        raise InputError(f"a column is empty; expected {_LAYOUT}")
    label = _LABELS.get(rest[0].lower()) if rest else None
    if not rest and labelled and last.lower() in _LABELS:
        raise InputError(f"a word is missing; expected {_LAYOUT}")
    if label is None and (rest or labelled):
        raise InputError(f"found {[last, *rest][-1][:40]!r}, not the label V or N")
    return (_bare(verb), _bare(noun), _bare(preposition), _bare(last)), label


def _bare(word: str) -> str:
    """A word without the apostrophe that kept it from being a formula."""
    return word[1:] if as_text(word[1:2]) == word[:2] else word


def _separator(line: str) -> str:
    """A spreadsheet's comma or semicolon, or "" for tabs and spaces."""
    fields = line.split()
    if line.count("\t") >= 3:
        return ""
    gaps = list(pairwise(fields))[:3]
    if len(fields) >= 4 and not all(left[-1] in ",;" or right[0] in ",;" for left, right in gaps):
        return ""
    return next((mark for mark in ";," if line.count(mark) >= 3), "")


def _fields(line: str, separator: str) -> list[str]:
    line = line.strip()
    # Among spaces and tabs, only tabs can keep a word that holds a space together.
    separator = separator or ("\t" if line.count("\t") >= 3 else "")
    return split_cells(line, separator) if separator else line.split()


def write_tuples(
    tuples: Iterable[Quadruple], labels: Iterable[str], output: IO[str], format: str
) -> None:
    """Write plain lines as "text", or a "csv" or "tsv" table with a header."""
    if format == "text":
        output.writelines(map(format_tuple, tuples, labels))
    else:
        rows = ((*words, str(label)) for words, label in zip(tuples, labels, strict=True))
        columns = ["verb", "noun", "preposition", "object", "label"]
        output.writelines(table_lines(columns, format, rows))


def format_tuple(words: Quadruple, label: str) -> str:
    """Return a line that `parse_tuples` reads back."""
    fields = [" ".join(word.split()) or "_" for word in words]
    fields = [as_text(field) for field in fields]
    if fields[0].startswith("#"):
        fields[0] = "_" + fields[0]
    plain = not any(field[0] in ",;" or field[-1] in ",;" for field in fields[:2]) and not any(
        " " in field for field in fields
    )
    return (" " if plain else "\t").join([*fields, label]) + "\n"


def read_word_classes(source: Source, *, encoding: str | None = None) -> dict[str, str]:
    """Read a binary hierarchy of similar words.

    A line is ``bits word count``, as Brown clustering writes it, or ``word bits``, as in
    Ratnaparkhi's data. His bits run from the leaf to the root, so they are reversed. The words that
    he left unclassified are skipped: they have only zeros after the three bits for their spelling.

    Args:
        source: A path or an open file.
        encoding: The file's encoding, if it is not UTF-8.

    Returns:
        Each word's path from the root, as a string of bits. Similar words share a long prefix.

    Examples:
        >>> import io
        >>> read_word_classes(io.StringIO("0010 cake 41\\n0011 pie 17\\n"))
        {'cake': '0010', 'pie': '0011'}
    """
    classes: dict[str, str] = {}
    width = 0
    for number, line in read_lines(source, encoding):
        if not (fields := line.split()):
            continue
        width = width or len(fields)
        if len(fields) == width == 3 and _BITS.fullmatch(fields[0]):
            classes[fields[1]] = fields[0]
        elif len(fields) == width == 2 and _BITS.fullmatch(fields[1]):
            if "1" in fields[1][3:]:
                classes[fields[0]] = fields[1][::-1]
        else:
            cause = "expected 'word bits' on every line, or 'bits word count' on every line"
            raise InputError(cause, source_name(source), number)
    if not classes:
        raise InputError("the file holds no word classes", source_name(source))
    return classes
