"""A sentence as the graph that patterns search, and the relations between its words."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from depparse.enhanced.enhancing import enhanced_edges
from depparse.sentence import Sentence, check_length
from depparse.tree_index import IndexedTree

#: For each word id, the words at the other end of its edges, each with the edge's label.
Links = list[list[tuple[int, str]]]
LabelTest = Callable[[str], bool] | None


class Graph:
    """The edges `below` and `above` each word and by their `labels`, and the `roots`.

    ROOT is no node.
    """

    __slots__ = ("above", "below", "labels", "roots")

    def __init__(self, length: int, edges: Iterable[tuple[tuple[int, int], str]]) -> None:
        self.labels: dict[str, list[tuple[int, int]]] = {}
        self.below: Links = [[] for _ in range(length + 1)]
        self.above: Links = [[] for _ in range(length + 1)]
        self.roots: list[int] = []
        below, above, labels = self.below, self.above, self.labels
        for arc, label in edges:
            head, node = arc
            if head:
                below[head].append((node, label))
                above[node].append((head, label))
                labels.setdefault(label, []).append(arc)
            else:
                self.roots.append(node)


def basic_graph(sentence: Sentence) -> Graph:
    """The tree in HEAD and DEPREL."""
    heads, words = sentence.heads(), sentence.words
    return Graph(len(words), [((heads[n], n), w.deprel) for n, w in enumerate(words, 1)])


def enhanced_graph(sentence: Sentence) -> Graph:
    """The graph in DEPS, without its empty nodes; or, if DEPS is unset, the one derived."""
    if all(word.deps == "_" for word in sentence.words):
        check_length(sentence)
        return derived_graph(IndexedTree(sentence))
    edges, length = [], len(sentence)
    for node, word in enumerate(sentence.words, 1):
        for edge in word.deps.split("|") if word.deps != "_" else ():
            head, _, label = edge.partition(":")
            if label and head.isdecimal() and len(head) < 10 and int(head) <= length:
                edges.append(((int(head), node), label))
            elif not (label and "." in head and head.replace(".", "", 1).isdecimal()):
                cause = f"word {node} has {edge!r} in DEPS; expected a word's id, ':' and a label"
                raise sentence.error(cause, node)
    return Graph(length, edges)


def derived_graph(tree: IndexedTree) -> Graph:
    """The enhanced graph that follows from a basic tree."""
    return Graph(len(tree.words) - 1, enhanced_edges(tree))


def linked(links: list[tuple[int, str]], label: LabelTest) -> list[int]:
    """The far ends of the edges that have a label."""
    if label is None:
        return [node for node, _ in links]
    return [node for node, name in links if label(name)]


def chained(
    links: Links, word: int, label: LabelTest, distances: tuple[int, int] | None
) -> tuple[list[int], int]:
    """The ends of the chains whose last edge has a label, and the number of edges followed."""
    if distances is None:
        edges, passed = list(links[word]), {word}
        for node, _ in edges:
            if node not in passed:
                passed.add(node)
                edges += links[node]
        return sorted(set(linked(edges, label))), len(edges)
    least, most = distances
    found, layer, passed, steps = set(), {word}, {word}, 0
    for distance in range(1, min(most, 2 * len(links)) + 1):
        edges = [edge for node in layer for edge in links[node]]
        steps += len(edges)
        layer = {node for node, _ in edges}
        if distance >= least:
            found.update(linked(edges, label))
        if distance >= least - 1:  # from here on, coming back to a word finds nothing new
            if distance == least - 1:
                passed = set()
            layer -= passed
            passed |= layer
        if not layer:
            break
    return sorted(found), steps


def _siblings(graph: Graph, word: int) -> list[int]:
    return sorted({node for head, _ in graph.above[word] for node, _ in graph.below[head]})


#: Relations along one edge, or between words with one head: the words B for which "A symbol B".
ALONG_EDGES: dict[str, Callable[[Graph, int, LabelTest], list[int]]] = {
    ">": lambda graph, a, label: linked(graph.below[a], label),
    "<": lambda graph, a, label: linked(graph.above[a], label),
    "<>": lambda graph, a, label: sorted(linked(graph.above[a] + graph.below[a], label)),
    ">++": lambda graph, a, label: [b for b in linked(graph.below[a], label) if b > a],
    ">--": lambda graph, a, label: [b for b in linked(graph.below[a], label) if b < a],
    "<++": lambda graph, a, label: [b for b in linked(graph.above[a], label) if b > a],
    "<--": lambda graph, a, label: [b for b in linked(graph.above[a], label) if b < a],
    "$+": lambda graph, a, _: [b for b in _siblings(graph, a) if b == a + 1],
    "$-": lambda graph, a, _: [b for b in _siblings(graph, a) if b == a - 1],
    "$++": lambda graph, a, _: [b for b in _siblings(graph, a) if b > a],
    "$--": lambda graph, a, _: [b for b in _siblings(graph, a) if b < a],
}
#: Relations that need no tree, given A and the sentence's length. ":" joins two patterns.
BY_POSITION: dict[str, Callable[[int, int], range]] = {
    ".": lambda a, length: range(a + 1, min(a + 1, length) + 1),
    "-": lambda a, length: range(max(a - 1, 1), a),
    "..": lambda a, length: range(a + 1, length + 1),
    "--": lambda a, length: range(1, a),
    "==": lambda a, length: range(a, a + 1),
    ":": lambda a, length: range(1, length + 1),
}
RELATIONS = (">>", "<<", *ALONG_EDGES, *BY_POSITION)
LABELLED = frozenset(symbol for symbol in RELATIONS if symbol[0] in "<>")
