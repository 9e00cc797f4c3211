"""Cutting subjects and objects from a tree, so that what is said of them stays true."""

from __future__ import annotations

from collections.abc import Collection

from depparse.extraction.patterns.graph import derived_graph
from depparse.sentence import Sentence, check_length
from depparse.tree_index import IndexedTree
from depparse.word_lists import english
from depparse.word_lists.languages import ANY_LANGUAGE

SUBJECTS = ("nsubj", "csubj")
# What a noun or an adjective has only because it is the predicate of a clause.
_OF_THE_CLAUSE = frozenset({
    "nsubj", "csubj", "cop", "aux", "mark", "cc", "expl", "parataxis", "discourse", "vocative",
    "dislocated", "advcl", "obl", "advmod", "ccomp", "xcomp", "obj", "iobj",
})  # fmt: skip
# A longer list stays whole, or two lists would give more triples than anyone reads.
_LONGEST_SPLIT_LIST = 30
_PAIRS = (("(", ")"), ("[", "]"), ("``", "''"), ("“", "”"), ('"', '"'))
_SETTING_OFF = frozenset({",", "(", "[", ":", ";", "-", "--", "\u2013", "—"})


class Clauses(IndexedTree):
    """A tree with its enhanced `graph`, and the `antecedents` of its relative pronouns."""

    def __init__(self, sentence: Sentence) -> None:
        check_length(sentence)
        super().__init__(sentence)
        self.graph = derived_graph(self)
        self.antecedents = {node: head for head, node in self.graph.labels.get("ref", ())}
        #: What `status_of` has found, by a word and its dependent on the way up.
        self.statuses: dict[tuple[int, int], tuple[str, list[int]]] = {}
        self._subjects: dict[int, set[int]] = {}
        self._lists: dict[int, list[int]] = {}
        self.lemmas = [(w.form if w.lemma == "_" else w.lemma).lower() for w in self.words]

    def subjects(self, node: int) -> set[int]:
        """Return a predicate's subjects in the enhanced graph."""
        if node not in self._subjects:
            below = self.graph.below[node]
            self._subjects[node] = {each for each, label in below if label.startswith(SUBJECTS)}
        return self._subjects[node]

    def first(self, node: int) -> int:
        """Return the word that opens a word's phrase."""
        while self.children[node] and self.children[node][0] < node:
            node = self.children[node][0]
        return node

    def toward(self, head: int, node: int) -> int:
        """Return the dependent of `head` that is or is above `node`, or 0."""
        while node and self.heads[node] != head:
            node = self.heads[node]
        return node

    def is_negation(self, node: int) -> bool:
        """Is it a word such as "not" or "never"?"""
        is_listed = self.lemmas[node] in ANY_LANGUAGE.negations
        return is_listed or "Polarity=Neg" in self.words[node].feats

    def negations(self, node: int) -> list[int]:
        """Return the words that negate this one."""
        return [n for n in self.having(node, "advmod", "cc", "det") if self.is_negation(n)]

    def is_clause(self, node: int) -> bool:
        """Is it a verb, or has it a subject or a copula?"""
        return self.words[node].upos in ("VERB", "AUX") or bool(self.having(node, "cop", *SUBJECTS))

    def phrase(self, head: int, without: Collection[int] = ()) -> list[int]:
        """Return a word and what is under it, but for asides and the dependents `without`."""
        found, relations, children = [head], self.relations, self.children
        if not children[head]:
            return found
        for node in found:
            for child in children[node]:
                may_be_aside = relations[child] in {"appos", "parataxis", "acl", "advcl"}
                if child not in without and not (may_be_aside and self._is_aside(child)):
                    found.append(child)
        return self._trimmed(sorted(found))

    def _is_aside(self, node: int) -> bool:
        """What restricts its noun is none: "people who smoke", "my friend Bo"."""
        if self.relations[node] == "parataxis":
            return not self.is_clause(node)
        if self.relations[node] == "advcl" and self.labels[node] != "advcl:relcl":
            return False
        first = self.first(node)
        return any(self.words[n].form in _SETTING_OFF for n in (first - 1, first))

    def _trimmed(self, ids: list[int]) -> list[int]:
        """Drop the punctuation at the ends and at gaps, but for a bracket whose partner stays."""
        marks = [node for node in ids if self.relations[node] == "punct"]
        if not marks:
            return ids
        kept = set(ids)
        for order, step in ((marks, -1), (marks[::-1], 1)):
            for node in order:
                if node + step not in kept:
                    kept.discard(node)
        for pair in _PAIRS if len(marks) > 1 else ():
            both = [node for node in marks if self.words[node].form in pair]
            for left, right in zip(both[::2], both[1::2], strict=False):
                if left in kept or right in kept:
                    kept.update((left, right))
        return sorted(kept) or ids

    def clause_parts(self, head: int) -> list[int]:
        """Return the dependents that a noun or adjective has as a predicate, not as a phrase."""
        return [
            child
            for child in self.children[head]
            if self.relations[child] in _OF_THE_CLAUSE
            or (self.relations[child] == "conj" and self.is_clause(child))
        ]

    def noun_phrase(self, head: int, apart_from: int, without: Collection[int] = ()) -> list[int]:
        """Return a phrase without its preposition, and without the branch with `apart_from`."""
        branch = self.toward(head, apart_from)
        left_out = [*without, branch, *self.having(head, "case")]
        if self.relations[branch] == "acl":  # of two clauses on one noun, each is said of it alone
            left_out += self.having(head, "acl")
        if self.relations[head] != "csubj":
            left_out += self.having(head, "mark") + self.labelled(head, "cc")
            if self.having(head, "cop"):
                left_out += self.clause_parts(head)
        return self.phrase(head, left_out)

    def members(self, first: int, predicate: int) -> list[int]:
        """Return the later conjuncts, if what is said of the list holds for each member."""
        if first not in self._lists:
            self._lists[first] = [n for n in self.having(first, "conj") if not self.is_clause(n)]
        later = self._lists[first]
        if not 0 < len(later) < _LONGEST_SPLIT_LIST or self.words[first].upos == "VERB":
            return []
        joints = {self.words[cc].form.lower() for n in later for cc in self.having(n, "cc")}
        if not joints or not joints <= {"and", "as"}:
            return []
        near = (predicate, *self.children[predicate], *self.having(first, "case"))
        if any(self.lemmas[node] in english.COLLECTIVE for node in near):
            return []
        return [] if any(self.negations(node) for node in (predicate, first, *later)) else later
