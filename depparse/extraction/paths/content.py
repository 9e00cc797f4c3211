"""One shape for trees of any scheme: content words are heads, and function words are leaves.

UD trees have that shape. In Malt-style trees a preposition heads its object and nothing marks a
conjunct, so those are rearranged and given UD's labels `case`, `cc` and `conj`.
"""

from functools import lru_cache

from depparse.sentence import Sentence, Word, base_relation, check_length
from depparse.tree_index import IndexedTree

_OBJECT_OF_PREPOSITION = ("PMOD", "PP/", "pobj", "pcomp", "_")
# Categories whose members can be conjoined, by the start of their Penn or universal tags.
_CATEGORIES = {
    "noun": ("NN", "NOUN", "PROPN", "PRON", "PRP", "CD", "NUM", "$", "SYM", "FW"),
    "verb": ("VB", "VERB", "AUX", "MD"),
    "adjective": ("JJ", "ADJ"),
    "adverb": ("RB", "ADV"),
    "interjection": ("UH", "INTJ"),
    "preposition": ("IN", "TO", "ADP", "SCONJ"),
    "coordinator": ("CC",),
    "punctuation": ("PUNCT", ",", ":", ".", "``", "''", "-LRB-", "-RRB-", "HYPH"),
}


def category(word: Word) -> str:
    """Return a word's broad class, from its universal tag or else its Penn tag."""
    return _category(word.xpos if word.upos in ("_", "PART") else word.upos)


@lru_cache(maxsize=1024)
def _category(tag: str) -> str:
    return next((name for name, tags in _CATEGORIES.items() if tag.startswith(tags)), tag)


class ContentTree(IndexedTree):
    """A sentence's tree, rearranged where its scheme is not UD."""

    def __init__(self, sentence: Sentence) -> None:
        check_length(sentence)
        super().__init__(sentence)
        if any(not label.islower() or label in ("pobj", "pcomp") for label in self.labels[1:]):
            self._categories = [category(word) for word in self.words]
            for node, kind in enumerate(self._categories):
                if kind == "coordinator" and not self.labels[node].islower():
                    self._mark_conjuncts(node)
            for node in reversed(self.top_down()):
                if self._categories[node] == "preposition":
                    self._lower_preposition(node)

    def _move(self, node: int, head: int, label: str) -> None:
        self.children[self.heads[node]].remove(node)
        self.children[head] = sorted([*self.children[head], node])
        self.heads[node], self.labels[node] = head, label
        self.relations[node] = base_relation(label)

    def _mark_conjuncts(self, coordinator: int) -> None:
        """Find what a coordinator joins, among its sisters and their head."""
        head, kinds = self.heads[coordinator], self._categories
        phrase = sorted([*self.children[head], head])
        place = phrase.index(coordinator)
        before = [node for node in phrase[:place] if kinds[node] != "punctuation"]
        after = [node for node in phrase[place + 1 :] if kinds[node] != "punctuation"]
        if not head or not before or not after:
            return
        # The conjunct on the left is the head if that comes first, else the nearest word.
        left = min(head, before[-1])
        alike = [node for node in after if kinds[node] == kinds[left]]
        right = (alike or after)[0]
        # In a flat phrase such as "cats and guide dogs", a run of nouns ends in its head.
        while kinds[right] == "noun" and right != head and right + 1 in alike:
            right += 1
        conjuncts = {left, right}
        for i in range(1, place):  # the earlier items of a list stand beside its commas
            if self.words[phrase[i]].form in (",", ";"):
                beside = [phrase[i + 1]] if phrase[i] > head else phrase[i - 1 : i + 2 : 2]
                if phrase[i] > head or kinds[left] != "verb":
                    conjuncts.update(node for node in beside if kinds[node] == kinds[left])
        leader = head if head in conjuncts else min(conjuncts)
        for node in sorted(conjuncts - {leader}):
            self._move(node, leader, "conj")
        self._move(coordinator, right, "cc")

    def _lower_preposition(self, preposition: int) -> None:
        """Put a preposition's object in its place."""
        objects = [
            child
            for child in self.children[preposition]
            if child > preposition
            and self.labels[child].startswith(_OBJECT_OF_PREPOSITION)
            and self._categories[child] != "punctuation"
        ]
        if not objects:
            return
        noun = next((node for node in objects if self._categories[node] == "noun"), objects[-1])
        self._move(noun, self.heads[preposition], self.labels[preposition])
        for child in list(self.children[preposition]):
            is_part = child == preposition - 1 and self._categories[child] == "preposition"
            self._move(child, noun, "case" if is_part else self.labels[child])
        self._move(preposition, noun, "case")
