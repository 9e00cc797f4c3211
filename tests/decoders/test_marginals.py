import numpy as np
import pytest
from enumerated_trees import all_trees, matrices, tree_scores

from depparse.decoders import chu_liu_edmonds, eisner, log_partition, marginals

both_families = pytest.mark.parametrize("projective", [True, False])


@both_families
@pytest.mark.parametrize("single_root", [True, False])
@pytest.mark.parametrize("scale", [1, 30, 1e4])
def test_sums_agree_with_enumeration(projective, single_root, scale):
    family = {"projective": projective, "single_root": single_root}
    for unscaled in matrices(150, longest=5):
        scores = unscaled * scale
        trees = all_trees(len(scores) - 1, single_root, projective)
        totals = tree_scores(scores, trees)
        if totals.max() == -np.inf:
            with pytest.raises(ValueError, match="admit no"):
                marginals(scores, **family)
            continue
        total = np.logaddexp.reduce(totals)
        expected = np.zeros_like(scores)
        for word in range(1, len(scores)):
            np.add.at(expected[:, word], trees[:, word], np.exp(totals - total))
        assert log_partition(scores, **family) == pytest.approx(total, abs=1e-8)
        np.testing.assert_allclose(marginals(scores, **family), expected, atol=1e-8)


def test_zero_scores_count_the_trees():
    for n, count in enumerate([1, 1, 2, 7, 30, 143, 728]):
        zeros = np.zeros((n + 1, n + 1))
        assert np.exp(log_partition(zeros, projective=True)) == pytest.approx(count)
    zeros = np.zeros((201, 201))
    assert log_partition(zeros) == pytest.approx(199 * np.log(200))
    assert log_partition(zeros, single_root=False) == pytest.approx(199 * np.log(201))


def test_partition_function_is_the_determinant_of_the_laplacian():
    scores = np.random.default_rng(0).normal(size=(41, 41))
    weights = np.exp(scores) * (1 - np.eye(41))
    laplacian = np.diag(weights[1:, 1:].sum(axis=0)) - weights[1:, 1:]
    laplacian[0] = weights[0, 1:]
    assert log_partition(scores) == pytest.approx(np.linalg.slogdet(laplacian)[1])


@both_families
@pytest.mark.parametrize("scale", [1, 100, 1e6])
def test_long_sentences_full_of_cycles_are_stable(projective, scale):
    scores = np.random.default_rng(1).normal(size=(151, 151))
    scores = (scores + 0.9 * scores.T) * scale
    probabilities = marginals(scores, projective=projective)
    assert probabilities.min() >= 0
    np.testing.assert_allclose(probabilities.sum(axis=0)[1:], 1, atol=1e-6)
    assert probabilities[0].sum() == pytest.approx(1)
    if scale > 100:
        best = (eisner if projective else chu_liu_edmonds)(scores)
        assert probabilities[best[1:], np.arange(1, 151)].min() > 0.999


@both_families
@pytest.mark.parametrize("mask", [-1e9, -1e30, float(np.finfo(np.float32).min)])
def test_very_low_scores_serve_as_a_mask(projective, mask):
    for scores in matrices(200, longest=5):
        if tree_scores(scores, all_trees(len(scores) - 1, True, projective)).max() > -np.inf:
            masked = marginals(np.where(scores == -np.inf, mask, scores), projective=projective)
            np.testing.assert_allclose(masked, marginals(scores, projective=projective), atol=1e-6)
