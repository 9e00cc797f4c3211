"""Lines that a spreadsheet saved, cut into cells."""

import csv
import re

from depparse.errors import InputError

QUOTED = re.compile(r'"((?:[^"]|"")*+)"')
_FILLER = re.compile(r'[\s,;"\x1a]*+|sep=.\s*+|```\w*+\s*+')


def is_filler(line: str) -> bool:
    """Whether a line is an empty row, Excel's note of the separator, or a Markdown fence."""
    return bool(_FILLER.fullmatch(line))


def split_cells(line: str, separator: str) -> list[str]:
    """Return the cells of one row, without their quotes and the spaces around them."""
    if separator == "\t":  # such files often hold quotes that nobody escaped
        return [unquoted(cell.strip()) for cell in line.split("\t")]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"cannot split the line into columns: {error}") from None
    return [cell.strip() for cell in cells]


def unquoted(cell: str) -> str:
    """Undo a spreadsheet's quoting, and leave any other quotes alone."""
    quoted = QUOTED.fullmatch(cell)
    return quoted[1].replace('""', '"').strip() if quoted else cell
