"""From texts with entities to a classifier of who works where.

python examples/relations_between_entities.py

The entities come from a list of names here. Any tagger that gives character spans will do.
"""

import re

from sklearn.pipeline import make_pipeline
from sklearn.svm import LinearSVC

import depparse
from depparse.extraction import Entity, PathFeatures, candidate_pairs

NAMES = {"PER": "Ann Lee|Bo Chen|Eva Roth|Omar Aziz", "ORG": "Altair|Norvik|Kestrel"}
# Each text, with the person and the firm between which the relation holds, if it does.
LABELLED = {
    "Ann Lee joined Altair, and later sued Norvik.": ("Ann Lee", "Altair"),
    "Norvik hired Bo Chen after Kestrel closed.": ("Bo Chen", "Norvik"),
    "Eva Roth works for Kestrel, which Omar Aziz criticised.": ("Eva Roth", "Kestrel"),
    "Omar Aziz, an engineer at Altair, visited Norvik.": ("Omar Aziz", "Altair"),
    "Altair hired Eva Roth, and Bo Chen sued Kestrel.": ("Eva Roth", "Altair"),
    "Norvik closed a plant, and Ann Lee sued Kestrel.": None,
    "Bo Chen criticised Altair.": None,
    "Kestrel sued Ann Lee.": None,
}
NEW = ["Kestrel hired Omar Aziz, and Eva Roth sued Altair.", "Bo Chen works for Norvik."]

parser = depparse.load()


def entities_in(text):
    return [
        Entity(*found.span(), kind)
        for kind, pattern in NAMES.items()
        for found in re.finditer(pattern, text)
    ]


def pairs_in(texts):
    """Yield each text with each of its pairs of a person and a firm."""
    documents = parser.parse_many(texts, entities=map(entities_in, texts))
    for text, sentences in zip(texts, documents, strict=True):
        for pair in candidate_pairs(sentences, types=("PER", "ORG")):
            yield text, pair


def names(pair):
    return tuple(pair.text[each.start : each.end] for each in (pair.first, pair.second))


texts, pairs = zip(*pairs_in(list(LABELLED)), strict=True)
labels = [names(pair) == LABELLED[text] for text, pair in zip(texts, pairs, strict=True)]
model = make_pipeline(PathFeatures(mask=True), LinearSVC()).fit(pairs, labels)

candidates = [pair for _, pair in pairs_in(NEW)]
for pair, holds in zip(candidates, model.predict(candidates), strict=True):
    person, firm = names(pair)
    print(person, "works at" if holds else "is not said to work at", firm, sep="\t")
