"""Trees as the steps by which Collins' model generates them.

A phrase starts from its head child, takes its right modifiers one by one, stops, takes its left
ones, and stops again. Each step is a node, so ``(VP (RB not) (VB eat) (NP …))`` becomes::

    (VP (@< VP VB  (RB not)  (@< VP VB  (@> VP VB  (@> VP VB  (VB eat))  (NP …)))))

where ``@> VP VB`` labels a VP with a verb for its head that is growing to the right.
"""

from __future__ import annotations

from depparse.constituency.treebank.transforms import HIDDEN, unbinarize
from depparse.heads import HeadRules
from depparse.tree import Tree

LEFT, RIGHT = "<", ">"
# A treebank's labels hold no space, so these cannot clash with them.
BASE_NP = "NP base"
_SUBJECTLESS = "S gapped"


def derive(tree: Tree, rules: HeadRules) -> Tree:
    """Return the steps of a normalised tree. `restore` is the inverse.

    As in Collins' model, a base NP (one with no NP, PP or clause among its children) has a label of
    its own and a full NP above it. A clause without a subject has a label of its own too.
    """

    def grow(node: Tree, children: list[Tree]) -> Tree:
        if node.is_preterminal:
            return node
        names = [child.label for child in node if isinstance(child, Tree)]
        head, label = rules.head(node.label, names), node.label
        if label == "S" and names[head] == "VP" and "NP" not in names[:head]:
            label = _SUBJECTLESS
        if label == "NP" and all(map(_fits_base_np, node)):
            return _steps("NP", [_steps(BASE_NP, children, head)], 0)
        if label == "NP" and "CC" not in names and (base := _base_np_below(children[head])):
            children[head] = base
        return _steps(label, children, head)

    return tree.fold(grow)


def restore(steps: Tree) -> Tree:
    """Return the tree that these steps build."""

    def plain(node: Tree, children: list[Tree]) -> Tree:
        if node.label == "NP" and len(node) == 1 and getattr(node[0], "label", "") == BASE_NP:
            return children[0]
        return Tree(node.label.partition(" ")[0], children)

    return unbinarize(steps).fold(plain)


def phrase_of(step: str) -> str:
    """Return the label of the phrase that a step's node will become."""
    return step.partition(" ")[2].rpartition(" ")[0]


def _steps(label: str, children: list[Tree], head: int) -> Tree:
    grown = children[head]
    # Kindred tags, such as VB and VBD, share their steps, which leaves fewer of those unseen.
    kind = grown.label[:2] if grown.is_preterminal else grown.label.replace(" ", "")
    left, right = (f"{HIDDEN}{side} {label} {kind}" for side in (LEFT, RIGHT))
    grown = Tree(right, [grown])
    for child in children[head + 1 :]:
        grown = Tree(right, [grown, child])
    grown = Tree(left, [grown])
    for child in reversed(children[:head]):
        grown = Tree(left, [child, grown])
    return Tree(label, [grown])


def _fits_base_np(child: Tree | str) -> bool:
    if isinstance(child, str) or child.is_preterminal:
        return True
    if child.label == "NP":  # only a possessor
        return getattr(child[-1], "label", "") == "POS"
    return child.label not in ("PP", "S", "SBAR", "VP")


def _base_np_below(steps: Tree) -> Tree | None:
    """Return the base NP that is all there is to an NP."""
    node: Tree | str = steps
    for _ in range(3):
        if not isinstance(node, Tree) or len(node) != 1:
            return None
        node = node[0]
    return (
        node if steps.label == "NP" and isinstance(node, Tree) and node.label == BASE_NP else None
    )
