"""More trees with crossing arcs, made by moving phrases in real sentences.

Four million words hold under a hundred objects that have left an embedded clause. From so few, a
network learns that it never happens.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

from depparse import Sentence, Word
from depparse.sentence import base_relation
from recipes.editing import renumbered, uncapitalized
from recipes.english.fronting import BRIDGE_VERBS

_LONGEST = 25
_MOST_OF_A_KIND = {"obj": 2_000, "nsubj": 500, "obl": 300}
# Questions that allow it are few, so each is used several times.
_REPEATS = 3
_PERSONS = ("PRP", "NNP")
_PEOPLE = ("me", "him", "her", "us", "them", "anyone", "someone", "anybody", "somebody")
_WHO, _WHAT = (Word(0, f, f.lower(), "PRON", "WP", "PronType=Int") for f in ("Who", "What"))
_WHICH = Word(-1, "Which", "which", "DET", "WDT", "PronType=Int", deprel="det")


def more_extractions(trees: Sequence[Sentence]) -> list[Sentence]:
    """Return new trees, made from those of `trees` that allow it."""
    chance = random.Random(0)
    short = [tree for tree in trees if len(tree) <= _LONGEST]
    chance.shuffle(short)
    by_wording = {tuple(w.form for w in words): words for t in short for words in _reports(t)}
    reports = list(by_wording.values())
    made = []
    for relation, most in _MOST_OF_A_KIND.items():
        found = [(tree, word) for tree in short for word in _relative_pronouns(tree, relation)]
        made += [_embedded(tree, word, chance.choice(reports)) for tree, word in found[:most]]
    asked = [(tree, word) for tree in short for word in _askable(tree)]
    return made + [_asked_about(tree, word, chance) for tree, word in asked * _REPEATS]


def _reports(tree: Sentence) -> Iterator[list[Word]]:
    """Yield each subject and verb that stand straight before the clause that they report."""
    for verb in tree:
        if verb.lemma in BRIDGE_VERBS and verb.xpos in ("VBD", "VBZ", "VBP"):
            dependents = [word for word in tree.children(verb) if word.deprel != "punct"]
            if [word.deprel for word in dependents] == ["nsubj", "ccomp"]:
                subject = tree.subtree(dependents[0])
                is_short = len(subject) == 2 or (len(subject) == 1 and subject[0].xpos in _PERSONS)
                if is_short and subject[-1].id == verb.id - 1:
                    yield [uncapitalized(w) if w.id == 1 else w for w in (*subject, verb)]


def _relative_pronouns(tree: Sentence, relation: str) -> Iterator[Word]:
    for word in tree:
        if word.xpos in ("WP", "WDT") and base_relation(word.deprel) == relation:
            verb = tree[(word.head or 0) - 1]
            if verb.deprel == "acl:relcl" and (verb.head or 0) < word.id < verb.id:
                yield word


def _embedded(tree: Sentence, pronoun: Word, report: list[Word]) -> Sentence:
    """Put a relative clause under a verb of report. Its pronoun keeps its place and its head."""
    words = [word.copy() for word in tree]
    verb = words[(pronoun.head or 0) - 1]
    added = [replace(word, id=-word.id, head=-(word.head or 0)) for word in report]
    added[-1].head, added[-1].deprel = verb.head, verb.deprel
    verb.head, verb.deprel = added[-1].id, "ccomp"
    for word in words[: pronoun.id]:
        if word.head == verb.id and word.deprel == "punct":
            word.head = added[-1].id
    return renumbered([*words[: pronoun.id], *added, *words[pronoun.id :]])


def _askable(tree: Sentence) -> Iterator[Word]:
    """Yield the nominals of a yes-or-no question that need a crossing arc once they are fronted."""
    plain = tree[0].deprel == "aux" and tree[0].head == tree.root.id and tree[-1].form == "?"
    if not plain or any(word.xpos.startswith("W") or word.deprel == "conj" for word in tree):
        return
    for word in tree:
        if word.upos in ("NOUN", "PROPN", "PRON") and word.id > tree.root.id:
            clauses = tree.ancestors(word)[:-1]
            first = tree.subtree(word)[0]
            stranding = word.deprel == "obl" and (first.deprel, first.head) == ("case", word.id)
            deep = word.deprel == "obj" and len(clauses) > 0
            if (stranding or deep) and all(_lets_out(clause, tree) for clause in clauses):
                yield word


def _lets_out(clause: Word, tree: Sentence) -> bool:
    is_reported = clause.deprel == "ccomp" and tree[(clause.head or 0) - 1].lemma in BRIDGE_VERBS
    return is_reported or clause.deprel == "xcomp"


def _asked_about(tree: Sentence, nominal: Word, chance: random.Random) -> Sentence:
    """Put a question word at the front, in place of a nominal. Its preposition stays behind."""
    preposition = [word for word in tree.children(nominal) if word.deprel == "case"][:1]
    gone = {word.id for word in tree.subtree(nominal)} - {word.id for word in preposition}
    if nominal.upos == "NOUN" and chance.random() < 0.4:
        front = [replace(_WHICH, head=nominal.id), nominal]
    else:
        is_person = nominal.form in _PEOPLE or (nominal.upos == "PROPN" and chance.random() < 0.7)
        place = {"id": nominal.id, "head": nominal.head}
        front = [replace(_WHO if is_person else _WHAT, deprel=nominal.deprel, **place)]
    for word in preposition:
        gone -= {part.id for part in tree.subtree(word)}
    rest = [word for word in tree.words[1:] if word.id not in gone]
    return renumbered([*front, uncapitalized(tree[0]), *rest])
