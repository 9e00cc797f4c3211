"""A neural span parser: an encoder scores spans, and CKY finds the best tree over them.

After Stern, Andreas and Klein (2017) and Kitaev and Klein (2018), with brackets and labels scored
apart as in Zhang, Zhou and Li (2020). Only `network` and `training` import PyTorch.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from depparse.constituency.treebank.neural.model import SpanModel, load
from depparse.errors import InputError
from depparse.models.neural import require_extras
from depparse.models.neural.model import NeuralModel
from depparse.support.types import PathLike
from depparse.tree import Tree

__all__ = ["load", "train"]


class _DependencyParser(Protocol):
    @property
    def model(self) -> object: ...


def train(
    trees: list[Tree],
    dev: list[Tree] | None,
    *,
    seed: int,
    epochs: int | None = None,
    encoder: PathLike | None = None,
    embeddings: PathLike | None = None,
    init: _DependencyParser | None = None,
    silver: Sequence[Tree] = (),
    checkpoint: PathLike | None = None,
    resume: bool = False,
) -> SpanModel:
    """Train a network on `trees`, and on `silver` ones that a teacher made, and export it."""
    if epochs is not None and epochs < 1:
        raise InputError(f"epochs must be at least 1, not {epochs}")
    if encoder and embeddings:
        raise InputError("give --encoder or --embeddings, not both: an encoder has its own")
    start = getattr(init, "model", None)
    if init is not None and not isinstance(start, NeuralModel):
        raise InputError("init must be a neural dependency parser, such as depparse.load() gives")
    if start and (encoder or embeddings):
        raise InputError("--init brings its own encoder, so give no --encoder or --embeddings")
    if resume and checkpoint is None:
        raise InputError("there is nothing to resume without a checkpoint")
    require_extras(pretrained=bool(encoder or embeddings))
    from depparse.constituency.treebank.neural import training

    source = training.Source(encoder, embeddings, start)
    return training.train(trees, dev, silver, seed, epochs, source, checkpoint, resume)
