"""Path kernels, as transformers that give the Gram matrix for ``SVC(kernel="precomputed")``."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from math import prod
from typing import Any, Self

import numpy as np
from sklearn.base import ClassNamePrefixFeaturesOutMixin
from sklearn.utils.validation import check_is_fitted

from depparse.errors import InputError, LimitError
from depparse.extraction.paths.parsing import ParserLike
from depparse.extraction.relations.gram import cosines, edit_similarities, overlap_products
from depparse.extraction.relations.pairs import PairPath, PairTransformer
from depparse.extraction.vocabulary import vectorize
from depparse.formats.entities import EntityPair
from depparse.support.limits import MAX_KERNEL_PATH_EDGES
from depparse.support.public import public
from depparse.support.types import Floats


class _PathKernel(ClassNamePrefixFeaturesOutMixin, PairTransformer):  # type: ignore[misc]
    def fit(self, X: Iterable[EntityPair | str], y: object = None) -> Self:
        """Keep the paths of the training pairs."""
        if not (paths := self._paths(X)):
            raise InputError("there are no pairs to fit to")
        self.paths_ = paths
        return self

    def transform(self, X: Iterable[EntityPair | str]) -> Floats:
        """Return the kernel of each pair (rows) with each training pair (columns)."""
        check_is_fitted(self)
        paths = self._paths(X)
        return self._gram(paths, self.paths_) if paths else np.empty((0, len(self.paths_)))

    def fit_transform(self, X: Iterable[EntityPair | str], y: object = None) -> Floats:
        """Return the training pairs' Gram matrix."""
        return self.fit(X)._gram(self.paths_, self.paths_)

    @property
    def _n_features_out(self) -> int:
        """For `get_feature_names_out`, which numbers the columns: one for each training pair."""
        return len(self.paths_)

    def _paths(self, items: Iterable[EntityPair | str]) -> list[Any]:
        paths = []
        for number, analysis in enumerate(self._analyses(items)):
            if (edges := analysis.path.length) > MAX_KERNEL_PATH_EDGES:
                cause = f"its path has {edges:,} edges; the limit is {MAX_KERNEL_PATH_EDGES}"
                raise LimitError(f"item {number}: {cause}")
            paths.append(self._describe(analysis))
        return paths

    def _describe(self, analysis: PairPath) -> list[Any]:
        """Erkan et al.'s view of a path: its words, with the relations between them."""
        items = [analysis.form(analysis.route[0])]
        for relation, number in zip(analysis.path.relations, analysis.route[1:], strict=True):
            items += [f"-{relation}-", analysis.form(number)]
        return items

    def _gram(self, left: list[Any], right: list[Any]) -> Floats:
        raise NotImplementedError


@public("depparse.extraction")
class ShortestPathKernel(_PathKernel):
    """Bunescu and Mooney's (2005) kernel: the product of the features shared at each position.

    A word has its form, tag, coarse tag and entity type. An arrow has its direction, and with
    `relations` also its label. `normalize` scales a path's kernel with itself to 1.
    """

    def __init__(
        self,
        parser: ParserLike = None,
        *,
        collapsed: bool = True,
        mask: bool = False,
        relations: bool = False,
        normalize: bool = False,
    ) -> None:
        self.parser = parser
        self.collapsed = collapsed
        self.mask = mask
        self.relations = relations
        self.normalize = normalize

    def _describe(self, analysis: PairPath) -> list[Any]:
        path = analysis.path
        positions: list[tuple[str | None, ...]] = []
        for step, (number, word) in enumerate(zip(analysis.route, path.words, strict=True)):
            if step:
                label = path.arrows[step - 1] if self.relations else None
                positions.append((path.directions[step - 1], label, None, None))
            tags = [None if tag == "_" else tag for tag in (word.xpos, word.upos)]
            positions.append((analysis.form(number), *tags, analysis.types.get(number)))
        return positions

    def _gram(self, left: list[Any], right: list[Any]) -> Floats:
        codes: dict[str | None, int] = {None: -1}

        def encode(path: list[Any]) -> list[list[int]]:
            return [[codes.setdefault(value, len(codes)) for value in at] for at in path]

        gram = overlap_products([*map(encode, left)], [*map(encode, right)])
        if self.normalize:
            for side, scaled in ((left, gram.T), (right, gram)):
                scaled /= np.sqrt([prod(4.0 - at.count(None) for at in path) for path in side])
        return gram


@public("depparse.extraction")
class CosinePathKernel(_PathKernel):
    """The cosine of two paths as bags of words and relations (Erkan et al. 2007)."""

    def __init__(
        self, parser: ParserLike = None, *, collapsed: bool = True, mask: bool = False
    ) -> None:
        self.parser = parser
        self.collapsed = collapsed
        self.mask = mask

    def _gram(self, left: list[Any], right: list[Any]) -> Floats:
        bags = vectorize(map(Counter, left + right), {}, grow=True)
        return cosines(bags[: len(left)], bags[len(left) :])


@public("depparse.extraction")
class EditPathKernel(_PathKernel):
    """exp(-`gamma` × d), after Erkan et al. (2007).

    d is the edit distance of two paths' words and relations, over the longer one's length.
    """

    def __init__(
        self,
        parser: ParserLike = None,
        *,
        collapsed: bool = True,
        mask: bool = False,
        gamma: float = 4.5,
    ) -> None:
        self.parser = parser
        self.collapsed = collapsed
        self.mask = mask
        self.gamma = gamma

    def _gram(self, left: list[Any], right: list[Any]) -> Floats:
        if not self.gamma >= 0:
            raise InputError(f"gamma must be 0 or more, not {self.gamma}")
        codes: dict[str, int] = {}
        x, y = (
            [[codes.setdefault(item, len(codes)) for item in path] for path in side]
            for side in (left, right)
        )
        return edit_similarities(x, y, self.gamma)
