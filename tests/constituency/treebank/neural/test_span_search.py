"""The chart and the k-best search, against a list of all trees."""

import itertools
import math

import numpy as np
import pytest

from depparse import Tree, read_trees
from depparse.constituency.treebank.neural import chart, search
from depparse.constituency.treebank.neural.search import Scores, Search, Vocabulary
from depparse.constituency.treebank.neural.spans import build, chains
from depparse.constituency.treebank.transforms import normalize

VOCABULARY = Vocabulary(["a", "b"], [(), ("A",), ("B", "A")])


def bracketings(length):
    """Every set of spans that do not cross, with the whole sentence among them."""
    inner = [(i, j) for i in range(length) for j in range(i + 2, length + 1) if j - i < length]
    for size in range(max(length - 1, 1)):
        for spans in itertools.combinations(inner, size):
            if not any(a < c < b < d for (a, b), (c, d) in itertools.combinations(spans, 2)):
                yield {*spans, (0, length)} if length > 1 else set()


def log_softmax(values):
    return values - np.log(np.exp(values).sum(-1, keepdims=True))


def random_scores(length, seed, spread=2.0):
    random = np.random.default_rng(seed)
    labels = random.normal(0, spread, (length + 1, length + 1, 3))
    for i, j in itertools.combinations(range(length + 1), 2):
        if 1 < j - i < length:
            labels[i, j, 0] = -np.inf
    return Scores(
        log_softmax(random.normal(0, spread, (length, 2))),
        random.normal(0, spread, (length + 1, length + 1)),
        lambda start, end: log_softmax(labels[start, end]),
    )


def log_probability(tree, scores, log_total):
    spans = chains(tree)
    return (
        sum(scores.spans[i, j] for i, j in spans if j > i + 1)
        + sum(scores.labels(i, j)[VOCABULARY.labels.index(c)] for (i, j), c in spans.items())
        + sum(scores.tags[i, "ab".index(tag)] for i, (_, tag) in enumerate(tree.tagged()))
        - log_total
    )


@pytest.mark.parametrize(("length", "count"), list(enumerate([1, 1, 3, 11, 45, 197], 1)))
def test_best_sum_and_marginals(length, count):
    every = list(bracketings(length))
    assert len(every) == count  # the little Schröder numbers
    for seed in range(10):
        scores = random_scores(length, seed).spans
        weights = np.exp([sum(scores[span] for span in spans) for spans in every])
        assert chart.fill(scores, summing=True)[-1, 0] == pytest.approx(math.log(weights.sum()))
        words = {(i, i + 1) for i in range(length)}
        found = list(map(tuple, chart.best_spans(scores).tolist()))
        best = every[weights.argmax()] | words
        assert found == sorted(best, key=lambda span: (span[1], -span[0]))
        expected = np.zeros_like(scores)
        for spans, weight in zip(every, weights / weights.sum(), strict=True):
            for span in spans:
                expected[span] += weight
        np.testing.assert_allclose(chart.marginals(scores), expected, atol=1e-9)


def test_the_interpreted_kernels_agree_with_the_compiled():
    scores = random_scores(12, 0).spans
    for summing in True, False:
        filled = chart._FILL.interpreted(scores, summing)
        np.testing.assert_allclose(filled, chart._FILL.compiled(scores, summing), rtol=1e-12)
    assert (chart._TRACE_BACK.interpreted(scores, filled) == chart.best_spans(scores)).all()


@pytest.mark.parametrize(("length", "count"), [(1, 6), (2, 108), (3, 3240)])
def test_k_best_lists_every_tree_once_and_sums_to_one(length, count):
    scores = random_scores(length, length)
    parses = Search(VOCABULARY, "xyz"[:length], scores).best(10_000)
    assert len({tree for tree, _ in parses}) == len(parses) == count
    assert sum(parse.probability for parse in parses) == pytest.approx(1)
    found = [score for _, score in parses]
    assert found == pytest.approx(sorted(found, reverse=True))
    total = chart.fill(scores.spans, summing=True)[-1, 0]
    assert found[::7] == pytest.approx([log_probability(t, scores, total) for t, _ in parses[::7]])


@pytest.mark.parametrize("searches", [1, 12])
@pytest.mark.parametrize("seed", range(6))
def test_k_best_are_the_best_of_all(seed, searches, monkeypatch):
    monkeypatch.setattr(search, "_MOST_SEARCHES", searches)
    monkeypatch.setattr(search, "_SPANS_AT_ONCE", 3)
    scores, k = random_scores(6, seed, spread=0.7), 25
    best, weights = [], []
    for spans in bracketings(6):
        sums = np.array([sum(scores.spans[span] for span in spans)])
        weights.append(math.exp(sums[0]))
        labelled = [*spans, *((i, i + 1) for i in range(6))]
        for choices in [*scores.tags, *(scores.labels(i, j) for i, j in labelled)]:
            sums = np.sort(np.add.outer(sums, choices).ravel())[-k:]
        best += list(sums)
    parses = Search(VOCABULARY, "uvwxyz", scores).best(k)
    expected = np.sort(best)[::-1][:k] - math.log(sum(weights))
    assert [score for _, score in parses] == pytest.approx(expected)
    assert Search(VOCABULARY, "uvwxyz", scores).best(1) == parses[:1]


def test_ties_give_distinct_trees_and_the_same_first():
    scores = random_scores(5, 0, spread=0)
    parses = Search(VOCABULARY, "vwxyz", scores).best(30)
    assert len({tree for tree, _ in parses}) == 30
    assert Search(VOCABULARY, "vwxyz", scores).best(1) == parses[:1]


def test_spans_give_back_their_tree(data):
    odd = ["(ROOT (A a))", "(ROOT (A a) (S (VP (B b))))", "(ROOT (S (VP (A a) (B b))))"]
    for tree in map(normalize, [*read_trees(data / "sample.mrg"), *map(Tree.from_string, odd)]):
        words, tags = zip(*tree.tagged(), strict=True)
        assert build(words, tags, chains(tree).items()) == tree
