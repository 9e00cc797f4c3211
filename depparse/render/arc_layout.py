"""Where the words, arcs and labels of one row of a dependency picture go.

An arc rises from its head, runs level and drops to its dependent. Arcs that overlap get different
levels, each label gets a stretch of its arc that no other arc cuts, and words move apart until the
label fits there. So nothing is ever written over anything else.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

_WORD_GAP = 12
_PORT_GAP = 7
_LABEL_MARGIN = 9


@dataclass(slots=True)
class Port:
    """Where an arc meets a column: `offset` from the middle of it."""

    column: int
    level: int = 0
    offset: float = 0


@dataclass(slots=True)
class Arc:
    """An arc between columns. With no `head` it is a root, and drops from above all others."""

    head: Port | None
    dependent: Port
    label_width: int
    level: int = 0
    label_between: tuple[Port, Port] = field(init=False)

    @property
    def ends(self) -> tuple[Port, Port]:
        """The two ports, in reading order."""
        head = self.head or self.dependent
        backwards = head.column > self.dependent.column
        return (self.dependent, head) if backwards else (head, self.dependent)


def lay_out(widths: Sequence[float], arcs: Sequence[Arc]) -> tuple[list[float], int]:
    """Return the middle of each column and the whole width. Set levels and ports in `arcs`.

    The first and last columns are the row's edges, where arcs to other rows end.
    """
    _assign_levels(len(widths), arcs)
    ports = _assign_ports(len(widths), arcs)
    widths = [max(width, _PORT_GAP * len(here)) for width, here in zip(widths, ports, strict=True)]
    # at_least[b] lists (a, distance): column b must lie that far past column a.
    at_least: list[list[tuple[int, float]]] = [[] for _ in widths]
    for arc in arcs:
        start, end = arc.label_between = _clear_stretch(arc, ports)
        if arc.head is None:
            widths[end.column] = max(widths[end.column], arc.label_width + 2 * abs(end.offset))
        else:
            distance = arc.label_width + 2 * _LABEL_MARGIN + start.offset - end.offset
            at_least[end.column].append((start.column, distance))
    middles = [0.0]
    for column in range(1, len(widths)):
        gap = _WORD_GAP if 1 < column < len(widths) - 1 else 0
        beside = middles[-1] + (widths[column - 1] + widths[column]) / 2 + gap
        middles.append(max([beside, *(middles[a] + far for a, far in at_least[column])]))
    return middles, int(middles[-1]) + 1


def _assign_levels(columns: int, arcs: Sequence[Arc]) -> None:
    """Shortest first, put each arc just above all that it overlaps."""
    skyline = [0] * columns  # skyline[c] is the highest arc between columns c and c + 1
    for arc in sorted(arcs, key=lambda arc: arc.ends[1].column - arc.ends[0].column):
        first, last = (end.column for end in arc.ends)
        arc.level = 1 + max(skyline[first:last], default=0)
        skyline[first:last] = [arc.level] * (last - first)
    for arc in arcs:
        if arc.head is None:
            arc.level = max(skyline) + 1


def _assign_ports(columns: int, arcs: Sequence[Arc]) -> list[list[Port]]:
    """Fan out the arcs that meet at a word, with the highest in the middle so that none cross."""
    backward: list[list[Port]] = [[] for _ in range(columns)]
    forward: list[list[Port]] = [[] for _ in range(columns)]
    for arc in sorted(arcs, key=lambda arc: arc.level):
        start, end = arc.ends
        start.level = end.level = arc.level
        backward[end.column].append(end)
        if start is not end:
            forward[start.column].append(start)
    ports = [before + after[::-1] for before, after in zip(backward, forward, strict=True)]
    ports[0] = ports[-1] = []
    for here in ports:
        for place, port in enumerate(here):
            port.offset = (place - (len(here) - 1) / 2) * _PORT_GAP
    return ports


def _clear_stretch(arc: Arc, ports: list[list[Port]]) -> tuple[Port, Port]:
    """The longest part of an arc through which no higher arc drops."""
    start, end = arc.ends
    between = (port for here in ports[start.column + 1 : end.column] for port in here)
    posts = [start, *(port for port in between if port.level > arc.level), end]
    return max(pairwise(posts), key=lambda pair: pair[1].column - pair[0].column)
