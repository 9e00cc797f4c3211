"""The structure of a triple: its predicate, its arguments, and how sure it is."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from depparse.context import Context
from depparse.enhanced.relatives import is_passive
from depparse.extraction.triples.clauses import Clauses
from depparse.extraction.triples.predicates import auxiliaries, is_degree, is_nominal
from depparse.extraction.triples.structure.arguments import Arguments
from depparse.extraction.triples.structure.confidence import Confidences
from depparse.extraction.triples.structure.frame import Frame, Subject
from depparse.extraction.triples.structure.modality import (
    is_future,
    is_modal,
    is_modal_verb,
    is_negated,
    names_nothing,
)
from depparse.extraction.triples.structure.omissions import says_little
from depparse.extraction.triples.triple import Argument, Fact
from depparse.pipeline.web.emoji import is_emoji
from depparse.word_lists import english

_OBJECTS = ("obj", "iobj")
_CLAUSES = ("ccomp", "csubj", "advcl")


class Pending(NamedTuple):
    """What a fact will be made from. `supplied` has its rule's own words for the relation."""

    facts: Facts
    subject: Subject
    frame: Frame
    supplied: str

    @property
    def confidence(self) -> float | None:
        return self.facts.confidences.of(self.subject.head, self.frame)

    def made(self) -> Fact:
        return self.facts.of(self.subject, self.frame, self.supplied)


class Facts:
    """Makes the facts of one sentence."""

    def __init__(self, arguments: Arguments, context: Context) -> None:
        self.tree, self.arguments, self.context = arguments.tree, arguments, context
        self.confidences = Confidences(self.tree)
        self._subjects: dict[tuple[int, int], tuple[Argument, bool]] = {}

    def of(self, subject: Subject, frame: Frame, supplied: str) -> Fact:
        """Make a fact."""
        tree = self.tree
        first, negated = self._subject(subject, frame.head or frame.complements[0])
        chain = self._chain(frame) if frame.head else []
        modal = any(is_modal(tree, verb) for verb in chain[:1])
        while len(chain) > 1 and (is_modal_verb(tree, chain[0]) or is_future(tree, chain[0])):
            negated = is_negated(tree, chain.pop(0)) or negated
        rest = list(self._complements(frame, subject.head))
        if not chain:
            verb, _, tail = supplied.partition(" ")
            predicate = f"{english.IRREGULAR_VERBS.get(verb, verb)} {tail}".strip()
            arguments = self._name_first(first, rest) if predicate == "be" else [first, *rest]
        elif copula := self._copula(chain[0]):
            predicate, rest = self._copular(copula, chain[0], rest)
            arguments = [first, *rest]
        elif len(chain) == 1 and (agent := self._agent(chain[0], rest)):
            predicate, arguments = self._active(chain[0]), _turned_round(first, agent, rest)
        else:
            predicate, arguments = self._verbal(chain), [first, *rest]
        if chain and (noun := self._idiom_object(chain[-1], arguments)):
            predicate = f"{predicate} {noun.text.lower()}"
            arguments.remove(noun)
        negated = negated or any(is_negated(tree, verb) for verb in chain[:1])
        objects = [each.head.id for each in arguments if each.role in (*_OBJECTS, "nsubj")]
        negated = negated or any(names_nothing(tree, n) for n in objects if n != first.head.id)
        confidence = self.confidences.of(subject.head, frame)
        return Fact(
            predicate, tuple(arguments), negated, modal, confidence,
            self.context.document, self.context.number, self.arguments.names,
            tree.is_restrictive(frame.head), tree.is_english,
        )  # fmt: skip

    def _subject(self, subject: Subject, anchor: int) -> tuple[Argument, bool]:
        """Return the first argument, and whether it is negative."""
        tree, head = self.tree, subject.head
        key = head, tree.peers[anchor]
        if key not in self._subjects:
            if tree.relations[head] == "csubj" or tree.words[head].upos == "VERB":
                argument = self.arguments.clause("nsubj", head, [tree.toward(head, anchor)])
            else:
                argument = self.arguments.nominal("nsubj", head, anchor, subject.without)
            self._subjects[key] = argument, names_nothing(tree, head)
        return self._subjects[key]

    def _chain(self, frame: Frame) -> list[int]:
        """Return the "wants", "try" and "sell" of "wants to try to buy and sell"."""
        tree, node, chain = self.tree, frame.verb, []
        while node != frame.head:
            chain.append(node)
            if tree.relations[node] == "conj":
                node = tree.heads[node]
            node = tree.heads[node]
        return [node, *reversed(chain)]

    def _copula(self, head: int) -> int:
        tree = self.tree
        if tree.relations[head] == "cop":
            return head
        helpers = auxiliaries(tree, head)
        if not is_nominal(tree, head, helpers):
            return 0
        return next(node for node in helpers if tree.relations[node] == "cop")

    def _copular(self, copula: int, head: int, rest: list[Argument]) -> tuple[str, list[Argument]]:
        """An adjective with complements joins the predicate: (Bo, be proud, of, Ann).

        What else a noun has is left out, as (Bo, be, in, 2010) would say nothing.
        """
        tree, lemma = self.tree, self.tree.lemmas[copula]
        if head == copula:
            return lemma, rest
        own = [each for each in rest if each.head.id == head]
        others = [each for each in rest if each.head.id > head]
        if tree.words[head].upos != "ADJ" or not others or tree.having(head, "case", "det", "conj"):
            return lemma, own
        degrees = [node for node in tree.having(head, "advmod") if is_degree(tree, node)]
        return " ".join([lemma, *self._forms([*degrees, head])]), others

    def _idiom_object(self, verb: int, arguments: list[Argument]) -> Argument | None:
        """Return the "place" of "took place in May", which belongs to the predicate."""
        for each in arguments[1:]:
            idiom = f"{self.tree.lemmas[verb]}_{each.text.lower()}"
            if each.role == "obj" and idiom in english.VERB_IDIOMS:
                return each
        return None

    def _is_passive(self, verb: int) -> bool:
        tree, word = self.tree, self.tree.words[verb]
        if is_passive(tree, verb) or tree.labelled(verb, "obl:agent"):
            return True
        if any(label.endswith("subj:pass") for _, label in tree.graph.below[verb]):
            return True
        helpers = {tree.lemmas[node] for node in auxiliaries(tree, verb)}
        if word.xpos == "VBN":
            if not helpers and tree.labelled(verb, "nsubj"):  # a past tense with the wrong tag
                return False
            if not helpers and tree.having(verb, "obj"):
                return tree.lemmas[verb] in english.DITRANSITIVE
            return "have" not in helpers or "be" in helpers
        return "VerbForm=Part" in word.feats and not helpers.isdisjoint(tree.lists.passives)

    def _agent(self, verb: int, rest: list[Argument]) -> Argument | None:
        tree = self.tree
        if not self._is_passive(verb):
            return None
        for each in rest:
            node = each.head.id
            if tree.relations[node] in ("conj", "appos"):
                node = tree.heads[node]
            if tree.labels[node] == "obl:agent":
                return each
            is_named = self.arguments.is_name(each.head.id) and each.head.upos == "PROPN"
            is_time = english.is_time(tree.lemmas[each.head.id])
            if each.role in tree.lists.agents and (is_named or not tree.is_english) and not is_time:
                return each
        return None

    def _particles(self, verb: int) -> list[str]:
        tree = self.tree
        labels = ("compound:prt", "compound:lvc")
        return self._forms([node for node in tree.children[verb] if tree.labels[node] in labels])

    def _active(self, verb: int) -> str:
        # A Korean lemma lists the endings too. Its stem may be a noun with 하 or 되.
        stem, *endings = self.tree.lemmas[verb].split("+")
        stem += "".join(ending for ending in endings[:1] if ending in ("하", "되"))
        lemma = self._prefix(verb) + (stem or self.tree.lemmas[verb])
        return " ".join([lemma, *self._particles(verb)])

    def _prefix(self, node: int) -> str:
        """Return the "ill-" of "ill-equipped", where the tokenizer has cut at the hyphen."""
        words, spans = self.tree.words, self.arguments.layout.spans
        if node < 3 or words[node - 1].form != "-":
            return ""
        first, _, last = spans[node - 3 : node]
        return words[node - 2].form.lower() + "-" if first[1] + 1 == last[0] else ""

    def _verbal(self, chain: list[int]) -> str:
        """The first verb is a lemma, and the rest are as written: "plan to buy", "be sold"."""
        tree, (first, *later) = self.tree, chain
        words = [self._active(first)]
        if self._is_passive(first):
            helpers = [n for n in auxiliaries(tree, first) if tree.labels[n] == "aux:pass"]
            lemmas = ["be"] if tree.is_english else [tree.lemmas[node] for node in helpers[-1:]]
            words = [*lemmas, *self._forms([first]), *self._particles(first)]
        for verb in later:
            marks = tree.having(verb, "mark")
            if not marks and tree.relations[verb] == "conj":
                marks = tree.having(tree.heads[verb], "mark")
            words += self._forms(sorted({*marks, *auxiliaries(tree, verb), verb}))
            words += self._particles(verb)
        return " ".join(words)

    def _forms(self, ids: list[int]) -> list[str]:
        return [self._prefix(node) + self.tree.words[node].form.lower() for node in ids]

    def _name_first(self, first: Argument, rest: list[Argument]) -> list[Argument]:
        """Of "its founder, Ann Lee", it is Ann Lee that the fact is about."""
        is_name = self.arguments.is_name
        if len(rest) == 1 and is_name(rest[0].head.id) and not is_name(first.head.id):
            return [rest[0]._replace(role="nsubj"), first._replace(role="obj")]
        return [first, *rest]

    def _complements(self, frame: Frame, subject: int) -> Iterator[Argument]:
        tree, anchor = self.tree, frame.verb or subject
        for place, node in enumerate(frame.complements):
            listed = frame.listed if place == 0 else 0
            if is_emoji(tree.words[node].form) or says_little(self.arguments, node, frame):
                continue
            if listed not in (0, node, frame.head) and tree.is_clause(listed):
                continue  # the "silly" of "said that it is late and silly" is in that clause
            if not frame.head:
                yield self._nominal("obj", node, anchor, listed, is_apposition=True)
            elif node == frame.head:
                yield self._predicative(node, listed)
            elif tree.toward(node, frame.head) and not self._has_pronoun(node, frame):
                yield self._gap(node, frame)
            elif tree.relations[node] == "xcomp" and (own := _object_before(tree, node)):
                yield self.arguments.small_clause(own, node)
            elif tree.relations[node] in _CLAUSES or tree.is_clause(node):
                yield self.arguments.clause(tree.relations[listed or node], node)
            elif role := self._role(node, listed):
                is_whole = listed or tree.labels[node] == "obl:agent"
                members = [] if is_whole else tree.members(node, frame.verb, is_object=True)
                yield self._nominal(role, node, anchor, listed or node * bool(members))
                for member in members:
                    yield self._nominal(self._role(member, node), member, anchor, node)

    def _has_pronoun(self, noun: int, frame: Frame) -> bool:
        """Does a relative pronoun stand for it in the fact's clause?"""
        tree = self.tree
        return tree.relations[frame.head] != "cop" and noun in tree.antecedents.values()

    def _nominal(
        self, role: str, node: int, anchor: int, listed: int, is_apposition: bool = False
    ) -> Argument:
        tree = self.tree
        without = tree.having(node, "conj", "cc") if listed == node else []
        if is_apposition:
            return self.arguments.nominal(role, node, node, without)
        argument = self.arguments.nominal(role, tree.antecedents.get(node, node), anchor, without)
        if role not in _OBJECTS and self._holds_preposition(argument, node):
            return argument._replace(role=tree.relations[node])
        return argument

    def _holds_preposition(self, argument: Argument, node: int) -> bool:
        """Then it cannot be the role too: "a day after the vote", "totally out of control"."""
        starts = (self.arguments.layout.offsets(n)[0] for n in self.tree.having(node, "case"))
        return any(argument.start < start < argument.end for start in starts)

    def _predicative(self, head: int, listed: int) -> Argument:
        """The "a doctor" of "is a doctor", and the "Rome" of "is in Rome"."""
        tree = self.tree
        start = max(tree.having(head, "cop", "nsubj"), key=lambda n: n * (n < head), default=head)
        without = [
            n for n in tree.clause_parts(head) if not start < n < head or tree.is_negation(n)
        ]
        without += [
            n for n in tree.having(head, "advmod") if tree.lemmas[n] in english.CLAUSE_ADVERBS
        ]
        if listed:
            without += tree.having(head, "conj")
        role = tree.preposition(head)
        if not role and tree.relations[head] == "conj" and not tree.is_clause(head):
            first = tree.heads[head]  # "is in Rome and Pisa"
            role = (
                tree.preposition(first) if tree.words[first].upos == tree.words[head].upos else ""
            )
        argument = self.arguments.predicative(role or "obj", head, without)
        return (
            argument._replace(role="obj") if self._holds_preposition(argument, head) else argument
        )

    def _gap(self, node: int, frame: Frame) -> Argument:
        """An argument that stands above its verb: "the book I read", "It rained, she said"."""
        tree = self.tree
        if tree.relations[frame.head] == "cop":
            outer = [n for n in tree.children[node] if n <= frame.head]
            return self.arguments.clause("ccomp", node, outer)
        if tree.relations[frame.head] != "acl":
            return self.arguments.clause("ccomp", node, [frame.head])
        label = next((label for n, label in tree.graph.below[frame.verb] if n == node), "obj")
        role = label.rpartition(":")[2].replace("_", " ")
        return self.arguments.nominal(role, node, frame.head)

    def _role(self, node: int, listed: int) -> str:
        """Return a complement's role, or "" for an adverb such as "also", which names nothing."""
        tree = self.tree
        relation = tree.relations[listed or node]
        if relation in _OBJECTS:
            return relation
        if relation != "advmod":
            return tree.preposition(node) or (listed and tree.preposition(listed)) or relation
        if node in tree.antecedents:
            return "in" if tree.lemmas[node] in ("where", "when") else ""
        return relation if tree.having(node, "obl") else ""  # "two days later"


def _object_before(tree: Clauses, complement: int) -> int:
    """Return the "him" of "made him angry", or 0."""
    verb = tree.heads[complement]
    return max((n for n in tree.having(verb, *_OBJECTS) if verb < n < complement), default=0)


def _turned_round(patient: Argument, agent: Argument, rest: list[Argument]) -> list[Argument]:
    """Make a passive active. In "Bo was given a book", the subject is the indirect object."""
    role = "iobj" if any(each.role == "obj" for each in rest) else "obj"
    others = [each for each in rest if each is not agent]
    return [agent._replace(role="nsubj"), patient._replace(role=role), *others]
