"""A constituency tree over its words, or beside them if that would be too wide."""

from itertools import accumulate

from depparse.render.canvas import ARC, MARGIN, PHRASE, TAG, WORD, Canvas, Ink
from depparse.render.tree_layout import Node, lay_out, nodes_of
from depparse.support.text_metrics import right_to_left
from depparse.tree import Tree

_LEVEL = 38
_LINE = 23
_BRANCH = 18


def draw(tree: Tree, width: int) -> Canvas:
    """Draw a tree from the top down if it fits in `width` pixels or that is 0, else sideways."""
    nodes, mirrored = nodes_of(tree), right_to_left(tree.words())
    breadth = lay_out(nodes, _width, gap=12)
    if width and breadth + 2 * MARGIN > width:
        return _sideways(nodes, mirrored)
    return _top_down(nodes, breadth, mirrored)


def _ink(node: Node) -> Ink:
    return WORD if node.is_word else TAG if node.is_tag else PHRASE


def _width(node: Node) -> int:
    return _ink(node).width(node.text)


def _top_down(nodes: list[Node], breadth: int, mirrored: bool) -> Canvas:
    def baseline(height: int) -> int:
        return 12 + _LEVEL * (nodes[0].height - height) - 6 * (height == 0)

    canvas = Canvas(breadth, baseline(0) + 6, mirrored)
    for node in nodes:
        canvas.text(node.middle, baseline(node.height), node.text, _ink(node))
        # A branch slants only between two lines of labels, and then drops straight.
        branches = [
            f"M{canvas.point(node.middle, baseline(node.height) + 5)}"
            f"L{canvas.point(child.middle, baseline(node.height - 1) - _ink(child).size - 2)}"
            f"V{baseline(child.height) - _ink(child).size - 2}"
            for child in node.children
        ]
        if branches:
            canvas.line("".join(branches), ARC)
    return canvas


def _sideways(nodes: list[Node], mirrored: bool) -> Canvas:
    breadth = lay_out(nodes, lambda _: _LINE, gap=0)
    widths = [0] * (nodes[0].height + 1)
    for node in nodes:
        widths[node.height] = max(widths[node.height], _width(node))
    starts = list(accumulate((width + _BRANCH for width in widths[:0:-1]), initial=0))[::-1]

    def middle(node: Node) -> float:
        return starts[node.height] + widths[node.height] / 2

    def reach(node: Node) -> float:
        return starts[0] - 4 if node.is_word else middle(node) - _width(node) / 2 - 3

    canvas = Canvas(starts[0] + widths[0], breadth, mirrored)
    for node in nodes:
        if node.is_word:
            canvas.text(starts[0], node.middle + 5, node.text, WORD, anchor="start")
            continue
        canvas.text(middle(node), node.middle + 4, node.text, _ink(node))
        if node.children:
            point, fork = canvas.point, starts[node.height - 1] - _BRANCH / 2
            path = f"M{point(middle(node) + _width(node) / 2 + 3, node.middle)}"
            path += f"L{point(fork, node.middle)}"
            path += f"M{point(fork, node.children[0].middle)}V{node.children[-1].middle}"
            for child in node.children:
                path += f"M{point(fork, child.middle)}L{point(reach(child), child.middle)}"
            canvas.line(path, ARC)
    return canvas
