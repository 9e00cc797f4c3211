"""One contract for every function that returns a single tree."""

import networkx as nx
import numpy as np
import pytest
from enumerated_trees import all_trees, matrices, tree_scores

from depparse.decoders import (
    chu_liu_edmonds,
    covington,
    eisner,
    is_projective,
    is_tree,
    lexicalized_cky,
)
from depparse.errors import DepparseError, LimitError

EXACT = [(chu_liu_edmonds, False), (eisner, True), (lexicalized_cky, True)]
every_decoder = pytest.mark.parametrize(
    "decode", [chu_liu_edmonds, eisner, lexicalized_cky, covington]
)
both_root_rules = pytest.mark.parametrize("single_root", [True, False])


@both_root_rules
@pytest.mark.parametrize(("decode", "projective"), EXACT)
def test_finds_the_best_enumerated_tree(decode, projective, single_root):
    for scores in matrices(600):
        before = scores.copy()
        trees = all_trees(len(scores) - 1, single_root, projective)
        best = tree_scores(scores, trees).max()
        if best == -np.inf:
            with pytest.raises(ValueError, match="admit no"):
                decode(scores, single_root=single_root)
        else:
            heads = decode(scores, single_root=single_root)
            assert (trees == heads).all(axis=1).any()
            assert tree_scores(scores, heads) == pytest.approx(best)
        assert np.array_equal(scores, before, equal_nan=True)


@both_root_rules
@pytest.mark.parametrize("n", [9, 17, 33])
def test_chu_liu_edmonds_agrees_with_networkx(n, single_root):
    scores = np.random.default_rng(n).integers(0, 50, (n + 1, n + 1)).astype(float)
    scores += scores.T  # many short cycles
    penalty = 1e4 if single_root else 0
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(
        (head, word, scores[head, word] - penalty * (head == 0))
        for head in range(n + 1)
        for word in range(1, n + 1)
        if head != word
    )
    best = sum(scores[arc] for arc in nx.maximum_spanning_arborescence(graph).edges)
    heads = chu_liu_edmonds(scores, single_root=single_root)
    assert is_tree(heads, single_root=single_root)
    assert tree_scores(scores, heads) == best


@every_decoder
def test_the_textbook_example(decode):
    scores = [[0, 9, 10, 9], [0, 0, 20, 3], [0, 30, 0, 30], [0, 11, 0, 0]]
    assert decode(scores).tolist() == [-1, 2, 0, 2]


@every_decoder
def test_two_words_that_prefer_root(decode):
    scores = [[0, 10, 9], [0, 0, 1], [0, 0, 0]]
    assert decode(scores).tolist() == [-1, 0, 1]
    assert decode(scores, single_root=False).tolist() == [-1, 0, 0]


@every_decoder
def test_no_words(decode):
    assert decode(np.zeros((1, 1))).tolist() == [-1]


@every_decoder
def test_any_array_layout(decode):
    scores = np.random.default_rng(0).integers(-99, 99, (9, 9))
    frozen = scores.astype(float)
    frozen.flags.writeable = False
    strided = np.repeat(frozen, 2, axis=1)[:, ::2]
    forms = [scores, scores.tolist(), scores.astype("f4"), np.asfortranarray(frozen), strided]
    for form in forms:
        assert decode(form).tolist() == decode(frozen).tolist()


@pytest.mark.parametrize("decode", [chu_liu_edmonds, eisner])
@pytest.mark.parametrize("mask", [-1e9, -1e30, np.finfo(float).min])
def test_very_low_scores_serve_as_a_mask(decode, mask):
    for scores in matrices(200):
        trees = all_trees(len(scores) - 1, True, decode is eisner)
        best = tree_scores(scores, trees).max()
        if best > -np.inf:
            heads = decode(np.where(scores == -np.inf, mask, scores))
            assert tree_scores(scores, heads) == pytest.approx(best, abs=1e-5)


@every_decoder
@pytest.mark.parametrize(
    ("scores", "cause"),
    [
        ([[0, 1, 1], [0, 0, np.nan], [0, 1, 0]], r"scores\[1, 2\] is NaN"),
        ([[0, np.inf], [0, 0]], r"scores\[0, 1\] is inf"),
        ([[0, -np.inf], [0, 0]], "word 1 has no allowed head"),
        (np.zeros((2, 3)), "shape"),
        (np.zeros((0, 0)), "shape"),
        (np.zeros(4), "shape"),
        (np.zeros((2, 2, 2)), "shape"),
        (np.zeros((2, 2), complex), "real numbers"),
        ([[0, 1], [0]], "real numbers"),
        ("scores", "real numbers"),
    ],
)
def test_bad_scores_are_refused(decode, scores, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        decode(scores)
    assert isinstance(caught.value, DepparseError)


def test_a_thousand_words():
    scores = np.random.default_rng(0).normal(size=(1011, 1011))
    assert is_tree(chu_liu_edmonds(scores))
    assert is_tree(chu_liu_edmonds(np.zeros_like(scores)))
    heads = eisner(scores)
    assert is_tree(heads)
    assert is_projective(heads)


@both_root_rules
def test_lexicalized_cky_reaches_eisners_score(single_root):
    scores = np.random.default_rng(0).normal(size=(41, 41))
    slow, fast = (decode(scores, single_root=single_root) for decode in (lexicalized_cky, eisner))
    assert tree_scores(scores, slow) == pytest.approx(tree_scores(scores, fast))


def test_lexicalized_cky_refuses_what_would_take_hours():
    with pytest.raises(LimitError, match="eisner"):
        lexicalized_cky(np.zeros((1000, 1000)))


@both_root_rules
def test_covington_gives_an_allowed_tree_whenever_there_is_one(single_root):
    for scores in matrices(600):
        if tree_scores(scores, all_trees(len(scores) - 1, single_root, False)).max() == -np.inf:
            with pytest.raises(ValueError, match="admit no"):
                covington(scores, single_root=single_root)
        else:
            heads = covington(scores, single_root=single_root)
            assert is_tree(heads, single_root=single_root)
            assert tree_scores(scores, heads) > -np.inf


def test_covington_can_build_every_tree():
    for heads in all_trees(5, True, False):
        scores = np.zeros((6, 6))
        scores[heads[1:], np.arange(1, 6)] = 1
        assert covington(scores).tolist() == heads.tolist()


def test_covington_never_undoes_a_link():
    scores = [[0, 10, 9], [0, 0, 1], [0, 8, 0]]
    assert covington(scores).tolist() == [-1, 0, 1]
    assert chu_liu_edmonds(scores).tolist() == [-1, 2, 0]


@pytest.mark.parametrize("kind", [float, int])
@pytest.mark.parametrize("decoder", [chu_liu_edmonds, eisner, covington])
def test_masked_arcs_are_forbidden(decoder, kind):
    scores = np.array([[0, 9, 10, 9], [0, 0, 20, 3], [0, 30, 0, 30], [0, 11, 0, 0]], kind)
    masked = np.ma.masked_greater(np.asfortranarray(scores), 25)
    assert decoder(masked).tolist() == decoder(np.where(scores > 25, -np.inf, scores)).tolist()
    assert decoder(masked)[1] != 2
    assert masked.data.tolist() == scores.tolist()
