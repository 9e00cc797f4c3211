"""Signs that a tree cannot be that of a well-formed English statement."""

from collections import defaultdict

from depparse.semantics.discourse import key, relation
from depparse.sentence import Sentence, Word

FINITE = ("VBZ", "VBP", "VBD")
_CLAUSAL = ("root", "conj", "ccomp", "advcl", "acl", "parataxis", "csubj")
_SUBJECTS, _PLURAL = {"nsubj", "csubj", "expl"}, ("NNS", "NNPS")
#: Each word's dependents, by its id and then by relation.
_Below = dict[int | None, dict[str, list[Word]]]


def is_faulty(sentence: Sentence) -> bool:
    """Whether some clause lacks a verb or a subject, or some words fail to agree."""
    below: _Below = defaultdict(dict)
    for word in sentence:
        below[word.head].setdefault(relation(word), []).append(word)
    return any(
        _is_faulty_clause(word, below)
        if word.upos == "VERB" or "cop" in below[word.id]
        else _is_faulty_phrase(word, below, sentence.parent(word))
        for word in sentence
    )


def _is_faulty_clause(word: Word, below: _Below) -> bool:
    own = below[word.id]
    verbs = [*own.get("aux", ()), *own.get("cop", ()), word]
    finite = next((verb for verb in verbs if verb.xpos in FINITE), None)
    if finite is None:
        return word.head == 0 and not own.keys() & _SUBJECTS and word.xpos != "VB"
    nominal = own.keys() & {"det", "amod"} or "compound" in _labels(own, "compound")
    if relation(word) not in _CLAUSAL or (word.upos == "VERB" and nominal):
        return True
    if word.head == 0 and "if" in map(key, own.get("mark", ())):
        return True
    if not own.keys() & _SUBJECTS:
        is_command = word.head == 0 and finite.xpos == "VBP"  # "Don't go."
        return not (is_command or _is_joined(word, below))
    subjects = [each for each in own.get("nsubj", ()) if "outer" not in each.deprel]
    if len(subjects) != 1 or "expl" in own:
        return len(subjects) > 1
    parts = below[subjects[0].id]
    joiners = [key(cc) for each in parts.get("conj", ()) for cc in below[each.id].get("cc", ())]
    if joiners or parts.keys() & {"nummod", "nmod"}:
        loose = word.deprel in ("ccomp", "parataxis", "conj") and not own.keys() & {"mark", "cc"}
        if joiners and loose:
            return True  # "Ann knows [Bob or the dog barks]"
        return "and" in joiners and finite.xpos == "VBZ"
    return (subjects[0].xpos, finite.xpos) in (("NNS", "VBZ"), ("NN", "VBP"), ("NNP", "VBP"))


def _is_faulty_phrase(word: Word, below: _Below, head: Word | None) -> bool:
    own = below[word.id]
    if head is None:
        return word.upos != "AUX"
    if word.upos not in ("NOUN", "PROPN"):
        return False
    if own.keys() & {"nsubj", "aux", "obj", "mark"}:
        return True
    if (word.deprel == "conj" and head.upos == "VERB") or ("cc" in own and word.deprel == "obj"):
        return True
    if word.xpos not in _PLURAL or not word.form.islower():
        return False
    if word.xpos == "NNPS" or word.deprel == "flat":
        return True
    if word.deprel == "nsubj" and {"conj", "compound"} <= own.keys():  # "Al smokes or Bo laughs"
        return any(each.xpos in ("NN", "NNP") for each in own["conj"])
    if "det" in own:  # "every dog barks", but not "a few dogs"
        singular = any(key(each) in ("a", "every", "each") for each in own["det"])
        modifiers = [*own.get("compound", ()), *own.get("amod", ())]
        modified = any(each.upos == "NOUN" for each in modifiers)
        return singular and (modified or not own.keys() & {"nummod", "amod"})
    # "John sees a dog and Mary dances"
    named = any(each.upos == "PROPN" for each in [head, *own.get("compound", ())])
    return word.deprel == "conj" and (named or not _is_joined(word, below))


def _is_joined(word: Word, below: _Below) -> bool:
    """Whether this is a conjunct with a conjunction, of its own or further on."""
    later = (each for each in below[word.head].get("conj", ()) if each.id >= word.id)
    return word.deprel == "conj" and any("cc" in below[each.id] for each in later)


def _labels(dependents: dict[str, list[Word]], kind: str) -> list[str]:
    return [word.deprel for word in dependents.get(kind, ())]
