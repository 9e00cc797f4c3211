"""Classifying examples one by one, for the tagger, the lemmatizer and the labeler.

A class may be made of parts, and then scores the sum of theirs. The tag NOUN with Case=Acc and
Number=Plur so learns from every noun, every accusative and every plural.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from depparse.models.linear.weights import (
    CLOCK,
    History,
    Keys,
    Perceptron,
    Table,
    Weights,
    add_scores,
    drop_features,
    update,
)
from depparse.support.compiling import kernel
from depparse.support.types import Bools, Ints

#: Class c has the parts ``parts[starts[c]:starts[c + 1]]``, all below the count that comes last.
Parts: TypeAlias = tuple[NDArray[np.uint32], NDArray[np.uint32], int]
#: For examples whose class is known in part: ``[row, class]`` says which classes may be right, and
#: ``[row, part]`` which parts such an example says anything about.
Choices: TypeAlias = tuple[Bools, Bools]

_NO_CHOICES = np.zeros((0, 0), bool), np.zeros((0, 0), bool)
_CHUNK = 256  # examples between checks that the weights have room to grow
_GIVEN = 2**26  # outweighs any real score


class Schedule(NamedTuple):
    """How one perceptron is trained."""

    epochs: int
    margin: int  # it learns from a right answer too, unless that wins by this much
    dropout: float  # the share of features hidden from each example
    most_weights: int  # in the finished model


def compose(classes: Sequence[Sequence[int]]) -> Parts:
    """Describe classes by their lists of parts."""
    parts = np.array([part for each in classes for part in each], np.uint32)
    starts = np.cumsum([0, *map(len, classes)]).astype(np.uint32)
    return starts, parts, int(parts.max()) + 1


def atomic(count: int) -> Parts:
    """Describe classes that have no parts but themselves."""
    return compose([[number] for number in range(count)])


def fit(
    keys: Keys,
    gold: Ints,
    examples: Ints,
    parts: Parts,
    schedule: Schedule,
    rng: np.random.Generator,
    choices: Choices = _NO_CHOICES,
) -> Weights:
    """Train an averaged perceptron on the rows `examples` of `keys` and `gold`.

    A number in `gold` past the last class stands for a row of `choices`.
    """
    learner = Perceptron(parts[2])
    gold = gold.astype(np.int64)
    for _ in range(schedule.epochs):
        order = rng.permutation(examples).astype(np.int64)
        for start in range(0, len(order), _CHUNK):
            chunk = order[start : start + _CHUNK]
            learner.reserve(len(chunk) * keys.shape[1])
            _learn(
                learner.table, learner.history, keys, gold, chunk, parts, choices,
                schedule.margin, schedule.dropout,
            )  # fmt: skip
    return learner.average(schedule.most_weights)


def predict(
    weights: Weights, keys: Keys, parts: Parts, given: Ints | None = None
) -> tuple[Ints, Ints]:
    """Return each example's best class, and its lead over the next.

    The parts in a row of `given` (-1: none) come before any score, and earlier ones before later.
    """
    given = np.empty((len(keys), 0), np.int64) if given is None else given
    best, leads = np.empty((2, len(keys)), np.int64)
    _predict(weights.table, keys, parts, np.ascontiguousarray(given, np.int64), best, leads)
    return best, leads


def score_all(weights: Weights, keys: Keys) -> NDArray[np.int32]:
    """Return ``scores[example, class]`` for atomic classes."""
    scores = np.zeros((len(keys), weights.table[2]), np.int32)
    _score_all(weights.table, keys, scores)
    return scores[:, : weights.count]


@kernel
def _score_wholes(scores: NDArray[np.int32], parts: Parts, wholes: NDArray[np.int64]) -> None:
    """Score each class from its parts. `wholes` has a place for each part of each class."""
    starts, members, _ = parts
    # Differences of one running sum cost less than a short loop for each class.
    total = 0
    for member in range(len(members)):
        total += scores[members[member]]
        wholes[member] = total
    total = 0
    for each in range(len(starts) - 1):
        end = wholes[np.uint32(starts[each + 1] - 1)]
        wholes[each], total = end - total, end


@kernel
def best_and_lead(scores: NDArray[np.int64], count: int) -> tuple[int, int]:
    """Return the first best of the first `count` scores, and its lead over the next."""
    best, best_score, second_score = 0, -(2**61), -(2**61)
    for candidate in range(count):
        score = scores[candidate]
        if score > second_score:
            second_score = min(score, best_score)
            if score > best_score:
                best, best_score = candidate, score
    return best, best_score - second_score


@kernel
def _keep_best(scores: NDArray[np.int64], agreeing: Bools) -> int:
    """Return the best of the classes that may be right, and put the others out of the running."""
    best = -1
    for each in range(len(agreeing)):
        if agreeing[each] and (best < 0 or scores[each] > scores[best]):
            best = each
    for each in range(len(agreeing)):
        if agreeing[each] and each != best:
            scores[each] = -(2**60)
    return best


@kernel
def _learn(
    table: Table,
    history: History,
    keys: Keys,
    gold: NDArray[np.int64],
    order: NDArray[np.int64],
    parts: Parts,
    choices: Choices,
    margin: int,
    dropout: float,
) -> None:
    starts, members, _ = parts
    classes = len(starts) - 1
    agreeing, taught = choices
    scores, kept = np.empty(table[2], np.int32), np.empty(keys.shape[1], np.int32)
    wholes = np.empty(len(members), np.int64)
    for example in order:
        drop_features(keys[example], kept, history[1][CLOCK], dropout)
        scores.fill(0)
        add_scores(table, kept, scores)
        _score_wholes(scores, parts, wholes)
        right, row = gold[example], gold[example] - classes
        if row >= 0:
            right = _keep_best(wholes, agreeing[row])
        wholes[right] -= margin
        guess, _ = best_and_lead(wholes, classes)
        history[1][CLOCK] += 1
        if guess == right:
            continue
        # Promote the parts that only the right class has, and demote those that only the guess has.
        for one, other in ((right, guess), (guess, right)):
            for member in range(starts[one], starts[one + 1]):
                shared = False
                for rival in range(starts[other], starts[other + 1]):
                    shared |= members[rival] == members[member]
                if not shared and (row < 0 or taught[row, members[member]]):
                    update(table, history, kept, np.int64(members[member]), one == right)


@kernel
def _predict(
    table: Table,
    keys: Keys,
    parts: Parts,
    given: NDArray[np.int64],
    best: NDArray[np.int64],
    leads: NDArray[np.int64],
) -> None:
    scores, wholes = np.empty(table[2], np.int32), np.empty(len(parts[1]), np.int64)
    for example in range(len(keys)):
        scores.fill(0)
        add_scores(table, keys[example], scores)
        for column in range(given.shape[1]):
            if given[example, column] >= 0:
                scores[given[example, column]] += _GIVEN >> column
        _score_wholes(scores, parts, wholes)
        best[example], leads[example] = best_and_lead(wholes, len(parts[0]) - 1)


@kernel
def _score_all(table: Table, keys: Keys, scores: NDArray[np.int32]) -> None:
    for example in range(len(keys)):
        add_scores(table, keys[example], scores[example])
