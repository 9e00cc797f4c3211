"""Learn a reranker from the mistakes that a parser makes on trees it has not seen.

The parser is trained again without each fold of the treebank, and parses that fold. Every
runner-up is then an example for logistic regression: is it better than the parser's first choice?
"""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array, vstack

from depparse.constituency.interface import Parse, TreeModel
from depparse.constituency.treebank.reranking.features import HASHES, MEASURES, describe
from depparse.constituency.treebank.reranking.model import LinearReranker
from depparse.constituency.treebank.transforms import unbinarize
from depparse.errors import InputError, warn
from depparse.evaluation.brackets import BracketScores, score_candidates
from depparse.support.types import Floats, Ints
from depparse.tree import Tree

K = 30
_FOLDS = 4
_LEAST_SENTENCES = 3  # in which a feature must tell two parses apart
_INVERSE_PENALTY = 0.005
# Regression treats all runners-up alike, but only the likely ones compete to come first. So the
# parser's own score deserves more weight than regression gives it.
_TRUST = 1.5

_log = logging.getLogger("depparse")


def train(
    trees: list[Tree],
    dev: list[Tree] | None,
    learn: Callable[[list[Tree]], TreeModel],
    *,
    seed: int,
) -> LinearReranker:
    """Learn to reorder the parses of the models that `learn` makes. Nothing here is random."""
    if len(trees) < _FOLDS:
        raise InputError(f"reranking needs at least {_FOLDS} trees, one for each fold")
    tables, gains, firsts, oracles = [], [], [], []
    for gold, parses in _held_out_parses(trees, learn):
        scores = score_candidates(unbinarize(gold), (parse.tree for parse in parses))
        errors = np.array([score.gold + score.test - 2 * score.matched for score in scores])
        firsts.append(scores[0])
        oracles.append(scores[errors.argmin()])
        if len(differing := np.flatnonzero(errors != errors[0])):
            tables.append(describe(parses)[differing])
            gains.append(errors[0] - errors[differing])
    first, oracle = BracketScores(tuple(firsts)).f1, BracketScores(tuple(oracles)).f1
    _log.info(f"held-out folds: F1 {first:.2f}; the best of each {K} parses, {oracle:.2f}")
    report = {"k": K, "folds": _FOLDS, "f1": round(first, 2), "oracle_f1": round(oracle, 2)}
    if len(tables) < _LEAST_SENTENCES:
        warn("too few sentences have several parses to learn from; the parser's order stays")
        return LinearReranker(K, np.zeros(1, np.int64), np.ones(1), report)
    return LinearReranker(K, *_fit(tables, np.concatenate(gains)), report)


def _held_out_parses(
    trees: list[Tree], learn: Callable[[list[Tree]], TreeModel]
) -> Iterator[tuple[Tree, list[Parse]]]:
    """Folds are runs of trees, so that a document's words are as new as they will be in use."""
    bounds = [len(trees) * fold // _FOLDS for fold in range(_FOLDS + 1)]
    for fold, (start, end) in enumerate(pairwise(bounds), 1):
        _log.info(f"reranking, fold {fold} of {_FOLDS}: training")
        model = learn(trees[:start] + trees[end:])
        _log.info(f"reranking, fold {fold} of {_FOLDS}: parsing {end - start:,} sentences")
        for tree in trees[start:end]:
            words = tree.words()
            if len(words) <= model.max_length and (parses := model.parses(words, K)):
                yield tree, parses


def _fit(tables: list[csr_array], gains: Ints) -> tuple[Ints, Floats]:
    """Return the columns worth keeping and their weights, rounded as they will be stored."""
    from sklearn.linear_model import LogisticRegression

    sentences = np.zeros(len(MEASURES) + HASHES, np.int32)
    sentences[: len(MEASURES)] = _LEAST_SENTENCES
    for table in tables:
        sentences[table.indices] += 1  # a repeated index counts once
    columns = np.flatnonzero(sentences >= _LEAST_SENTENCES)
    examples = vstack(tables, format="csr")[:, columns]
    # With no intercept, an example and its mirror image say the same. Mirroring every other one
    # makes sure that both classes occur.
    classes = np.arange(len(gains)) % 2 == 0
    signs = np.where(classes, 1, -1) * np.sign(gains)
    examples.data *= signs.repeat(np.diff(examples.indptr))
    regression = LogisticRegression(C=_INVERSE_PENALTY, fit_intercept=False, tol=1e-3, max_iter=500)
    weights = regression.fit(examples, classes, sample_weight=np.sqrt(abs(gains))).coef_[0]
    weights[0] *= _TRUST
    return columns, weights.astype(np.float16).astype(np.float64)
