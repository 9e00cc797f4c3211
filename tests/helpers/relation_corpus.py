"""A parser with no model, and a small corpus of relations that it can analyse."""

import random
import re

from depparse import Sentence, Word
from depparse.extraction import EntityPair

VERBS = {"binds": "yes", "activates": "yes", "resembles": "no", "precedes": "no"}


class VerbParser:
    """Hangs each word from the sentence's verb, or else its first word, and counts its work."""

    def __init__(self):
        self.parsed = []

    def tokenize(self, text, *, lines=False):
        pieces = text if lines else re.findall(r"[^.]+\.?|\.", "".join(text))
        for piece in pieces:
            if forms := re.findall(r"[^\s.]+|\.", piece):
                yield Sentence.from_words(forms)

    def stream(self, sentences):
        for sentence in sentences:
            self.parsed.append([word.form for word in sentence])
            verb = next((word.id for word in sentence if word.form in VERBS), 1)
            result = sentence.copy()
            for word in result:
                word.head, word.deprel, word.upos = self._analyse(word, verb)
            yield result

    @staticmethod
    def _analyse(word: Word, verb):
        if word.id == verb:
            return 0, "root", "VERB"
        if not word.form[0].isalnum():
            return verb, "punct", "PUNCT"
        return verb, "nsubj" if word.id < verb else "obj", "PROPN"


def corpus(size=40):
    """Marked texts, in which the verb alone decides the label, and the labels."""
    rng = random.Random(0)
    verbs = [rng.choice(list(VERBS)) for _ in range(size)]
    texts = [f"<e1>A{n}</e1> {verb} <e2>B{n}</e2>." for n, verb in enumerate(verbs)]
    return texts, [VERBS[verb] for verb in verbs]


def pair_in(sentence, first, second, types=(None, None)):
    """The pair of two word ids in a parsed sentence."""
    forms = [word.form for word in sentence]
    for mark, number, kind in zip(("e1", "e2"), (first, second), types, strict=True):
        attribute = f' type="{kind}"' if kind else ""
        forms[number - 1] = f"<{mark}{attribute}>{forms[number - 1]}</{mark}>"
    pair = EntityPair.from_marked(" ".join(forms))
    return EntityPair(pair.text, pair.first, pair.second, sentences=[sentence])
