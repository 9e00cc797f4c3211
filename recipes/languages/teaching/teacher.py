"""The teacher: XLM-R, fine-tuned on the treebanks of all the students at once."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from depparse import Sentence
from depparse.decoders import hybrid
from depparse.formats.files import atomic_write
from depparse.models.interface import Relations
from depparse.models.neural.training.encoders import pad_words
from depparse.models.neural.training.examples import Example
from depparse.models.neural.training.fitting import (
    Schedule,
    clip,
    length_batches,
    mixed_precision,
    recorded,
)
from depparse.models.neural.training.network import Sizes
from depparse.pipeline.decoding import USUAL_MARGIN
from recipes.languages.multilingual import Corpus, SharedTraining
from recipes.languages.teaching.encoder import marked_encoder

# The top layers serve pretraining more than syntax.
ENCODER, LAYERS = "FacebookAI/xlm-roberta-large", 20
_SIZES = Sizes(depth=0, arc=256, label=192, action=32, dropout=0.1)
_MOST_SCRIPTS = 800
_HEAD_RATE = 1e-3
_LABELLED_AT_ONCE = 4_000  # words

States = NDArray[np.float16]


class Teacher:
    """An untrained teacher for some corpora."""

    def __init__(
        self, corpora: dict[str, Corpus], encoder: str = ENCODER, layers: int = LAYERS
    ) -> None:
        torch.manual_seed(0)
        body, inputs = marked_encoder(encoder, layers=layers, marks=len(corpora))
        self._training = SharedTraining(corpora, body, inputs, _SIZES, most_scripts=_MOST_SCRIPTS)
        self._settings = {"encoder": encoder, "layers": layers}
        self._corpora = corpora

    def train(self, epochs: int, rate: float, checkpoint: Path) -> None:
        """Train, going on from `checkpoint` if there is one."""
        words = sum(corpus.words for corpus in self._corpora.values())
        schedule = Schedule(epochs, clip(words / 150, 300, 4500), rate, _HEAD_RATE, 0.01)
        settings = self._settings | recorded(schedule)
        self._training.fit(schedule, settings, 0, checkpoint, checkpoint.exists())

    def save(self, path: Path) -> None:
        """Store the weights that it has learned."""
        network = self._training.network
        weights = {name: w.data for name, w in network.named_parameters() if w.requires_grad}
        with atomic_write(path) as file:
            torch.save({"classes": self._classes(), "weights": weights}, file)

    def load(self, path: Path) -> None:
        """Take on the weights that `save` wrote for the same corpora."""
        stored = torch.load(path, map_location="cpu", weights_only=True)
        if stored["classes"] != self._classes():
            raise SystemExit(f"{path} was trained on other corpora: it has other classes")
        self._training.network.load_state_dict(stored["weights"], strict=False)

    def label(self, corpus: str, sentences: Sequence[list[str]]) -> tuple[list[Sentence], States]:
        """Parse in the style of a corpus. Also return the encoder's states: a row a word."""
        trees = [Sentence.from_words(forms) for forms in sentences]
        number, task = list(self._corpora).index(corpus), self._training.task
        own = Relations.of(self._corpora[corpus].train)
        allowed = np.full((2, len(task.relations.names)), -np.inf, np.float32)
        allowed[:, [task.relations.index[name] for name in own.names]] = own.mask

        states, lengths = {}, list(map(len, trees))
        self._training.network.eval()
        random = np.random.default_rng(0)
        for batch in length_batches(range(len(trees)), lengths, _LABELLED_AT_ONCE, random):
            with torch.no_grad(), mixed_precision(task.device):
                rows = self._parse([trees[index] for index in batch], number, allowed)
            edges = np.cumsum([lengths[index] for index in batch])[:-1]
            states.update(zip(batch, np.split(rows.half().cpu().numpy(), edges), strict=True))
        return trees, np.concatenate([states[index] for index in range(len(trees))])

    def _parse(self, trees: list[Sentence], corpus: int, allowed: NDArray[np.float32]) -> Tensor:
        """Fill in the trees, and return their states. `allowed` is as `Relations.mask`."""
        task, network = self._training.task, self._training.network
        blank = np.empty(0, np.int64)
        examples = [Example([word.form for word in tree], blank, blank, corpus) for tree in trees]
        states = task._encode(network, [[example] for example in examples])
        padded, lengths, cells = pad_words(states, list(map(len, trees)))
        scores = network.heads(padded, lengths)
        arcs = scores.arcs.double().cpu().numpy()
        heads = np.concatenate(
            [_best_heads(own, len(tree)) for own, tree in zip(arcs, trees, strict=True)]
        )
        tags, scripts, _, labels = task._word_scores(network, scores, cells, task._tensor(heads))
        [(_, tags, scripts)] = task._tagging(network, examples, tags, scripts)
        relations = (labels.float().cpu().numpy() + allowed[np.sign(heads)]).argmax(1)

        tagset, words = task.tagsets[corpus], (word for tree in trees for word in tree)
        best = tags.argmax(1).tolist(), scripts.argmax(1).tolist(), heads.tolist(), relations
        for word, tag, script, head, relation in zip(words, *best, strict=True):
            word.upos, word.xpos, word.feats = tagset.tags[tag]
            word.lemma = tagset._remembered(word.form, tagset.tags[tag], script)
            word.head, word.deprel = head, task.relations.names[relation]
        return states

    def _classes(self) -> dict[str, Any]:
        """What the rows of the last layers stand for."""
        task = self._training.task
        return {
            "corpora": list(self._corpora),
            "relations": list(task.relations.names),
            "tags": [tagset.tags for tagset in task.tagsets],
            "scripts": [tagset.scripts for tagset in task.tagsets],
        }


def _best_heads(padded_scores: NDArray[np.float64], words: int) -> NDArray[np.int64]:
    heads = np.empty(words + 1, np.int64)
    hybrid.search.compiled(padded_scores[: words + 1, : words + 1].copy(), USUAL_MARGIN, heads)
    return heads[1:]
