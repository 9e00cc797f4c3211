"""The hybrid decoder in a parser: its margin, its options, and the scores that it reads."""

import numpy as np
import pytest
from enumerated_trees import all_trees, tree_scores
from handmade import with_heads
from scripted_model import ScriptedScorer, heads_of, scripted_parser

from depparse import InputError, training
from depparse.constraints import Require
from depparse.decoders import chu_liu_edmonds, eisner, is_projective
from depparse.pipeline.margins import best_margin, stored_margin

SENTENCES = [[f"w{number}", "b", "c", "d", "e"] for number in range(40)]


def hybrid_parser(margin):
    parser = scripted_parser("hybrid")
    parser.info["hybrid_margin"] = margin
    return parser


def test_arc_scores_are_what_the_decoders_read():
    parser = scripted_parser()
    matrices = parser.arc_scores(SENTENCES)
    for name, decoder in ("mst", chu_liu_edmonds), ("eisner", eisner):
        expected = list(map(heads_of, parser.parse(SENTENCES, decoder=name)))
        assert [decoder(scores).tolist() for scores in matrices] == expected
    assert (matrices[0].shape, matrices[0].dtype) == ((6, 6), np.float64)
    assert (matrices[0][:, 0] == -np.inf).all()
    assert (matrices[0].diagonal() == -np.inf).all()
    assert parser.arc_scores([]) == []


@pytest.mark.parametrize(("margin", "alike"), [(0, "mst"), (1e9, "eisner")])
def test_the_margin_leads_from_mst_to_eisner(margin, alike):
    parser = hybrid_parser(margin)
    assert parser.parse(SENTENCES) == parser.parse(SENTENCES, decoder=alike)


def test_confidence_and_ranks_take_the_margin_off_crossing_trees():
    parser, trees = hybrid_parser(1.5), all_trees(5, True, False)
    parser.info["calibration"] = {"hybrid": {"temperature": 2.0}}
    crossing = np.array([not is_projective(tree) for tree in trees])
    for words, scores in zip(SENTENCES[:8], parser.arc_scores(SENTENCES), strict=False):
        weights = np.exp((tree_scores(scores, trees) - 1.5 * crossing) / 2)
        weights /= weights.sum()
        order = np.argsort(-weights)[:4]
        [ranked], [best] = parser.best([words], 4), parser.parse([words], confidence=True)
        assert [heads_of(each) for each in [best, *ranked]] == trees[[order[0], *order]].tolist()
        found = [float(each.metadata["probability"]) for each in ranked]
        assert found == pytest.approx(weights[order], rel=1e-4)
        for word in best:
            expected = weights[trees[:, word.id] == word.head].sum()
            assert word.misc.startswith(f"Confidence={expected:.4f}")


def test_constraints_may_force_a_crossing_arc():
    parser = hybrid_parser(1e9)
    forced = [Require(dependent=1, head=3), Require(dependent=2, head=4)]
    options = {"decoder": "hybrid", "constraints": forced, "confidence": True}
    [parsed], [ranked] = (
        parser.parse(SENTENCES[:1], **options),
        parser.best(SENTENCES[:1], 3, **options),
    )
    assert [heads_of(each)[1:3] for each in [parsed, *ranked]] == [[3, 4]] * 4
    assert heads_of(parsed) == heads_of(ranked[0])


@pytest.mark.parametrize(("margin", "unit"), [(0.25, 1), (2, 1), (4, 1), (2, 8)])
def test_tuning_finds_the_margin_behind_the_gold_trees(margin, unit):
    gold = [with_heads(heads_of(each)[1:]) for each in hybrid_parser(margin).parse(SENTENCES)]
    assert best_margin(gold, list(map(ScriptedScorer, SENTENCES)), unit) == margin


def test_tuning_stores_the_margin_and_the_default():
    gold, parser = hybrid_parser(0.5).parse(SENTENCES), scripted_parser()
    training.tune(parser, gold)
    assert (parser.decoder, parser.info["hybrid_margin"]) == ("hybrid", 0.5)
    assert parser.info["dev"]["decoders"]["hybrid"]["UAS"] == 100
    assert "hybrid" in parser.info["calibration"]


def test_a_model_without_a_margin_gets_one_nat():
    info = {"calibration": {"mst": {"temperature": 30.0}}}
    assert [stored_margin(info, "neural"), stored_margin(info, "linear")] == [1, 30]


@pytest.mark.parametrize("margin", [-1, float("nan"), float("inf"), "1"])
def test_a_bad_margin_is_refused(margin):
    with pytest.raises(InputError, match="hybrid margin"):
        hybrid_parser(margin).parse(SENTENCES)
