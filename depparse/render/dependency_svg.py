"""A dependency tree as arcs over its words, folded into rows if it is long."""

from collections.abc import Mapping
from typing import NamedTuple

from depparse.decoders import non_projective_arcs
from depparse.entities import entity_tag
from depparse.render.arc_layout import Arc, Port, lay_out
from depparse.render.canvas import ARC, CROSSING, MARGIN, TAG, WORD, Canvas, Ink
from depparse.sentence import Sentence, Word
from depparse.support.text_metrics import right_to_left

LEVEL = 19
_CORNER = 6


class Mark(NamedTuple):
    """An ink for a word's arc, and a remark for its tooltip."""

    ink: Ink
    remark: str


class Row(NamedTuple):
    """Some words side by side. `middles` has their columns, between those of the two edges."""

    ids: range
    middles: list[float]
    width: int
    arcs: list[tuple[int, str, Arc]]  # with the dependent's id, and the label


def draw(sentence: Sentence, width: int, marks: Mapping[int, Mark] | None = None) -> list[Canvas]:
    """Draw rows that fit in `width` pixels, or one row if that is 0. `marks` go by word id."""
    crossing = non_projective_arcs([-1, *(word.head or 0 for word in sentence)])
    attached = all(word.head is not None for word in sentence)
    marks = {
        **{word: Mark(CROSSING, "non-projective") for _, word in crossing if attached},
        **(marks or {}),
    }
    rows = _fold(sentence, width - 2 * MARGIN) if width else [_row(sentence, 1, len(sentence))]
    mirrored = right_to_left(word.form for word in sentence)
    return [_paint(sentence, row, marks, mirrored) for row in rows]


def _tag(sentence: Sentence, ids: range, number: int) -> str:
    """A word's tag and entity, and in a folded picture its number, for other rows to refer to."""
    word = sentence[number - 1]
    tag = word.xpos if word.upos == "_" else word.upos
    parts = ["" if len(ids) == len(sentence) else str(number), "" if tag == "_" else tag]
    return " ".join(filter(None, [*parts, entity_tag(word)]))


def _fold(sentence: Sentence, room: int) -> list[Row]:
    rows: list[Row] = []
    first = 1
    while first <= len(sentence):
        # Bisect for the last word that fits, starting from more words than ever could.
        fits, too_many = first, min(len(sentence), first + max(0, room) // 16) + 1
        last = too_many - 1
        while last > fits:
            if _row(sentence, first, last).width <= room:
                fits = last
            else:
                too_many = last
            last = (fits + too_many) // 2
        # Of the last few places to break, take the one that cuts the fewest arcs.
        choices = range(fits, fits - (fits - first) // 3 - 1, -1)
        last = min(choices, key=lambda last: _arcs_cut(sentence, last))
        rows.append(_row(sentence, first, last))
        first = last + 1
    return rows


def _arcs_cut(sentence: Sentence, last: int) -> int:
    return sum(
        (number <= last) != (word.head <= last)
        for number, word in enumerate(sentence, 1)
        if word.head
    )


def _row(sentence: Sentence, first: int, last: int) -> Row:
    ids = range(first, last + 1)

    def port(number: int) -> Port:
        return Port(min(max(number - first + 1, 0), len(ids) + 1))

    arcs = []
    for number, word in enumerate(sentence, 1):
        if word.head is None or (number not in ids and word.head not in ids):
            continue
        label = _label(word, number, ids)
        arc = Arc(port(word.head) if word.head else None, port(number), ARC.width(label))
        arcs.append((number, label, arc))
    # Arcs that leave the row from one word nest as they would in a single row.
    arcs.sort(key=lambda item: abs((sentence[item[0] - 1].head or 0) - item[0]))
    widths = [max(WORD.width(sentence[n - 1].form), TAG.width(_tag(sentence, ids, n))) for n in ids]
    return Row(ids, *lay_out([0, *widths, 0], [arc for _, _, arc in arcs]), arcs)


def _label(word: Word, number: int, ids: range) -> str:
    label = word.deprel if word.deprel != "_" else "" if word.head else "root"
    if number not in ids:
        return f"{label} to {number}".lstrip()
    if word.head and word.head not in ids:
        return f"{label} from {word.head}".lstrip()
    return label


def _paint(sentence: Sentence, row: Row, marks: Mapping[int, Mark], mirrored: bool) -> Canvas:
    floor = 14 + LEVEL * max((arc.level for _, _, arc in row.arcs), default=0)
    tags = [_tag(sentence, row.ids, number) for number in row.ids]
    canvas = Canvas(row.width, floor + (38 if any(tags) else 24), mirrored)
    for number, tag, x in zip(row.ids, tags, row.middles[1:-1], strict=True):
        canvas.text(x, floor + 18, sentence[number - 1].form, WORD)
        if tag:
            canvas.text(x, floor + 35, tag, TAG)
    for number, label, arc in row.arcs:
        word, start = sentence[number - 1], len(canvas.elements)
        ink, remark = marks.get(number, (ARC, ""))
        paint_arc(canvas, row, arc, label, ink, floor)
        head = sentence[word.head - 1].form if word.head else "ROOT"
        name = "" if word.deprel == "_" else word.deprel
        canvas.group(start, f"{name}({head}, {word.form})" + (f": {remark}" if remark else ""))
    return canvas


def paint_arc(canvas: Canvas, row: Row, arc: Arc, label: str, ink: Ink, floor: int) -> None:
    """Draw an arc with its label. It ends at the height `floor`, just above the words."""

    def x(port: Port) -> float:
        return row.middles[port.column] + port.offset

    def at_word(port: Port) -> bool:
        return 0 < port.column <= len(row.ids)

    point, y = canvas.point, floor - 6 - LEVEL * arc.level
    middle = sum(map(x, arc.label_between)) / 2
    if arc.head is None:
        path = f"M{point(middle, y + 8)}V{floor - 6}"
    else:
        # Each half runs from the label outwards, and down unless it leaves the row.
        path, clearance = "", arc.label_width / 2 + 1 if label else 0
        for port, side in zip(arc.ends, (-1, 1), strict=True):
            path += f"M{point(middle + side * clearance, y)}"
            if at_word(port):
                path += f"L{point(x(port) - side * _CORNER, y)}"
                path += f"Q{point(x(port), y)} {point(x(port), y + _CORNER)}"
                path += f"V{floor - 6 if port is arc.dependent else floor}"
            else:
                path += f"L{point(x(port) + side * _CORNER, y)}"
    canvas.line(path, ink)
    if at_word(arc.dependent):
        canvas.arrowhead(x(arc.dependent), floor, ink)
    if label:
        canvas.text(middle, y + 4, label, ink)
