"""What the attachment classifiers share."""

from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.validation import check_is_fitted

from depparse.errors import InputError
from depparse.extraction.words import noun_kind, singular, stem
from depparse.formats.attachments import Quadruple
from depparse.support.types import Bools, Floats

VERB, NOUN, PREPOSITION, OBJECT = range(4)


class Attacher(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """A classifier from (verb, noun, preposition, noun) to "N" or "V". Ties go to the noun."""

    def fit(self, X: Iterable[Sequence[str]], y: Iterable[str | None]) -> Self:
        """Learn from tuples of four words and their labels."""
        tuples, labels = _quadruples(X), list(y)
        if not tuples or len(tuples) != len(labels):
            cause = f"got {len(tuples):,} tuples and {len(labels):,} labels"
            raise InputError(f"training needs some tuples, and one label for each; {cause}")
        for label in labels:
            if label not in ("N", "V"):
                raise InputError(f"a label must be 'N' or 'V', not {label!r}")
        self._learn(tuples, np.array(labels) == "N")
        self.classes_ = np.array(["N", "V"])
        return self

    def predict_proba(self, X: Iterable[Sequence[str]]) -> Floats:
        """Return the probabilities of "N" and of "V", in two columns."""
        check_is_fitted(self)
        tuples = _quadruples(X)
        noun = self._noun_probability(tuples) if tuples else np.empty(0)
        return np.column_stack([noun, 1 - noun])

    def predict(self, X: Iterable[Sequence[str]]) -> NDArray[Any]:
        """Return "N" or "V" for each tuple."""
        return np.where(self.predict_proba(X)[:, 0] >= 0.5, "N", "V")

    def _learn(self, tuples: list[Quadruple], is_noun: Bools) -> None:
        raise NotImplementedError

    def _noun_probability(self, tuples: list[Quadruple]) -> Floats:
        raise NotImplementedError


def _quadruples(rows: Iterable[Sequence[str]]) -> list[Quadruple]:
    tuples = []
    for row in np.asarray(rows).tolist() if hasattr(rows, "__array__") else rows:
        words = tuple(row) if isinstance(row, Iterable) and not isinstance(row, str) else ()
        if len(words) != 4 or not all(isinstance(word, str) for word in words):
            raise InputError(f"expected the words (verb, noun, preposition, noun), not {row!r}")
        tuples.append((words[0], words[1], words[2], words[3]))
    return tuples


def normalized(words: Quadruple) -> Quadruple:
    """Stem the verb and pool years, numbers and names, as Collins and Brooks (1995) do."""
    verb, noun, preposition, last = words
    return stem(verb), noun_kind(noun), preposition.lower(), noun_kind(last)


def pooled(words: Quadruple) -> Quadruple:
    """Normalise, and make the nouns singular too."""
    verb, noun, preposition, last = normalized(words)
    return verb, singular(noun), preposition, singular(last)
