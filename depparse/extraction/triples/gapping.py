"""Clauses that lack their verb, as in "Tom likes tea and Eva coffee".

Parsers seldom see the gap, and take the *remnants*, "Eva coffee", for a second thing that Tom
likes. So they are found by their tags: a second subject that resembles the first, and then a phrase
like the verb's complement. They are cut from the tree, and give no fact.
"""

from __future__ import annotations

from depparse.extraction.triples.editing import EditedTree
from depparse.sentence import Word
from depparse.word_lists import english

_LONGEST_REMNANTS = 12
_NOMINAL = ("DET", "NUM", "ADJ", "NOUN", "PROPN", "PRON", "SYM")


def cut_gapped_clauses(tree: EditedTree) -> None:
    """Cut off every clause with a gap, together with its coordinator."""
    for node in range(1, len(tree.words)):
        if tree.relations[node] == "conj" and _is_verbless(tree, node):
            _cut(tree, sorted(tree.under(node)))
        elif tree.relations[node] == "cc" and (remnants := _remnants(tree, node)):
            _cut(tree, [node, *remnants])


def _is_verbless(tree: EditedTree, conjunct: int) -> bool:
    """Does the tree itself show a gap? An English noun with a subject needs a copula."""
    if tree.having(conjunct, "orphan"):
        return True
    is_noun = tree.is_english and tree.words[conjunct].upos in ("NOUN", "PROPN")
    return is_noun and bool(tree.having(conjunct, "nsubj")) and not tree.having(conjunct, "cop")


def _remnants(tree: EditedTree, coordinator: int) -> list[int]:
    """Return the words from a coordinator to the end of its clause, if they are remnants."""
    words, clause = tree.words, tree.heads[coordinator]
    if tree.relations[clause] != "conj" or tree.is_clause(clause):
        return []
    for _ in range(_LONGEST_REMNANTS):
        clause = tree.heads[clause]
        if not clause or tree.is_clause(clause):
            break
    subjects = tree.having(clause, "nsubj")
    verb = min(tree.having(clause, "cop"), default=clause)
    if not subjects or not subjects[0] < verb < coordinator - 1:
        return []
    end = coordinator + 1
    while end < len(words) and not _ends_phrase(words[end]):
        if words[end].upos in ("VERB", "AUX") or end - coordinator > _LONGEST_REMNANTS:
            return []
        end += 1
    rest = range(_after_subject(tree, subjects[0], coordinator + 1, end), end)
    if not rest or (rest[0] in tree.entities and tree.entities[rest[0]].first < rest[0]):
        return []
    if not _is_parallel(tree, clause, range(verb + 1, coordinator), rest):
        return []
    return list(range(coordinator + 1, end))


def _ends_phrase(word: Word) -> bool:
    return word.upos in ("PUNCT", "CCONJ", "SCONJ") and word.form != "-"


def _after_subject(tree: EditedTree, subject: int, start: int, end: int) -> int:
    """Return the word after a second subject that begins at `start`, or `end` if none does."""
    if start == end:
        return end
    words, node = tree.words, start
    opening = words[start]
    is_person = words[subject].upos in ("PROPN", "PRON")
    if opening.upos == "PRON" and "Case=Nom" in opening.feats:
        return start + 1
    if opening.form in english.CONTRASTING_PRONOUNS:
        return start + 1
    if opening.upos == "PROPN" and is_person:
        while node < end and words[node].upos == "PROPN" and not words[node].form.islower():
            node += 1
        return node
    if not tree.is_english:  # elsewhere, a second noun may well be a genitive
        return end
    first = words[tree.first(subject)]
    is_possessed = opening.xpos == "PRP$" and (is_person or first.xpos == "PRP$")
    if not is_possessed and (opening.upos, opening.form) != ("DET", first.form.lower()):
        return end
    node += 1
    while node < end and words[node].upos == "ADJ":
        node += 1
    if node < end and words[node].upos == "NOUN":
        return node + 1
    return node if node > start + 1 else end  # "the second"


def _is_parallel(tree: EditedTree, clause: int, complement: range, rest: range) -> bool:
    """Do the words after the second subject resemble those after the verb?"""
    words = tree.words
    if _names_a_time(tree, rest) and not _names_a_time(tree, complement):
        return False  # "visited Paris and Rome last year"
    ours, theirs = words[rest[0]], words[complement[0]]
    if ours.upos == "ADP":
        same = tree.lemmas[rest[0]] == tree.lemmas[complement[0]] != "of"
        return same and not tree.having(clause, "obj")
    if ours.upos not in _NOMINAL or theirs.upos not in _NOMINAL:
        return False
    takes_two = tree.lemmas[clause] in english.DITRANSITIVE | english.RAISING
    if (takes_two or theirs.upos in ("PROPN", "PRON")) and tree.having(clause, "iobj", "xcomp"):
        return False  # "gave Ann and Bo a book"
    if ours.upos in ("DET", "NUM") or ours.xpos == "PRP$":
        return True
    # What is left could be one compound noun: "sells Dell laptops and Apple phones".
    has_compound = any(
        tree.relations[n] == "compound" and tree.heads[n] in complement for n in complement
    )
    is_like = len(complement) <= len(rest) + 1 and theirs.upos not in ("DET", "PRON")
    is_same_kind = ours.upos == theirs.upos or {ours.upos, theirs.upos} == {"NOUN", "PROPN"}
    return is_like and not has_compound and (is_same_kind or len(complement) > 1)


def _names_a_time(tree: EditedTree, ids: range) -> bool:
    heads = (node for node in ids if tree.heads[node] not in ids)
    return any(english.is_time(tree.lemmas[node]) for node in heads)


def _cut(tree: EditedTree, ids: list[int]) -> None:
    """Cut words off. An earlier word that hangs on one of them takes its place."""
    inside = set(ids)
    for node in ids:
        for child in [child for child in tree.children[node] if child not in inside]:
            top = node
            while tree.heads[top] in inside:
                top = tree.heads[top]
            head = tree.heads[top]
            if child < ids[0] and tree.relations[child] != "punct":
                label = tree.labels[top] if tree.relations[child] == "compound" else None
                tree.move(child, head, label or tree.labels[child])
            elif tree.relations[child] == "punct" or tree.is_clause(child):
                tree.move(child, head, tree.labels[child])
    for node in ids:
        tree.move(node, 0, "dep")
