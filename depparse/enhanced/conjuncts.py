"""What conjuncts share, and the function words that name an edge.

Enhanced dependencies and collapsed paths both start from this.
"""

from collections import defaultdict
from collections.abc import Callable

from depparse.pipeline.batching import check_length
from depparse.sentence import Sentence, Word

#: Maps (head, dependent) to a label.
Edges = dict[tuple[int, int], str]

_SUBJECTS = ("nsubj", "csubj", "SBJ", "SUB")


class IndexedTree:
    """A sentence's `words`, `heads`, `labels` and ordered `children`, each indexed by word id."""

    def __init__(self, sentence: Sentence) -> None:
        check_length(sentence)
        self.words = [Word(0, "ROOT"), *sentence.words]
        self.heads = sentence.heads()
        self.labels = [word.deprel for word in self.words]
        self.children: list[list[int]] = [[] for _ in self.words]
        for node, head in enumerate(self.heads[1:], 1):
            self.children[head].append(node)

    def top_down(self) -> list[int]:
        """Return the words, each after its head."""
        order = list(self.children[0])
        for node in order:
            order += self.children[node]
        return order

    def relation(self, node: int) -> str:
        """Return a word's label without its subtype."""
        return self.labels[node].partition(":")[0]

    def markers(self, node: int, relation: str) -> list[int]:
        """Return the dependents that have a relation such as `case`."""
        found = []  # on so few words, a loop is faster than a comprehension
        for child in self.children[node]:
            if self.labels[child] == relation:
                found.append(child)
        return found

    def spelling(self, markers: list[int]) -> str:
        """Join function words and their fixed parts, as in "because_of"."""
        if not markers:
            return ""
        parts = [part for marker in markers for part in (marker, *self.markers(marker, "fixed"))]
        return "_".join(self.words[part].form.lower() for part in parts)

    def coordinator(self, conjunct: int) -> list[int]:
        """Return a conjunct's coordinator, if any. In "A, B and C", B takes that of C."""
        first = self.heads[conjunct]
        for sister in self.children[first]:
            is_later = sister >= conjunct and self.labels[sister] == "conj"
            if is_later and self.children[sister] and (found := self.markers(sister, "cc")):
                return found[:1]
        # Older schemes hang the coordinator on the head of the list.
        return [node for node in self.markers(first, "cc") if node > min(first, conjunct)][:1]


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
    later = {n for n, label in enumerate(tree.labels) if label[:5] in ("conj", "conj:")}
    if not later:
        return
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
