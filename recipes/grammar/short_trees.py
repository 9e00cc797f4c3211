"""Commands and very short sentences, of which MASC and CRAFT have few, made from MASC's trees.

Without them, the treebanks' headings and captions teach that any two or three words are a noun
phrase, "Dogs bark." among them.
"""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from depparse import Tree
from depparse.constituency.treebank.transforms import ROOT, normalize

# A tag alone stands for a word with that tag. A verb takes an object if a noun phrase follows it.
_TEMPLATES = """
(NP NNS) (VP VBP)
(NP NNS) (VP VBP)
(NP NNS) (VP VBD)
(NP NNP) (VP VBZ)
(NP NN) (VP VBZ)
(NP JJ NNS) (VP VBP)
(NP DT NN) (VP VBZ)
(NP DT NN) (VP VBD)
(NP DT JJ NN) (VP VBZ)
(NP (DT the) NNS) (VP VBP)
(NP NNS (CC and) NNS) (VP VBP)
(NP NNS) (VP VBP (ADVP RB))
(NP NNS) (VP VBP (NP NNS))
(NP NNS) (VP VBP (NP NN))
(NP NNP) (VP VBZ (NP NNS))
(NP DT NN) (VP VBZ (NP DT NN))
(VP VB)
(VP VB (ADVP RB))
(VP VB (NP DT NN))
(VP VB (NP (DT the) NNS))
(VP VB (NP NNS) (ADVP RB))
(VP VB (NP NNS) (NP (RB twice) (DT a) TIME))
(VP VB (NP NN) (NP (DT every) TIME))
(VP VB (NP NNS) (PP (IN before) (NP NN)))
(VP VB (NP NNS) (PP (IN with) (NP DT NN)))
"""
_FIXED = {
    "DT": ["(DT the)", "(DT the)", "(DT a)", "(DT every)", "(DT this)", "(DT no)"],
    "TIME": ["(NN day)", "(NN week)", "(NN month)", "(NN year)", "(NN hour)"],
}
_SLOT = re.compile(r"(?<= )([A-Z]+)(?=( \(NP)?)")
_FROM_TEMPLATES, _CUT_OUT, _LONGEST = 3000, 1500, 7


def trees(treebank: Sequence[Tree]) -> list[Tree]:
    """The same treebank gives the same trees."""
    chance = random.Random(0)
    phrases = [node for tree in treebank for node in normalize(tree).subtrees()]
    words = _words(phrases) | _FIXED

    def fill(slot: re.Match[str]) -> str:
        return chance.choice(words[slot[1] + " NP" * bool(slot[2] and slot[1][0] == "V")])

    templates = chance.choices(_TEMPLATES.strip().split("\n"), k=_FROM_TEMPLATES)
    clauses = [f"(S {_SLOT.sub(fill, template)})" for template in templates]
    cut_out = sorted(set(_clauses(phrases)))
    clauses += chance.sample(cut_out, min(_CUT_OUT, len(cut_out)))
    return [_sentence(clause, chance) for clause in clauses]


def _words(phrases: Sequence[Tree]) -> dict[str, list[str]]:
    """The words for each slot. A verb that is also a noun is the hard case, and comes up more."""
    found: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for phrase in phrases:
        labels = [child.label for child in phrase if isinstance(child, Tree)]
        for place, leaf in enumerate(phrase if labels else ()):
            word = str(leaf[0])
            if not (leaf.is_preterminal and word.isalpha() and len(word) > 2):
                continue
            if leaf.label == "NNP" and len(phrase) == 1 and word.istitle():
                found["NNP"][word] += 1
            elif leaf.label in ("NN", "NNS", "JJ") and word.islower():
                found[leaf.label][word] += 1
            elif leaf.label == "RB" and word.endswith("ly"):
                found["RB"][word.lower()] += 1
            elif leaf.label in ("VB", "VBP", "VBZ", "VBD") and word.islower():
                after = labels[place + 1 : place + 2]
                if after in ([], ["PP"], ["ADVP"], ["NP"]):
                    for tag in ("VB", "VBP") if leaf.label in ("VB", "VBP") else (leaf.label,):
                        found[tag + " NP" * (after == ["NP"])][word] += 1
    nouns = {*found["NN"], *found["NNS"]}
    words = {}
    for slot, counts in found.items():
        if slot[0] == "V":
            kept = [w for w in counts if w not in ("are", "was", "were", "have", "has", "had")]
            if " " not in slot:  # leave out verbs that nearly always have an object
                kept = [w for w in kept if 3 * counts[w] > found.get(f"{slot} NP", {}).get(w, 0)]
            kept += 2 * [word for word in kept if word in nouns]
        else:
            kept = [word for word, count in counts.items() if count > 1]
        words[slot] = [f"({slot.split()[0]} {word})" for word in kept]
    return words


def _clauses(phrases: Sequence[Tree]) -> Iterator[str]:
    """Short clauses that can stand alone, and commands from what follows "to" or a modal."""
    for phrase in phrases:
        if phrase.is_preterminal or len(phrase) != 2 or len(phrase.words()) > _LONGEST:
            continue
        first, second = phrase
        if second.label != "VP" or not all(map(str.isalpha, phrase.words())):
            continue
        is_finite = second[0].label in ("VBP", "VBZ", "VBD")
        if first.label in ("TO", "MD") and second[0].label == "VB" and len(second) > 1:
            if second.words()[0] not in ("be", "have"):
                yield f"(S {second})"
        elif (phrase.label, first.label) == ("S", "NP") and is_finite and first[0].label != "PRP":
            yield str(phrase)


def _sentence(clause: str, chance: random.Random) -> Tree:
    """Most get a capital and a stop, but people also type sentences without."""
    tree = Tree.from_string(re.sub(r"(?<=\(DT a)(?=\) \(\w+ [aeio])", "n", clause))
    stop = chance.choices([".", "!", ""], [16, 1, 3])[0]
    if stop or chance.random() < 0.5:
        first = next(node for node in tree.subtrees() if node.is_preterminal)
        word = str(first[0])
        first.children = [word[0].upper() + word[1:]]
    return Tree(ROOT, [Tree("S", [*tree, *[Tree(".", [stop])] * bool(stop)])])
