"""Training the span parser: its examples, its loss, and the default sizes and schedules."""

from __future__ import annotations

import hashlib
import os
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from depparse.constituency.treebank.neural import chart
from depparse.constituency.treebank.neural.model import OUTPUTS, SpanModel
from depparse.constituency.treebank.neural.network import Heads, Network
from depparse.constituency.treebank.neural.spans import Chain, chains
from depparse.constituency.treebank.transforms import normalize
from depparse.errors import InputError, warn
from depparse.models.neural.inputs import Inputs, SubwordInputs
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.training import pretrained
from depparse.models.neural.training.encoders import (
    PretrainedEncoder,
    ResidualLayers,
    WordEncoder,
    encode_words,
    pad_words,
)
from depparse.models.neural.training.export import export_arrays, export_graphs, range_sample
from depparse.models.neural.training.fitting import (
    IGNORED,
    Checkpoint,
    Schedule,
    clip,
    fingerprint,
    fit,
    length_batches,
    recorded,
    silver_draw,
)
from depparse.models.neural.training.recipe import public_name, word_encoder
from depparse.models.neural.training.warm.recovery import graph_weights, load_weights
from depparse.models.neural.training.warm.start import WarmStart
from depparse.support.limits import MAX_SPAN_WORDS
from depparse.support.types import Ints, PathLike
from depparse.tree import Tree

_LSTM_WIDTH = 256
# A label chain is learned if it occurs once in so many words. Each one slows every step.
_RAREST_CHAIN = 200_000


class Source(NamedTuple):
    """Where the encoder comes from. With none of these, it is a new BiLSTM."""

    encoder: PathLike | None
    embeddings: PathLike | None
    init: NeuralModel | None


class Example(NamedTuple):
    """A sentence with its right answers."""

    forms: list[str]
    tags: Ints
    #: A row for each phrase and each word: start, end, label.
    spans: Ints


class Task:
    """What the network is to learn: the vocabularies, and how answers are scored."""

    def __init__(self, inputs: Inputs, gold: Sequence[Tree], device: torch.device) -> None:
        self.inputs, self.device = inputs, device
        tags = Counter(tag for tree in gold for _, tag in tree.tagged())
        seen = Counter(chain for tree in gold for chain in chains(tree).values())
        least = tags.total() / _RAREST_CHAIN
        self.tags = sorted(tags)
        common = sorted(chain for chain, count in seen.items() if chain and count >= least)
        self.labels: list[Chain] = [(), *(common or [("X",)])]

    def examples(self, trees: Sequence[Tree]) -> list[Example]:
        """Number the answers."""
        tags = {tag: number for number, tag in enumerate(self.tags)}
        labels = {chain: number for number, chain in enumerate(self.labels)}
        examples = []
        for tree in trees:
            tagged = tree.tagged()
            own = np.array([tags.get(tag, IGNORED) for _, tag in tagged], np.int32)
            spans = [(*span, labels.get(chain, IGNORED)) for span, chain in chains(tree).items()]
            examples.append(Example([word for word, _ in tagged], own, np.array(spans, np.int32)))
        return examples

    def batches(
        self, examples: list[Example], words: int, random: np.random.Generator
    ) -> list[list[Example]]:
        """Group examples into batches of about `words` that need little padding."""
        lengths = widths = [len(example.forms) for example in examples]
        if isinstance(self.inputs, SubwordInputs):
            widths = [len(self.inputs.windows(example.forms)[0].ids) for example in examples]
        return length_batches(examples, lengths, words, random, widths)

    def loss(self, network: Network, batch: list[Example]) -> Tensor:
        """A sum with the gradient of the trees' negative log-likelihood."""
        tags, spans, ends = self._score(network, batch)
        # The gradient of a span's score is its marginal, less one if the span is in the tree.
        scores = spans.detach().double().cpu().numpy()
        gradient = np.zeros(scores.shape, np.float32)
        right_tags = np.full(tags.shape[:2], IGNORED)
        for row, example in enumerate(batch):
            size = len(example.forms) + 1
            gradient[row, :size, :size] = chart.marginals(scores[row, :size, :size].copy())
            start, end, _ = example.spans.T
            gradient[row, start, end] -= end > start + 1
            right_tags[row, : size - 1] = example.tags
        gradient[np.abs(gradient) < 1e-9] = 0  # denormal numbers would slow the backward pass
        labels = self._label_scores(network, ends, [example.spans for example in batch])
        right_labels = np.concatenate([example.spans[:, 2] for example in batch])
        brackets = (spans * torch.from_numpy(gradient).to(self.device)).sum()
        labelling = functional.cross_entropy(labels, self._tensor(right_labels), reduction="sum")
        tagging = functional.nll_loss(
            tags.flatten(0, 1), self._tensor(right_tags).flatten(), reduction="sum"
        )
        return brackets + labelling + 0.5 * tagging

    def dev_scores(self, network: Network, dev: list[Example]) -> str:
        """A quick measure of progress, in which a unary chain is one bracket."""
        counts: Counter[str] = Counter()
        for batch in self.batches(dev, 1000, np.random.default_rng(0)):
            tags, spans, ends = self._score(network, batch)
            scores, best_tags = spans.double().cpu().numpy(), tags.argmax(2).cpu().numpy()
            sizes = [len(example.forms) + 1 for example in batch]
            found = [chart.best_spans(s[:n, :n].copy()) for s, n in zip(scores, sizes, strict=True)]
            labels = iter(self._label_scores(network, ends, found).argmax(1).tolist())
            for example, own, own_tags in zip(batch, found, best_tags, strict=True):
                given = {(i, j, label) for i, j in own.tolist() if (label := next(labels))}
                gold = {(i, j, label) for i, j, label in example.spans.tolist() if label}
                counts.update(matched=2 * len(given & gold), brackets=len(given) + len(gold))
                tagged = own_tags[: len(example.tags)] == example.tags
                counts.update(tagged=int(tagged.sum()), words=len(tagged))
        f1 = counts["matched"] / max(counts["brackets"], 1)
        return f"tags {100 * counts['tagged'] / counts['words']:.2f}, span F1 {100 * f1:.2f}"

    def _tensor(self, values: Ints) -> Tensor:
        return torch.as_tensor(values.astype(np.int64), device=self.device)

    def _score(self, network: Network, batch: list[Example]) -> tuple[Tensor, Tensor, Tensor]:
        windows = [window for example in batch for window in self.inputs.windows(example.forms)]
        words = encode_words(network.encoder, windows, self.device)
        padded, lengths, _ = pad_words(words, [len(example.forms) for example in batch])
        scores: tuple[Tensor, Tensor, Tensor] = network.heads(padded, lengths)
        return scores

    def _label_scores(self, network: Network, ends: Tensor, spans: list[Ints]) -> Tensor:
        """Score each sentence's spans. Only a word or the whole sentence may have no label."""
        sentence = np.repeat(np.arange(len(spans)), [len(own) for own in spans])
        start, end = np.concatenate(spans).T[:2]
        rows = ends.flatten(0, 2)
        first = sentence * ends.shape[1]
        scores = network.label_scores(
            rows.index_select(0, self._tensor(2 * (first + start))),
            rows.index_select(0, self._tensor(2 * (first + end) + 1)),
        ).float()
        length = np.array([own[-1, 1] for own in spans])[sentence]
        ruled_out = np.zeros(scores.shape, np.float32)
        ruled_out[(end - start > 1) & (end - start < length), 0] = -1e4
        return scores + torch.from_numpy(ruled_out).to(self.device)


def train(
    trees: Sequence[Tree],
    dev: Sequence[Tree] | None,
    silver: Sequence[Tree],
    seed: int,
    epochs: int | None,
    source: Source,
    checkpoint: PathLike | None,
    resume: bool,
) -> SpanModel:
    """Train new heads, and the encoder that `source` gives."""
    trees, dev, silver = _usable(trees), _usable(dev or ()), _usable(silver)
    if not trees:
        raise InputError(f"every training tree has over {MAX_SPAN_WORDS} words")
    device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
    words = sum(len(tree.words()) for tree in trees)
    with torch.random.fork_rng():
        torch.manual_seed(seed)
        counts = Counter(word for tree in (*trees, *silver) for word in tree.words())
        # A teacher's text regularises by itself.
        dropout = 0.1 if silver else 0.15 if words > 500_000 else 0.25
        body, inputs, layers, settings = _encoder(source, counts, dropout, 3 if silver else 2)
        schedule = _schedule(body, words, epochs, warm=source.init is not None, taught=bool(silver))
        task = Task(inputs, trees, device)
        size = 128 if isinstance(body, WordEncoder) else 256
        network = Network(body, Heads(body.width, layers, size, len(task.tags)), len(task.labels))
        network.to(device)
        gold, taught = task.examples(trees), task.examples(silver)

        def plan(epoch: int, random: np.random.Generator) -> list[list[list[Example]]]:
            examples = gold + silver_draw(schedule, gold, taught, epoch, random)
            return [[batch] for batch in task.batches(examples, schedule.batch_words, random)]

        settings |= {"width": body.width, "dropout": layers.dropout.rate, **recorded(schedule)}
        state = Checkpoint(checkpoint, fingerprint([*trees, *silver], settings, seed), resume)
        scores = partial(task.dev_scores, network, task.examples(dev)) if dev else None
        fit(network, partial(task.loss, network), plan, scores, schedule, state, seed)
        sample = range_sample([example.forms for example in gold])
        members = export_graphs(network.encoder, network.heads, OUTPUTS, inputs, sample)
    members |= export_arrays(labels=network.labels.weight.T, label_bias=network.labels.bias)
    members["vocabulary.json"] = {
        "inputs": inputs.store(),
        "tags": task.tags,
        "labels": [list(chain) for chain in task.labels],
    }
    return SpanModel(settings, members)


def _encoder(
    source: Source, counts: Counter[str], dropout: float, depth: int
) -> tuple[WordEncoder | PretrainedEncoder, Inputs, ResidualLayers, dict[str, Any]]:
    """Return the encoder, its inputs, the layers above it, and what the manifest says of them.

    `depth` is the number of layers above a new BiLSTM.
    """
    body: WordEncoder | PretrainedEncoder
    inputs: Inputs
    names = {
        "encoder": public_name(source.encoder) or "bilstm",
        "embeddings": public_name(source.embeddings),
    }
    if source.init:
        start, stored = WarmStart(source.init, counts), source.init.store()[1]
        body, inputs = start.encoder, start.inputs
        names = {key: start.settings.get(key) for key in names}
        names["init"] = hashlib.sha256(stored["encoder.onnx"]).hexdigest()[:12]
    elif source.encoder:
        body, inputs = pretrained.encoder(os.fspath(source.encoder))
    else:
        body, inputs = word_encoder(counts, source.embeddings, _LSTM_WIDTH, dropout)
    if isinstance(body, PretrainedEncoder):
        return body, inputs, ResidualLayers(body.width, 0, 0.1), names
    body.layers.dropout.rate = dropout
    layers = ResidualLayers(body.width, start.sizes.depth + 1 if source.init else depth, dropout)
    if source.init:
        # The stored layers have learned dependencies, so a new one goes on top of them.
        heads = graph_weights(stored["heads.onnx"])
        weights = {name.removeprefix("layers."): weight for name, weight in heads.items()}
        top = start.sizes.depth
        load_weights(layers, weights, but=(f"layers.{top}.", f"norms.{top}."))
    return body, inputs, layers, names


def _usable(trees: Sequence[Tree]) -> list[Tree]:
    kept = [normalize(tree) for tree in trees if len(tree.words()) <= MAX_SPAN_WORDS]
    if len(kept) < len(trees):
        warn(f"skipped {len(trees) - len(kept):,} trees of over {MAX_SPAN_WORDS} words")
    return kept


def _schedule(
    body: WordEncoder | PretrainedEncoder,
    words: int,
    epochs: int | None,
    *,
    warm: bool,
    taught: bool,
) -> Schedule:
    if isinstance(body, WordEncoder):
        epochs = epochs or clip(30 * (200_000 / words) ** 0.5, 10, 60)
        # Each step updates the whole table of features, so a large treebank takes larger ones.
        batch = max(clip(words / 50, 50, 1000), clip(words / 650, 50, 1500))
        rate = 3e-3 if warm else 4e-3
        if taught:
            # There is more text than time to fit it, and Muon learns more from each step.
            return Schedule(epochs, 2 * batch, 2 * rate, 2 * rate, 0.03, 3, muon_rate=2 * rate)
        return Schedule(epochs, batch, rate, rate, 0.05)
    epochs = epochs or clip(4 * (200_000 / words) ** 0.5, 2, 30)
    # A narrow encoder learns best at a higher rate than BERT's size does.
    rate = 1e-4 if body.width > 512 else 3e-4
    return Schedule(epochs, clip(words / 100, 50, 400), rate, 2e-3, 0.01)
