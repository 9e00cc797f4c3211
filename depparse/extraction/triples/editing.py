"""A tree that can be changed, while the sentence that it came from stays as it is."""

from __future__ import annotations

from bisect import insort
from dataclasses import replace
from typing import Any

from depparse.enhanced.markers import is_english
from depparse.entities import EntitySpan, entity_spans
from depparse.sentence import Sentence, base_relation
from depparse.tree_index import IndexedTree

SUBJECTS = ("nsubj", "csubj")


class EditedTree(IndexedTree):
    """A tree with each word's lower-case lemma, and the `entities` by the ids of all their words.

    `conjuncts` has the later members of each list, as the sentence gave them.
    """

    def __init__(self, sentence: Sentence) -> None:
        super().__init__(sentence)
        self.is_english = is_english(self)
        self.lemmas = [(w.form if w.lemma == "_" else w.lemma).lower() for w in self.words]
        self.entities: dict[int, EntitySpan] = {
            node: span for span in entity_spans(sentence) for node in span.ids
        }
        self.conjuncts: dict[int, list[int]] = {}
        for node, relation in enumerate(self.relations):
            if relation == "conj":
                self.conjuncts.setdefault(self.heads[node], []).append(node)
        self.is_edited = False

    def move(self, node: int, head: int, label: str) -> None:
        """Hang a word, with all under it, on a head that is not under it. ROOT cuts it off."""
        self.children[self.heads[node]].remove(node)
        insort(self.children[head], node)
        self.heads[node], self.labels[node] = head, label
        self.relations[node] = base_relation(label)
        self.retag(node, head=head, deprel=label)

    def retag(self, node: int, **columns: Any) -> None:
        """Put a changed copy in the place of a word."""
        self.words[node] = replace(self.words[node], **columns)
        self.is_edited = True

    def first(self, node: int) -> int:
        """Return the word that opens a word's phrase."""
        while self.children[node] and self.children[node][0] < node:
            node = self.children[node][0]
        return node

    def is_clause(self, node: int) -> bool:
        """Is it a verb, or has it a subject or a copula?"""
        return self.words[node].upos in ("VERB", "AUX") or bool(self.having(node, "cop", *SUBJECTS))

    def is_plural(self, node: int) -> bool:
        """Is the word itself plural?"""
        return "Number=Plur" in self.words[node].feats or self.words[node].xpos in ("NNS", "NNPS")

    def verb_form(self, verb: int) -> list[str]:
        """Return the features that two verbs have in common if they are in the same form."""
        features = self.words[verb].feats.split("|")
        return [each for each in features if each.startswith(("VerbForm=", "Tense="))]
