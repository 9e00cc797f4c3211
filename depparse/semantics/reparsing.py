"""A second parse for short statements whose tree breaks a rule of grammar.

"Every man who smokes coughs" is a logician's sentence, and treebanks have few like it. A parser
tends to find a noun phrase with no verb. It has no such trouble with "Every man who will smoke will
cough". So paraphrases of that kind are parsed, the added words are taken out again, and the first
tree that breaks no rule is kept.
"""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import TYPE_CHECKING, NamedTuple

from depparse.constraints import Forbid
from depparse.semantics.discourse import key, relation
from depparse.semantics.faults import FINITE, is_faulty
from depparse.semantics.repairs import repaired
from depparse.sentence import Sentence, Word

if TYPE_CHECKING:
    from depparse.parser import Parser

_MOST_WORDS, _MOST_PARAPHRASES = 24, 16
_OPENERS = ("every", "each", "some", "if")  # of a sentence, where a heading would have no stop
_SUBJECT_ENDS = ("NOUN", "PROPN", "PRON", "VERB", "CCONJ")


class Paraphrase(NamedTuple):
    """A sentence with "will" before some `verbs`, and perhaps a comma before "and" and "or"."""

    sentence: Sentence
    verbs: frozenset[int]
    commas: bool

    def pieces(self) -> Iterator[list[str]]:
        """Yield for each word what stands for it, which ends in the word itself."""
        for word in self.sentence:
            if word.id in self.verbs:
                yield ["will", _bare(word)]
            else:
                yield [","] * (self.commas and word.upos == "CCONJ" and word.id > 2) + [word.form]

    def forms(self) -> list[str]:
        return [form for piece in self.pieces() for form in piece]

    def constraints(self) -> list[Forbid]:
        """What opens like a subject and has no copula must have a verb for its root."""
        has_copula = any(key(word) == "be" for word in self.sentence)
        has_subject = self.sentence[0].upos in ("DET", "PROPN")
        return [Forbid(_is_no_verb, head=0)] if has_subject and not has_copula else []

    def restore(self, tree: Sentence) -> Sentence | None:
        """The sentence with the tree of the paraphrase, unless that misreads the added words."""
        ids, place = {0: 0}, 0
        for number, piece in enumerate(self.pieces(), 1):
            ids[place := place + len(piece)] = number
        copy = self.sentence.copy()
        copy.comments += [line for line in tree.comments if line.startswith("# probability")]
        for word, new in zip(copy, (tree[place - 1] for place in ids if place), strict=True):
            if new.head not in ids or (word.id in self.verbs and new.xpos != "VB"):
                return None
            tag = word.xpos if word.xpos == "VBD" else "VBP" if word.form == new.form else "VBZ"
            word.lemma, word.upos, word.xpos = new.lemma, new.upos, new.xpos
            word.feats, word.head, word.deprel = new.feats, ids[new.head], new.deprel
            # In "does not sing or dance" the second verb is not finite.
            if word.id in self.verbs and (tag != "VBP" or new.deprel != "conj"):
                word.xpos, word.feats = tag, "VerbForm=Fin"
        return copy


def second_look(sentence: Sentence, parser: "Parser") -> tuple[Paraphrase, Sentence] | None:
    """A paraphrase and the sound tree that it gives, if the sentence's own tree is faulty."""
    words = sentence.words
    if not 0 < len(words) <= _MOST_WORDS:
        return None
    is_statement = words[-1].form == "." or (words[-1].form.isalpha() and key(words[0]) in _OPENERS)
    if not is_statement or not is_faulty(repaired(sentence)):
        return None
    paraphrases = list(islice(_paraphrases(sentence), _MOST_PARAPHRASES))
    if not paraphrases:
        return None
    forms = [each.forms() for each in paraphrases]
    trees = parser.parse(forms, constraints=paraphrases[0].constraints())
    for paraphrase, parsed in zip(paraphrases, trees, strict=True):
        tree = paraphrase.restore(parsed)
        if tree is None or is_faulty(repaired(tree)):
            continue
        if not any(relation(word) == "nsubj" for word in tree.children(tree.root)):
            continue
        guessed = (tree[n - 1] for n in paraphrase.verbs if sentence[n - 1].upos != "VERB")
        if not any(
            _is_bare_singular(word, tree) for verb in guessed for word in tree.children(verb)
        ):
            return paraphrase, tree
    return None


def _is_no_verb(word: Word) -> bool:
    """An added word is let through, so that some tree is always left."""
    return word.upos != "VERB" and word.form not in ("will", ",")


def _is_bare_singular(word: Word, tree: Sentence) -> bool:
    """Such a subject shows that "Great customer service" was a noun phrase after all."""
    determined = any(each.deprel in ("det", "nmod:poss") for each in tree.children(word))
    return (word.deprel, word.xpos) == ("nsubj", "NN") and word.lemma.islower() and not determined


def _paraphrases(sentence: Sentence) -> Iterator[Paraphrase]:
    """Those that doubt the fewest words come first."""
    known = {word.id for word in sentence if (word.upos, word.xpos) == ("VERB", "VBZ")}
    doubted = [w.id for w in reversed(sentence.words[1:]) if _may_be_verb(w, sentence)]
    joined = any(word.upos == "CCONJ" and word.id > 2 for word in sentence)
    for size in range(len(doubted) + 1):
        for chosen in combinations([number for number in doubted if number not in known], size):
            for commas in (False, True)[: 1 + joined]:
                if commas or known or chosen:
                    yield Paraphrase(sentence, frozenset([*known, *chosen]), commas)


def _may_be_verb(word: Word, sentence: Sentence) -> bool:
    before, after = sentence[word.id - 2], sentence.words[word.id : word.id + 1]
    if not (word.form.isalpha() and word.form.islower()) or word.upos == "AUX":
        return False
    # An adjective ends a subject only after a copula: "Every man who is tall smokes".
    predicative = before.upos == "ADJ" and word.id > 2 and sentence[word.id - 3].upos == "AUX"
    if (before.upos not in _SUBJECT_ENDS and not predicative) or before.xpos == "PRP$":
        return False
    if word.xpos in ("NN", "NNP") and word.form[-1] != "s":  # "John and Mary dance"
        return not after or after[0].upos in ("PUNCT", "CCONJ", "SCONJ", "DET")
    return word.xpos in FINITE or (word.xpos[:2] == "NN" and word.form[-1] == "s")


def _bare(word: Word) -> str:
    """A noun's lemma is the verb's too, but for "lives" and "leaves"."""
    if word.form.endswith(("ches", "shes", "sses", "xes")):
        return word.form[:-2]
    if word.form.endswith("ies") and len(word.form) > 4:
        return word.form[:-3] + "y"
    if word.form.endswith("ves") or word.xpos in ("NNP", "NNPS"):
        return word.form[:-1]
    return key(word)
