"""Floors under the bundled English models, on a sample that they were not trained on.

The sample is short and plain, so these catch a damaged model or pipeline, not a small loss.
"""

import pytest

import depparse
from depparse import constituency
from depparse.evaluation import evaluate_brackets

FLOORS = {"Words": 99, "Sentences": 95, "UPOS": 97, "XPOS": 96, "Lemmas": 98, "UAS": 94, "LAS": 93}


@pytest.mark.parametrize("decoder", ["mst", "eisner", "arc-eager", "hybrid"])
def test_the_english_model_from_raw_text(sample, decoder):
    text = " ".join(sentence.text for sentence in sample)
    scores = depparse.evaluate(sample, depparse.load().parse(text, decoder=decoder))
    assert {name: scores[name].f1 for name in FLOORS if scores[name].f1 < FLOORS[name]} == {}


def test_the_english_grammar(data):
    gold = [tree.without_traces() for tree in depparse.read_trees(data / "sample.mrg")]
    parser = constituency.load()
    scores = evaluate_brackets(gold, [parser.parse(tree.words()) for tree in gold])
    assert scores.f1 > 85 and scores.tagging > 93


@pytest.mark.parametrize(("name", "floor"), [("masc/masc", 84), ("craft/craft", 85)])
def test_the_english_grammar_on_gold_trees(shared, name, floor):
    trees = list(depparse.read_trees(shared / "data" / f"{name}-dev.mrg.gz"))[::8]
    gold, parser = [tree.without_traces() for tree in trees], constituency.load()
    assert evaluate_brackets(gold, [parser.parse(tree.words()) for tree in gold]).f1 > floor
