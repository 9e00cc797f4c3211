"""A second parse for sentences whose verb was taken for a noun.

"Every man who smokes coughs" is a logician's sentence, and treebanks have few like it. A parser
tends to find a noun phrase with no verb. It has no such trouble with "Every man who smokes will
cough", so that is parsed instead, and "will" is taken out of the tree.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from depparse.semantics.discourse import key, relation
from depparse.sentence import Sentence, Word

if TYPE_CHECKING:
    from depparse.parser import Parser

_CLAUSAL = ("root", "conj", "ccomp", "advcl", "acl", "parataxis", "csubj", "cop", "aux")
_PRESENT, _NOUNS = ("VBZ", "VBP"), ("NN", "NNS", "NNP")
_FINITE = (*_PRESENT, "VBD")
_QUANTIFIERS = ("every", "each", "some", "if")


def hidden_verbs(sentence: Sentence) -> list[Word]:
    """The words that end a clause and look like its verb, but are not that in the tree."""
    words = sentence.words
    if words and words[-1].form.isalpha() and key(words[0]) in _QUANTIFIERS:
        words = [*words, Word(len(words) + 1, ".")]  # such a sentence is no heading
    if not words or words[-1].form != ".":
        return []
    return [
        word
        for before, word, after in zip(words, words[1:], words[2:], strict=False)
        if word.form.isalpha() and word.form.islower() and word.xpos in _FINITE + _NOUNS
        if _opens_relative(before, word, after, sentence)
        or (
            before.upos in ("NOUN", "PROPN", "VERB", "CCONJ")
            and after.form in (".", ",", "and", "or", "but", "if", "unless")
            and _is_hidden(word, before, after is words[-1], sentence)
        )
    ]


def _opens_relative(before: Word, word: Word, after: Word, sentence: Sentence) -> bool:
    """ "A dog that barks does not bite": "barks" is neither a plural subject nor any other."""
    if key(before) not in ("who", "that", "which") or before.id == 1:
        return False
    if word.xpos == "NNS":
        return after.xpos == "VBZ" and sentence[before.id - 2].upos in ("NOUN", "PRON")
    return word.xpos in _PRESENT and relation(word) not in _CLAUSAL


def _is_hidden(word: Word, before: Word, final: bool, sentence: Sentence) -> bool:
    dependents = {relation(each): each for each in sentence.children(word)}
    head, root = sentence.parent(word), sentence.root
    verbless = root.upos in ("NOUN", "PROPN") and not any(
        relation(each) in ("cop", "nsubj") for each in sentence.children(root)
    )
    last = verbless and final and sentence[0].upos in ("DET", "PROPN")
    if word.xpos == "VBD":  # "The cat that the dog chased died"
        return last and before.upos == "VERB" and "nsubj" not in dependents
    if verbless and final and word.id == 2 and before.upos == "NOUN" and word.xpos in _NOUNS:
        # "Dogs bark"; and "Mia dances", where a lemma with a capital shows a name.
        return (before.xpos == "NNS") != (word.xpos == "NNS") and (
            before.xpos == "NNS" or before.lemma.istitle()
        )
    if word.xpos in _PRESENT:
        return last or relation(word) not in _CLAUSAL or "compound" in dependents
    if before.upos == "CCONJ":  # "does not sing or dance"
        return (
            word.xpos == "NN" and word.deprel == "conj" and head is not None and head.xpos == "VB"
        )
    if word.xpos != "NNS":  # "John and Mary dance"
        joined = any(each.upos == "CCONJ" for each in sentence)
        return last and joined and before.upos != "VERB"
    if last or relation(word) == "flat":
        return True
    # "Some girl snores and every doctor works": a plural that is the subject of "works".
    if "compound" in dependents and "conj" in dependents and word.deprel == "nsubj":
        return head is not None and head.xpos == "VBZ"
    singular = "det" in dependents and key(dependents["det"]) in ("a", "every", "each")
    if singular and "compound" in dependents:
        return True
    # "John sings or Mary dances"
    while head is not None and word.deprel == "conj" and before.upos != "VERB":
        if head.xpos == "VBZ":
            return True
        word, head = head, sentence.parent(head)
    return False


def reparse(
    sentence: Sentence, verbs: Sequence[Word], parser: "Parser", best: int | None = None
) -> list[Sentence]:
    """The tree, or the `best` trees, in which `verbs` are verbs. Empty if the parser finds none."""
    # The sentence's other verbs go into the future too, or they would be the ones to look odd.
    verbs = [w for w in sentence if w in verbs or (w.upos, w.xpos) == ("VERB", "VBZ")]
    forms: list[str] = []
    places = []  # the id that each word has in the paraphrase
    for word in sentence:
        forms += ["will", _bare(word)] if word in verbs else [word.form]
        places.append(len(forms))
    trees = next(parser.best([forms], best)) if best else parser.parse([forms])
    ids = {0: 0} | {place: number for number, place in enumerate(places, 1)}
    found = []
    for tree in trees:
        parsed = [tree[place - 1] for place in places]
        if all(w.head in ids for w in parsed) and all(parsed[v.id - 1].xpos == "VB" for v in verbs):
            copy = sentence.copy()
            copy.comments += [line for line in tree.comments if line.startswith("# probability")]
            for word, new in zip(copy, parsed, strict=True):
                word.lemma, word.upos, word.xpos = new.lemma, new.upos, new.xpos
                word.feats, word.head, word.deprel = new.feats, ids[new.head or 0], new.deprel
                if word.form != new.form:
                    word.xpos, word.feats = "VBZ", "VerbForm=Fin"
            found.append(copy)
    return found


def _bare(word: Word) -> str:
    """A noun's lemma is the verb's too, but for "lives" and "leaves"."""
    return word.form[:-1] if word.form.endswith("ves") else key(word)
