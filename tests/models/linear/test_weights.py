import io

import numpy as np
import pytest

from depparse.formats.archive import read_archive, write_archive
from depparse.models.linear.classifier import compose, predict, score_all
from depparse.models.linear.weights import CLOCK, Perceptron, Weights, add_scores, update


def random_keys(rng, count):
    return np.sort(rng.choice(2**31 - 1, count, replace=False) + 1).astype(np.int32)


def from_matrix(keys, matrix, most=10**6):
    rows, classes = np.nonzero(matrix)
    values = matrix[rows, classes].astype(float)
    return Weights.quantize(matrix.shape[1], keys[rows], classes, values, most)


@pytest.mark.parametrize("classes", [1, 3, 33, 300])
def test_the_perceptron_equals_a_plain_matrix(classes):
    rng = np.random.default_rng(classes)
    keys, learner, steps = random_keys(rng, 400), Perceptron(classes), 1000
    plain, total = np.zeros((len(keys), classes), int), 0
    for _ in range(steps):
        # Skewed, so that some rows stay sparse and others turn dense.
        active = np.unique((len(keys) * rng.random(6) ** 4).astype(int))
        target, promote = int(rng.integers(classes)), bool(rng.random() < 0.6)
        learner.reserve(len(active))
        update(learner.table, learner.history, keys[active], target, promote)
        learner.history[1][CLOCK] += 1
        plain[active, target] += 1 if promote else -1
        total = total + plain
        scores = np.zeros(learner.table[2], np.int32)
        add_scores(learner.table, keys[active], scores)
        assert scores[:classes].tolist() == plain[active].sum(axis=0).tolist()
    averaged = score_all(learner.average(10**6), keys[:, None].copy())
    assert np.abs(averaged - 4 * total / (steps + 1)).max() < 0.501


def test_stored_weights_give_the_same_scores_and_unknown_features_none():
    rng = np.random.default_rng(0)
    keys = random_keys(rng, 300)
    matrix = rng.integers(-999, 999, (300, 70)) * (
        rng.random((300, 70)) < rng.random((300, 1)) ** 6
    )
    matrix[::2] = 0
    file = io.BytesIO()
    write_archive(file, {"kind": "test"}, from_matrix(keys, matrix).store("part"))
    weights = Weights.load(read_archive(file), "part", 70)
    examples = rng.integers(300, size=(50, 20))
    assert (score_all(weights, keys[examples]) == matrix[examples].sum(axis=1)).all()


def test_pruning_keeps_the_largest_weights():
    keys = random_keys(np.random.default_rng(0), 2)
    weights = from_matrix(keys, np.array([[5, -9], [7, 2]]), most=2)
    assert score_all(weights, keys[:, None].copy()).tolist() == [[0, -9], [7, 0]]


def test_a_class_scores_the_sum_of_its_parts():
    rng = np.random.default_rng(0)
    keys, matrix = random_keys(rng, 40), rng.integers(-9999, 9999, (40, 9))
    classes = [[a, b, c][: 2 + (a + c) % 2] for a in (0, 1) for b in (2, 3, 4) for c in range(5, 9)]
    classes = sorted(map(list, set(map(tuple, classes))))
    weights, examples = from_matrix(keys, matrix), keys[:, None].copy()
    sums = np.array([matrix[:, parts].sum(axis=1) for parts in classes])
    assert (predict(weights, examples, compose(classes))[0] == sums.argmax(axis=0)).all()
    assert (
        predict(weights, examples, compose(classes))[1] == np.ptp(np.sort(sums, 0)[-2:], 0)
    ).all()
    sums[[3 not in parts for parts in classes]] = -(10**6)
    given = np.full((40, 1), 3)
    assert (predict(weights, examples, compose(classes), given)[0] == sums.argmax(axis=0)).all()
