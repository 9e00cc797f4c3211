"""Any scikit-learn classifier as the action classifier, trained with the static oracle.

One whose scores prove linear in the features is turned into `Weights`, and then parses and saves
like the perceptron. Any other is asked for each decision, which is slow, and cannot be saved.
"""

import logging
import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.base import clone, is_classifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from sklearn.svm import LinearSVC
from sklearn.utils import get_tags

from depparse.errors import InputError, ModelError
from depparse.formats.archive import Member
from depparse.models.interface import Derivation
from depparse.models.linear.greedy import SCHEDULE, Example, GreedyParser, allowed_moves, derivation
from depparse.models.linear.state_features import (
    PLACES,
    TEMPLATES,
    state_keys,
    take_action,
)
from depparse.models.linear.templates import Templates
from depparse.models.linear.weights import Keys, Weights
from depparse.models.linear.words import WordTable
from depparse.support.types import Bools, Floats, Ints
from depparse.transitions.actions import Actions
from depparse.transitions.arc_eager import is_final, new_state
from depparse.transitions.oracles import harmless_actions, static_derivation

_log = logging.getLogger("depparse")

# The commonest features are kept: scikit-learn holds a dense weight for each feature and class.
_MOST_SPARSE, _MOST_DENSE = 200_000, 1_000
_CHUNK = 50_000  # features whose weights are read off at once
_PROBES = 200  # training examples on which linearity is tested
_RESOLUTION = 2_000  # of the largest weight, once it is an integer


def make_estimator(classifier: Any, seed: int, epochs: int | None) -> Any:
    """Return an unfitted, seeded estimator for a name, or a copy of the user's own."""
    seed %= 2**32
    if classifier == "svm":
        # One joint problem, as in MaltParser: a hundred one-against-rest ones take far longer.
        return LinearSVC(C=0.02, multi_class="crammer_singer", tol=0.5, random_state=seed)
    if classifier == "logistic":
        return LogisticRegression(C=0.5, solver="saga", max_iter=epochs or 6, random_state=seed)
    if isinstance(classifier, type) or not (
        hasattr(classifier, "__sklearn_tags__") and is_classifier(classifier)
    ):
        raise InputError(
            f"the classifier must be perceptron, svm, logistic or an instance of a scikit-learn "
            f"classifier, not {classifier!r}"
        )
    estimator = clone(classifier)
    unseeded = [
        name
        for name, value in estimator.get_params().items()
        if name.endswith("random_state") and value is None
    ]
    return estimator.set_params(**dict.fromkeys(unseeded, seed))


class EstimatorParser:
    """Greedy arc-eager parsing that asks a fitted estimator for each decision."""

    def __init__(self, actions: Actions, templates: Templates, estimator: Any, known: Keys) -> None:
        self._actions = actions
        self._templates = templates
        self._estimator = estimator
        self._known = known

    def parse(self, words: WordTable, leaves: Bools) -> Derivation:
        """Parse one tagged sentence, in which the `leaves` get no dependents."""
        words, moves = words.copy(), self._actions.moves
        state, keys = new_state(len(words) - 2), np.empty((1, len(self._templates)), np.int32)
        taken = []
        while not is_final(state):
            state_keys(state, words, self._templates.codes, 0, keys[0])
            scores = np.full(len(moves), -np.inf)
            features = _matrix(keys, self._known, self._estimator)
            scores[self._estimator.classes_] = _scores(self._estimator, features)[0]
            legal = np.flatnonzero(allowed_moves(state, leaves) >> moves & 1)
            action = int(legal[scores[legal].argmax()])
            take_action(state, words, int(moves[action]), action)
            taken.append(action)
        return derivation(self._actions, state, np.array(taken, np.int64))

    def store(self) -> dict[str, Member]:
        """Refuse: only pickle could store the estimator, and opening a model must run no code."""
        raise ModelError(
            f"cannot save a model whose action classifier is a {type(self._estimator).__name__}: "
            "only linear classifiers can be stored as arrays. Use it in this process, or train "
            "with a linear one such as LinearSVC, LogisticRegression or SGDClassifier"
        )


def train_parser(
    examples: Sequence[Example],
    whole: Sequence[Example],
    actions: Actions,
    estimator: Any,
    *,
    preset: bool,
) -> GreedyParser | EstimatorParser:
    """Fit an estimator to the static oracle's decisions. A preset one stops early on purpose.

    That oracle needs a whole tree, so `whole` has the examples with guesses for what is unknown.
    """
    templates = Templates(TEMPLATES, PLACES)
    keys, gold = _decisions(examples, whole, actions, templates)
    known, counts = np.unique(keys, return_counts=True)
    most = _MOST_SPARSE if get_tags(estimator).input_tags.sparse else _MOST_DENSE
    known = known[np.sort(np.argsort(-counts, kind="stable")[:most])]
    if len(set(gold.tolist())) == 1:
        # One-word sentences: nothing to learn, and scikit-learn refuses a single class.
        return GreedyParser(
            actions, templates, Weights.quantize(len(actions), gold, gold, 0.0 * gold, 1)
        )
    always = int(np.searchsorted(known, keys[0, 0]))
    features = _matrix(keys, known, estimator)
    del keys

    name = type(estimator).__name__
    _log.info("actions: fitting %s to %d decisions with %d features", name, *features.shape)
    with warnings.catch_warnings():
        if preset:
            warnings.simplefilter("ignore", ConvergenceWarning)
        estimator.fit(features, gold)

    probes = features[:: max(1, len(gold) // _PROBES)].copy()
    del features
    weights = _linear_weights(estimator, probes, known, always, len(actions))
    if weights is None:
        _log.info("actions: %s is not linear, so the model is slow and cannot be saved", name)
        return EstimatorParser(actions, templates, estimator, known)
    return GreedyParser(actions, templates, weights)


def _decisions(
    examples: Sequence[Example], whole: Sequence[Example], actions: Actions, templates: Templates
) -> tuple[Keys, Ints]:
    """Return the features of each state on the way to the gold trees, and the action taken."""
    derivations = [static_derivation(each.heads, each.attaching) for each in whole]
    keys = np.empty((sum(map(len, derivations)), len(templates)), np.int32)
    rows, moves = iter(keys), actions.moves.tolist()
    for index, (example, steps) in enumerate(zip(examples, derivations, strict=True)):
        words = example.versions[index % len(example.versions)].copy()
        state = new_state(len(words) - 2)
        for action in steps[:, 0].tolist():
            state_keys(state, words, templates.codes, 0, next(rows))
            take_action(state, words, moves[action], action)
    gold = np.concatenate([rows[:, 0] for rows in derivations])
    if all(each.attaching.min() >= 0 for each in examples):
        return keys, gold
    telling = np.concatenate(list(map(partial(_telling_steps, actions), examples, derivations)))
    return keys[telling], gold[telling]


def _telling_steps(actions: Actions, known: Example, derivation: NDArray[np.int64]) -> Bools:
    """Leave out each choice among actions that all agree with what is known of a tree."""
    if known.attaching.min() >= 0:
        return np.ones(len(derivation), bool)
    harmless = harmless_actions(
        derivation[:, 0].copy(), actions.moves, known.heads, known.attaching
    )
    legal = derivation[:, 1:2] >> actions.moves & 1 == 1
    telling: Bools = (legal & ~harmless).any(axis=1) | (legal.sum(axis=1) == 1)
    return telling


def _matrix(keys: Keys, known: Keys, estimator: Any) -> Any:
    """One-hot rows over the sorted features `known`, sparse if the estimator allows."""
    columns = np.empty(keys.shape, np.int32)
    for template in range(keys.shape[1]):
        columns[:, template] = np.searchsorted(known, keys[:, template]).clip(max=len(known) - 1)
    found = known[columns] == keys
    starts = np.concatenate([[0], np.cumsum(found.sum(axis=1))]).astype(np.int32)
    # LinearSVC would make a second copy of anything but doubles.
    dtype = np.float64 if isinstance(estimator, LinearSVC) else np.float32
    parts = np.ones(starts[-1], dtype), columns[found], starts
    matrix = sparse.csr_matrix(parts, shape=(len(keys), len(known)))
    matrix.sum_duplicates()
    return matrix if get_tags(estimator).input_tags.sparse else matrix.toarray()


def _scores(estimator: Any, features: Any) -> Floats:
    """Return ``scores[example, class]`` by the most telling method that the estimator has."""
    for method in ("decision_function", "predict_joint_log_proba", "predict_proba"):
        if hasattr(estimator, method):
            scores: Floats = np.asarray(getattr(estimator, method)(features))
            if scores.ndim == 1:
                return np.stack([-scores, scores], axis=1)
            if scores.shape[1] == len(estimator.classes_):  # not so for one-against-one
                return scores
    chosen: NDArray[np.bool_] = estimator.predict(features)[:, None] == estimator.classes_
    return chosen.astype(np.float32)


def _linear_weights(
    estimator: Any, probes: Any, known: Keys, always: int, count: int
) -> Weights | None:
    """Read off the weights by scoring each feature alone, if they explain the estimator's scores.

    This sees through wrappers such as `GridSearchCV` and `OneVsRestClassifier`. The intercept
    goes to the feature `always`, which every state has.
    """
    probes, dense = sparse.csr_matrix(probes), not sparse.issparse(probes)

    def score(rows: Any) -> Floats:
        return _scores(estimator, rows.toarray() if dense else rows)

    units = sparse.identity(len(known), np.float32, format="csr")
    bias = score(0 * units[:1])

    def explains(rows: Any) -> bool:
        used = np.unique(rows.indices)
        expected = score(rows)
        summed = rows[:, used] @ (score(units[used]) - bias) + bias
        return bool(np.abs(summed - expected).max() < 1e-3 * np.ptp(expected))

    if not (explains(probes[:2]) and explains(probes)):
        return None
    values = np.empty((len(known), bias.shape[1]), np.float32)
    for start in range(0, len(known), _CHUNK):
        values[start : start + _CHUNK] = score(units[start : start + _CHUNK]) - bias
    values[always] += bias[0]
    # No weight of an action says anything but by its difference from the others.
    values -= np.median(values, axis=1, keepdims=True)
    values *= _RESOLUTION / np.abs(values).max()
    # An action that the oracle never took has no scores, and must not win by default.
    values[always] += 10 * _RESOLUTION
    sample = np.abs(values[:: 1 + len(values) // _CHUNK])
    floor = max(
        1.0, float(np.quantile(sample, max(0, 1 - 2 * SCHEDULE.most_weights / values.size)))
    )
    rows, columns = np.nonzero(np.abs(values) >= floor)
    classes = estimator.classes_[columns]
    return Weights.quantize(
        count, known[rows], classes, values[rows, columns], SCHEDULE.most_weights
    )
