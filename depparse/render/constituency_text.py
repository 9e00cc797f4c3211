"""A constituency tree for the terminal: over its words if it fits, or else as an outline."""

from depparse.render.boxes import DOWN, JOINTS, LEFT, RIGHT, UP
from depparse.render.tree_layout import Node, lay_out, nodes_of
from depparse.support.text_metrics import cells, right_to_left, visible
from depparse.tree import Tree

# Deeper lines of an outline give their depth as a number, or output would grow as depth squared.
_DEEPEST_INDENT = 3 * 40


def draw(tree: Tree, width: int) -> str:
    """Return a drawing for a terminal of `width` columns; 0 stands for one without bounds."""
    nodes = nodes_of(tree)
    breadth = lay_out(nodes, lambda node: cells(node.text), gap=2)
    # Some terminals reorder right-to-left words on a line, which would part them from their tags.
    if 0 < width < breadth or any(right_to_left([word]) for word in tree.words()):
        return _outline(nodes[0])
    return _top_down(nodes)


def _top_down(nodes: list[Node]) -> str:
    # Labels take the even lines and forks the odd ones. Each line is a list of (column, text).
    lines: list[list[tuple[int, str]]] = [[] for _ in range(2 * nodes[0].height + 1)]
    for node in nodes:
        lines[2 * node.height].append((node.middle - cells(node.text) // 2, node.text))
        if node.children:
            lines[2 * node.height - 1].append(_fork(node))
        for child in node.children:
            for line in lines[2 * child.height + 1 : 2 * node.height - 1]:
                line.append((child.middle, "│"))
    return "\n".join(map(_joined, reversed(lines)))


def _fork(node: Node) -> tuple[int, str]:
    below = {child.middle for child in node.children}
    first, last = min(node.middle, *below), max(node.middle, *below)
    joints = (
        UP * (x == node.middle) + DOWN * (x in below) + LEFT * (x > first) + RIGHT * (x < last)
        for x in range(first, last + 1)
    )
    return first, "".join(JOINTS[joint] for joint in joints)


def _joined(pieces: list[tuple[int, str]]) -> str:
    parts, end = [], 0
    for column, text in sorted(pieces):
        parts.append(" " * (column - end) + visible(text))
        end = column + cells(text)
    return "".join(parts)


def _outline(root: Node) -> str:
    lines = []
    stack = [(root, "", "", 0)]
    while stack:
        node, branch, indent, depth = stack.pop()
        if len(indent) > _DEEPEST_INDENT:
            branch, indent = f"{branch}[{depth}] ", indent[:_DEEPEST_INDENT]
        chain = [node.text]
        while len(node.children) == 1:
            node = node.children[0]
            chain.append(node.text)
        lines.append(branch + " ─ ".join(map(visible, chain)))
        for place, child in enumerate(reversed(node.children)):
            fork, stem = ("├─ ", "│  ") if place else ("╰─ ", "   ")
            stack.append((child, indent + fork, indent + stem, depth + 1))
    return "\n".join(lines)
