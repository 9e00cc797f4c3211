"""The hybrid decoder against brute force: all trees, with the margin off those that cross."""

import numpy as np
import pytest
from enumerated_trees import all_trees, crossing_arcs, matrices, tree_scores

from depparse.decoders import hybrid, is_projective


def cases():
    crossing = {
        n: [bool(crossing_arcs(t)) for t in all_trees(n, True, False).tolist()] for n in range(1, 6)
    }
    for number, scores in enumerate(matrices(250, longest=5)):
        margin, n = [0.0, 0.3, 1.0, 4.0, 2000.0][number % 5], len(scores) - 1
        trees = all_trees(n, True, False)
        totals = tree_scores(scores, trees) - margin * np.array(crossing[n])
        yield scores, margin, trees[totals > -np.inf], totals[totals > -np.inf]


def test_the_best_tree():
    for scores, margin, trees, totals in cases():
        heads = np.empty(len(scores), np.int64)
        assert hybrid.search.interpreted(scores, margin, heads) == bool(len(trees))
        if len(trees):
            total = tree_scores(scores, heads) - margin * (not is_projective(heads))
            assert total == pytest.approx(totals.max())


def test_eisner_is_not_run_where_no_arcs_cross(monkeypatch):
    monkeypatch.setattr(hybrid, "_eisner", None)
    heads = np.empty(6, np.int64)
    assert hybrid.search.interpreted(np.eye(6, k=1), 1.0, heads)
    assert heads.tolist() == [-1, 0, 1, 2, 3, 4]


def test_the_sums_and_the_k_best():
    for scores, margin, trees, totals in cases():
        if not len(trees):
            continue
        total, arcs = hybrid.hybrid_sum(scores, margin)
        assert total == pytest.approx(np.logaddexp.reduce(totals))
        expected = np.zeros(scores.shape)
        for word in range(1, len(scores)):
            np.add.at(expected[:, word], trees[:, word], np.exp(totals - total))
        assert arcs == pytest.approx(expected, abs=1e-9)

        best = hybrid.hybrid_k_best(scores, 7, margin)
        assert [score for _, score in best] == pytest.approx(sorted(totals, reverse=True)[:7])
        assert len({tuple(heads) for heads, _ in best}) == len(best)
