"""Short sentences of kinds that running text has too few of, for the teacher to label.

In each, a word that could be a noun is the verb: at the end of a plain statement ("Every dog that
barks bites"), or at the start of a command ("Water plants daily"). The words are the treebank's.
"""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from depparse import Sentence

#: The name of the source that is made from these templates and the treebank's words.
GENERATED = "generated"
# A capital names a list of words: Determiner, Noun, plurals (S), Adjective, Person; a verb with no
# object, in the third person (I) or bare (J); the same with an object (T, U); a time (W).
TEMPLATES = """
D N I. | D A N I. | P I. | S J. | P and P J. | D N and D N J. | D N T D N. | D N I and D N I.
P I or P I. | D N I or I. | D N does not J or J. | If D N I, D N I. | D N I if P I.
D N who I I. | D N that T D N I. | D N that P T I. | D N in the N I. | S that U S J.
P says that D N I. | P T D N who I. | U S W. | U A S W. | U S and S. | U S before use.
U the N W. | U N W. | U S with a N. | U S, then U the N. | Do not U S.
"""
_FIXED = {
    "D": ["every", "a", "no", "the", "some", "each", "this"],
    "W": ["daily", "twice a week", "once a month", "first", "carefully", "every morning", "often"],
}
_SENTENCES = 15_000


def text(treebank: Sequence[Sentence]) -> str:
    """The sentences, a paragraph each. The same treebank gives the same ones."""
    return "\n\n".join(sentence for sentence, _ in sentences(treebank)) + "\n"


def sentences(treebank: Sequence[Sentence]) -> Iterator[tuple[str, str]]:
    """Yield each sentence with its template, in which the time is spelled out."""
    words, chance = _words(treebank) | _FIXED, random.Random(0)
    templates = [each.strip() for each in re.split(r"[|\n]", TEMPLATES) if each.strip()]
    for template in chance.choices(templates, k=_SENTENCES):
        filled = re.sub(r"\b[A-Z]\b", lambda slot: chance.choice(words[slot[0]]), template)
        filled = re.sub(r"\ba (?=[aeio])", "an ", filled)
        time = next((each for each in _FIXED["W"] if filled.endswith(f" {each}.")), "")
        yield filled[0].upper() + filled[1:], template.replace("W", time)


def _words(treebank: Sequence[Sentence]) -> dict[str, list[str]]:
    found: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for sentence in treebank:
        for word in sentence:
            if not word.form.isalpha() or "Typo" in word.feats or len(word.form) < 3:
                continue
            relations = {each.deprel for each in sentence.children(word)}
            if word.upos == "VERB" and not relations & {"ccomp", "xcomp", "aux:pass"}:
                found["U" if "obj" in relations else "J"][word.lemma] += 1
            elif word.xpos == "NNP" and word.deprel == "nsubj" and not relations:
                found["P"][word.form] += 1
            elif word.form.islower() and word.xpos in ("NN", "NNS", "JJ"):
                found[{"NN": "N", "NNS": "S", "JJ": "A"}[word.xpos]][word.form] += 1
    words = {slot: sorted(w for w, n in counts.items() if n > 1) for slot, counts in found.items()}
    words["J"] = [verb for verb in words["J"] if found["J"][verb] > found["U"][verb]]
    words["U"] = [verb for verb in found["U"] if verb != "have"]
    for bare, third in ("JI", "UT"):
        words[bare] += 3 * [verb for verb in words[bare] if verb in found["N"]]
        words[third] = list(map(_third_person, words[bare]))
    return words


def _third_person(verb: str) -> str:
    if re.search("[^aeiou]y$", verb):
        return f"{verb[:-1]}ies"
    return verb + ("es" if verb.endswith(("s", "x", "z", "ch", "sh", "o")) else "s")
