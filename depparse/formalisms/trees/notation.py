"""The ``.tsg`` and ``.tag`` files: elementary trees in brackets.

::

    %start S
    likes:  (S NP↓ (VP (V likes) NP↓))  [0.5]
    often:  (VP@NA (Adv often) VP*)
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from depparse.errors import InputError, warn
from depparse.formalisms.scanner import QUOTED, Scanner

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?:/\d+)?"
_WEIGHT = rf"\[[^\S\n]*({_NUMBER})[^\S\n]*\]|({_NUMBER})(?![^\s(#])"
_ROLE = r"(?i:(initial|init|auxiliary|aux)(?:[^\S\n]+trees?)?)(?=[\s:])[^\S\n]*:?"
_NAME = r"([^\s():=\[\]#]+)[^\S\n]*(?::=?|=|->|(?=[(\[]))"
_BRACKETED = r"(?<=[@_/:][OS]A)\([^()\n]*\)|\{[^{}\n]*\}|\[(?:[OS]A[^\[\]\n]*|[^\[\]()\n]*)\]"
_SYMBOL = rf"(?:{_BRACKETED}|[^\s()])+"
_CONSTRAINT = re.compile(r"[@_/:\[{](NA|OA|SA)(?:[:= (\[{]+([^()\[\]{}]*))?[)\]}]*$|@(na|oa)$")
_EMPTY = ("ε", "ϵ", "<e>", "<eps>")


class Kind(Enum):
    """What a node of an elementary tree is."""

    INNER = "inner"
    WORD = "word"  # the empty word has the label ""
    SITE = "↓"
    FOOT = "*"
    BARE = "bare"  # a leaf with no mark, until all the labels are known


@dataclass(eq=False)
class Node:
    """A node of an elementary tree, at its Gorn `address`: the root is 0, its children 1, 2, ..."""

    label: str
    kind: Kind
    children: list[Node] = field(default_factory=list)
    address: str = "0"
    obligatory: bool = False
    allowed: frozenset[str] | None = None  # the trees that may adjoin here; None stands for all

    def walk(self) -> Iterator[Node]:
        """Yield this node and all below it, parents first."""
        yield self
        for child in self.children:
            yield from child.walk()

    def shape(self) -> tuple[object, ...]:
        """Return a value that is the same for trees that are the same."""
        below = (child.shape() for child in self.children)
        return self.label, self.kind, self.obligatory, self.allowed, *below


@dataclass(eq=False)
class Elementary:
    """An initial tree, or with a foot, an auxiliary one."""

    name: str
    root: Node
    weight: float | None
    line: int
    role: str = ""

    def leaves(self, kind: Kind) -> list[Node]:
        """Return the leaves of one kind."""
        return [node for node in self.root.walk() if node.kind is kind]

    def words(self) -> list[str]:
        """Return the tree's own words."""
        return [node.label for node in self.leaves(Kind.WORD) if node.label]


class TreeText(NamedTuple):
    """What a file of elementary trees holds."""

    trees: list[Elementary]
    start: str
    weighted: bool


def read_trees(text: str, source: str | None) -> TreeText:
    """Read and check a file's trees. A repeated tree counts once, with its weights added."""
    scanner = Scanner(text, source)
    trees: list[Elementary] = []
    start, start_line = None, None
    while not scanner.done():
        if scanner.take(
            r"%[^\S\n]*start\b(?:[^\S\n]|[:=])*|(?i:start)[^\S\n]*[:=]?[^\S\n]*(?=[^\s(]+\s*?(?m:$))"
        ):
            start_line = scanner.line
            start = scanner.expect(r"[^\s()#]+", "the start symbol")[0]
        elif scanner.peek("%"):
            raise scanner.error("the only directive is '%start SYMBOL'; comments start with #")
        else:
            trees.append(_elementary(scanner))
    if not trees:
        raise InputError("the grammar has no trees", source)
    labels = {node.label for tree in trees for node in tree.root.walk() if node.children}
    for tree in trees:
        _settle(tree.root, labels)
        if cause := _fault(tree, weighted=trees[0].weight is not None):
            raise InputError(cause, source, tree.line)
    roots = [tree.root.label for tree in trees if not tree.leaves(Kind.FOOT)]
    start = start or ("S" if "S" in roots or not roots else roots[0])
    if start not in roots:
        raise InputError(f"no initial tree has the start symbol {start[:60]}", source, start_line)
    sites = {site.label: tree.line for tree in trees for site in tree.leaves(Kind.SITE)}
    for label in sorted(sites.keys() - set(roots))[:5]:
        cause = f"no initial tree can be substituted for {label[:60]}; a word needs quotes"
        warn(str(InputError(cause, source, sites[label])))
    return TreeText(_named(trees, source), start, trees[0].weight is not None)


def _elementary(scanner: Scanner) -> Elementary:
    role = scanner.take(_ROLE)
    line = scanner.line
    weight = _weight(scanner)
    name = scanner.take(_NAME)
    weight = _weight(scanner) if weight is None else weight
    if scanner.peek(r"\)"):
        raise scanner.error("a ')' closes nothing")
    scanner.expect(r"\(", "a tree in brackets, such as (NP (N cows))")
    root = _bracket(scanner, line)
    if root.kind is Kind.BARE:  # a whole tree such as (S) derives the empty string
        root.kind, root.children = Kind.INNER, [Node("", Kind.WORD)]
    if weight is None and scanner.take(r"[^\S\n]*(?=\[|[-+.\d]+\S*[^\S\n]*(?m:#|$))", tight=True):
        weight = _weight(scanner)
        if weight is None:
            scanner.expect(_WEIGHT, "a weight, such as [0.25]")
    scanner.take(r"[^\S\n]*[;,.](?!\d)", tight=True)
    return Elementary(name[1] if name else "", root, weight, line, role[1].lower() if role else "")


def _weight(scanner: Scanner) -> float | None:
    line = scanner.line
    if not (match := scanner.take(_WEIGHT)):
        return None
    above, _, below = (match[1] or match[2]).partition("/")
    weight = float(above) / (float(below or 1) or math.nan)
    if not 0 <= weight < math.inf:
        raise InputError(f"{match[0][:40]} is not a weight of zero or more", scanner.source, line)
    return weight


def _bracket(scanner: Scanner, line: int) -> Node:
    """Read a node, after its opening bracket."""
    node = _symbol(scanner, "a label")
    with scanner.nested():
        while not scanner.take(r"\)"):
            if scanner.done():
                raise InputError(
                    "this tree is never closed: a ')' is missing", scanner.source, line
                )
            if scanner.take(r"\("):
                child = _bracket(scanner, line)
                child.kind = Kind.SITE if child.kind is Kind.BARE else child.kind
            elif word := scanner.take(rf"(?:{QUOTED})(?![^\s()])"):
                child = Node(word[0][1:-1], Kind.WORD)
            else:
                child = _symbol(scanner, "a word or a label")
            node.children.append(child)
    if node.children and node.kind is not Kind.BARE:
        cause = f"{node.label[:60]}{node.kind.value} must be a leaf, but it has children"
        raise InputError(cause, scanner.source, line)
    node.kind = Kind.INNER if node.children else node.kind
    return node


def _symbol(scanner: Scanner, wanted: str) -> Node:
    """Read a label with its mark and its constraint, which may come in either order."""
    node = Node(scanner.expect(_SYMBOL, wanted)[0], Kind.BARE)
    _take_mark(node)
    if (match := _CONSTRAINT.search(node.label, 1)) is not None:
        constraint, names = match[1] or match[3].upper(), re.findall(r"[^\s,|]+", match[2] or "")
        if constraint != "OA" and bool(names) != (constraint == "SA"):
            raise scanner.error(
                "SA takes the names of trees, as in VP@SA{often}, and NA takes none"
            )
        node.label, node.obligatory = node.label[: match.start()], constraint == "OA"
        node.allowed = frozenset(names) if names or constraint == "NA" else None
        _take_mark(node)
    elif re.search(r".@[A-Z]", node.label):
        raise scanner.error(
            f"{node.label[:60]} has an unknown constraint; use @NA, @OA or @SA{{…}}"
        )
    return node


def _take_mark(node: Node) -> None:
    if len(node.label) > 1 and node.label[-1] in "*∗↓!":
        node.label, node.kind = node.label[:-1], Kind.FOOT if node.label[-1] in "*∗" else Kind.SITE


def _settle(node: Node, labels: set[str]) -> None:
    """Give out addresses, and decide whether each bare leaf is a word or a substitution site."""
    for place, child in enumerate(node.children, 1):
        child.address = str(place) if node.address == "0" else f"{node.address}.{place}"
        if child.kind is Kind.BARE:
            tagged = len(node.children) == 1 and child.label == node.label  # as in (. .)
            child.kind = Kind.SITE if child.label in labels and not tagged else Kind.WORD
            child.label = "" if child.label in _EMPTY else child.label
        _settle(child, labels)


def _fault(tree: Elementary, weighted: bool) -> str | None:
    feet = tree.leaves(Kind.FOOT)
    if not tree.root.children:
        return "a tree cannot be only a foot or a substitution site"
    if (tree.weight is not None) != weighted:
        return "give weights to all trees or to none"
    if len(feet) > 1:
        return f"an auxiliary tree has one foot, but this has {len(feet)}"
    if feet and feet[0].label != tree.root.label:
        return f"the foot {feet[0].label[:60]}* must have its root's label, {tree.root.label[:60]}"
    if tree.role and tree.role.startswith("aux") != bool(feet):
        return "an auxiliary tree has a foot, such as VP*, and an initial tree has none"
    for node in tree.root.walk():
        if not node.children and (node.obligatory or node.allowed):
            return f"nothing can adjoin at the leaf {node.label[:60]}, so it takes no OA or SA"
    return None


def _named(trees: list[Elementary], source: str | None) -> list[Elementary]:
    """Merge repeated trees, and name those that have no name after their first word."""
    selected = {name for tree in trees for node in tree.root.walk() for name in node.allowed or ()}
    distinct: dict[object, Elementary] = {}
    names: set[str] = set()
    for tree in trees:
        if tree.name in names:
            raise InputError(f"two trees are named {tree.name[:60]}", source, tree.line)
        names.update(filter(None, [tree.name]))
        first = distinct.setdefault((tree.root.shape(), tree.name in selected and tree.name), tree)
        if first is not tree and first.weight is not None:
            first.weight += tree.weight or 0
    for number, tree in enumerate(distinct.values(), 1):
        letter = "beta" if tree.leaves(Kind.FOOT) else "alpha"
        tree.name = tree.name or "-".join([f"{letter}{number}", *tree.words()[:1]])
    return list(distinct.values())
