"""A dependency decoder's steps: the arcs over the words, beside the matrix of scores."""

from collections.abc import Hashable, Sequence

from depparse.decoders.traces.steps import Arc, EisnerSpan, TraceStep, format_score
from depparse.render import arc_layout
from depparse.render.canvas import ARC, WORD, Canvas, document
from depparse.render.dependency_svg import LEVEL, Row, paint_arc
from depparse.render.steps.page import section
from depparse.render.steps.timelines import ACTIVE, REMOVED, STANDING, Timelines, only_at
from depparse.support.text_metrics import markup, right_to_left
from depparse.support.types import Floats

_SPAN_HEIGHT = 22


def dependency_section(words: Sequence[str], scores: Floats, steps: Sequence[TraceStep]) -> str:
    """Return the part of a page for one sentence. `scores` has shape (n + 1, n + 1)."""
    names = ["ROOT", *words]
    timelines = _timelines(steps)
    picture = f'<div class="picture">{_picture(names, steps, timelines)}</div>'
    legend = "Scores of arcs: a row for each head, and a column for each dependent."
    if steps[0].holders:
        legend += " Arc-eager does not read them: it has a classifier of its own."
    panels = [
        picture + _holders(names, steps),
        f'<p class="legend">{legend}</p>{_matrix(names, scores, timelines)}',
    ]
    return section(words, [(step.text, step.details) for step in steps], panels)


def _timelines(steps: Sequence[TraceStep]) -> Timelines:
    timelines = Timelines()
    before: Sequence[tuple[Arc, str]] = []
    for number, step in enumerate(steps):
        states: dict[Hashable, str] = {("word", word): ACTIVE for word in step.active_words}
        for arc, label in before:
            states["arc", arc, label] = states["cell", arc] = REMOVED
        for arc, label in step.arcs.items():
            state = ACTIVE if arc in step.active_arcs else STANDING
            states["arc", arc, label] = states["cell", arc] = state
        timelines.show(number, states)
        before = list(step.arcs.items())
    return timelines


def _picture(names: Sequence[str], steps: Sequence[TraceStep], timelines: Timelines) -> str:
    """Lay out every arc of every step together, so that nothing moves from step to step."""
    labelled = dict.fromkeys(item for step in steps for item in step.arcs.items())
    # Column 0 is the picture's edge, so each word's column is one more than its number.
    placed = {
        ((head, word), label): arc_layout.Arc(
            arc_layout.Port(head + 1), arc_layout.Port(word + 1), ARC.width(label)
        )
        for (head, word), label in labelled
    }
    middles, width = arc_layout.lay_out([0, *map(WORD.width, names), 0], list(placed.values()))
    row = Row(range(len(names)), middles, width, [])
    floor = 14 + LEVEL * max(arc.level for arc in placed.values())
    below = 2 * _SPAN_HEIGHT + 14 if any(step.spans for step in steps) else 0
    canvas = Canvas(width, floor + 24 + below, right_to_left(names[1:]))

    for word, name in enumerate(names):
        start = len(canvas.elements)
        canvas.text(middles[word + 1], floor + 18, name, WORD)
        _wrap(canvas, start, f'class="lasting"{timelines.attribute(("word", word))}')
    for (arc, label), layout in placed.items():
        start = len(canvas.elements)
        paint_arc(canvas, row, layout, label, ARC, floor)
        _wrap(canvas, start, f'class="passing"{timelines.attribute(("arc", arc, label))}')
    for number, step in enumerate(steps):
        if step.spans:
            start = len(canvas.elements)
            first, second, joined = step.spans
            _paint_span(canvas, middles, first, floor + 28, "part")
            _paint_span(canvas, middles, second, floor + 28, "part")
            _paint_span(canvas, middles, joined, floor + 36 + _SPAN_HEIGHT, "joined")
            _wrap(canvas, start, f'class="passing"{only_at(number)}')
    return document([canvas], f"Parse of: {' '.join(names[1:])}")


def _wrap(canvas: Canvas, start: int, attributes: str) -> None:
    canvas.elements[start:] = [f"<g {attributes}>{''.join(canvas.elements[start:])}</g>"]


def _paint_span(
    canvas: Canvas, middles: Sequence[float], span: EisnerSpan, top: int, kind: str
) -> None:
    """Draw Eisner's own shapes: a triangle if complete, else a trapezoid, tall at the head."""
    head, end, bottom = middles[span.head + 1], middles[span.end + 1], top + _SPAN_HEIGHT
    far_top = bottom if span.complete else top + _SPAN_HEIGHT * 0.6
    corners = [(head, top), (head, bottom), (end, bottom), (end, far_top)]
    if span.head == span.end:
        corners = [(head, top), (head - 5, bottom), (head + 5, bottom)]
    points = " ".join(canvas.point(*corner) for corner in corners)
    canvas.elements.append(f'<polygon class="span {kind}" points="{points}"/>')


def _holders(names: Sequence[str], steps: Sequence[TraceStep]) -> str:
    """Return arc-eager's stack and buffer at each step."""
    lists = []
    for number, step in enumerate(steps):
        rows = [
            f"<dt>{holder}</dt><dd>"
            + "".join(f"<bdi>{markup(names[word])}</bdi>" for word in held)
            + "</dd>"
            for holder, held in step.holders.items()
        ]
        if rows:
            lists.append(f'<dl class="holders"{only_at(number)}>{"".join(rows)}</dl>')
    return "\n".join(lists)


def _matrix(names: Sequence[str], scores: Floats, timelines: Timelines) -> str:
    def heading(word: int, scope: str) -> str:
        timeline = timelines.attribute(("word", word))
        return f'<th scope="{scope}"{timeline}><bdi>{markup(names[word])}</bdi></th>'

    def cell(head: int, word: int) -> str:
        score = "" if head == word else format_score(scores[head, word])
        return f"<td{timelines.attribute(('cell', (head, word)))}>{score}</td>"

    words = range(1, len(names))
    rows = ["<td></td>" + "".join(heading(word, "col") for word in words)]
    for head in range(len(names)):
        rows.append(heading(head, "row") + "".join(cell(head, word) for word in words))
    body = "\n".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="table"><table class="scores">\n{body}\n</table></div>'
