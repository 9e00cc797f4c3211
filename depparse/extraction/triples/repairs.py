"""Changes to a tree, made before the rules read it, without which they would find false facts.

Each undoes a common mistake of parsers, or settles what a tree leaves open. The user's sentence is
never changed.
"""

from __future__ import annotations

from depparse.extraction.triples.editing import EditedTree
from depparse.extraction.triples.gapping import cut_gapped_clauses
from depparse.extraction.triples.names import make_entities_whole, set_titles_apart
from depparse.pipeline.web.emoji import is_emoji
from depparse.word_lists import english

# Two verbs often share a phrase of place or time, as in "lives and works in Rome".
_SETTING_PREPOSITIONS = english.words("in at on by during since from for throughout")


def repair(tree: EditedTree) -> None:
    """Make all the changes, in place."""
    make_entities_whole(tree)
    set_titles_apart(tree)
    if "conj" in tree.relations:
        cut_gapped_clauses(tree)
    for node in range(1, len(tree.words)):
        relation = tree.relations[node]
        if is_emoji(tree.words[node].form):
            _drop_emoji(tree, node)
        elif relation == "appos":
            _give_apposition_to_last_conjunct(tree, node)
        elif relation == "conj" and tree.heads[node]:
            _make_conjunct_finite(tree, node)
            _give_complements_to_later_verb(tree, node)
        elif relation == "acl":
            _make_content_clause(tree, node)
        elif relation == "nsubj" and tree.words[node].form == "수":
            _promote_verb_under_modal_noun(tree, node)


def _drop_emoji(tree: EditedTree, node: int) -> None:
    """An emoji stays only as the head of a clause, as in "I ❤ Rome", or within an entity."""
    head = tree.heads[node]
    if tree.is_clause(node) or node in tree.entities:
        return
    if tree.relations[node] == "case" and tree.relations[head] == "obl":
        verb = tree.heads[head]
        if len(tree.having(head, "case")) == 1 and not tree.having(verb, "obj"):
            tree.move(head, verb, "obj")
    tree.move(node, 0, "dep")


def _give_apposition_to_last_conjunct(tree: EditedTree, noun: int) -> None:
    """In "Eva and Max, a baker", one baker cannot be both."""
    first = tree.heads[noun]
    members = tree.conjuncts.get(first)
    if not members or members[-1] > noun or tree.having(noun, "conj", "nummod"):
        return
    is_one = not tree.is_plural(noun) and tree.lemmas[noun] not in english.GROUPS
    if is_one and tree.heads[members[-1]] == first:
        tree.move(noun, members[-1], "appos")


def _make_conjunct_finite(tree: EditedTree, verb: int) -> None:
    """Keep a verb with a tense of its own from sharing the auxiliaries of the one before it."""
    first, word = tree.heads[verb], tree.words[verb]
    if not tree.is_english or "VerbForm=Fin" in word.feats or tree.having(verb, "aux", "cop"):
        return
    if tree.words[first].upos == "VERB" and word.xpos == "NNS":  # "was born here and lives there"
        if tree.having(verb, "obl", "obj") and not tree.having(verb, "det", "case"):
            tree.retag(verb, upos="VERB", xpos="VBZ", feats="Tense=Pres|VerbForm=Fin")
            if word.form.endswith("ves"):  # the verb of "lives" is not "life"
                tree.lemmas[verb] = word.form.lower().removesuffix("s")
    elif word.xpos == "VBN" and (helpers := tree.having(first, "aux", "cop")):
        lemma, helper = tree.lemmas[verb], tree.lemmas[helpers[-1]]
        if helper in ("be", "get"):  # "was stopped and apologised"
            has_object = bool(tree.having(verb, "obj")) and lemma not in english.DITRANSITIVE
            is_active = has_object or lemma in english.INTRANSITIVE
            is_finite = is_active and not tree.labelled(verb, "obl:agent")
        else:  # "did not pay and left"
            is_finite = helper != "have"
        if is_finite:
            tree.retag(verb, xpos="VBD", feats="Tense=Past|VerbForm=Fin")


def _give_complements_to_later_verb(tree: EditedTree, verb: int) -> None:
    """In "cheered and waved flags", the flags are only waved, even if they hang on "cheered"."""
    first = tree.heads[verb]
    if tree.words[verb].upos != "VERB" or tree.words[first].upos != "VERB":
        return
    following = [node for node in tree.having(first, "conj") if node > verb]
    end = min(following, default=len(tree.words))
    complements = tree.having(first, "obj", "iobj", "obl", "ccomp", "xcomp")
    later = [node for node in complements if verb < node < end]
    if later and not _may_share(tree, first, verb, later[0]):
        for node in later:
            tree.move(node, verb, tree.labels[node])


def _may_share(tree: EditedTree, first: int, second: int, complement: int) -> bool:
    if tree.verb_form(first) != tree.verb_form(second):
        return False
    if not tree.is_english:
        return True
    if tree.relations[complement] != "obl":
        has_own = any(node < second for node in tree.having(first, "obj", "ccomp", "xcomp"))
        return tree.lemmas[first] in english.TRANSITIVE and not has_own
    return any(tree.lemmas[n] in _SETTING_PREPOSITIONS for n in tree.having(complement, "case"))


def _make_content_clause(tree: EditedTree, clause: int) -> None:
    """What follows "the report that" is its content, unless the report is the clause's object."""
    that = tree.first(clause)
    noun = tree.lemmas[tree.heads[clause]]
    if english.CLAIMS.isdisjoint((noun, noun.removesuffix("s"))) or tree.lemmas[that] != "that":
        return
    if tree.relations[that] == "nsubj" or not tree.having(clause, "nsubj"):
        return
    has_object = any(node != that for node in tree.having(clause, "obj"))
    takes_object = tree.lemmas[clause] in english.TRANSITIVE | english.REPORTING
    if has_object or not takes_object or tree.having(clause, "ccomp", "cop"):
        tree.move(clause, tree.heads[clause], "acl")
        tree.move(that, clause, "mark")
        tree.retag(that, upos="SCONJ", feats="_")


def _promote_verb_under_modal_noun(tree: EditedTree, noun: int) -> None:
    """Korean says "can buy" as "a way to buy exists", 살 수 있다. The verb becomes the head."""
    verb, exists = noun - 1, tree.heads[noun]
    if tree.heads[verb] != noun or not exists:
        return
    tree.move(verb, tree.heads[exists], tree.labels[exists])
    tree.retag(verb, upos="VERB")
    for child in list(tree.children[exists]):
        tree.move(child, verb, "flat" if child == noun else tree.labels[child])
    tree.move(exists, verb, "flat")
