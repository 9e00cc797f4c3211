"""A tree as labelled spans, and back again."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from depparse.constituency.treebank.transforms import ROOT
from depparse.tree import Tree

#: The labels of all the phrases over one span, from the innermost. ``ROOT`` is left out.
Chain = tuple[str, ...]


def chains(tree: Tree) -> dict[tuple[int, int], Chain]:
    """Return the spans of a tree under ``ROOT``, in postorder. Every single word is among them."""
    found: dict[tuple[int, int], Chain] = {}
    for node, start, end in tree.spans():
        own = () if node.is_preterminal or node is tree else (node.label,)
        found[start, end] = found.get((start, end), ()) + own
    return found


def build(
    words: Sequence[str], tags: Sequence[str], spans: Iterable[tuple[Sequence[int], Chain]]
) -> Tree:
    """The inverse of `chains`."""
    nodes: list[Tree] = []
    first_node = [0] * len(words)  # where in `nodes` the phrases that start at each word begin
    for (start, end), chain in spans:
        if end == start + 1:
            first_node[start] = len(nodes)
            nodes.append(Tree(tags[start], words[start]))
        place = first_node[start]
        for label in chain:
            nodes[place:] = [Tree(label, nodes[place:])]
    return Tree(ROOT, nodes)
