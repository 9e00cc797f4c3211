"""Entities in text: pairs marked with ``<e1>`` and ``<e2>``, and lists of terms."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from numbers import Integral
from typing import NamedTuple

from depparse.errors import InputError, LimitError, warn
from depparse.formats.files import Source, read_lines, source_name
from depparse.formats.kinds.detection import detect
from depparse.formats.kinds.shapes import MARK
from depparse.formats.tables.cells import is_filler, split_cells, unquoted
from depparse.formats.tables.layout import TITLE_LINES
from depparse.formats.tables.reading import Cell
from depparse.formats.tables.records import records
from depparse.sentence import Sentence
from depparse.support.limits import MAX_TERM_LENGTH
from depparse.support.public import public

_SEMEVAL_LINE = re.compile(r'([0-9]+)\s+"(.*)"')
# A row's number before a spreadsheet's separator; running text has a space or a digit there.
_NUMBERED_ROW = re.compile(r'"?[0-9]+"?([,;])[^\s0-9]')
# Marks as many papers write them. Only a closing one is sure, since [E1] may also cite a source.
_SQUARE_MARK = re.compile(r"(?i)\[(/?e[12])\]")
CLOSING_SQUARE_MARK = re.compile(r"(?i)\[/e[12]\]")
# A row that has spaces for its tabs: an id before the text, and a label after its last stop.
_SPACED_ID = re.compile(r"""([\w.:-]*[0-9])(?: {2,}+| (?=["“A-Z<]))""")
_BEFORE_LABEL = re.compile(r"""(?:[a-z0-9]{3}|[> )])[.!?]["”']? \Z|  \Z""")
_LABEL = re.compile(r"\w[\w:/-]*+(\((?i:e[12], ?e[12])\))?")
_TERMS_HEADER = re.compile(r"(?i)(term|name|entity)\t(type|label|class|category)")
_SPAN_KEYS = (("start_char", "start"), ("end_char", "end"), ("type", "label", "entity_group"))
_HEADINGS = {"id": "id", "text": "text", "sentence": "text", "label": "label", "relation": "label"}


@public("depparse.extraction")
@dataclass(frozen=True, slots=True)
class Entity:
    """A span of a text that names something, such as a person or a protein.

    Attributes:
        start: The offset of its first character.
        end: The offset just past its last character, so that ``text[start:end]`` is the entity.
        type: What kind of thing it names, or None if that is not known.

    Examples:
        >>> entity = Entity(0, 7, "PER")
        >>> "Ann Lee left."[entity.start : entity.end]
        'Ann Lee'
    """

    start: int
    end: int
    type: str | None = None

    def __post_init__(self) -> None:
        whole = all(isinstance(edge, Integral) for edge in (self.start, self.end))
        if not (whole and 0 <= self.start < self.end):
            cause = f"not {self.start!r} and {self.end!r}"
            raise InputError(f"an entity needs integers with 0 <= start < end, {cause}")


def spans_in_cell(cell: object) -> object:
    """Read the JSON in a table's cell. In JSON Lines, the cell may be a list already."""
    try:
        spans = json.loads(cell.strip() or "[]") if isinstance(cell, str) else cell
    except (ValueError, RecursionError):
        cause = f'its entities are not JSON such as [[0, 7, "ORG"]], but {cell!r:.60}'
        raise InputError(cause) from None
    return [] if spans is None or spans != spans else spans  # NaN is a missing value


def as_entity(span: object) -> Entity:
    """Take an `Entity`, ``[start, end, type]`` or ``{"start": …, "end": …, "type": …}``.

    The type is optional. Other tools' names for the keys are understood too.
    """
    if isinstance(span, Entity):
        return span
    if isinstance(span, Mapping):
        start, end, kind = (next((span[k] for k in keys if k in span), None) for keys in _SPAN_KEYS)
        return Entity(start, end, kind)  # type: ignore[arg-type]  # which checks them
    if isinstance(span, Collection) and not isinstance(span, str) and len(span) in (2, 3):
        return Entity(*span)
    raise InputError(f"expected a span as (start, end) or (start, end, type), not {span!r:.60}")


@public("depparse.extraction")
@dataclass(frozen=True, slots=True)
class EntityPair:
    """Two entities of a text, between which there may be a relation.

    Attributes:
        text: The text in which they stand.
        first: The first entity of the relation, wherever it stands in the text.
        second: The second entity.
        label: The relation between them, if it is known.
        id: A name for the pair.
        others: The text's further entities, which a transformer with `mask=True` hides too.
        sentences: The parse of the text. Give your own, or let `parse_pairs` fill it in.
    """

    text: str
    first: Entity
    second: Entity
    label: str | None = None
    id: str | None = None
    others: Sequence[Entity] = ()
    sentences: Sequence[Sentence] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        given: Sentence | Sequence[Sentence] = self.sentences
        sentences = (given,) if isinstance(given, Sentence) else tuple(given)
        object.__setattr__(self, "sentences", sentences)
        object.__setattr__(self, "others", tuple(self.others))
        for entity in (self.first, self.second, *self.others):
            if not isinstance(entity, Entity):
                raise InputError(f"expected Entity(start, end), not {type(entity).__name__}")
            if entity.end > len(self.text):
                raise InputError(f"{entity} runs past the text's {len(self.text)} characters")
            if self.text[entity.start : entity.end].isspace():
                raise InputError(f"{entity} holds only spaces")

    @classmethod
    def from_marked(cls, marked: str) -> EntityPair:
        """Make a pair from a text in which ``<e1>`` and ``<e2>`` mark the two entities.

        The marks may nest or overlap.

        Examples:
            >>> pair = EntityPair.from_marked("<e1>Smoke</e1> comes from <e2>fire</e2>.")
            >>> pair.text[pair.second.start : pair.second.end]
            'fire'
        """
        marked = _with_angle_marks(marked)
        pieces: list[str] = []
        places: dict[str, int] = {}
        types: dict[str, str | None] = {}
        taken = length = 0
        for mark in MARK.finditer(marked):
            pieces.append(marked[taken : mark.start()])
            taken, length = mark.end(), length + len(pieces[-1])
            tag = f"<{mark[1]}e{mark[2]}>"
            if tag in places:
                raise InputError(f"{tag} occurs twice; give each pair a line of its own")
            places[tag] = length
            types[tag] = (mark[3] or "").strip() or None
        text = "".join(pieces) + marked[taken:]

        def entity(opening: str, closing: str) -> Entity:
            for tag in (opening, closing):
                if tag not in places:
                    raise InputError(f"{tag} is missing; a pair needs <e1>…</e1> and <e2>…</e2>")
            if places[closing] < places[opening]:
                raise InputError(f"{closing} comes before {opening}")
            name = text[places[opening] : places[closing]]
            if not name.strip():
                raise InputError(f"there is nothing between {opening} and {closing}")
            start = places[closing] - len(name.lstrip())
            return Entity(start, start + len(name.strip()), types[opening])

        return cls(text, entity("<e1>", "</e1>"), entity("<e2>", "</e2>"))


def _with_angle_marks(text: str) -> str:
    """Respell ``[E1]`` as ``<E1>``, unless the text is marked in the second way already."""
    return text if MARK.search(text) else _SQUARE_MARK.sub(r"<\1>", text)


def read_pairs(source: Source, *, encoding: str | None = None) -> Iterator[EntityPair]:
    """Read entity pairs from a file of marked text, one at a time.

    A line is ``[id TAB] text [TAB label]``, or a row of a TSV or CSV table whose header names
    such columns. In SemEval-2010's layout, the text is numbered and quoted, and a line with the
    label and a ``Comment:`` line may follow. A pair without an id gets its line's number.
    Marks may also be ``[E1]`` and ``[/E1]``.

    Args:
        source: A path or an open file.
        encoding: The file's encoding, if it is not UTF-8.

    Returns:
        An iterator over the pairs.

    Examples:
        >>> sorted({pair.label for pair in read_pairs("data/relations.txt")})
        ['cause', 'effect', 'tool']
    """
    return (pair for _, pair in parse_marked(read_lines(source, encoding), source_name(source)))


def parse_marked(lines: Iterable[tuple[int, str]], name: str) -> Iterator[tuple[int, EntityPair]]:
    """Yield the pairs in numbered lines, each with its line's number."""
    lines = ((number, _with_angle_marks(line)) for number, line in lines)
    above: list[tuple[int, str]] = []  # titles if a header follows, and else faults
    table = None
    for number, raw in lines:
        line = raw.strip().rstrip("\x1a")
        if _is_remark(line):
            continue
        above.append((number, raw))
        if (row := _NUMBERED_ROW.match(line)) and ('"' in line or MARK.search(line)):
            table = _Table(row[1], ("id", "text", "label"))
        elif not MARK.search(line) and (table := _Table.from_header(raw)):
            above.clear()
        if table or MARK.search(line) or len(above) > TITLE_LINES:
            break
    rest = chain(above, lines)
    yield from table.pairs(rest, name) if table else _line_pairs(rest, name)


def marked_cells(cells: Iterable[Cell], name: str) -> Iterator[tuple[int, EntityPair]]:
    """Yield the pair in each cell of a table's column, with its line's number."""
    for cell in cells:
        if cell.text.strip():
            named = {"text": cell.text, "id": str(cell.document), "label": cell.label or ""}
            yield cell.line, _pair(named, name, cell.line)


def _is_remark(line: str) -> bool:
    is_comment = line.lstrip('"').startswith(("Comment:", "#"))
    return is_filler(line) or (is_comment and not MARK.search(line))


def _pair(cells: dict[str, str], name: str, number: int) -> EntityPair:
    try:
        pair = EntityPair.from_marked(cells.get("text", ""))
    except InputError as error:
        raise InputError(error.cause, name, number) from None
    return replace(pair, id=cells.get("id") or str(number), label=cells.get("label") or None)


def _line_pairs(lines: Iterable[tuple[int, str]], name: str) -> Iterator[tuple[int, EntityPair]]:
    waiting = None  # a numbered pair, whose label may be on the next line
    numbered = warned = False
    for number, raw in lines:
        line = raw.strip().rstrip("\x1a")
        if _is_remark(line) or (numbered and line.startswith("Comment:")):  # it may quote marks
            continue
        if waiting and len(line.split()) == 1 and not MARK.search(line):
            yield waiting[0], replace(waiting[1], label=unquoted(line))
            waiting = None
            continue
        if waiting:
            yield waiting
            waiting = None
        if "\t" not in line and not _SEMEVAL_LINE.fullmatch(line):
            line, doubt = _with_tabs(line)
            if doubt and not warned:
                advice = "put tabs between the id, the text and the label"
                warn(str(InputError(f"{doubt}; {advice}", name, number)))
                warned = True
        try:
            cells = _cells(line)
        except InputError as error:
            raise InputError(error.cause, name, number) from None
        pair = _pair(cells, name, number)
        numbered = "id" in cells
        if numbered and not pair.label:
            waiting = number, pair
        else:
            yield number, pair
    if waiting:
        yield waiting


class _Table(NamedTuple):
    """The layout of a spreadsheet's file."""

    separator: str
    columns: tuple[str, ...]

    @classmethod
    def from_header(cls, line: str) -> _Table | None:
        separator = next((mark for mark in "\t;," if mark in line), "\t")
        names = (name.strip(' "').lower() for name in line.split(separator))
        columns = tuple(_HEADINGS.get(name, "") for name in names)
        return cls(separator, columns) if columns.count("text") == 1 else None

    def pairs(
        self, lines: Iterable[tuple[int, str]], name: str
    ) -> Iterator[tuple[int, EntityPair]]:
        ended = ((number, line + "\n") for number, line in lines)
        for number, row in records(ended, self.separator, name):
            cells = [cell.strip() for cell in row]
            if _is_remark(" ".join(cells)):
                continue
            if any(cells[len(self.columns) :]):
                cause = f"expected {len(self.columns)} columns, found {len(cells)}; a cell that"
                cause += f" holds {self.separator!r} needs double quotes"
                raise InputError(cause, name, number)
            yield number, _pair(dict(zip(self.columns, cells, strict=False)), name, number)


def _with_tabs(line: str) -> tuple[str, str | None]:
    """Put back the tabs of a row that has spaces in their place, and say what was guessed."""
    text, space, label = line.rpartition(" ")
    shape = _LABEL.fullmatch(label)
    has_label = shape is not None and bool(shape[1] or _BEFORE_LABEL.search(text[-8:] + space))
    if not MARK.search(text) or not has_label:
        text, label = line, ""
    if not (identifier := _SPACED_ID.match(text)) or not MARK.search(text):
        return (f"{text}\t{label}", f"{label[:40]!r} is read as a label") if label else (line, None)
    quoted = repr(identifier[1][:40])
    if not label and not identifier[0].endswith("  "):
        return line, f"{quoted} is read as a word, but it may be an id"
    doubt = f"{quoted} is read as an id" + (f", and {label[:40]!r} as a label" if label else "")
    return f"{identifier[1]}\t{text[identifier.end() :]}\t{label}", doubt


def _cells(line: str) -> dict[str, str]:
    """Name the cells of a line that has no header."""
    if semeval := _SEMEVAL_LINE.fullmatch(line):
        return {"id": semeval[1], "text": semeval[2]}
    cells = [cell.strip() for cell in line.split("\t") if cell.strip()]
    marked = [i for i, cell in enumerate(cells) if MARK.search(cell)] or [0]
    before, after = cells[: marked[0]], cells[marked[-1] + 1 :]
    if len(before) > 1 or len(after) > 1:
        raise InputError("too many columns; expected [id] text [label], or a header to name them")
    text = " ".join(cells[marked[0] : marked[-1] + 1])
    named = {"text": unquoted(text) if len(cells) > 1 else text}
    for column, found in (("id", before), ("label", after)):
        if found:
            named[column] = unquoted(found[0])
    return named


def read_terms(source: Source, *, encoding: str | None = None) -> dict[str, str | None]:
    """Read lines of ``term [TAB type]``, or the same as CSV, into a dict from term to type."""
    terms: dict[str, str | None] = {}
    opened = detect(source, encoding)
    name = opened.name
    if opened.kind in ("conll", "brackets", "jsonl", "json", "html", "xml", "rtf", "pdf"):
        raise opened.refusal("give one term a line, then perhaps a tab and its type")
    # The commas of "1,2-dichloroethane" and "N,N-dimethyl" stand before no type.
    _, *types = opened.layout.first_row or [""]
    is_csv = opened.kind == "csv" and bool(re.fullmatch(r"[^\W\d][\w ]*+", " ".join(types)))
    separator = opened.layout.separator if is_csv else "\t"
    for number, line in opened.lines:
        cells = [cell for cell in split_cells(line.rstrip("\x1a"), separator) if cell]
        if not terms and (is_filler(line) or _TERMS_HEADER.fullmatch("\t".join(cells))):
            continue
        if len(cells) > 2:
            raise InputError(f"expected term [TAB type], found {len(cells)} columns", name, number)
        if cells and len(cells[0]) > MAX_TERM_LENGTH:
            cause = f"the term is longer than the limit of {MAX_TERM_LENGTH:,} characters"
            raise LimitError(cause, name, number)
        if cells:
            terms[cells[0]] = cells[1] if len(cells) == 2 else None
    if not terms:
        raise InputError("the file holds no terms", name)
    return terms
