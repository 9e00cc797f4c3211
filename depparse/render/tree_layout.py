"""Where the nodes of a constituency tree go, in whole units: pixels or terminal cells.

Every subtree has a strip of its own, wide enough for all its labels, so none can overlap.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from depparse.tree import Tree


@dataclass(slots=True)
class Node:
    """A label or word. `height` is 0 for words, so that they all stand in one line."""

    text: str
    is_word: bool
    children: list["Node"] = field(default_factory=list)
    height: int = 0
    middle: int = 0
    start: int = 0
    breadth: int = 0

    @property
    def is_tag(self) -> bool:
        """Whether this is the label of a single word."""
        return len(self.children) == 1 and self.children[0].is_word


def nodes_of(tree: Tree) -> list[Node]:
    """List a tree's nodes with parents before children, leaving out an unlabelled outer bracket."""
    while not tree.label and len(tree) == 1 and isinstance(inner := tree[0], Tree):
        tree = inner

    def join(subtree: Tree, children: list[Node]) -> Node:
        height = 1 + max((child.height for child in children), default=0)
        return Node(subtree.label or "·", False, children, height)

    nodes = [tree.fold(join, lambda word: Node(word, True))]
    for node in nodes:
        nodes += node.children
    return nodes


def lay_out(nodes: list[Node], size: Callable[[Node], int], gap: int) -> int:
    """Set each node's `middle`, over its children where there is room. Return the whole breadth."""

    def children_breadth(node: Node) -> int:
        return sum(child.breadth + gap for child in node.children) - gap

    for node in reversed(nodes):
        node.breadth = max(1, size(node), children_breadth(node))
    for node in nodes:
        start = node.start + node.breadth // 2 - children_breadth(node) // 2
        for child in node.children:
            child.start, start = start, start + child.breadth + gap
    for node in reversed(nodes):
        middle = node.start + node.breadth // 2
        if node.children:
            middle = (node.children[0].middle + node.children[-1].middle) // 2
        before, after = size(node) // 2, (size(node) + 1) // 2
        node.middle = min(max(middle, node.start + before), node.start + node.breadth - after)
    return nodes[0].breadth
