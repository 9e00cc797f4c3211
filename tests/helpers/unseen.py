"""Sentences that the samples in data/ lack, on which a model cannot pass by memory alone."""

import depparse
from depparse import Sentence, Tree, Word

_WORDS = [
    ("The", "the", "DET", 2, "det"),
    ("teacher", "teacher", "NOUN", 3, "nsubj"),
    ("closed", "close", "VERB", 0, "root"),
    ("the", "the", "DET", 5, "det"),
    ("window", "window", "NOUN", 3, "obj"),
    (".", ".", "PUNCT", 3, "punct"),
]
SENTENCE = Sentence(
    [
        Word(number, form, lemma, upos, head=head, deprel=deprel)
        for number, (form, lemma, upos, head, deprel) in enumerate(_WORDS, 1)
    ]
)
#: For a model that has seen little: this has only words of the sample's first three sentences.
FAMILIAR_FORMS = ["The", "child", "ate", "the", "cake", "with", "a", "fork", "."]
FAMILIAR_HEADS = [-1, 2, 3, 0, 5, 3, 8, 8, 3, 3]
TREE = Tree.from_string(
    "(ROOT (S (NP (DT The) (NN baker)) (VP (VBD ate) (NP (DT a) (NN cake))) (. .)))"
)


def unseen_scores(parser, decoder=None):
    """The scores of a parser that was trained on data/sample.conllu, from the bare words."""
    forms = [word.form for word in SENTENCE]
    return depparse.evaluate([SENTENCE], parser.parse([forms], decoder=decoder))
