"""From the matches of the rules to triples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from depparse.errors import LimitError
from depparse.extraction.patterns.matching import Search
from depparse.extraction.triples.clauses import Clauses
from depparse.extraction.triples.predicates import (
    Predicate,
    auxiliaries,
    is_degree,
    is_left_out,
    predicates,
)
from depparse.extraction.triples.rules import RULES, Rule
from depparse.extraction.triples.status import is_reporter, status_of
from depparse.extraction.triples.triple import Triple, TriplePart
from depparse.phrases import Layout
from depparse.sentence import Sentence

#: What a part is spelled from, in order: runs of word ids, and words that the sentence lacks.
Pieces = list[list[int] | str]


def triples(sentence: Sentence, rules: Iterable[Rule] = RULES) -> list[Triple]:
    """Return the open triples of a parsed sentence, in the order of their relations.

    >>> import depparse
    >>> for triple in triples(depparse.load().parse("Ann denied that Bo sold the car.")[0]):
    ...     print(triple)
    (Ann; denied that; Bo sold the car)
    (Bo; sold; the car) [reported: Ann denied]
    """
    if not isinstance(sentence, Sentence):
        raise TypeError(f"triples takes one Sentence, not a {type(sentence).__name__}")
    sentence._check_parsed()
    tree = Clauses(sentence)
    layout = None
    found: dict[tuple[str, ...], tuple[int, Triple]] = {}
    for rule in rules:
        try:
            ways = rule._compiled._ways(Search(sentence, True, tree.graph))
        except LimitError as error:
            raise sentence.error(f"rule {rule.name!r}: {error.cause}", kind=LimitError) from None
        for nodes in map(dict, ways):
            head, object_ = nodes.get("relation", 0), nodes.get("object", 0)
            anchor = head or object_
            if not anchor or not (subject := _subject(tree, nodes.get("subject", 0), anchor)):
                continue
            layout = layout or Layout(sentence)
            status, cause = status_of(tree, anchor)
            first, context = _part(layout, subject), layout.spell(sorted(cause)) if cause else ""
            for relation, rest in _statements(tree, nodes["subject"], head, object_):
                second, third = _part(layout, [rule.relation, *relation]), _part(layout, rest)
                if second:
                    triple = Triple(first, second, third, status, context, rule.name)
                    found.setdefault((first, second, third, status), (anchor, triple))
    return [triple for _, triple in sorted(found.values(), key=lambda pair: pair[0])]


def _part(layout: Layout, pieces: Pieces) -> TriplePart:
    spelled, ids = [], []
    for piece in filter(None, pieces):
        if isinstance(piece, str):
            spelled.append(piece)
        else:
            spelled.append(layout.spell(piece))
            ids += piece
    text = " ".join(spelled).replace(" \0", "")
    if not ids:
        return TriplePart(text)
    words = tuple([layout.words[node - 1] for node in ids])
    return TriplePart(text, words, layout.offsets(min(ids))[0], layout.offsets(max(ids))[1])


def _resolved(tree: Clauses, ids: list[int]) -> Pieces:
    """Put its noun in the place of a relative pronoun, as in "some of which" and "whose dog"."""
    for pronoun, noun in tree.antecedents.items():
        if pronoun in ids and noun not in ids:
            at, lemma = ids.index(pronoun), tree.words[pronoun].form.lower()
            before = "in" if lemma in ("where", "when") else ""
            after = "\0's" if lemma == "whose" else ""  # NUL takes away the space before it
            return [ids[:at], before, tree.noun_phrase(noun, pronoun), after, ids[at + 1 :]]
    return [ids]


def _subject(tree: Clauses, subject: int, anchor: int) -> Pieces:
    """Return a subject's words; or none, for a conjunct that is part of a list kept whole."""
    if not subject:
        return []
    fellows = tree.subjects(anchor)

    def members(first: int) -> list[int]:
        if not (later := tree.members(first, anchor)):
            return []
        verbs = (tree.words[node] for node in (anchor, *auxiliaries(tree, anchor)))
        # "Trinidad and Tobago is" names one thing.
        if any(verb.xpos == "VBZ" or verb.form == "was" for verb in verbs):
            return []
        is_inner = tree.relations[first] == "conj" and tree.heads[first] in fellows
        return later if fellows.issuperset(later) and not is_inner else []

    if tree.relations[subject] == "conj" and {subject, tree.heads[subject]} <= fellows:
        if subject not in members(tree.heads[subject]):
            return []
        return _resolved(tree, tree.noun_phrase(subject, anchor))
    if tree.toward(subject, anchor) and tree.having(subject, "cop"):
        # In "Ann is a doctor who sings", it is Ann who sings.
        outer = [n for n in tree.labelled(subject, "nsubj") if tree.words[n].upos != "PRON"]
        is_hedged = tree.having(subject, "case", "aux") or tree.negations(subject)
        if outer and not is_hedged:
            return _resolved(tree, tree.noun_phrase(outer[0], anchor))
    if name := _name_of(tree, subject, anchor):
        return [tree.noun_phrase(name, anchor)]
    later = members(subject) if tree.having(subject, "conj") else []
    without = later and later + tree.having(subject, "cc")
    return _resolved(tree, tree.noun_phrase(subject, anchor, without))


def _name_of(tree: Clauses, noun: int, anchor: int) -> int:
    """In "its founder, Ann Lee, left", the name makes the better subject."""
    if tree.words[noun].upos == "PROPN" or tree.relations[anchor] == "appos":
        return 0
    names = tree.having(noun, "appos")
    if len(names) != 1 or tree.words[names[0]].upos != "PROPN" or tree.having(noun, "conj"):
        return 0
    is_plain = not tree.having(names[0], "conj") and tree.toward(noun, anchor) != names[0]
    first = tree.first(names[0])
    return names[0] if is_plain and "," in (tree.words[n].form for n in (first - 1, first)) else 0


def _statements(
    tree: Clauses, subject: int, head: int, object_: int
) -> Iterator[tuple[Pieces, Pieces]]:
    """Yield the relation and the object of each triple that a match stands for."""
    if object_ and tree.heads[head] == object_ and tree.relations[head] == "cop":
        outer = tree.labelled(object_, "nsubj:outer")  # "the plan is to leave"
        own = [node for node in tree.children[object_] if node < head and node not in outer]
        helpers = [node for node in own if tree.relations[node] in ("aux", "advmod")]
        relation = [head, *(node for node in helpers if not is_left_out(tree, node))]
        without = [*own, head, *outer] if outer else tree.clause_parts(object_)
        yield [sorted(relation)], [tree.phrase(object_, without)]
        return
    if object_:
        relation = next(predicates(tree, head, subject)).relation if head else []
        later = tree.members(object_, head or object_)
        for each in (object_, *later):
            marks = _introducers(tree, each, object_) if head else []
            words = tree.noun_phrase(each, head or subject, later)
            yield [*_in_order(relation, marks)], _resolved(tree, words)
        return
    for predicate in predicates(tree, head, subject):
        yield from _clause_statements(tree, predicate, subject, head)


def _clause_statements(
    tree: Clauses, predicate: Predicate, subject: int, head: int
) -> Iterator[tuple[Pieces, Pieces]]:
    relation, verb, arguments = predicate
    # The noun of "the book I read" is the object, though no word of the clause stands for it.
    gaps: Pieces = []
    if tree.labels[head] == "acl:relcl" and tree.heads[head] not in tree.antecedents.values():
        gaps = [
            tree.noun_phrase(node, verb)
            for node, label in tree.graph.below[verb]
            if node == tree.heads[head] and (label == "obj" or label.startswith("obl:"))
        ]
    if not gaps and not arguments and is_reporter(tree, head):
        gaps = [tree.phrase(tree.heads[head], [head, *tree.having(tree.heads[head], "cc")])]
    if gaps or not arguments:
        if gaps or tree.words[verb].upos == "VERB":
            yield [sorted(set(relation))], gaps + _arguments(tree, arguments)
        return
    relation = [node for node in relation if tree.labels[node] != "expl"]
    first, rest = arguments[0], _arguments(tree, arguments[1:])
    is_predicate = first == head
    later = tree.members(first, verb)
    without = later + tree.having(first, "cc") * bool(later)
    if is_predicate:
        without += [node for node in tree.clause_parts(first) if not is_degree(tree, node)]
        # Its conjuncts share its subject and copula, and so come by on their own.
        without += [node for node in tree.having(first, "conj") if later]
        if not later and _is_in_a_whole_list(tree, head):
            return
        later = []
    for each in (first, *later):
        marks = _introducers(tree, each, first, is_predicate)
        words = tree.phrase(each, {*without, *marks, *tree.labelled(each, "cc")})
        pieces = [piece for piece in _resolved(tree, words) if piece]
        implied = [pieces.pop(0)] if isinstance(pieces[0], str) else []  # the "in" of "where"
        yield [*_in_order(relation, marks), *implied], pieces + rest


def _in_order(relation: list[int], marks: list[int]) -> tuple[list[int], ...]:
    """A preposition ends the relation even if it opens the sentence: "In May it rained"."""
    if marks and relation and min(marks) < max(relation):
        return sorted(set(relation)), sorted(set(marks) - set(relation))
    return (sorted({*relation, *marks}),)


def _is_in_a_whole_list(tree: Clauses, head: int) -> bool:
    """Is it the "blue" of "is red or blue", which the triple of "red" holds?"""
    if tree.relations[head] != "conj" or tree.is_clause(head):
        return False
    return head not in tree.members(tree.heads[head], tree.heads[head])


def _introducers(tree: Clauses, node: int, first: int, is_predicate: bool = False) -> list[int]:
    """The preposition, "that" or "to" before an argument, which ends the relation."""
    kinds: tuple[str, ...] = ("case", "mark")
    if is_predicate:
        kinds = ("case",)
    elif tree.having(node, "nsubj"):
        kinds = ()
    elif tree.having(node, "cop"):  # the "in" of "to be in Rome" is its own
        kinds = ("mark",)
    marks = tree.having(node, *kinds) or tree.having(first, *kinds)
    if tree.relations[node] == "ccomp" and not is_predicate:
        marks = [mark for mark in tree.having(node, "mark") if tree.lemmas[mark] == "that"]
    marks = [mark for mark in marks if tree.words[mark].xpos != "POS"]
    return marks + [part for mark in marks for part in tree.having(mark, "fixed", "conj")]


def _arguments(tree: Clauses, heads: Sequence[int]) -> Pieces:
    return [piece for head in heads for piece in _resolved(tree, tree.phrase(head))]
