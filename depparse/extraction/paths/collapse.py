"""Collapsed dependencies with conjuncts propagated, after de Marneffe and Manning (2008)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from depparse.extraction.paths.content import ContentTree
from depparse.sentence import Sentence

if TYPE_CHECKING:
    import networkx

_SUBJECTS = ("nsubj", "csubj", "SBJ", "SUB")


def collapsed_graph(sentence: Sentence) -> networkx.DiGraph[int]:
    """Return the collapsed graph, with the nodes and edge attribute of `Sentence.to_networkx`.

    An edge is named for its preposition ("with") or conjunction ("conj:and"), and a conjunct
    shares the head and subject of the first one. Folded words stay in the graph, as leaves.
    """
    edges = collapsed_edges(ContentTree(sentence))
    graph = sentence.to_networkx()
    graph.clear_edges()
    graph.add_edges_from((*arc, {"deprel": label}) for arc, label in edges.items())
    return graph


def collapsed_edges(tree: ContentTree) -> dict[tuple[int, int], str]:
    """Map (head, dependent) to a label. The tree's own edges come before the shared ones."""
    order = tree.top_down()
    edges = {(tree.heads[node], node): _label(tree, node) for node in order}
    conjuncts = [node for node in order if tree.heads[node] and tree.relation(node) == "conj"]
    if not conjuncts:
        return edges

    # For each word, the heads that its conjuncts are to share, and the subjects.
    governors: list[dict[int, str]] = [{} for _ in tree.words]
    subjects: list[list[int]] = [[] for _ in tree.words]
    for (head, node), label in edges.items():
        if head and tree.relation(node) != "conj":
            governors[node][head] = label
            if tree.labels[node].startswith(_SUBJECTS):
                subjects[head].append(node)
    for node in conjuncts:
        if not subjects[node]:
            subjects[node] = subjects[tree.heads[node]]
            for subject in subjects[node]:
                edges[node, subject] = governors[subject][node] = tree.labels[subject]
    for node in conjuncts:
        first = tree.heads[node]
        own = _preposition(tree, node) if _preposition(tree, first) else ""
        for head, label in governors[first].items():
            governors[node][head] = edges.setdefault((head, node), own or label)
    return edges


def _label(tree: ContentTree, node: int) -> str:
    label = tree.labels[node]
    if not tree.heads[node]:
        return label
    if label == "conj":
        coordinator = _coordinator(tree, node)
        return f"conj:{coordinator}" if coordinator else label
    if not tree.children[node]:
        return label
    if label in ("advcl", "acl") and (marks := tree.markers(node, "mark")):
        return f"{label}:{tree.spelling(marks)}"
    return _preposition(tree, node) or label


def _preposition(tree: ContentTree, node: int) -> str:
    cases = tree.markers(node, "case")
    # The possessive 's is a case marker too, but its relation says more than its spelling.
    return tree.spelling(cases) if cases and not tree.labels[node].endswith("poss") else ""


def _coordinator(tree: ContentTree, conjunct: int) -> str:
    """In "A, B and C", B has no coordinator of its own, and takes the next one in the list."""
    first = tree.heads[conjunct]
    for sister in tree.markers(first, "conj"):
        if sister >= conjunct and (found := tree.markers(sister, "cc")):
            return tree.spelling(found[:1])
    # Older schemes hang the coordinator on the head of the list.
    found = [node for node in tree.markers(first, "cc") if node > min(first, conjunct)]
    return tree.spelling(found[:1])
