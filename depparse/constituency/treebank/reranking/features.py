"""What the reranker sees of a tree.

A sentence's best trees are nearly alike. So each is taken apart into local pieces, and only the
pieces that some of them lack are described, once each. A stored reranker holds hashes of these
descriptions: a feature may be added, but none may be respelled.
"""

from __future__ import annotations

import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, hstack

from depparse.constituency.interface import Parse
from depparse.constituency.treebank.latent.tagger import shape
from depparse.heads import load_rules
from depparse.support.types import Floats
from depparse.tree import Tree

HASHES = 1 << 24
MEASURES = ("model score", "depth", "right branching", "phrases")

_JOINERS = frozenset({"CC", "CONJP"})


class _Node(NamedTuple):
    label: str
    start: int
    end: int
    head: int  # the position of the head word
    tag: str  # of the head word
    rule: tuple[str, ...]  # the labels of the children; none for a tag
    content: int  # the position of the semantic head: the noun of a PP, the last verb of a chain


class _Piece(NamedTuple):
    """A phrase with its children."""

    node: _Node
    children: tuple[_Node, ...]
    head: int


def describe(parses: Sequence[Parse]) -> csr_array:
    """Return how each parse differs from the first: in the `MEASURES`, then in hashed features."""
    words = parses[0].tree.words()
    taken = [_pieces(parse.tree) for parse in parses]
    seen = Counter(piece for pieces, _ in taken for piece in pieces)
    varying = [piece for piece, count in seen.items() if count != len(parses)]
    number = {piece: i for i, piece in enumerate(varying)}
    context = _Context(words)
    uses = [[number[piece] for piece in pieces if piece in number] for pieces, _ in taken]
    hashes = [[_hash(name) for name in context.features(piece)] for piece in varying]
    measures = [
        (parse.log_probability, depth, _spine(pieces), len(pieces))
        for parse, (pieces, depth) in zip(parses, taken, strict=True)
    ]
    # Numbering this sentence's features first keeps the product from allocating all the hashes.
    table = _counts(hashes, HASHES)
    used, columns = np.unique(table.indices, return_inverse=True)
    table = csr_array((table.data, columns, table.indptr), (len(varying), len(used)))
    local = _differences(_counts(uses, len(varying)).toarray()) @ table
    counts = csr_array((local.data, used[local.indices], local.indptr), (len(parses), HASHES))
    return hstack([_differences(np.array(measures)), counts], format="csr")


def _differences(rows: Floats) -> csr_array:
    return csr_array((rows - rows[0]).astype(np.float32))


def _hash(name: str) -> int:
    return zlib.crc32(name.encode(errors="replace")) % HASHES


def _counts(rows: list[list[int]], width: int) -> csr_array:
    columns = np.array([column for row in rows for column in row], np.int32)
    bounds = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return csr_array((np.ones(len(columns), np.float32), columns, bounds), (len(rows), width))


@lru_cache(maxsize=1 << 16)
def _heads(label: str, rule: tuple[str, ...]) -> tuple[int, int]:
    """Return which child holds the head word, and which the semantic head."""
    head = load_rules()._head_as_written(label, rule)  # as for every stored reranker
    wanted = {"PP": ("NP", "S"), "VP": ("VP",), "SBAR": ("S",)}.get(label, ())
    return head, next((i for i in range(head + 1, len(rule)) if rule[i] in wanted), head)


def _pieces(tree: Tree) -> tuple[list[_Piece], int]:
    """Return a tree's pieces in postorder, and its depth."""
    pieces: list[_Piece] = []
    nodes: list[_Node] = []
    depths: list[int] = []
    for node, start, end in tree.spans():
        if node.is_preterminal:
            nodes.append(_Node(node.label, start, end, start, node.label, (), start))
            depths.append(0)
            continue
        first = len(nodes) - sum(isinstance(child, Tree) for child in node.children)
        # A plain grammar may give a phrase nothing but bare words.
        children = tuple(nodes[first:]) or (_Node("", start, end, start, "", (), start),)
        rule = tuple([child.label for child in children])
        index, content = _heads(node.label, rule)
        head = children[index]
        above = _Node(node.label, start, end, head.head, head.tag, rule, children[content].content)
        nodes[first:], depths[first:] = [above], [1 + max(depths[first:], default=0)]
        pieces.append(_Piece(above, children, index))
    return pieces, depths[0]


def _spine(pieces: list[_Piece]) -> int:
    """Count the phrases on the way from the root to the last word that is not punctuation."""
    marks = load_rules().punctuation
    leaves = (c for piece in pieces for c in piece.children if not c.rule and c.label not in marks)
    last = max((leaf.start for leaf in leaves), default=0)
    return sum(piece.node.start <= last < piece.node.end for piece in pieces)


def _bin(length: int) -> int:
    return length if length < 5 else 5 if length < 8 else 8 if length < 13 else 13


class _Context:
    """A sentence's words. Position -1 and the one past the end are empty."""

    def __init__(self, words: list[str]) -> None:
        self._words = [*(word.lower() for word in words), ""]
        self._shapes = [*map(shape, words), ""]

    def features(self, piece: _Piece) -> Iterator[str]:
        """Name the features of one piece."""
        yield from self._span(piece.node)
        yield from self._rules(piece)
        yield from self._dependencies(piece)
        yield from self._coordination(piece)

    def _span(self, node: _Node) -> Iterator[str]:
        """The weight of a phrase, and the words at its edges."""
        words, shapes, (label, start, end, *_) = self._words, self._shapes, node
        size, after = _bin(end - start), shapes[end]
        yield f"heavy {label} {size} {_bin(len(words) - 1 - end)} {after}"
        yield f"size {label} {size}"
        yield f"before {label} {words[start - 1]}"
        yield f"first {label} {words[start]}"
        yield f"last {label} {words[end - 1]}"
        yield f"after {label} {words[end]}"
        yield f"endings {label} {words[end - 1][-2:]} {words[end][-2:]}"
        yield f"beginnings {label} {words[start - 1][-2:]} {words[start][-2:]}"
        yield f"edges {label} {shapes[start - 1]} {shapes[start]} {shapes[end - 1]} {after}"
        yield f"around {label} {size} {shapes[start - 1]} {after}"

    def _rules(self, piece: _Piece) -> Iterator[str]:
        """Rules, with their parents and head words, and runs of children."""
        words, node = self._words, piece.node
        label, rule = node.label, " ".join(node.rule)
        yield f"rule {label} {rule}"
        yield f"rule+head {label} {rule} {words[node.head]}"
        yield f"rule+tag {label} {rule} {node.tag}"
        yield f"rule+after {label} {rule} {words[node.end]}"
        padded = ["<", *node.rule, ">"]
        for i in range(len(node.rule)):
            yield f"run {label} {' '.join(padded[i : i + 3])}"
        for child in piece.children:
            yield f"projection {label} {child.label} {words[child.head]}"
            if child.rule:
                yield f"parent {label} {child.label} {' '.join(child.rule)}"
        for left, right in pairwise(piece.children):
            pair = f"{label} {left.label} {right.label}"
            yield f"pair {pair} {left.tag} {right.tag}"
            yield f"sizes {pair} {_bin(left.end - left.start)} {_bin(right.end - right.start)}"
            yield f"split< {pair} {words[left.end - 1]}"
            yield f"split> {pair} {words[right.start]}"

    def _dependencies(self, piece: _Piece) -> Iterator[str]:
        """Each other child with the head child: their head words, tags and distance."""
        words, head = self._words, piece.children[piece.head]
        for index, child in enumerate(piece.children):
            if index == piece.head:
                continue
            arc = f"{piece.node.label} {head.label} {child.label} {index < piece.head}"
            governor, word = words[head.head], words[child.head]
            distance = _bin(abs(head.head - child.head))
            yield f"tags {arc} {head.tag} {child.tag} {distance}"
            yield f"governor {arc} {governor}"
            yield f"dependent {arc} {head.tag} {word}"
            yield f"distance {arc} {word} {distance}"
            yield f"words {governor[:5]} {word[:5]} {index < piece.head}"
            if child.content != child.head:
                yield f"content {arc} {word} {words[child.content]}"
                yield f"content shape {arc} {word} {self._shapes[child.content]} {head.tag}"
            if child.rule:
                yield f"inner {arc} {head.tag} {' '.join(child.rule)}"

    def _coordination(self, piece: _Piece) -> Iterator[str]:
        """How alike neighbouring conjuncts are."""
        if _JOINERS.isdisjoint(piece.node.rule[1:]):
            return
        skipped, label = _JOINERS | load_rules().punctuation, piece.node.label
        for a, b in pairwise(child for child in piece.children if child.label not in skipped):
            alike = f"{a.label == b.label} {a.tag == b.tag} {a.rule == b.rule}"
            yield f"parallel {alike}"
            yield f"parallel {label} {alike}"
            yield f"same head {self._words[a.head] == self._words[b.head]}"
            yield f"same start {self._words[a.start] == self._words[b.start]}"
            yield f"same shape {label} {self._shapes[a.head] == self._shapes[b.head]}"
            yield f"balance {label} {_bin(abs(a.end - a.start - b.end + b.start))}"
