"""Category splits that put context into a treebank's labels (Klein and Manning 2003).

A split label is the category followed by its marks, with spaces between, which no treebank's label
contains: ``NP base ^S``. Parent annotation and the structural marks suit any treebank; the others
apply where the Penn Treebank's labels occur.
"""

from __future__ import annotations

from depparse.heads import HeadRules
from depparse.tree import Tree, split_label

_BE = frozenset(["be", "being", "been", "am", "is", "are", "was", "were", "'m", "'s", "'re"])
_HAVE = frozenset(["have", "having", "has", "had", "'ve", "'d"])
_FINITE = frozenset(["VBZ", "VBP", "VBD", "MD"])


def annotate(tree: Tree, rules: HeadRules) -> Tree:
    """Split the labels of a normalised tree that has its function tags. See `unannotate`."""

    def split(node: Tree, children: list[Tree]) -> Tree:
        if node.is_preterminal:
            marks = _tag_marks(node.label, str(node[0]))
            return Tree(" ".join([node.label, *marks]), node.children)
        label, functions = split_label(node.label)
        marks = _phrase_marks(label, functions, children, rules)
        for child in children:
            child.label += f" ^{label}"
            if child.is_preterminal:
                if len(children) == 1 and category(child.label) in ("DT", "RB"):
                    child.label += " alone"
                continue
            for below in child:  # "as" under an SBAR under a VP is not "as" under a PP in an NP
                if isinstance(below, Tree) and below.label.startswith("IN ^"):
                    below.label += f" ^{label}"
        return Tree(" ".join([label, *marks]), children)

    root = tree.fold(split)
    return Tree(tree.label, root.children)


def unannotate(tree: Tree) -> Tree:
    """Return the tree with bare categories."""
    return tree.fold(lambda node, children: Tree(category(node.label), children))


def category(label: str) -> str:
    """Return a split label's category."""
    return label.partition(" ")[0]


def _tag_marks(tag: str, word: str) -> list[str]:
    word = word.lower()
    if tag.startswith("VB"):
        return ["be"] if word in _BE else ["have"] if word in _HAVE else []
    if (tag, word) in (("CC", "but"), ("CC", "&"), ("NN", "%"), ("IN", "of")):
        return [word]
    return []


def _phrase_marks(
    label: str, functions: tuple[str, ...], children: list[Tree], rules: HeadRules
) -> list[str]:
    names = [category(child.label) for child in children]
    below = [child.label.split()[1:] for child in children]
    head = rules.head(label, names)
    verbs = any(name.startswith(("VB", "MD")) for name in names) or any("verb" in m for m in below)
    marks = {
        "unary": len(children) == 1,
        "verb": verbs,
        "base": label == "NP" and all(child.is_preterminal for child in children),
        "possessive": label == "NP" and names[-1] == "POS",
        "time": label == "NP" and "TMP" in functions,
        "right": label == "NP" and (names[-1] == "NP" or "right" in below[-1]),
        "gapped": label == "S" and "VP" in names and "NP" not in names[: names.index("VP")],
        "of": label == "PP" and "of" in below[head],
    }
    found = [mark for mark, holds in marks.items() if holds]
    if label in ("VP", "S"):
        if names[head] in ("VP", "S"):
            found += [mark for mark in below[head] if mark.startswith("=")]
        elif names[head].startswith(("VB", "MD", "TO")):
            found.append("=finite" if names[head] in _FINITE else f"={names[head]}")
    return found
