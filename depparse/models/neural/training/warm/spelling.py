"""Help for a pruned multilingual encoder in learning a language's endings from a small treebank.

The encoder sees subwords, not letters, and a small treebank shows few of a rich language's forms.
So each subword's vector gets a learned change by its last letters, and words are sometimes cut
into other subwords than the usual ones (Kudo 2018).
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import torch
from torch import Tensor

from depparse.models.neural.inputs import SubwordInputs
from depparse.models.neural.training.encoders import encode_words
from depparse.models.neural.training.examples import Example, Task
from depparse.models.neural.training.network import Network
from depparse.models.neural.training.warm.packed import PackedEmbedding

_LONGEST_ENDING, _LONGEST_SUBWORD = 4, 16
# Changes learn more slowly than the encoder's own weights, and some are hidden at each step.
_CHANGE_SCALE, _HIDDEN_SHARE = 0.3, 0.15
# The share of words that are cut anew, and the noise on each subword's log-probability.
_RECUT_SHARE, _NOISE = 0.3, 4.0
# With this many, a step is no slower and a model a fifth larger.
_MOST_FEATURES = 16_000


class Vocabulary:
    """The subwords of a SentencePiece encoder, with their log-probabilities."""

    def __init__(self, inputs: SubwordInputs) -> None:
        self._inputs = inputs
        entries = json.loads(inputs.store()["tokenizer"])["model"]["vocab"]
        self._texts: list[str] = [text for text, _ in entries]
        self._scores: list[float] = [score for _, score in entries]
        # The special tokens have no probability.
        self._ids = {text: number for number, (text, score) in enumerate(entries) if score < 0}

    def recut(self, ids: list[int], random: np.random.Generator) -> list[int]:
        """The likeliest subwords with the same letters as `ids`, under noise (by Viterbi)."""
        if any(self._scores[number] >= 0 for number in ids):
            return ids
        text = self._text(ids)
        best: dict[int, tuple[float, list[int]]] = {0: (0.0, [])}
        for start, end, number in self._lattice(text):
            if start in best:
                score = best[start][0] + self._scores[number] + random.normal(0, _NOISE)
                if end not in best or score > best[end][0]:
                    best[end] = score, [*best[start][1], number]
        _, found = best.get(len(text), (0, ids))
        return found if len(found) <= self._inputs.MOST_SUBWORDS else ids

    def features(self, forms: Iterable[str]) -> Tensor:
        """For each subword, numbers for itself and its endings, or 0 for those not in `forms`."""
        counts: dict[object, int] = {}
        for form in forms:
            for _, _, number in self._lattice(self._text(self._inputs.subwords(form))):
                for feature in self._features(number):
                    counts[feature] = counts.get(feature, 0) + 1
        commonest = sorted(counts, key=lambda feature: -counts[feature])[:_MOST_FEATURES]
        rows = {feature: row for row, feature in enumerate(commonest, 1)}
        subwords = map(self._features, range(len(self._texts)))
        return torch.tensor([[rows.get(feature, 0) for feature in own] for own in subwords])

    def _features(self, number: int) -> list[object]:
        text = self._texts[number].lower()
        return [number, *((size, text[-size:]) for size in range(1, _LONGEST_ENDING + 1))]

    def _text(self, ids: Sequence[int]) -> str:
        return "".join(self._texts[number] for number in ids)

    def _lattice(self, text: str) -> Iterator[tuple[int, int, int]]:
        """The start, end and id of every subword in the text, in order of their starts."""
        for start in range(len(text)):
            for end in range(start + 1, min(start + _LONGEST_SUBWORD, len(text)) + 1):
                if (number := self._ids.get(text[start:end])) is not None:
                    yield start, end, number


class SpelledEmbedding(PackedEmbedding):
    """Adds a vector for each of a subword's `features`, which are rows of `changes`."""

    def __init__(self, packed: PackedEmbedding, features: Tensor) -> None:
        width = packed.marks.shape[1]
        super().__init__(len(packed.codes), width, len(packed.marks))
        self.load_state_dict(packed.state_dict())
        self.features: Tensor
        table = torch.zeros(len(packed.codes), features.shape[1], dtype=torch.int32)
        table[: len(features)] = features
        self.register_buffer("features", table)
        self.changes = torch.nn.Embedding(int(table.max()) + 1, width, padding_idx=0)
        torch.nn.init.zeros_(self.changes.weight)

    def forward(self, ids: Tensor) -> Tensor:
        rows = self.features[ids]
        if self.training:
            rows = rows * (torch.rand(rows.shape, device=rows.device) >= _HIDDEN_SHARE)
        changes: Tensor = self.changes(rows).sum(2)
        return super().forward(ids) + _CHANGE_SCALE * changes


class RecuttingTask(Task):
    """Shows the network, while it trains, other cuts of some words."""

    inputs: SubwordInputs

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._vocabulary = Vocabulary(self.inputs)

    def _encode(self, network: Network, passages: list[list[Example]]) -> Tensor:
        if not network.training:
            return super()._encode(network, passages)
        random = np.random.default_rng(int(torch.randint(2**31, ())))  # which each step seeds
        windows = []
        for passage in passages:
            words = [self.inputs.subwords(form) for each in passage for form in each.forms]
            for place in np.flatnonzero(random.random(len(words)) < _RECUT_SHARE):
                words[place] = self._vocabulary.recut(words[place], random)
            windows += self.inputs.windows_of(words)
        return encode_words(network.encoder, windows, self.device)
