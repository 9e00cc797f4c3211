"""What features and kernels see of an entity pair, and their common scikit-learn base."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin

from depparse.errors import InputError
from depparse.extraction.paths.parsing import ParserLike, with_parses
from depparse.extraction.paths.text import TextGraph
from depparse.formats.entities import EntityPair

FIRST, SECOND, OTHER = "ENTITY1", "ENTITY2", "ENTITY"


class PairPath:
    """A pair's path in its `graph`. `first`, `second` and `route` are lists of word numbers."""

    def __init__(self, pair: EntityPair, graph: TextGraph, mask: bool) -> None:
        self.pair, self.graph = pair, graph
        self.first, self.second = graph.span(pair.first), graph.span(pair.second)
        self.route = graph.route(graph.head(pair.first), graph.head(pair.second))
        self.path = graph.along(self.route)
        self.types: dict[int, str | None] = {}  # for each word in an entity
        self._masks: dict[int, str] = {}
        named = [(other, graph.span(other), OTHER) for other in pair.others]
        named += [(pair.second, self.second, SECOND), (pair.first, self.first, FIRST)]
        for entity, span, name in named:
            self.types.update(dict.fromkeys(span, entity.type))
            self._masks.update(dict.fromkeys(span if mask else (), name))

    def form(self, number: int) -> str:
        """Return a word in lower case, or its mask."""
        return self._masks.get(number) or self.graph.words[number].form.lower()

    def lemma(self, number: int) -> str:
        """Return a word's lemma where it has one and is not masked, else its form."""
        lemma = self.graph.words[number].lemma
        return self.form(number) if lemma == "_" or number in self._masks else lemma.lower()


class PairTransformer(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Takes a list of `EntityPair`s or of marked texts, and parses those that have no parse."""

    parser: ParserLike
    collapsed: bool
    mask: bool

    def _analyses(self, items: Iterable[EntityPair | str]) -> Iterator[PairPath]:
        shape: tuple[int, ...] = getattr(items, "shape", ())
        if len(shape) == 2:  # a data frame would yield its header
            if shape[1] != 1:
                raise InputError(f"expected one column of pairs or marked texts, not {shape[1]}")
            items = np.asarray(items)[:, 0].tolist()
        previous, graph = None, None
        for number, pair in enumerate(with_parses(items, self.parser, mask=self.mask)):
            key = ([*map(id, pair.sentences)], pair.text)
            if graph is None or key != previous:
                graph = TextGraph(pair.sentences, pair.text, self.collapsed)
            previous = key
            try:
                analysis = PairPath(pair, graph, self.mask)
            except InputError as error:
                raise InputError(f"item {number}: {error.cause}") from None
            yield analysis

    def __sklearn_clone__(self) -> Self:
        """Clones share the parser, and with it the parses that are remembered for it."""
        settings = self.get_params(deep=False)
        shared = {name: settings.pop(name) for name in settings.keys() & {"parser", "word_classes"}}
        clone = type(self)(**shared, **deepcopy(settings))
        if hasattr(self, "_sklearn_output_config"):  # what `set_output` chose
            clone._sklearn_output_config = deepcopy(self._sklearn_output_config)
        return clone

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.two_d_array, tags.input_tags.string = False, True
        tags.transformer_tags.preserves_dtype = []
        return tags
