"""The hybrid decoder's margin: by how much the spanning tree must lead Eisner's to be taken."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from depparse.decoders import non_projective_arcs
from depparse.errors import InputError
from depparse.models.interface import Scorer
from depparse.pipeline.calibration import Calibration, stored_calibrations
from depparse.pipeline.decoding import USUAL_MARGIN, decode_batch
from depparse.sentence import Sentence
from depparse.transitions.partial import PartialTree, known_trees, surely_crossing

# The multiples of the usual margin that are tried. Of equally good ones, the first is taken.
_FACTORS = (1, 2, 0.5, 4, 0.25)


def usual_margin(info: Mapping[str, Any], kind: str) -> float:
    """Return one nat in a model's scores. A linear model's are nats only over their temperature."""
    if kind != "linear":
        return USUAL_MARGIN
    return USUAL_MARGIN * stored_calibrations(info).get("mst", Calibration()).temperature


def stored_margin(info: Mapping[str, Any], kind: str) -> float:
    """Return ``info["hybrid_margin"]``, or the usual margin for a model that has none."""
    margin = info.get("hybrid_margin")
    if margin is None:
        return usual_margin(info, kind)
    if not isinstance(margin, int | float) or not 0 <= margin < math.inf:
        raise InputError(f"the hybrid margin must be a number, 0 or more, not {margin!r:.40}")
    return float(margin)


def best_margin(gold: Sequence[Sentence], scorers: Sequence[Scorer], usual: float) -> float:
    """Return the margin, near the `usual` one, that gets most heads of held-out trees right.

    A crossing arc counts twice: to find those is what the decoder is for, and they are so rare
    that margins which find many more of them differ little in all the heads.
    """
    trees = known_trees(gold, labelled=False)
    heads = np.concatenate([tree.heads for tree in trees])
    weights = np.concatenate([_weights(tree) for tree in trees])

    def right(margin: float) -> int:
        found = [each.heads for each in decode_batch(scorers, "hybrid", margin=margin)]
        return int(weights[np.concatenate(found) == heads].sum())

    return max((float(f"{usual * factor:.4g}") for factor in _FACTORS), key=right)


def _weights(tree: PartialTree) -> list[int]:
    find_arcs = non_projective_arcs if tree.has_every_head else surely_crossing
    crossing = {word for _, word in find_arcs(tree.heads)}
    return [2 if word in crossing else 1 for word in range(len(tree.heads))]
