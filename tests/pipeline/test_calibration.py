import numpy as np
import pytest
from enumerated_trees import all_trees, tree_scores
from scripted_model import RELATIONS, ScriptedScorer, heads_of, scripted_parser

from depparse import DepparseWarning, Sentence
from depparse.pipeline.calibration import calibrate

WORDS = ["the", "man", "saw", "a", "dog"]


def values(sentence, key="Confidence"):
    return [float(dict(item.split("=") for item in w.misc.split("|"))[key]) for w in sentence]


@pytest.mark.parametrize("decoder", ["mst", "eisner", "arc-eager"])
def test_confidence_is_the_tempered_marginal(decoder):
    parser = scripted_parser()
    parser.info["calibration"] = {decoder: {"temperature": 3.0}}
    [sentence] = parser.parse([WORDS], decoder=decoder, confidence=True)
    trees = all_trees(5, True, decoder == "eisner")
    weights = np.exp(tree_scores(ScriptedScorer(WORDS).arcs() / 3, trees))
    expected = weights @ (trees == heads_of(sentence))[:, 1:] / weights.sum()
    assert values(sentence) == pytest.approx(expected, abs=1e-4)
    assert np.less_equal(values(sentence, "LabelConfidence"), values(sentence)).all()
    assert heads_of(sentence) == heads_of(parser.parse([WORDS], decoder=decoder)[0])


def test_other_misc_items_stay_and_old_confidence_goes():
    given = Sentence.from_words(["yes"])
    given[0].misc = "Confidence=0.1|foo|SpaceAfter=No"
    [parsed] = scripted_parser().parse([given], confidence=True)
    assert parsed[0].misc == "foo|SpaceAfter=No|Confidence=1.0000|LabelConfidence=1.0000"


def test_an_uncalibrated_model_says_so():
    parser = scripted_parser()
    del parser.info["calibration"]
    with pytest.warns(DepparseWarning, match="not calibrated"):
        parser.parse([WORDS], confidence=True)


def test_calibration_recovers_the_temperature_that_drew_the_trees():
    rng = np.random.default_rng(0)
    trees = all_trees(5, True, False)
    gold, scorers = [], []
    for number in range(250):
        sentence = Sentence.from_words([f"w{number}"] * 5)
        scorer = ScriptedScorer([word.form for word in sentence])
        # The maximum under Gumbel noise is a draw from the softmax.
        heads = trees[(tree_scores(scorer.arcs() / 1.5, trees) + rng.gumbel(size=625)).argmax()]
        noisy = scorer.labels(heads) / 3 + rng.gumbel(size=(6, 5))
        labels = (noisy + RELATIONS.mask.take(heads != 0, axis=0)).argmax(axis=1)
        for word, head, label in zip(sentence, heads[1:], labels[1:], strict=True):
            word.head, word.deprel = head, RELATIONS.names[label]
        gold.append(sentence)
        scorers.append(scorer)
    fitted = calibrate(gold, scorers, RELATIONS)
    assert fitted["mst"]["temperature"] == pytest.approx(1.5, rel=0.15)
    assert fitted["mst"]["label_temperature"] == pytest.approx(3, rel=0.2)

    parser = scripted_parser()
    parser.info["calibration"] = fitted
    parsed = parser.parse(gold, decoder="arc-eager", confidence=True)
    right = np.equal([heads_of(s)[1:] for s in parsed], [heads_of(s)[1:] for s in gold])
    assert np.mean([values(s) for s in parsed]) == pytest.approx(right.mean(), abs=0.02)
    assert calibrate([], [], RELATIONS) == {}
