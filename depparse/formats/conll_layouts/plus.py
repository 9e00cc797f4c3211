"""CoNLL-U Plus, in which a file names its own columns."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, fields
from typing import NamedTuple

from depparse.errors import InputError
from depparse.formats.kinds.shapes import CONLL_HEADER
from depparse.sentence import Sentence

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")

_DECLARATION = re.compile(r'\s*+"?#\s*+global\.columns\s*+=(.*)')
_WRITTEN = re.compile(r"(?m)^# *+global\.columns *+=(.*)\n")
_OTHER_NAMES = {
    "UPOSTAG": "UPOS", "CPOSTAG": "UPOS", "XPOSTAG": "XPOS", "POSTAG": "XPOS",
    "PHEAD": "DEPS", "PDEPREL": "MISC",
}  # fmt: skip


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
