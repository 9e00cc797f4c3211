"""CKY's steps: the chart fills an entry at a time, and then the best parse is read from it."""

from collections.abc import Sequence

from depparse.decoders.traces.entries import Cells, Place
from depparse.render import pictures
from depparse.render.steps.page import section
from depparse.render.steps.timelines import ABSENT, ACTIVE, STANDING, USED, Timelines, only_at
from depparse.support.text_metrics import markup
from depparse.tree import Tree

_OPENING = (
    "The chart has a cell for each span of words. Short spans are filled first, and each cell "
    "keeps the best way to build each symbol."
)


def chart_section(words: Sequence[str], cells: Cells, parse: Tree | str) -> str:
    """Return the part of a page for one sentence. `parse` is its tree, or why it has none."""
    entries = {entry.place: entry for cell in cells.values() for entry in cell}
    timelines = Timelines()
    told: list[tuple[str, Sequence[str]]] = [(_OPENING, [])]
    for step, entry in enumerate(entries.values(), 1):
        _, start, end = entry.place
        best, *others = entry.ways
        covered = " ".join(words[start:end])
        details = [f"Another way: {way.text}" for way in others]
        details += ["There are further ways."] * entry.has_more_ways
        told.append(
            (f"Cell {start}-{end}, “{covered}”, gets {entry.place[0]}. {best.text}", details)
        )
        for place, state in [(entry.place, ACTIVE), *((part, USED) for part in best.parts)]:
            timelines.change(place, step, state)
            timelines.change(place, step + 1, STANDING)
        timelines.change((start, end), step, ACTIVE)
        timelines.change((start, end), step + 1, ABSENT)

    last = len(told)
    panels = []
    if isinstance(parse, Tree):
        used = [(parse.label, 0, len(words))]
        for place in used:
            used += entries[place].ways[0].parts
            timelines.change(place, last, ACTIVE)
        told.append(
            (f"The whole sentence has {entries[used[0]].name}. Its parts give the tree.", [])
        )
        picture = pictures.svg(parse, width=0)
        panels.append(f'<div class="picture passing"{only_at(last)}>{picture}</div>')
    else:
        told.append((f"There is no parse: {parse}.", []))
    return section(words, told, [_table(words, cells, timelines), *panels])


def _table(words: Sequence[str], cells: Cells, timelines: Timelines) -> str:
    """Return the textbook's triangle: a row for each start, and a column for each last word."""

    def item(place: Place, name: str) -> str:
        return f'<div class="passing"{timelines.attribute(place)}>{markup(name)}</div>'

    rows = ["".join(f'<th scope="col"><bdi>{markup(word)}</bdi></th>' for word in words)]
    for start in range(len(words)):
        row = ['<td class="unused"></td>'] * start
        for end in range(start + 1, len(words) + 1):
            items = "".join(item(entry.place, entry.name) for entry in cells[start, end])
            timeline = timelines.attribute((start, end))
            row.append(f"<td{timeline}><small>{start}-{end}</small>{items}</td>")
        rows.append("".join(row))
    body = "\n".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="table"><table class="chart">\n{body}\n</table></div>'
