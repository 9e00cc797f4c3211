"""Entity pairs as sparse features, for linear classifiers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from sklearn.utils.validation import check_is_fitted

from depparse.errors import InputError
from depparse.extraction.paths.parsing import ParserLike
from depparse.extraction.relations.pairs import PairTransformer
from depparse.extraction.relations.templates import GROUPS, View
from depparse.extraction.vocabulary import vectorize
from depparse.formats.entities import EntityPair
from depparse.support.public import public


@public("depparse.extraction")
class PathFeatures(PairTransformer):
    """Turns entity pairs into a sparse matrix of named features, such as ``path word: bind``.

    Args:
        parser: A `Parser` or a model's path, for pairs without a parse. Default: the bundled one.
        collapsed: Take paths over the collapsed graph, not the basic tree.
        mask: Hide the words of all entities, so that a classifier cannot learn their names.
        groups: Any of "path" (its words, relations and pieces), "branches" (what hangs from it),
            "entities" (their own words) and "surface" (the text between and beside them).
        word_classes: Bit strings that group similar words, as from `read_word_classes`.
    """

    def __init__(
        self,
        parser: ParserLike = None,
        *,
        collapsed: bool = True,
        mask: bool = False,
        groups: Sequence[str] = tuple(GROUPS),
        word_classes: Mapping[str, str] | None = None,
    ) -> None:
        self.parser = parser
        self.collapsed = collapsed
        self.mask = mask
        self.groups = groups
        self.word_classes = word_classes

    def fit(self, X: Iterable[EntityPair | str], y: object = None) -> Self:
        """Give each feature of the training pairs a column."""
        self.fit_transform(X)
        return self

    def fit_transform(self, X: Iterable[EntityPair | str], y: object = None) -> Any:
        """Fit, and return the training pairs' matrix."""
        columns: dict[str, int] = {}
        matrix = vectorize(self._rows(X), columns, grow=True)
        if not matrix.shape[0]:
            raise InputError("there are no pairs to fit to")
        self.vocabulary_ = columns
        return matrix

    def transform(self, X: Iterable[EntityPair | str]) -> Any:
        """Return a CSR matrix with a row for each pair. Features new since `fit` are left out."""
        check_is_fitted(self)
        return vectorize(self._rows(X), self.vocabulary_, grow=False)

    def get_feature_names_out(self, input_features: object = None) -> NDArray[Any]:
        """Return the name of each column."""
        check_is_fitted(self)
        return np.array(list(self.vocabulary_), dtype=object)

    def _rows(self, items: Iterable[EntityPair | str]) -> Iterator[dict[str, float]]:
        groups = [self.groups] if isinstance(self.groups, str) else list(self.groups)
        if not groups or not set(groups) <= GROUPS.keys():
            raise InputError(f"groups must be some of {', '.join(GROUPS)}, not {self.groups!r}")
        templates = [weighted for group in groups for weighted in GROUPS[group].items()]
        for analysis in self._analyses(items):
            view = View(analysis, self.word_classes)
            row: dict[str, float] = {}
            for template, weight in templates:
                names = dict.fromkeys(template(view))
                # Each template has a fixed length, so a long path does not drown a short name.
                row.update(dict.fromkeys(names, weight / max(len(names), 1) ** 0.5))
            yield row
