"""The words of a relation, and the arguments that make up its object."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from depparse.extraction.triples.clauses import Clauses
from depparse.extraction.triples.editing import SUBJECTS
from depparse.word_lists import english

_ARGUMENTS = ("obj", "iobj", "xcomp", "ccomp", "obl", "advcl", "advmod")


class Predicate(NamedTuple):
    """The word ids of a relation, its last `verb`, and the heads of its `arguments`."""

    relation: list[int]
    verb: int
    arguments: list[int]


def is_nominal(tree: Clauses, head: int, auxiliaries: list[int]) -> bool:
    """Is it the "a doctor" of "is a doctor", and so the object and not the relation?"""
    if tree.words[head].upos == "VERB" and tree.relations[head] == "conj":
        auxiliaries = [node for node in auxiliaries if tree.heads[node] == head]
    return any(tree.relations[node] == "cop" for node in auxiliaries)


def auxiliaries(tree: Clauses, head: int) -> list[int]:
    """Return a predicate's auxiliaries, copula and negation, with those that it shares."""
    own = tree.having(head, "aux", "cop")
    found = own + [node for node in tree.negations(head) if tree.relations[node] != "det"]
    if not tree.is_english:
        found += _suffixes(tree, head, own)
    if own and tree.labelled(head, "nsubj:outer"):  # "the problem is that it has rained"
        inner = tree.labelled(head, "nsubj") + tree.labelled(head, "nsubj:pass")
        return [node for node in found if node > min(inner, default=0)]
    if tree.relations[head] != "conj" or tree.having(head, *SUBJECTS):
        return found
    first = tree.heads[head]
    shared = []
    if not any("VerbForm=Fin" in tree.words[node].feats for node in (head, *own)):
        # "may leave and be seen" shares "may"; "has been seen and been heard" only "has".
        theirs = {tree.lemmas[node] for node in own}
        shared = [n for n in tree.having(first, "aux", "cop") if tree.lemmas[n] not in theirs]
    joint = [tree.lemmas[node] for node in tree.coordinator(head)]
    if joint not in (["but"], ["nor"]) and (shared or (joint == ["or"] and not own)):
        shared += [node for node in tree.negations(first) if tree.relations[node] == "advmod"]
    return found + shared


def _suffixes(tree: Clauses, head: int, own: list[int]) -> list[int]:
    """The words that negate a Japanese or Korean predicate, or make it modal, follow it."""
    found = [part for node in own for part in tree.having(node, "fixed")]
    for node in tree.having(head, "mark", "flat", "compound"):
        parts = [node, *tree.having(node, "fixed")]
        is_listed = any(tree.is_negation(n) or tree.is_modal_word(n) for n in parts)
        if node > head and (is_listed or tree.modal_idiom(node)):
            found += parts
    return found


def predicates(tree: Clauses, head: int, subject: int) -> Iterator[Predicate]:
    """Yield a clause's predicate: several for "wants to buy a car and sell the bike"."""
    waiting = [Predicate([], head, [])]
    while waiting:
        relation, verb, arguments = waiting.pop()
        own = auxiliaries(tree, verb)
        nominal = verb == head and is_nominal(tree, verb, own)
        start = min([head, subject, *own]) if verb == head else head
        relation, arguments = relation + own, list(arguments)
        for each in own:
            relation += tree.having(each, "advmod")  # "almost never"
        if nominal:
            arguments.append(verb)
        else:
            relation += [verb, *tree.having(verb, "compound", "fixed", "expl")]
        following = 0
        for child in tree.having(verb, *_ARGUMENTS) + _shared_arguments(tree, verb):
            if child in own or child == subject or is_left_out(tree, child):
                continue
            if nominal and is_degree(tree, child):
                continue
            if tree.relations[child] == "advmod" and (
                start < child < verb or tree.lemmas[child] in english.HEDGES
            ):
                if child in tree.antecedents:
                    arguments.append(child)
                else:
                    relation += tree.under(child)
            elif tree.words[child].upos == "ADP" and not tree.children[child]:
                relation.append(child)  # "the job I asked for"
            elif not nominal and not following and _continues(tree, verb, child):
                following = child
            else:
                arguments.append(child)
        if not following:
            if not arguments:  # "left because it rained"
                arguments = [
                    n for n in tree.having(verb, "advcl") if n > verb and tree.having(n, "mark")
                ]
            arguments.sort(key=lambda node: (_rank(tree, node, head), node))
            yield Predicate(relation, verb, arguments)
            continue
        verbs = [n for n in tree.having(following, "conj") if not tree.having(n, *SUBJECTS)]
        if any(tree.lemmas[cc] == "or" for n in verbs for cc in tree.having(n, "cc")):
            yield Predicate(relation, verb, [following, *arguments])
            continue
        for each in reversed([following, *verbs]):
            marks = tree.having(each, "mark") or tree.having(following, "mark")
            waiting.append(Predicate(relation + marks, each, arguments))


def is_degree(tree: Clauses, adverb: int) -> bool:
    """Is it the "very" of "is very old", which stays with its adjective?"""
    head = tree.heads[adverb]
    if tree.relations[adverb] != "advmod" or adverb != head - 1 or tree.words[head].upos != "ADJ":
        return False
    return not (tree.is_negation(adverb) or tree.negations(adverb))


def is_source(tree: Clauses, node: int) -> bool:
    """Is it the "Ann" of "according to Ann"?"""
    openers = (tree.first(node), *tree.having(node, "case"))
    return any(tree.words[each].form.lower() == "according" for each in openers)


def _rank(tree: Clauses, argument: int, head: int) -> int:
    """Objects come first, and what else stands before the verb comes last."""
    if argument == head:
        return 0
    if tree.relations[argument] in ("obj", "iobj"):
        return 1
    if argument > head or tree.relations[argument] == "ccomp":
        return 2
    return 2 if argument in tree.antecedents and not tree.having(head, "obj", "ccomp") else 3


def _continues(tree: Clauses, verb: int, child: int) -> bool:
    """Is it the "to buy" of "wants to buy", which belongs to the relation?"""
    if tree.relations[child] != "xcomp" or tree.words[child].upos != "VERB":
        return False
    return all(node in tree.antecedents for node in tree.having(verb, "obj", "iobj"))


def _shared_arguments(tree: Clauses, verb: int) -> list[int]:
    """In "bought and sold shares", what the first verb has after the second is of both."""
    if tree.relations[verb] != "conj" or tree.having(verb, "obj", *SUBJECTS):
        return []
    return [node for node in tree.having(tree.heads[verb], "obj", "obl", "ccomp") if node > verb]


def is_left_out(tree: Clauses, node: int) -> bool:
    """Connectives are no arguments, nor are the adverbial clauses that give their own triples."""
    if tree.relations[node] == "advmod":
        return tree.lemmas[node] in english.CONNECTIVES and node not in tree.antecedents
    if tree.relations[node] != "advcl":
        return tree.relations[node] == "obl" and is_source(tree, node)
    marks = [tree.lemmas[mark] for mark in tree.having(node, "mark")]
    if tree.having(node, *SUBJECTS):
        is_as_if = marks[:2] in (["as", "if"], ["as", "though"])
        return not is_as_if and english.COMPLETING.isdisjoint(marks)
    return not marks or tree.labels[node] == "advcl:relcl"
