"""A model whose scores are a seeded function of the words, for testing the pipeline alone."""

import zlib

import numpy as np

from depparse.models.batch import completed
from depparse.models.interface import Derivation, Prediction, Relations
from depparse.parser import Parser

RELATIONS = Relations(["root"], ["amod", "det", "nsubj", "obj"])
TAGS = {"the": "DET", "a": "DET", "old": "ADJ", "saw": "VERB"}


class ScriptedScorer:
    def __init__(self, forms, scale=2.0):
        rng = np.random.default_rng(zlib.crc32(" ".join(forms).encode()))
        self.size = len(forms) + 1
        self.scores = (scale * rng.normal(size=(self.size, self.size))).astype(np.float32)
        self.of_head, self.of_word = scale * rng.normal(size=(2, self.size, len(RELATIONS.names)))

    def arcs(self):
        return self.scores

    def labels(self, heads):
        return self.of_head[heads] + self.of_word

    def arc_eager(self):
        """Each word under the one before it."""
        deprels = ["_", "root"] + ["obj"] * (self.size - 2)
        steps = [("RIGHT-ARC", label) for label in deprels[1:]]
        return Derivation(np.arange(-1, self.size - 1), deprels, lambda: steps)


class ScriptedModel:
    kind = "scripted"
    language = None
    relations = RELATIONS
    rescore_breaks = None
    doubt = (0.0, 0.0)

    def predict(self, batch):
        guesses = [(TAGS.get(form, "NOUN"), "_", "_") for form in batch.forms]
        tags = batch.split(list(map(completed, batch.tags, guesses)))
        scorers = map(ScriptedScorer, batch.split(batch.forms))
        return list(map(Prediction, tags, batch.split(batch.lemmas), scorers))


def scripted_parser(decoder="mst"):
    return Parser(ScriptedModel(), None, {"decoder": decoder, "calibration": {"mst": {}}})


def heads_of(sentence):
    return [-1, *(word.head for word in sentence)]
