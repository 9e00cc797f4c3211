"""The heads and subjects that conjuncts share.

Enhanced dependencies and collapsed paths both start from this.
"""

from collections import defaultdict
from collections.abc import Callable

from depparse.tree_index import IndexedTree

#: Maps (head, dependent) to a label.
Edges = dict[tuple[int, int], str]

_SUBJECTS = ("nsubj", "csubj", "SBJ", "SUB")


def share_among_conjuncts(
    tree: IndexedTree,
    edges: Edges,
    subject_label: Callable[[int, str], str],
    conjunct_label: Callable[[int, str], str],
) -> None:
    """Give each conjunct the heads of the first one, and its subjects if it has none.

    The two functions get a conjunct and the label that the first one has, and return the label of
    the new edge, or "" for none.
    """
    if "conj" not in tree.relations:
        return
    later = {node for node, relation in enumerate(tree.relations) if relation == "conj"}
    conjuncts = [n for n in tree.top_down() if n in later and tree.heads[n]]
    listed = {*conjuncts, *(tree.heads[node] for node in conjuncts)}
    governors: dict[int, dict[int, str]] = defaultdict(dict)
    subjects: dict[int, list[int]] = defaultdict(list)
    for (head, node), label in edges.items():
        if head and (node in listed or head in listed):
            if node in later and head == tree.heads[node]:
                continue
            governors[node][head] = label
            if tree.labels[node].startswith(_SUBJECTS):
                subjects[head].append(node)
    for node in conjuncts:
        if not subjects[node]:
            subjects[node] = subjects[tree.heads[node]]
            for subject in subjects[node]:
                if label := subject_label(node, tree.labels[subject]):
                    edges[node, subject] = governors[subject][node] = label
    for node in conjuncts:
        for head, label in governors[tree.heads[node]].items():
            if shared := conjunct_label(node, label):
                governors[node][head] = edges.setdefault((head, node), shared)
