"""Logistic regression over named features: a dictionary to use, scikit-learn to fit."""

import math
from collections import Counter
from collections.abc import Iterable
from itertools import repeat

Weights = dict[str, float]

_BIAS = ""
_NEGLIGIBLE = 0.1  # Dropping smaller weights halves a model and changes hardly a decision.


def log_odds(weights: Weights, features: Iterable[str]) -> float:
    return sum(map(weights.get, features, repeat(0.0)), weights[_BIAS])


def total(weights: Weights, features: Iterable[str]) -> float:
    return sum(map(weights.get, features, repeat(0.0)))


class Examples:
    """Yes-or-no decisions to learn from."""

    def __init__(self) -> None:
        self._columns: dict[str, int] = {}
        self._rows: Counter[tuple[tuple[int, ...], bool]] = Counter()

    def add(self, features: Iterable[str], answer: bool, count: int = 1) -> None:
        columns = self._columns
        row = tuple([columns.setdefault(name, len(columns)) for name in features])
        self._rows[row, answer] += count

    def fit(self, *, seed: int, freedom: float, minimum: int = 1) -> Weights:
        """Fit with an L2 penalty of 1 / `freedom`, on features seen `minimum` times or more."""
        yes = sum(count for (_, answer), count in self._rows.items() if answer)
        no = self._rows.total() - yes
        if not yes or not no:
            return {_BIAS: math.log((yes + 0.01) / (no + 0.5))}

        import numpy as np
        from scipy.sparse import csr_matrix
        from sklearn.linear_model import LogisticRegression

        columns = np.array([column for row, _ in self._rows for column in row], dtype=np.int32)
        starts = np.cumsum([0, *(len(row) for row, _ in self._rows)], dtype=np.int32)
        table = csr_matrix((np.ones(len(columns)), columns, starts))
        counts = np.array(list(self._rows.values()), dtype=float)
        seen = table.T @ counts
        kept = np.flatnonzero(seen >= min(minimum, seen.max()))
        model = LogisticRegression(C=freedom, solver="liblinear", tol=1e-4, random_state=seed)
        model.fit(table[:, kept], [answer for _, answer in self._rows], sample_weight=counts)

        names = list(self._columns)
        weights = {
            names[column]: round(weight, 2)
            for column, weight in zip(kept.tolist(), model.coef_[0].tolist(), strict=True)
            if abs(weight) >= _NEGLIGIBLE
        }
        weights[_BIAS] = round(float(model.intercept_[0]), 2)
        return weights
