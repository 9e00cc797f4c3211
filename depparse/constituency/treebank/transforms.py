"""Tree transforms that prepare a treebank for counting rules."""

from __future__ import annotations

from collections.abc import Callable

from depparse.tree import WRAPPERS, Tree, split_label

ROOT = "ROOT"
HIDDEN = "@"  # starts the label of every node that `unbinarize` removes
BARE_WORD = HIDDEN + "WORD"


def rooted(tree: Tree) -> Tree:
    """Return a copy with no traces, under exactly one ``ROOT``."""
    inner = tree.without_traces().unwrapped()
    return Tree(ROOT, inner.children if inner.label in WRAPPERS else [inner])


def normalize(tree: Tree, *, functions: bool = False) -> Tree:
    """Return the tree as parsers learn and produce it.

    It has one ``ROOT``, and no traces, indices or alternative labels (``ADVP|PRT``). A phrase
    whose only child is a phrase of its own category merges with it. Function tags go too,
    unless `functions` is true.
    """

    def clean(node: Tree, children: list[Tree | str]) -> Tree:
        if node.is_preterminal:
            return Tree(node.label, children)
        category, tags = split_label(node.label)
        category = category.partition("|")[0] or category or "X"
        if len(children) == 1 and isinstance(only := children[0], Tree) and not only.is_preterminal:
            below, more = split_label(only.label)
            if below == category:
                children, tags = only.children, tuple(dict.fromkeys(tags + more))
        return Tree("-".join((category, *tags)) if functions else category, children)

    return rooted(tree).fold(clean)


def tag_bare_words(tree: Tree) -> Tree:
    """Give a hidden tag to each word that has siblings or hangs from ``ROOT`` itself."""

    def tag(node: Tree, children: list[Tree | str]) -> Tree:
        if node.is_preterminal and node.label != ROOT:
            return node
        return Tree(
            node.label, [Tree(BARE_WORD, [c]) if isinstance(c, str) else c for c in children]
        )

    return tree.fold(tag)


def binarize(tree: Tree, *, horizontal: int = 0, head: Callable[[Tree], int] | None = None) -> Tree:
    """Return a tree with at most two children to a node. `unbinarize` is the inverse.

    A phrase grows from the child that `head` picks, or else from its first: it takes its right
    siblings one by one, then its left ones. Each new node remembers the last `horizontal`
    children taken (their labels up to any space), as in ``@NP|JJ_NN``.
    """

    def split(node: Tree, children: list[Tree | str]) -> Tree:
        if len(children) <= 2:
            return Tree(node.label, children)
        start = head(node) if head else 0
        order = [*range(start, len(children)), *reversed(range(start))]
        names = [(c.label if isinstance(c, Tree) else c).partition(" ")[0] for c in children]
        grown = children[start]
        for taken, index in enumerate(order[1:], 2):
            memory = "_".join(names[i] for i in order[max(0, taken - horizontal) : taken])
            pair = [grown, children[index]] if index > start else [children[index], grown]
            grown = Tree(HIDDEN + node.label + (f"|{memory}" if memory else ""), pair)
        return Tree(node.label, pair)

    return tree.fold(split)


def unbinarize(tree: Tree) -> Tree:
    """Replace each node whose label starts with ``@`` by its children."""

    def splice(node: Tree, children: list[Tree | str]) -> Tree:
        kept: list[Tree | str] = []
        for child in children:
            if isinstance(child, Tree) and _is_hidden(child.label):
                kept += child.children
            else:
                kept.append(child)
        return Tree(node.label, kept)

    return tree.fold(splice)


def _is_hidden(label: str) -> bool:
    """A lone ``@``, split or not, is a treebank's own tag."""
    return label.startswith(HIDDEN) and label.partition(" ")[0] != HIDDEN
