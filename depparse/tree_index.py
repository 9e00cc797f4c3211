"""A dependency tree as lists by word id, for code that walks it many times."""

from collections.abc import Sequence

from depparse.sentence import Sentence, Word, base_relation


def children_of(heads: Sequence[int]) -> list[list[int]]:
    """Return the dependents of ROOT and of each word, in order. `heads[0]` is not read."""
    children: list[list[int]] = [[] for _ in heads]
    for node in range(1, len(heads)):
        children[heads[node]].append(node)
    return children


def subtree_of(children: list[list[int]], node: int) -> list[int]:
    """Return a word and all under it, each after its head."""
    found = [node]
    for each in found:
        found += children[each]
    return found


class IndexedTree:
    """A sentence's `words`, `heads`, `labels` and ordered `children`, each indexed by word id.

    `relations` holds the labels without their subtypes. ROOT has the id 0. The index does not
    follow later edits of the sentence. Raises `InputError` if the heads make no tree.
    """

    def __init__(self, sentence: Sentence) -> None:
        self.words = [Word(0, "ROOT"), *sentence.words]
        self.heads = sentence.heads()
        self.labels = [word.deprel for word in self.words]
        self.relations = list(map(base_relation, self.labels))
        self.children = children_of(self.heads)

    def under(self, node: int) -> list[int]:
        """Return a word and all under it, each after its head."""
        return subtree_of(self.children, node)

    def top_down(self) -> list[int]:
        """Return all the words, each after its head."""
        return subtree_of(self.children, 0)[1:]

    def depths(self) -> list[int]:
        """Return each word's distance from ROOT."""
        depths = [0] * len(self.words)
        for node in self.top_down():
            depths[node] = depths[self.heads[node]] + 1
        return depths

    def having(self, node: int, *relations: str) -> list[int]:
        """Return the dependents with one of some relations, of any subtype."""
        found = []  # on so few words, a loop is faster than a comprehension
        for child in self.children[node]:
            if self.relations[child] in relations:
                found.append(child)
        return found

    def labelled(self, node: int, label: str) -> list[int]:
        """Return the dependents that have exactly this label."""
        found = []
        for child in self.children[node]:
            if self.labels[child] == label:
                found.append(child)
        return found

    def spelling(self, markers: list[int]) -> str:
        """Join function words and their fixed parts, as in "because_of"."""
        if not markers:
            return ""
        parts = [part for marker in markers for part in (marker, *self.labelled(marker, "fixed"))]
        return "_".join(self.words[part].form.lower() for part in parts)

    def coordinator(self, conjunct: int) -> list[int]:
        """Return a conjunct's coordinator, if any. In "A, B and C", B takes that of C."""
        first = self.heads[conjunct]
        for sister in self.children[first]:
            is_later = sister >= conjunct and self.labels[sister] == "conj"
            if is_later and self.children[sister] and (found := self.labelled(sister, "cc")):
                return found[:1]
        # Older schemes hang the coordinator on the head of the list.
        return [node for node in self.labelled(first, "cc") if node > min(first, conjunct)][:1]

    def is_present(self, clause: int) -> bool:
        """Is a clause in the present tense, by its first auxiliary or else its own verb?"""
        feats = self.words[min(self.having(clause, "aux", "cop"), default=clause)].feats
        return "Tense=Pres" in feats and "VerbForm=Fin" in feats
