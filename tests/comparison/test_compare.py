import json
import random

import numpy as np
import pytest
from enumerated_trees import all_trees
from handmade import random_heads, sentence, with_heads
from scripted_model import scripted_parser

import depparse
from depparse import DepparseWarning, InputError, LimitError
from depparse.comparison import compare
from depparse.models.batch import Batch

GOLD = [
    sentence("a/3/amod b/0/root c/2/obj d/2/nsubj:pass ./2/punct/PUNCT"),
    sentence("e/2/det f/0/root"),
]
FLAT = [
    sentence("a/2/amod b/0/root c/2/nsubj d/2/nsubj ./4/punct"),
    sentence("e/2/det f/0/root"),
]


def test_figures_worked_by_hand():
    result = compare(GOLD, systems={"flat": FLAT, "gold": GOLD}, samples=50)
    assert result.treebank == {
        "sentences": 2,
        "words": 7,
        "labelled": True,
        "non_projective_arcs": {"count": 1, "percent": pytest.approx(100 / 7)},
        "non_projective_sentences": {"count": 1, "percent": 50},
        "gap_degrees": {"0": 1, "1": 1},
        "best_projective_UAS": pytest.approx(600 / 7),
    }
    flat = result.decoders["flat"]
    assert (flat["UAS"], flat["LAS"], flat["exact_match"]) == pytest.approx((500 / 7, 400 / 7, 50))
    assert flat["non_projective"] == {"precision": None, "recall": 0, "gold": 1, "system": 0}
    assert result.decoders["gold"]["non_projective"]["precision"] == 100
    assert {name: (g["words"], round(g["LAS"])) for name, g in flat["by_arc_length"].items()} == {
        "root": (2, 100), "1": (2, 50), "2": (2, 50), "3": (1, 0),
    }  # fmt: skip
    assert flat["by_relation"]["obj"] == {"UAS": 100, "LAS": 0, "words": 1}
    assert flat["by_projectivity"]["non-projective"] == {"UAS": 60, "LAS": 40, "words": 5}
    [pair] = result.differences
    assert (pair["first"], pair["LAS"]["difference"]) == ("flat", pytest.approx(-300 / 7))
    assert result.disagreements == [1]


@pytest.mark.parametrize("options", [{}, {"punctuation": False}, {"subtypes": True}])
def test_scores_are_those_of_parse_and_eval(sample, options):
    parser, before = scripted_parser(), [each.copy() for each in sample]
    result = compare(sample, parser, samples=10, **options)
    assert list(result.decoders) == ["mst", "eisner", "arc-eager", "hybrid"]
    for name, scores in result.decoders.items():
        parsed = parser.parse(sample, decoder=name, retag=True)
        expected = depparse.evaluate(sample, parsed, **options)
        assert (scores["UAS"], scores["LAS"]) == pytest.approx((expected.uas, expected.las))
        for key in ("by_projectivity", "by_arc_length", "by_sentence_length", "by_relation"):
            groups = scores[key].values()
            assert sum(group["words"] for group in groups) == scores["words"]
            mean = sum(group["LAS"] * group["words"] for group in groups) / scores["words"]
            assert mean == pytest.approx(scores["LAS"])
    assert result.decoders["eisner"]["non_projective"]["system"] == 0
    assert result.decoders["mst"]["non_projective"]["system"] > 0
    assert sample == before
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize("gold_tags", [False, True])
def test_the_model_sees_each_sentence_once(sample, monkeypatch, gold_tags):
    parser, seen = scripted_parser(), []
    predict = parser.model.predict

    def counting(batch):
        seen.append(batch)
        return predict(batch)

    monkeypatch.setattr(parser.model, "predict", counting)
    compare(sample, parser, gold_tags=gold_tags, samples=10)
    assert seen[1:] == [Batch.of(sample, retag=not gold_tags)]  # after a warm-up


def test_the_projective_ceiling_agrees_with_enumeration():
    rng, projective = random.Random(0), np.array(all_trees(6, True, True))
    for _ in range(25):
        heads = random_heads(rng, 6)
        best = (projective[:, 1:] == heads).sum(axis=1).max()
        gold = with_heads(heads)
        found = compare(gold, systems={"same": gold}).treebank["best_projective_UAS"]
        assert found == pytest.approx(100 * best / 6)


def test_a_system_with_its_own_tokens_and_sentences_gets_its_recall():
    other = [sentence("ab/0/root c/1/obj d/1/nsubj ./3/punct e/6/det f/1/conj")]
    with pytest.warns(DepparseWarning, match="2 gold words have no match"):
        result = compare(GOLD, systems={"raw": other, "gold": GOLD}, samples=10)
    assert result.decoders["raw"]["LAS"] == depparse.evaluate(GOLD, other)["LAS"].recall > 0
    assert "sentence-2" in result.html()


def test_gold_without_labels_and_with_several_roots():
    gold = [sentence("a/0 b/0 c/2")]
    with pytest.warns(DepparseWarning, match="no relations"):
        result = compare(gold, scripted_parser(), samples=10)
    assert all(scores["LAS"] == scores["UAS"] for scores in result.decoders.values())
    assert result.treebank["best_projective_UAS"] == 100
    assert "By relation" not in str(result) + result.html()


def test_files_are_named_briefly_but_apart(tmp_path):
    paths = [tmp_path / name for name in ("a/out", "b/out", "mine", "mine")]
    for path in paths:
        path.parent.mkdir(exist_ok=True)
        depparse.write(FLAT, path)
    assert list(compare(GOLD, systems=paths[:3]).decoders) == [*map(str, paths[:2]), "mine"]
    assert len(compare(GOLD, systems=paths[2:]).decoders) == 2
    assert "mst (2)" in compare(GOLD, scripted_parser(), systems={"mst": FLAT}).decoders


def test_the_page_marks_just_the_wrong_arcs_and_groups_equal_parses():
    page = compare(GOLD, systems={"x": FLAT, "y": FLAT, "z": GOLD}, samples=10).html()
    assert page.count('<figure class="example"') == 1
    assert page.count('<path class="wrong-head"') == 2
    assert page.count('<path class="wrong-label"') == 1
    assert "x, y" in page
    assert "the head should be c (word 3)" in page


def test_the_page_says_how_many_sentences_it_leaves_out(sample):
    result = compare(sample, scripted_parser(), samples=10)
    page = result.html(examples=2)
    assert page.count('<figure class="example"') == 2
    assert f"--examples {len(result.disagreements)}" in page
    assert "<table>" in result._repr_html_()


@pytest.mark.parametrize(
    ("gold", "options", "cause"),
    [
        (GOLD, {}, "nothing to compare"),
        (GOLD, {"parser": "model.depparse"}, "depparse.load"),
        (GOLD, {"systems": [FLAT]}, "need names"),
        (GOLD, {"systems": {"short": FLAT[:1]}}, "ends here"),
        (GOLD, {"systems": {"x": FLAT}, "samples": 0}, "at least 1"),
        ([with_heads([2, 1, 0])], {"systems": {"x": FLAT}}, "cycle"),
        ([sentence("a b")], {"systems": {"x": FLAT}}, "no HEAD"),
        ([sentence("./0")], {"systems": {"x": FLAT}, "punctuation": False}, "but punctuation"),
    ],
)
def test_refusals(gold, options, cause):
    with pytest.raises(InputError, match=cause):
        compare(gold, **options)


def test_a_sentence_past_the_limit_is_refused():
    with pytest.raises(LimitError):
        compare(with_heads(range(2001)), scripted_parser())
