"""Fitting weights to the decisions that a kernel logged, by L-BFGS with an L2 penalty."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_matrix
from scipy.special import expit

from depparse.models.tokenizer.kernels.tables import (
    BIAS,
    UNIT,
    Array,
    entries,
    lookup,
    make_table,
    runner,
    table_of,
)
from depparse.support.deferred import Deferred
from depparse.support.types import Bools, Floats, Ints

#: From the scores of the rows to the loss, and to its derivative by each score.
Loss = Callable[[Floats], tuple[float, Floats]]

EMPTY = table_of({})
_NEGLIGIBLE = 0.06  # Dropping smaller weights halves a model and changes hardly a decision.
_ITERATIONS = 80


class Decisions(NamedTuple):
    places: Ints
    details: Ints
    keys: Ints  # a row for each decision

    def where(self, kept: Bools) -> "Decisions":
        return Decisions(self.places[kept], self.details[kept], self.keys[kept])


def logged(run: Callable[..., object], logs: int = 1) -> list[Decisions]:
    """What a kernel records in the logs that `run` passes to it."""
    counts = [np.zeros(2, np.int32) for _ in range(logs)]
    run(*counts)
    full = [np.zeros(2 + int(rows) * int(width), np.int32) for rows, width in counts]
    run(*full)
    tables = [log[2:].reshape(-1, max(log[1], 2)) for log in full]
    return [Decisions(table[:, 0], table[:, 1], table[:, 2:]) for table in tables]


def frequent(keys: Ints, minimum: int, prior: Ints = EMPTY) -> Ints:
    """In order: the bias, the keys seen `minimum` times or more, and those of `prior`."""
    distinct, counts = np.unique(keys, return_counts=True)
    return np.unique(np.concatenate([[BIAS], distinct[counts >= minimum], entries(prior)[0]]))


def _look_up_all(table: Array, keys: Array) -> None:
    for at in range(len(keys)):
        keys[at] = lookup(table, keys[at])


_looked_up = Deferred(_look_up_all)


def values_of(table: Ints, keys: Ints) -> Ints:
    found = np.array(keys, np.int32, order="C")
    runner(4 * found.size)(_looked_up, table, found.reshape(-1))
    return found


def design(keys: Ints, known: Ints) -> Any:
    """The sparse matrix of decisions by `known` features, the first of which is the bias."""
    columns = values_of(
        make_table(known, np.arange(1, len(known) + 1)),
        np.column_stack([np.full(len(keys), BIAS, np.int32), keys]),
    )
    starts = np.concatenate([[0], np.cumsum(np.count_nonzero(columns, axis=1))])
    indices = columns[columns > 0] - 1
    return csr_matrix((np.ones(len(indices)), indices, starts), (len(keys), len(known)))


def descend(matrix: Any, loss: Loss, mean: Floats, freedom: float) -> Floats:
    """The weights of least loss, under a Gaussian prior whose variance is `freedom`."""
    # Counts differ by a factor of 100,000, and L-BFGS needs many fewer steps if that is evened out.
    scale = 1 / np.sqrt(1 / freedom + 0.01 * np.bincount(matrix.indices, minlength=len(mean)))

    def objective(scaled: Floats) -> tuple[float, Floats]:
        change = scaled * scale
        value, slopes = loss(matrix @ (mean + change))
        gradient = matrix.T @ slopes + change / freedom
        return value + float(change @ change) / (2 * freedom), gradient * scale

    options = {"maxiter": _ITERATIONS, "maxcor": 6, "ftol": 1e-5}
    best = minimize(objective, np.zeros(len(mean)), jac=True, method="L-BFGS-B", options=options)
    return np.asarray(mean + best.x * scale)


def weight_table(keys: Ints, weights: Floats, negligible: float = _NEGLIGIBLE) -> Ints:
    kept = np.abs(weights) >= negligible
    return make_table(keys[kept], np.rint(weights[kept] * UNIT).astype(np.int32))


def classifier(
    keys: Ints, answers: Bools, freedom: float, minimum: int = 1, prior: Ints = EMPTY
) -> Ints:
    """Logistic regression, whose weights stay near those of `prior` unless the data objects."""
    if not answers.any() or answers.all():
        odds = np.log((answers.sum() + 0.01) / ((~answers).sum() + 0.5))
        return prior if prior is not EMPTY else table_of({BIAS: round(odds * UNIT)})
    known = frequent(keys, minimum, prior)
    signs = np.where(answers, -1.0, 1.0)

    def loss(scores: Floats) -> tuple[float, Floats]:
        return np.logaddexp(0, signs * scores).sum(), signs * expit(signs * scores)

    mean = values_of(prior, known) / UNIT
    return weight_table(known, descend(design(keys, known), loss, mean, freedom))
