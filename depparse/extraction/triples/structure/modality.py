"""Whether a predicate is negated or modal, by the features and function words round it."""

from __future__ import annotations

import re

from depparse.extraction.triples.clauses import Clauses
from depparse.extraction.triples.predicates import auxiliaries
from depparse.word_lists import english

_MODAL_FEATURE = re.compile(r"Mood=(Cnd|Des|Nec|Opt|Pot)|Mood=\w+(Pot|Nec)|VerbType=Mod")
# A negation before these adds to a statement: "not only sang, but danced".
_FOCUS_WORDS = ("only", "just", "merely", "nur", "seulement", "solo", "sólo", "só", "только")


def is_negated(tree: Clauses, predicate: int) -> bool:
    """Is a predicate negated by its own form, or by one of its function words?"""
    helpers = auxiliaries(tree, predicate)
    idioms = {part for node in helpers for part in tree.modal_idiom(node)}
    adverbs = [n for adverb in tree.having(predicate, "advmod") for n in tree.negations(adverb)]
    for node in (predicate, *helpers, *adverbs, *tree.negations(predicate)):
        following = tree.lemmas[node + 1 : node + 2]
        is_additive = node != predicate and any(each in _FOCUS_WORDS for each in following)
        if tree.is_negation(node) and node not in idioms and not is_additive:
            return True
    return False


def names_nothing(tree: Clauses, noun: int) -> bool:
    """Is it "nobody", "no student" or "neither Ann nor Bo"?"""
    if "PronType=Neg" in tree.words[noun].feats or tree.lemmas[noun] in english.NEGATIVE_PRONOUNS:
        return True
    return any(tree.relations[node] != "advmod" for node in tree.negations(noun))


def is_modal(tree: Clauses, predicate: int) -> bool:
    """Is a predicate only possible, necessary or wished, by its mood or its function words?"""
    helpers = auxiliaries(tree, predicate)
    if any(_MODAL_FEATURE.search(tree.words[node].feats) for node in (predicate, *helpers)):
        return True
    adverbs = tree.having(predicate, "advmod")
    if any(tree.is_modal_word(node) or tree.modal_idiom(node) for node in (*helpers, *adverbs)):
        return True
    if tree.words[predicate].form.endswith(tuple(tree.lists.modal_endings)):
        return bool(tree.having(predicate, "flat", "aux"))
    if tree.relations[predicate] == "csubj" and is_modal_verb(tree, tree.heads[predicate]):
        return True
    return is_modal_verb(tree, predicate) and bool(
        tree.having(predicate, "xcomp", "ccomp", "csubj")
    )


def is_future(tree: Clauses, verb: int) -> bool:
    """Is it the "going" of "is going to", given that a verb follows?"""
    return tree.words[verb].form.lower() == "going" and not tree.having(verb, "compound", "obl")


def is_modal_verb(tree: Clauses, verb: int) -> bool:
    """Is it the "have" of "have to", or the "peut" of "peut acheter", given that a verb follows?"""
    if tree.is_english:
        return tree.lemmas[verb] in english.MODAL_PREDICATES and not tree.having(verb, "obj")
    return tree.is_modal_word(verb)
