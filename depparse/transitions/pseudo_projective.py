"""Pseudo-projective trees: the Head scheme of Nivre and Nilsson (2005).

Arc-eager builds no crossing arcs. So before training, each crossing arc is lifted to an ancestor
of its head, and its label records the label of that head: ``nmod↑obj`` reads "nmod of an obj
somewhere below". After parsing, such arcs are lowered again.

Heads and labels are lists of length n + 1, whose item 0 belongs to ROOT.
"""

from collections import deque
from collections.abc import Sequence

from depparse.decoders.trees import non_projective_arcs

LIFTED = "↑"
UNSPECIFIED = "dep"


def projectivize(heads: Sequence[int], deprels: Sequence[str]) -> tuple[list[int], list[str]]:
    """Return a projective tree with one root, the kind that arc-eager can build.

    Crossing arcs are lifted, shortest first. Of several roots, the one with most descendants
    adopts the others, which `deprojectivize` does not undo.

    >>> projectivize([-1, 3, 0, 2, 2], ["_", "case", "root", "obl", "punct"])
    ([-1, 2, 0, 2, 2], ['_', 'case↑obl', 'root', 'obl', 'punct'])
    """
    original, labels = _single_rooted(heads, deprels)
    lifted = list(original)
    while crossing := non_projective_arcs(lifted):
        head, word = min(crossing, key=lambda arc: abs(arc[0] - arc[1]))
        lifted[word] = lifted[head]
    return lifted, [
        label if head == new_head else label + LIFTED + labels[head]
        for label, head, new_head in zip(labels, original, lifted, strict=True)
    ]


def deprojectivize(heads: Sequence[int], deprels: Sequence[str]) -> tuple[list[int], list[str]]:
    """Lower each lifted arc to the nearest word below its head that has the recorded label.

    An arc with no such word stays where it is. Either way it loses its mark.

    >>> deprojectivize([-1, 2, 0, 2, 2], ["_", "case↑obl", "root", "obl", "punct"])
    ([-1, 3, 0, 2, 2], ['_', 'case', 'root', 'obl', 'punct'])
    """
    lowered, labels = list(heads), list(deprels)
    if LIFTED not in "".join(labels):
        return lowered, labels
    parts = [label.partition(LIFTED) for label in labels]
    labels = [label for label, _, _ in parts]
    children = _children(lowered)
    for word in _top_down(children):
        wanted = parts[word][2]
        if not wanted or lowered[word] <= 0:
            continue
        # The word's own subtree is never entered, so no cycle can form.
        queue = deque(child for child in children[lowered[word]] if child != word)
        while queue and labels[queue[0]] != wanted:
            queue.extend(children[queue.popleft()])
        if queue:
            children[lowered[word]].remove(word)
            children[queue[0]].append(word)
            lowered[word] = queue[0]
    return lowered, labels


def _children(heads: Sequence[int]) -> list[list[int]]:
    children: list[list[int]] = [[] for _ in heads]
    for word in range(1, len(heads)):
        children[heads[word]].append(word)
    return children


def _top_down(children: list[list[int]]) -> list[int]:
    order = [0]
    for word in order:
        order.extend(children[word])
    return order


def _sizes(heads: Sequence[int], top_down: list[int]) -> list[int]:
    """Count the words of each subtree."""
    sizes = [1] * len(heads)
    for word in reversed(top_down[1:]):
        sizes[heads[word]] += sizes[word]
    return sizes


def _single_rooted(heads: Sequence[int], deprels: Sequence[str]) -> tuple[list[int], list[str]]:
    tree, labels = [-1, *map(int, heads[1:])], list(deprels)
    if len(heads) != len(labels):
        raise ValueError(f"{len(heads)} heads but {len(labels)} labels")
    in_range = all(0 <= head < len(tree) for head in tree[1:])
    if not in_range or len(order := _top_down(_children(tree))) < len(tree):
        raise ValueError("the heads do not form a tree")
    roots = [word for word, head in enumerate(tree) if head == 0]
    if len(roots) > 1:
        main = max(roots, key=_sizes(tree, order).__getitem__)
        for word in roots:
            if word != main:
                tree[word] = main
                if labels[word] == labels[main] != "_":
                    labels[word] = UNSPECIFIED
    return tree, labels
