"""CoNLL lines as a spreadsheet saves them: quoted, padded, or cut at commas or semicolons."""

import re
from collections.abc import Collection

from depparse.formats.tables.cells import QUOTED, split_cells, unquoted
from depparse.sentence import Sentence

_TEXT_FIELDS = ("form", "lemma", "upos", "xpos", "feats", "deprel", "deps", "misc")
# A valid file may have any text in these columns, quotes and all.
_FREE_FIELDS = ("lemma", "xpos", "misc")
_EMPTY_CELLS = re.compile(r'[,;"\t ]{5,}')
#: The empty cells that a spreadsheet writes after a comment.
PADDING_CELLS = re.compile(r"(?:,{9}|;{9})\Z")


def is_empty_row(line: str) -> bool:
    """Whether a line that is not blank has only empty cells."""
    return line[0] in ',;"' and bool(_EMPTY_CELLS.fullmatch(line))


def sheet_cells(line: str, widths: Collection[int]) -> list[str] | None:
    """The cells of a word's line that has commas or semicolons for tabs, or every cell quoted."""
    if found := re.match(r'"[0-9][0-9.-]*+"(\t)|"?[0-9][0-9.-]*+"?([,;])', line):
        cells = split_cells(line, found[1] or found[2])
        if len(cells) in widths and all(cells) and not any("\t" in cell for cell in cells):
            return cells
    return None


def sheet_comment(line: str) -> str:
    """A comment without the quotes around it, and the empty cells after it."""
    quoted = QUOTED.match(line)
    return unquoted(quoted[0]) if quoted else line


def unquote_cells(sentence: Sentence, *, is_sheet: bool) -> None:
    """Undo a spreadsheet's quoting, unless the quotes are a part of the words.

    A spreadsheet quotes each cell that holds a quote, and others only if they hold a separator.
    `is_sheet` says that the lines show other signs of one, such as a header row.
    """
    places: list[tuple[object, str]] = [(w, name) for w in sentence.words for name in _TEXT_FIELDS]
    places += [(token, name) for token in sentence.multiword_tokens for name in ("form", "misc")]
    cells = [(row, name, cell) for row, name in places if '"' in (cell := getattr(row, name))]
    if not all(len(cell) > 2 and QUOTED.fullmatch(cell) for _, _, cell in cells):
        return
    text = sentence.metadata.get("text", "")
    forms = [cell for _, name, cell in cells if name == "form"]
    if forms and all(form in text for form in forms):
        return
    if not is_sheet and all(n in _FREE_FIELDS and '"' not in cell[1:-1] for _, n, cell in cells):
        return
    if any(set(cell[1:-1]) & set('",;') for _, _, cell in cells):
        for row, name, cell in cells:
            setattr(row, name, unquoted(cell))
