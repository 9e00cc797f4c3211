"""The numbers of one latent grammar, and how they are stored."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from depparse.constituency.stored import indices, numbers
from depparse.constituency.treebank.latent import lexicon
from depparse.constituency.treebank.latent.backbone import Backbone
from depparse.constituency.treebank.latent.forest import Forest
from depparse.constituency.treebank.latent.inside_outside import Layout, inside_outside
from depparse.support.limits import MAX_LATENT_CYCLES
from depparse.support.types import Floats, Ints

# A stored number is one byte: an index into one of these scales, which rise by 11% a step.
_WEIGHTS = np.exp(np.linspace(-26.5, 0, 256)).astype(np.float32)
_COUNTS = (np.expm1(np.arange(256) * 0.1) * 0.02).astype(np.float32)

PARTS = ("sizes", "weights", "words", "priors")


class LatentGrammar(NamedTuple):
    """A refinement of a backbone. Rows over states are padded with zeros to one width."""

    layout: Layout
    weights: Floats  # P(rule, states of the children | state of the parent)
    words: Floats  # the expected count of each state, for each pair of a word class and a tag
    priors: Floats  # P(state | tag)

    def posteriors(self, forest: Forest, rows: Ints, scores: Floats) -> Floats:
        """Return each edge's posterior, given each leaf's word classes and its tag's score."""
        priors = self.priors[forest.symbols[forest.leaves]]
        emissions = lexicon.emissions(self.words, priors, rows) * scores[:, None]
        return inside_outside(forest, self.layout, self.weights, emissions).edges

    def rounded(self) -> LatentGrammar:
        """Return the grammar as it will be once stored and loaded."""
        stored = self.store()
        return self._replace(weights=_WEIGHTS[stored["weights"]], words=_COUNTS[stored["words"]])

    def store(self) -> dict[str, Any]:
        """Return an array for each of ``PARTS``."""
        weights, words = _nearest(_WEIGHTS, self.weights), _nearest(_COUNTS, self.words)
        return dict(zip(PARTS, (self.layout.sizes, weights, words, self.priors), strict=True))

    @staticmethod
    def load(stored: dict[str, Any], backbone: Backbone, classes: int) -> LatentGrammar:
        """Rebuild a stored grammar, checking all that the kernels rely on."""
        sizes = indices(stored["sizes"], 2**MAX_LATENT_CYCLES + 1, (backbone.empty + 1,))
        if sizes.min() < 1 or sizes[backbone.goal :].max() > 1:
            raise ValueError("a symbol has the wrong number of states")
        layout, width = Layout.of(backbone.rules, sizes), int(sizes.max())
        priors = numbers(stored["priors"], (backbone.tags, width))
        if priors.min() < 0 or priors.max() > 1:
            raise ValueError("a probability is out of range")
        return LatentGrammar(
            layout,
            _WEIGHTS[indices(stored["weights"], 256, (int(layout.offsets[-1]),))],
            _COUNTS[indices(stored["words"], 256, (classes + 1, width))],
            np.ascontiguousarray(priors, np.float32),
        )


def _nearest(scale: Floats, values: Floats) -> Any:
    return np.searchsorted((scale[:-1] + scale[1:]) / 2, values).astype(np.uint8)
