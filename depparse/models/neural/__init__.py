"""The neural model: one encoder under a tagger, a biaffine scorer and an action classifier.

The modules here parse, and never import PyTorch. Those in `training` need it.
"""

import os
from collections.abc import Sequence
from typing import Any

from depparse.errors import require
from depparse.formats.archive import Archive
from depparse.models.interface import Model
from depparse.models.neural.model import NeuralModel
from depparse.sentence import Sentence

# onnxruntime reads this when it is imported, which happens only in this package's functions. Its
# telemetry would keep a folder in the user's home, and hang a forked child as it exits.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")


def load(settings: dict[str, Any], archive: Archive) -> Model:
    """Rebuild what `NeuralModel.store` gave."""
    return NeuralModel.load(settings, archive)


def require_extras(*, pretrained: bool) -> None:
    """Raise `MissingExtraError` unless all that training needs is installed."""
    for module in ("torch", "onnx", "transformers") if pretrained else ("torch", "onnx"):
        require(module, "transformers" if pretrained else "neural")


def train(
    sentences: Sequence[Sentence], dev: Sequence[Sentence] | None, *, seed: int, **options: Any
) -> Model:
    """Train a network and export it. `recipe.train` lists the options."""
    from depparse.models.neural.training import recipe

    return recipe.train(sentences, dev, seed=seed, **options)
