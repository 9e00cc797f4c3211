r"""A CCG derivation as the textbooks draw it: the words on top, and each rule as a line below.

::

    Kim   eats
    NP    S\NP
    ──────────<
         S

It is known by its labels, such as ``S\NP:>``, so a derivation read from brackets is drawn so too.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from depparse.render.canvas import ARC, PHRASE, TAG, WORD, Canvas, Ink
from depparse.support.text_metrics import cells, right_to_left, visible
from depparse.tree import Tree

_STEP = re.compile(r"(.+):([<>][BST]?\d?x?\??)")
_ROUND = str.maketrans("{}", "()")
_LINE = 17


class _Block(NamedTuple):
    """Lines of text under the words from `start` to `end`, and the rule that is above them."""

    start: int
    end: int
    level: int
    rule: str
    lines: list[tuple[str, Ink]]


def is_derivation(tree: Tree) -> bool:
    """Whether a tree has phrases, and each is a step of CCG."""
    return not tree.is_preterminal and all(
        node.is_preterminal
        or (_STEP.fullmatch(node.label) and {type(child) is str for child in node} == {False})
        for node in tree.subtrees()
    )


def with_meanings(tree: Tree) -> Tree:
    """Return a tree for the usual pictures, with any meaning after its node's label."""

    def relabel(node: Tree, children: list[Tree | str]) -> Tree:
        meaning = getattr(node, "meaning", None)
        return Tree(f"{node.label} : {meaning}" if meaning else node.label, children)

    return tree.fold(relabel)


def text(tree: Tree) -> str:
    """Draw a derivation for the terminal."""
    blocks, edges = _lay_out(tree, lambda line, _: cells(visible(line)), gap=2)
    tops = _tops(blocks)
    rows = [""] * tops[-1]
    for block in sorted(blocks):
        left, room = edges[block.start], edges[block.end] - edges[block.start] - 2
        lines = [visible(line) for line, _ in block.lines]
        if block.rule:
            lines.insert(0, "─" * (room - len(block.rule)) + block.rule)
        for row, line in enumerate(lines, tops[block.level]):
            rows[row] += " " * (left + (room - cells(line)) // 2 - cells(rows[row])) + line
    return "\n".join(rows)


def canvas(tree: Tree) -> Canvas:
    """Draw a derivation for SVG."""
    gap = 16
    blocks, edges = _lay_out(tree, lambda line, ink: ink.width(line), gap)
    tops = _tops(blocks)
    drawing = Canvas(edges[-1] - gap, tops[-1] * _LINE + 4, right_to_left(tree.words()))
    for block in blocks:
        left, right = edges[block.start], edges[block.end] - gap
        y = (tops[block.level] + 1) * _LINE - 3
        if block.rule:
            room = ARC.width(block.rule)
            drawing.line(f"M{drawing.point(left, y - 4)}L{drawing.point(right - room, y - 4)}", ARC)
            drawing.text(right - room / 2, y, block.rule, ARC)
        for row, (line, ink) in enumerate(block.lines, bool(block.rule)):
            drawing.text((left + right) / 2, y + row * _LINE, line, ink)
    return drawing


def _lay_out(
    tree: Tree, size: Callable[[str, Ink], int], gap: int
) -> tuple[list[_Block], list[int]]:
    """Return the blocks, and where each word's column begins. Columns widen until all fit."""
    blocks: list[_Block] = []
    levels: list[int] = []
    widths = [gap] * len(tree.words())
    for node, start, end in tree.spans():
        step = None if node.is_preterminal else _STEP.fullmatch(node.label)
        category, rule = step.groups() if step else (node.label, "")
        lines = [] if step else [(node.words()[0], WORD)]
        lines.append((category.translate(_ROUND), PHRASE))
        if meaning := getattr(node, "meaning", None):
            lines.append((meaning, TAG))
        levels.append(1 + max(levels.pop() for _ in node) if step else 0)
        blocks.append(_Block(start, end, levels[-1], rule, lines))
        needed = gap + max(size(*line) for line in [*lines, (f"──{rule}", ARC)])
        lacking = needed - sum(widths[start:end])
        for column in range(start, end) if lacking > 0 else ():
            widths[column] += (lacking + column - start) // (end - start)
    return blocks, [sum(widths[:column]) for column in range(len(widths) + 1)]


def _tops(blocks: list[_Block]) -> list[int]:
    """Return the first line of each level, and then the number of lines."""
    heights = [0] * (blocks[-1].level + 1)
    for block in blocks:
        heights[block.level] = max(heights[block.level], len(block.lines) + bool(block.rule))
    return [sum(heights[:level]) for level in range(len(heights) + 1)]
