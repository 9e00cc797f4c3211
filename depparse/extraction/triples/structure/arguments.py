"""From the head of an argument to its text, type and place."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property

from depparse.entities import EntitySpan
from depparse.extraction.triples.clauses import Clauses
from depparse.extraction.triples.names import Name, name_span, short_forms
from depparse.extraction.triples.parts import part_of, resolved
from depparse.extraction.triples.structure.coreference import Coreferences
from depparse.extraction.triples.triple import CLAUSE, PRONOUN, Argument
from depparse.phrases import Layout


class Arguments:
    """Makes the arguments of one sentence."""

    def __init__(self, tree: Clauses, layout: Layout, coreferences: Coreferences) -> None:
        self.tree, self.layout, self.coreferences = tree, layout, coreferences
        self._spans: dict[int, EntitySpan | None] = {}

    @cached_property
    def names(self) -> tuple[Name, ...]:
        """All the sentence's names, whether they are arguments or not."""
        tree, found = self.tree, []
        taken: set[int] = set()
        for node in tree.top_down():
            if node not in taken and (span := self._name(node)):
                taken.update(span.ids)
                short = tuple(map(self.layout.spell, short_forms(tree, node, span)))
                found.append(Name(self.layout.spell(span.ids), span.type, short))
        return tuple(found)

    def _name(self, node: int) -> EntitySpan | None:
        if node not in self._spans:
            self._spans[node] = name_span(self.tree, node)
        return self._spans[node]

    def is_name(self, node: int) -> bool:
        return self._name(node) is not None

    def nominal(self, role: str, head: int, anchor: int, without: Collection[int] = ()) -> Argument:
        """Make an argument of a noun phrase, less the branch with `anchor` and those `without`."""
        tree = self.tree
        conjuncts = [
            n for n in tree.having(head, "conj") if n not in without and not tree.is_clause(n)
        ]
        span = self._name(head)
        if span and all(node in span.ids for node in conjuncts):
            return self._made(role, head, span.first, span.last, span.type)
        if not conjuncts and (name := self._name_in_apposition(head, anchor)):
            return self.nominal(role, name, anchor)
        ids = tree.noun_phrase(head, anchor, without)
        first, last = self._run(head, ids, anchor)
        is_pronoun = tree.words[head].upos in ("PRON", "DET") and not conjuncts
        argument = self._made(role, head, first, last, PRONOUN if is_pronoun else None)
        pieces = resolved(tree, ids)
        if len(pieces) > 1:  # "whose dog"
            return argument._replace(text=part_of(self.layout, pieces).text)
        return argument

    def predicative(self, role: str, head: int, without: Collection[int]) -> Argument:
        """Make an argument of what follows a copula, less the other parts of its clause."""
        tree = self.tree
        span = self._name(head)
        if span and all(node in without for node in tree.having(head, "conj")):
            return self._made(role, head, span.first, span.last, span.type)
        ids = tree.phrase(head, [*without, *tree.having(head, "case", "cop", "aux")])
        first, last = self._run(head, ids, min(tree.having(head, "cop"), default=head))
        return self._made(
            role, head, first, last, PRONOUN * (tree.words[head].upos == "PRON") or None
        )

    def clause(self, role: str, head: int, without: Collection[int] = ()) -> Argument:
        """Make an argument of a clause, without the "that" that opens it."""
        tree = self.tree
        openers = [n for n in tree.having(head, "mark") if tree.lemmas[n] == "that"]
        if role != "ccomp":
            openers = []
        ids = tree.phrase(head, [*without, *openers, *tree.labelled(head, "cc")])
        return self._placed(role, head, ids[0], ids[-1], CLAUSE)

    def small_clause(self, subject: int, head: int) -> Argument:
        """Make one argument of an object and what is said of it: "him angry", "Bo to leave"."""
        first, last = self.tree.phrase(subject)[0], self.tree.phrase(head)[-1]
        return self._placed("xcomp", head, first, last, CLAUSE)

    def _name_in_apposition(self, noun: int, anchor: int) -> int:
        """Return the "Ann Lee" of "its founder, Ann Lee" and of "Ann Lee, its founder", or 0."""
        tree = self.tree
        if tree.relations[anchor] == "appos" or tree.words[noun].upos != "NOUN":
            return 0
        if tree.relations[noun] == "appos" and self.is_name(head := tree.heads[noun]):
            return 0 if tree.having(head, "conj") else head
        for name in tree.having(noun, "appos")[:1]:
            is_bracketed = tree.words[tree.first(name)].form == "("
            if self.is_name(name) and not is_bracketed and tree.toward(noun, anchor) != name:
                return name
        return 0

    def _run(self, head: int, ids: list[int], anchor: int) -> tuple[int, int]:
        """Return the ends of the words round `head`, which stop short of the predicate.

        The words of one contracted token, as the "à le" of "au", have the same characters. So the
        token is left out with its preposition.
        """
        first, last = ids[0], ids[-1]
        if first < anchor < head:
            first = next(node for node in ids if node > anchor)
        elif head < anchor < last:
            start = self.tree.first(self.tree.toward(head, anchor) or anchor)
            last = max([head, *(node for node in ids if node < start)])
        spans = self.layout.spans
        if 1 < first < head and spans[first - 1] == spans[first - 2]:
            first += 1
        return first, last

    def _made(self, role: str, head: int, first: int, last: int, type_: str | None) -> Argument:
        argument = self._placed(role, head, first, last, type_)
        if not self.coreferences:
            return argument
        parent = self.tree.heads[head]
        name = self.coreferences.name_of(
            self.layout.offsets(head), self.layout.offsets(parent) if parent else None
        )
        is_list = type_ is None and any(first <= n <= last for n in self.tree.having(head, "conj"))
        return argument._replace(text=name[0], type=name[1]) if name and not is_list else argument

    def _placed(self, role: str, head: int, first: int, last: int, type_: str | None) -> Argument:
        layout, first, last = self.layout, min(first, head), max(last, head)
        text = layout.text[layout.spans[first - 1][0] : layout.spans[last - 1][1]]
        start, end = layout.offsets(first)[0], layout.offsets(last)[1]
        return Argument(role, text, layout.words[head - 1], type_, start, end)
