"""The teacher of the students: XLM-R with adapters, trained on all their treebanks at once."""

from pathlib import Path
from typing import Any

import torch

from depparse.formats.archive import read_archive, write_archive
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.training.fitting import Schedule, recorded
from depparse.models.neural.training.network import Sizes
from recipes.languages.multilingual import Corpus, SharedTraining
from recipes.languages.teaching.adapters import adapted_encoder, merge_adapters

ENCODER = "FacebookAI/xlm-roberta-base"
# The top layers serve pretraining more than syntax. The rank keeps the stored weights under 20 MB.
LAYERS, RANK = 9, 48
_SIZES = Sizes(depth=0, arc=256, label=192, action=32, dropout=0.1)
_MOST_SCRIPTS = 800


class Teacher:
    """An untrained teacher for some corpora. Only what it learns is stored, in half precision."""

    def __init__(
        self, corpora: dict[str, Corpus], encoder: str = ENCODER, layers: int = LAYERS
    ) -> None:
        torch.manual_seed(0)
        body, inputs = adapted_encoder(encoder, layers=layers, rank=RANK, marks=len(corpora))
        self._training = SharedTraining(corpora, body, inputs, _SIZES, most_scripts=_MOST_SCRIPTS)
        self._settings = {"encoder": encoder, "layers": layers, "width": body.width}
        self._settings |= recorded(_SIZES)
        self._corpora = list(corpora)

    def train(self, epochs: int, rate: float, checkpoint: Path, seed: int = 0) -> None:
        """Train on from the present weights, or from `checkpoint` if there is one."""
        schedule = Schedule(epochs, 500, rate, 2 * rate, weight_decay=0.01)
        settings = self._settings | recorded(schedule)
        self._training.fit(schedule, settings, seed, checkpoint, checkpoint.exists())

    def save(self, path: Path) -> None:
        arrays = {f"{name}.npy": w.detach().cpu().half().numpy() for name, w in self._learned()}
        manifest = {"kind": "teacher", **self._settings}
        write_archive(path, manifest, {"classes.json": self._classes(), **arrays})

    def load(self, path: Path) -> None:
        """Take on the weights that `save` wrote for the same corpora."""
        archive = read_archive(path)
        if archive.json("classes.json") != self._classes():
            raise SystemExit(f"{path} was trained on other corpora: it has other classes")
        for name, weight in self._learned():
            weight.data.copy_(torch.from_numpy(archive.array(f"{name}.npy", shape=weight.shape)))

    def models(self) -> dict[str, NeuralModel]:
        """Export a model for each corpus with dev trees. After this, it cannot train on."""
        merge_adapters(self._training.network)
        return self._training.models(self._settings)

    def _learned(self) -> list[tuple[str, torch.nn.Parameter]]:
        return [
            (name, w) for name, w in self._training.network.named_parameters() if w.requires_grad
        ]

    def _classes(self) -> dict[str, Any]:
        """What the rows of the last layers stand for."""
        task = self._training.task
        return {
            "corpora": self._corpora,
            "relations": list(task.relations.names),
            "tags": [[list(tag) for tag in tagset.tags] for tagset in task.tagsets],
            "scripts": [tagset.scripts for tagset in task.tagsets],
        }
