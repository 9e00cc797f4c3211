"""A linear model that scores each of a sentence's best trees."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from depparse.constituency.interface import Parse
from depparse.constituency.stored import indices, numbers
from depparse.constituency.treebank.reranking.features import HASHES, MEASURES, describe
from depparse.formats.archive import Archive, Member
from depparse.models.schema import read
from depparse.support.limits import MAX_RERANKED_PARSES
from depparse.support.types import Floats, Ints


@dataclass(eq=False, repr=False)
class LinearReranker:
    """Weights for some columns of `describe`; the others count for nothing."""

    k: int
    columns: Ints  # in rising order
    weights: Floats
    report: dict[str, float] = field(default_factory=dict)

    def rerank(self, parses: list[Parse]) -> list[Parse]:
        """Return the same trees, best first, each with its log probability among them."""
        table = describe(parses)
        places = np.searchsorted(self.columns[:-1], table.indices)
        table.data = table.data * self.weights[places] * (self.columns[places] == table.indices)
        scores = table.sum(axis=1)
        scores -= np.logaddexp.reduce(scores)
        order = np.argsort(-scores, kind="stable").tolist()
        return [Parse(parses[i].tree, float(scores[i])) for i in order]

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        """Return the settings and the archive members."""
        return {"k": self.k}, {
            "reranker/columns.npy": self.columns.astype(np.int32),
            "reranker/weights.npy": self.weights.astype(np.float16),
        }


def load(settings: dict[str, Any], archive: Archive) -> LinearReranker:
    """Open what `LinearReranker.store` returned."""
    k = read(int, settings["k"], "reranker.k")
    columns = indices(archive.array("reranker/columns.npy"), len(MEASURES) + HASHES, (-1,))
    weights = numbers(archive.array("reranker/weights.npy", np.float16), columns.shape)
    archive.check(1 <= k <= MAX_RERANKED_PARSES, "the reranker's k is wrong")
    archive.check(len(columns) and np.isfinite(weights).all(), "the reranker's weights are wrong")
    return LinearReranker(k, columns, weights)
