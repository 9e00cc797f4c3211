"""Logistic regression over named features: the weights are a dictionary."""

from collections.abc import Iterable
from itertools import repeat

Weights = dict[str, float]

_BIAS = ""


def log_odds(weights: Weights, features: Iterable[str]) -> float:
    return sum(map(weights.get, features, repeat(0.0)), weights[_BIAS])


def total(weights: Weights, features: Iterable[str]) -> float:
    return sum(map(weights.get, features, repeat(0.0)))
