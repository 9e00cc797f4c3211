"""Mend the two slips that a teacher makes where a fronted phrase needs a crossing arc.

It hangs a stranded preposition on the verb, or gives the phrase to the nearest verb and not to the
one in the clause below. Either would teach the student the opposite of the treebanks.
"""

from depparse import Sentence, Word
from depparse.sentence import base_relation

#: Verbs that let a phrase out of their clause, and take no object beside that clause.
BRIDGE_VERBS = (
    "say", "think", "believe", "claim", "hope", "know", "suppose", "expect", "guess", "assume",
    "feel", "hear", "suspect", "imagine", "insist", "report", "suggest", "admit", "decide", "wish",
)  # fmt: skip
_WH_TAGS = ("WP", "WDT")


def mend(tree: Sentence) -> Sentence:
    """Change the tree in place, and return it."""
    for word in tree:
        if word.deprel in ("obj", "obl") and word.id < (word.head or 0) and _is_wh(word, tree):
            _lower_into_clause(word, tree)
            _adopt_preposition(word, tree)
    return tree


def _is_wh(word: Word, tree: Sentence) -> bool:
    """Whether this heads a phrase such as "who" or "which box", with no preposition of its own."""
    dependents = tree.children(word)
    asks = word.xpos in _WH_TAGS or any(
        each.xpos in _WH_TAGS and each.deprel == "det" for each in dependents
    )
    return asks and not any(each.deprel == "case" for each in dependents)


def _lower_into_clause(phrase: Word, tree: Sentence) -> None:
    """A verb such as "say" has a clause or an object, not both: the phrase is the clause's."""
    while (verb := tree[(phrase.head or 0) - 1]).lemma in BRIDGE_VERBS:
        clauses = [w for w in tree.children(verb) if w.deprel == "ccomp" and w.id > verb.id]
        if not clauses or clauses[0].upos != "VERB":
            return
        clause = clauses[0]
        # After a comma or a quotation mark, the clause is speech that is reported word for word.
        if any(word.upos == "PUNCT" for word in tree.words[verb.id : clause.id]):
            return
        relations = {base_relation(each.deprel) for each in tree.children(clause)}
        passive = "Voice=Pass" in clause.feats
        if not relations & {"nsubj", "csubj", "expl"}:
            phrase.head, phrase.deprel = clause.id, "nsubj:pass" if passive else "nsubj"
            return
        if not _stranded(clause, tree) and (passive or relations & {"obj", "xcomp"}):
            return
        phrase.head = clause.id


def _adopt_preposition(phrase: Word, tree: Sentence) -> None:
    if phrase.deprel in ("obj", "obl") and (found := _stranded(tree[(phrase.head or 0) - 1], tree)):
        phrase.deprel = "obl"
        found.head, found.deprel = phrase.id, "case"


def _stranded(verb: Word, tree: Sentence) -> Word | None:
    """Return the preposition that follows a verb as its dependent, with no noun."""
    for word in tree.children(verb):
        alone = word.upos == "ADP" and not tree.children(word)
        if alone and word.id > verb.id and word.deprel in ("obl", "case"):
            return word
    return None
