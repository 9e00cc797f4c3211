"""CoNLL-U in other columns than its own ten: CoNLL-U Plus, and what a spreadsheet makes of it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, fields
from typing import NamedTuple

from depparse.errors import InputError
from depparse.formats.kinds.shapes import CONLL_HEADER
from depparse.formats.tables.cells import QUOTED, split_cells, unquoted
from depparse.sentence import Sentence

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")

_DECLARATION = re.compile(r'\s*+"?#\s*+global\.columns\s*+=(.*)')
_WRITTEN = re.compile(r"(?m)^# *+global\.columns *+=(.*)\n")
_OTHER_NAMES = {
    "UPOSTAG": "UPOS", "CPOSTAG": "UPOS", "XPOSTAG": "XPOS", "POSTAG": "XPOS",
    "PHEAD": "DEPS", "PDEPREL": "MISC",
}  # fmt: skip
_TEXT_FIELDS = ("form", "lemma", "upos", "xpos", "feats", "deprel", "deps", "misc")


class Columns(NamedTuple):
    """A file's columns, and where each of the ten standard ones is, or -1."""

    names: tuple[str, ...]
    places: tuple[int, ...]
    extra: tuple[int, ...]

    @classmethod
    def of(cls, names: tuple[str, ...]) -> Columns:
        keys = [_OTHER_NAMES.get(name.upper(), name.upper()) for name in names]
        if twice := next((name for n, name in enumerate(names) if name in names[:n]), None):
            raise InputError(f"the column {twice[:40]!r} is named twice")
        places = tuple(keys.index(name) if name in keys else -1 for name in COLUMNS)
        if max(places) < 0:
            raise InputError(f"global.columns names none of {' '.join(COLUMNS)}")
        return cls(names, places, tuple(n for n in range(len(names)) if n not in places))

    @property
    def is_standard(self) -> bool:
        return not self.extra and self.places == tuple(range(10))

    def widened(self) -> Columns:
        """All ten standard columns, and then the extra ones."""
        return Columns.of(COLUMNS + tuple(self.names[place] for place in self.extra))


@dataclass(slots=True, eq=False, repr=False)
class PlusSentence(Sentence):
    """A sentence of CoNLL-U Plus. `extras` maps a line's ID to its cells in the extra columns."""

    columns: Columns = field(default_factory=lambda: Columns.of(COLUMNS))
    extras: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def copy(self) -> PlusSentence:
        plain = Sentence.copy(self)
        shared = [getattr(plain, each.name) for each in fields(Sentence)]
        return PlusSentence(*shared, columns=self.columns, extras=dict(self.extras))  # type: ignore[misc]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sentence):
            return NotImplemented
        names = [each.name for each in fields(Sentence) if each.compare]
        return all(getattr(self, name) == getattr(other, name) for name in names)

    def standard_row(self, cells: list[str]) -> list[str]:
        """Keep a line's extra cells, and return its ten standard ones."""
        row = [cells[place] if place >= 0 else "_" for place in self.columns.places]
        if self.columns.places[0] < 0:
            row[0] = str(len(self.words) + 1)
        self.extras[row[0]] = tuple(cells[place] for place in self.columns.extra)
        return row

    def own_lines(self, standard: list[str]) -> list[str]:
        """Rewrite comments and rows in the sentence's columns, or more if it has outgrown them."""
        rows = [line.split("\t") for line in standard[len(self.comments) :]]
        columns = self.columns
        absent = [n for n, place in enumerate(columns.places) if place < 0 and n]
        if any(row[n] != "_" for row in rows for n in absent):
            columns = columns.widened()
        if columns.is_standard:
            return standard
        lines = [_declaration(columns.names), *self.comments]
        for row in rows:
            cells = dict(zip(columns.places, row, strict=True))
            cells.update(zip(columns.extra, self.extras.get(row[0], ()), strict=False))
            lines.append("\t".join(cells.get(n, "_") for n in range(len(columns.names))))
        return lines


@dataclass
class Declarations:
    """Each sentence of CoNLL-U Plus is formatted with its columns. A file names only changes."""

    current: tuple[str, ...] = COLUMNS

    def without_repeats(self, text: str) -> str:
        """Drop the declarations in an output's next sentences that say nothing new."""
        if text and self.current != COLUMNS and not _WRITTEN.match(text):
            text = f"{_declaration(COLUMNS)}\n{text}"
        return _WRITTEN.sub(self._kept, text) if "global.columns" in text else text

    def _kept(self, line: re.Match[str]) -> str:
        before, self.current = self.current, tuple(line[1].split())
        if Columns.of(self.current).is_standard:
            self.current = COLUMNS
        return "" if before == self.current != COLUMNS else line[0]


def _declaration(names: tuple[str, ...]) -> str:
    return f"# global.columns = {' '.join(names)}"


def names_columns(line: str) -> bool:
    """Whether a line is ``# global.columns``, or a spreadsheet's row of names."""
    return bool(_DECLARATION.match(line)) or _is_header_row(line)


def _is_header_row(line: str) -> bool:
    return line[:1] != "#" and bool(CONLL_HEADER.fullmatch(line.strip()))


def read_columns(line: str) -> Columns:
    """The columns of a line that `names_columns`."""
    declared = _DECLARATION.match(line)
    return Columns.of(tuple(re.findall(r'[^\s",;]+', declared[1] if declared else line)))


def sheet_cells(line: str, widths: tuple[int, ...]) -> list[str] | None:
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


def unquote_cells(sentence: Sentence) -> None:
    """Undo a spreadsheet's quoting, unless the quotes are a part of the words.

    A spreadsheet quotes each cell that holds a quote, and others only if they hold a separator.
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
    if any(set(cell[1:-1]) & set('",;') for _, _, cell in cells):
        for row, name, cell in cells:
            setattr(row, name, unquoted(cell))
