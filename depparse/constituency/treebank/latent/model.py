"""Parse coarse-to-fine with latent grammars, and decode by max-rule (Petrov and Klein 2007).

The unsplit grammar proposes a forest, and ever finer grammars prune it. The result is the tree
whose rules have the greatest product of posteriors, over all the final grammars (Petrov 2010).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from depparse.constituency.interface import Parse
from depparse.constituency.stored import indices, strings
from depparse.constituency.treebank.latent.backbone import Backbone
from depparse.constituency.treebank.latent.coarse import likely_forest, longest_sentence
from depparse.constituency.treebank.latent.forest import Forest, derivations
from depparse.constituency.treebank.latent.grammar import PARTS, LatentGrammar
from depparse.constituency.treebank.latent.lexicon import Classes
from depparse.constituency.treebank.latent.tagger import Tagger
from depparse.formats.archive import Archive, Member
from depparse.models.schema import read
from depparse.support.limits import MAX_LATENT_WORDS
from depparse.support.types import Floats


class _Thresholds(NamedTuple):
    """The least probabilities that survive."""

    tag: float
    coarse: float  # of an edge, under the unsplit grammar
    fine: float  # under the grammars of earlier cycles


_TRIES = _Thresholds(1e-3, 1e-5, 1e-4), _Thresholds(1e-8, 1e-9, 1e-9)
_LEAST_POSTERIOR = 1e-12


@dataclass(eq=False, repr=False)
class LatentModel:
    """One or more latent grammars over a shared backbone and tagger."""

    backbone: Backbone
    tagger: Tagger
    classes: Classes
    pruners: list[LatentGrammar]  # from earlier cycles
    grammars: list[LatentGrammar]

    def __post_init__(self) -> None:
        backbone = self.backbone
        self.max_length = min(MAX_LATENT_WORDS, longest_sentence(backbone))
        uses = np.bincount(backbone.rules[:, 1:].ravel(), backbone.counts.repeat(2))
        tags = np.maximum(uses[: backbone.tags], 1)
        self._tag_priors = tags / tags.sum()

    def parses(self, words: Sequence[str], k: int) -> list[Parse]:
        """Return up to ``k`` trees, best first, with log probabilities given the words."""
        tags = self.tagger.probabilities(words)
        for least in _TRIES:
            scores = np.where(tags > least.tag, tags, 0) / self._tag_priors
            forest = likely_forest(self.backbone, scores, least.coarse)
            if forest is None:
                continue
            forest, edge_scores = self._score(forest, words, scores, least.fine)
            parses = [
                Parse(self.backbone.tree(forest, derivation, words), log_probability)
                for derivation, log_probability in islice(derivations(forest, edge_scores), k)
            ]
            if parses:
                return parses
        return []

    def _score(
        self, forest: Forest, words: Sequence[str], scores: Floats, threshold: float
    ) -> tuple[Forest, Floats]:
        """Prune the forest, and give each edge its mean log posterior."""
        tags = forest.symbols[forest.leaves]
        rows = self.classes.rows([words[i] for i in forest.positions.tolist()], tags.tolist())
        scores = scores[forest.positions, tags].astype(np.float32)
        for grammar in self.pruners:
            forest = forest.keep(grammar.posteriors(forest, rows, scores) > threshold)
        posteriors = [grammar.posteriors(forest, rows, scores) for grammar in self.grammars]
        return forest, np.log(np.fmax(posteriors, _LEAST_POSTERIOR)).mean(axis=0)

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        """Return the settings and the archive members."""
        features, weights = self.tagger.store()
        members: dict[str, Member] = {
            "latent/skeleton.json": self.backbone.store(),
            "latent/features.json": features,
            "latent/tagger.npy": weights,
            "latent/classes.json": {"names": self.classes.names, "tags": self.classes.tags},
        }
        for number, grammar in enumerate(self.pruners + self.grammars):
            members |= {
                f"latent/{number}/{part}.npy": array for part, array in grammar.store().items()
            }
        return {"pruners": len(self.pruners), "product": len(self.grammars)}, members


def load(settings: dict[str, Any], archive: Archive) -> LatentModel:
    """Open what `LatentModel.store` returned."""
    backbone = Backbone.load(archive.json("latent/skeleton.json"))
    features, weights = archive.json("latent/features.json"), archive.array("latent/tagger.npy")
    stored = archive.json("latent/classes.json")
    classes = Classes(
        strings(stored["names"]), indices(stored["tags"], backbone.tags, (-1,)).tolist()
    )
    pruners, product = (read(int, settings[name], name) for name in ("pruners", "product"))
    archive.check(pruners >= 0 and product >= 1, "it holds no grammar")
    grammars = [
        LatentGrammar.load(
            {part: archive.array(f"latent/{number}/{part}.npy") for part in PARTS},
            backbone,
            len(classes.names),
        )
        for number in range(pruners + product)
    ]
    tagger = Tagger.load(features, weights, backbone.tags)
    return LatentModel(backbone, tagger, classes, grammars[:pruners], grammars[pruners:])
