"""A neural span parser: an encoder scores spans, and CKY finds the best tree over them.

After Stern, Andreas and Klein (2017) and Kitaev and Klein (2018), with brackets and labels scored
apart as in Zhang, Zhou and Li (2020). Only `network` and `training` import PyTorch.
"""

from __future__ import annotations

from collections.abc import Sequence

from depparse.constituency.treebank.neural.model import SpanModel, load
from depparse.errors import InputError
from depparse.models.neural import require_extras
from depparse.support.types import PathLike
from depparse.tree import Tree

__all__ = ["load", "train"]


def train(
    trees: list[Tree],
    dev: list[Tree] | None,
    *,
    seed: int,
    epochs: int | None = None,
    encoder: PathLike | None = None,
    embeddings: PathLike | None = None,
    silver: Sequence[Tree] = (),
    checkpoint: PathLike | None = None,
    resume: bool = False,
) -> SpanModel:
    """Train a network on `trees`, and on `silver` ones that a teacher made, and export it."""
    if epochs is not None and epochs < 1:
        raise InputError(f"epochs must be at least 1, not {epochs}")
    if encoder and embeddings:
        raise InputError("give --encoder or --embeddings, not both: an encoder has its own")
    if resume and checkpoint is None:
        raise InputError("there is nothing to resume without a checkpoint")
    require_extras(pretrained=bool(encoder or embeddings))
    from depparse.constituency.treebank.neural import training

    return training.train(trees, dev, silver, seed, epochs, encoder, embeddings, checkpoint, resume)
