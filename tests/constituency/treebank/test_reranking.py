import pickle

import numpy as np
import pytest

from depparse import DepparseWarning, InputError, Tree, read_trees
from depparse.constituency import Parse, learn, load
from depparse.constituency.treebank.reranking.features import MEASURES, describe
from depparse.evaluation.brackets import evaluate_brackets, score_candidates


def attached(preposition, where):
    phrase = f"(PP (IN {preposition}) (NP (NN farms)))"
    rest = f"(NP (NP (NN hay)) {phrase})" if where == "noun" else f"(NP (NN hay)) {phrase}"
    return Tree.from_string(f"(ROOT (S (NP (NN cows)) (VP (VB eat) {rest})))")


def test_learns_what_the_grammar_cannot_see():
    gold = [attached("of", "noun"), attached("on", "verb")]
    plain = learn(gold * 60, kind="plain")
    reranked = learn(gold * 60, kind="plain", rerank=True)
    assert [plain.parse(tree.words()) for tree in gold] != gold
    assert [reranked.parse(tree.words()) for tree in gold] == gold
    new = [Tree.from_string(str(tree).replace("cows", "farms")) for tree in gold]
    assert new != gold and [reranked.parse(tree.words()) for tree in new] == new
    report = reranked.info["reranking"]
    assert report["f1"] < report["oracle_f1"] == 100


@pytest.mark.parametrize("options", [{"kind": "markov"}, {"kind": "latent", "cycles": 1}])
def test_reorders_the_same_trees_and_survives_saving(data, options):
    words = "The child ate the cake with a fork in May ."
    base = learn(data / "sample.mrg", **options).best(words, 30)
    parser = learn(data / "sample.mrg", rerank=True, **options)
    parses = parser.best(words, 30)
    assert len(parses) > 1
    assert {parse.tree for parse in parses} == {parse.tree for parse in base}
    assert sum(parse.probability for parse in parses) == pytest.approx(1)
    assert parses[0].tree == parser.parse(words)
    assert pickle.loads(pickle.dumps(parser)).best(words, 30) == parses


def test_rows_are_differences_from_the_first_parse():
    verb, noun = Parse(attached("of", "verb"), -1.0), Parse(attached("of", "noun"), -3.0)
    table = describe([verb, noun, verb])
    measures = dict(zip(MEASURES, table[:, : len(MEASURES)].toarray()[1], strict=True))
    assert measures == {"model score": -2, "depth": 1, "right branching": 1, "phrases": 1}
    assert np.diff(table.indptr).tolist() == [0, table.nnz, 0]
    assert np.sort(describe([noun, verb]).data).tolist() == np.sort(-table.data).tolist()


def test_candidates_are_scored_as_evalb_scores_them(data):
    parser = learn(data / "sample.mrg", kind="plain")
    for gold in list(read_trees(data / "sample.mrg"))[:8]:
        gold = gold.without_traces()
        trees = [parse.tree for parse in parser.best(gold.words(), 5)]
        expected = evaluate_brackets([gold] * len(trees), trees).sentences
        assert [s[3:6] for s in score_candidates(gold, trees)] == [s[3:6] for s in expected]


def test_too_little_to_learn_from():
    tree = Tree.from_string("(ROOT (S (S 1) + (S 2)))")
    with pytest.raises(InputError, match="at least 4 trees"):
        learn([tree] * 3, kind="plain", rerank=True)
    with pytest.warns(DepparseWarning, match="order stays"):
        assert learn([tree] * 4, kind="plain", rerank=True).parse("1 + 2") == tree


def test_a_file_of_format_1_still_opens(fixtures):
    parser = load(fixtures / "format-1/reranked.grammar")
    parses = parser.best("The child ate the cake with a fork .", 2)
    assert "(NP (NP (DT the) (NN cake)) (PP" in str(parses[0].tree)
    assert [score for _, score in parses] == pytest.approx([-1.1105, -1.2326], abs=1e-3)
