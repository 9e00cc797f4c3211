"""Files of PP-attachment tuples, and of the word classes that come with them."""

import csv
import re
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from depparse.errors import InputError
from depparse.formats.files import Source, read_lines, source_name

#: Verb, noun, preposition, and the preposition's object.
Quadruple: TypeAlias = tuple[str, str, str, str]

_LABELS = {"v": "V", "verb": "V", "n": "N", "noun": "N"}
_HEADINGS = frozenset({"p", "prep", "preposition"})
_BITS = re.compile("[01]+")
_LAYOUT = "[id] verb noun preposition noun [V|N]"


def parse_tuples(
    lines: Iterable[tuple[int, str]], name: str, *, labelled: bool = True
) -> Iterator[tuple[Quadruple, str | None]]:
    """Yield each line's words and label. The first line sets the layout for the rest."""
    width, first, separator = 0, 0, ""
    for number, line in lines:
        if not line.strip(" \t,;\x1a") or line.isspace() or line.lstrip().startswith("#"):
            continue
        if not width:
            separator = _separator(line)
        try:
            fields = _fields(line, separator)
        except csv.Error as error:
            raise InputError(f"cannot split the line into columns: {error}", name, number) from None
        if not width:
            if not 4 <= len(fields) <= 6:
                raise InputError(f"expected {_LAYOUT}, found {len(fields)} columns", name, number)
            has_label = len(fields) > 4 and fields[-1].lower() in _LABELS
            if not has_label and _HEADINGS & {field.lower() for field in fields[2:4]}:
                continue
            width = len(fields)
            first = int(width == 6 or (width == 5 and fields[0].isdigit() and not has_label))
        if len(fields) != width:
            cause = f"expected {width} columns, as on the lines before, found {len(fields)}"
            raise InputError(cause, name, number)
        verb, noun, preposition, last, *rest = fields[first:]
        if "" in fields[first:]:
            raise InputError(f"a column is empty; expected {_LAYOUT}", name, number)
        label = _LABELS.get(rest[0].lower()) if rest else None
        if label is None and (rest or labelled):
            cause = f"the last column is {fields[-1][:40]!r}, not the label V or N"
            raise InputError(cause, name, number)
        yield (verb, noun, preposition, last), label


def _separator(line: str) -> str:
    """A spreadsheet's comma or semicolon, or "" for tabs and spaces."""
    fields = line.split()
    if line.count("\t") >= 3:
        return ""
    if len(fields) >= 4 and not all(field[-1] in ",;" for field in fields[:3]):
        return ""
    return next((mark for mark in ";," if line.count(mark) >= 3), "")


def _fields(line: str, separator: str) -> list[str]:
    if separator:
        fields = next(csv.reader([line.strip()], delimiter=separator, skipinitialspace=True))
    else:
        # Only tabs can keep a word that holds a space together.
        fields = line.strip().split("\t" if line.strip().count("\t") >= 3 else None)
    return [field.strip() for field in fields]


def format_tuple(words: Quadruple, label: str) -> str:
    """Return a line that `parse_tuples` reads back."""
    fields = [" ".join(word.split()) or "_" for word in words]
    if fields[0].startswith("#"):
        fields[0] = "_" + fields[0]
    plain = fields[0][-1] not in ",;" and not any(" " in field for field in fields)
    return (" " if plain else "\t").join([*fields, label]) + "\n"


def read_word_classes(source: Source, *, encoding: str | None = None) -> dict[str, str]:
    """Read a hierarchy of word classes, as each word's path of bits from the root.

    Lines are ``bits word count``, as Brown clustering writes them, or Ratnaparkhi's ``word bits``.
    His strings run from the leaf to the root, so they are reversed; words that he left
    unclassified, with zeros after the three bits for their spelling, are left out.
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
