"""The encoders, in PyTorch: a BiLSTM trained from nothing, or a pretrained transformer.

Every module takes a padded batch with its lengths, or sentences of one length with
``lengths=None``, which is the form that is exported.
"""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np
import torch
from torch import Tensor, nn

from depparse.models.neural.inputs import Window, WordInputs
from depparse.models.neural.training.draft import Draft


class SharedDropout(nn.Module):
    """Drops the same units at every word of a sentence (Gal and Ghahramani 2016)."""

    def __init__(self, rate: float) -> None:
        super().__init__()
        self.rate = rate

    def forward(self, states: Tensor) -> Tensor:
        if not self.training:
            return states
        kept = torch.rand(states.shape[0], 1, states.shape[2], device=states.device) >= self.rate
        return states * (kept / (1 - self.rate)).to(states.dtype)


class BiLSTM(nn.Module):
    """A bidirectional layer in which padding reaches no word."""

    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        self.lstm = nn.LSTM(inputs, outputs // 2, bidirectional=True)

    def forward(self, states: Tensor, lengths: Tensor | None) -> Tensor:
        output: Tensor
        if lengths is None:
            return cast(Tensor, self.lstm(states.transpose(0, 1))[0]).transpose(0, 1)
        if states.is_cuda:
            packed = nn.utils.rnn.pack_padded_sequence(states, lengths.cpu(), True, False)
            output, _ = nn.utils.rnn.pad_packed_sequence(
                self.lstm(packed)[0], batch_first=True, total_length=states.shape[1]
            )
            return output
        # Packing would leave the CPU's fast kernels. Instead each sentence is reversed in place,
        # which leaves its padding last in both directions.
        batch, width, _ = states.shape
        position = torch.arange(width)
        mirror = torch.where(position < lengths[:, None], lengths[:, None] - 1 - position, position)
        mirror = (mirror + torch.arange(batch)[:, None] * width).flatten()

        def reverse(values: Tensor) -> Tensor:
            return values.flatten(0, 1).index_select(0, mirror).view(batch, width, -1)

        start = [states.new_zeros(1, batch, self.lstm.hidden_size)] * 2

        def run(values: Tensor, weights: Any) -> Tensor:
            return torch.lstm(values, start, weights, True, 1, 0.0, self.training, False, True)[0]

        forwards, backwards = self.lstm.all_weights
        return torch.cat([run(states, forwards), reverse(run(reverse(states), backwards))], dim=2)


class ResidualLayers(nn.Module):
    """BiLSTM layers, each added to its input and normalised.

    If `draft` is not 0, a `Draft` of that size comes before the last.
    """

    def __init__(self, width: int, depth: int, dropout: float, draft: int = 0) -> None:
        super().__init__()
        self.layers = nn.ModuleList(BiLSTM(width, width) for _ in range(depth))
        self.norms = nn.ModuleList(nn.LayerNorm(width) for _ in range(depth))
        self.dropout = SharedDropout(dropout)
        self.draft = Draft(width, draft) if draft else None

    def forward(self, states: Tensor, lengths: Tensor | None) -> tuple[Tensor, Tensor | None]:
        """Return the new states, and the scores of the draft if there is one."""
        arcs = None
        for layer, norm in zip(self.layers, self.norms, strict=True):
            if self.draft and layer is self.layers[-1]:
                states, arcs = self.draft(states, lengths)
            states = norm(states + layer(self.dropout(states), lengths))
        return states, arcs


class WordEncoder(nn.Module):
    """Summed feature embeddings, and any frozen word-piece vectors, under one BiLSTM layer."""

    def __init__(
        self, features: int, embedding: int, width: int, pieces: Tensor | None, dropout: float
    ) -> None:
        super().__init__()
        self.width = width
        self.features = nn.Embedding(WordInputs.FEATURES + features, embedding)
        nn.init.normal_(self.features.weight, std=0.1)
        self.pieces = None if pieces is None else nn.Embedding.from_pretrained(pieces)
        self.norm = nn.LayerNorm(embedding)
        self.mix = nn.Linear(embedding + (0 if pieces is None else 2 * pieces.shape[1]), width)
        self.layers = ResidualLayers(width, 1, dropout)
        # Hiding the form, and less often the rest, teaches the network to read unknown words.
        rates = [0.25, 0.05, 0.05, 0.1, 0.15, 0.05, 0.05, 0.1, 0.15, 0.1, 0.1]
        self.hiding: Tensor
        self.unknown: Tensor
        self.register_buffer("hiding", torch.tensor(rates), persistent=False)
        unknown = [*range(WordInputs.FEATURES), 0, 0]
        self.register_buffer("unknown", torch.tensor(unknown, dtype=torch.int32), persistent=False)

    def forward(self, ids: Tensor, lengths: Tensor | None) -> Tensor:
        if self.training:
            hidden = torch.rand(ids.shape, device=ids.device) < self.hiding
            ids = torch.where(hidden, self.unknown, ids)
        vectors = self.norm(self.features(ids[:, :, : WordInputs.FEATURES]).sum(2))
        if self.pieces is not None:
            pieces = self.pieces(ids[:, :, WordInputs.FEATURES :]).flatten(2)
            vectors = torch.cat([vectors, pieces], dim=2)
        states: Tensor = self.layers(self.mix(vectors), lengths)[0]
        return states


class PretrainedEncoder(nn.Module):
    """A Hugging Face encoder. Its embeddings stay frozen, so unseen words keep their places."""

    def __init__(self, model: Any) -> None:
        super().__init__()
        self.model = model
        self.width: int = model.config.hidden_size
        model.get_input_embeddings().requires_grad_(False)
        for module in model.modules():
            # A mask for each sentence costs a CPU far less than one for each subword. Dropout on
            # attention weights cannot be shared in that way, and is left out.
            dropout = getattr(module, "dropout", None)
            if isinstance(dropout, nn.Dropout) and hasattr(module, "dense"):
                module.dropout = SharedDropout(dropout.p)
            elif isinstance(dropout, nn.Dropout) and hasattr(module, "query"):
                dropout.p = 0.0

    def forward(self, ids: Tensor, lengths: Tensor | None) -> Tensor:
        mask = None
        if lengths is not None:
            mask = (torch.arange(ids.shape[1], device=ids.device) < lengths[:, None]).long()
        states: Tensor = self.model(input_ids=ids.long(), attention_mask=mask).last_hidden_state
        return states


def encode_words(encoder: nn.Module, windows: Sequence[Window], device: torch.device) -> Tensor:
    """Return one state for each word of the windows, in order and without padding."""
    lengths = [len(window.ids) for window in windows]
    ids = np.zeros((len(windows), max(lengths), *windows[0].ids.shape[1:]), np.int32)
    rows = []
    for number, window in enumerate(windows):
        ids[number, : len(window.ids)] = window.ids
        own = np.arange(len(window.ids))[:, None] if window.rows is None else window.rows
        rows.append(own + number * ids.shape[1])
    states = encoder(torch.from_numpy(ids).to(device), torch.tensor(lengths, device=device))
    wanted = torch.as_tensor(np.concatenate(rows), dtype=torch.int64, device=device)
    chosen: Tensor = states.flatten(0, 1).index_select(0, wanted.flatten())
    return chosen.view(*wanted.shape, -1).mean(1)


def pad_words(words: Tensor, lengths: Sequence[int]) -> tuple[Tensor, Tensor, Tensor]:
    """Cut words into padded rows. Also return the lengths, and each word's (row, column)."""
    sizes = torch.as_tensor(np.array(lengths, np.int64), device=words.device)
    cells = (torch.arange(max(lengths), device=words.device) < sizes[:, None]).nonzero()
    padded = words.new_zeros(len(lengths) * max(lengths), words.shape[1])
    padded = padded.index_copy(0, cells[:, 0] * max(lengths) + cells[:, 1], words)
    return padded.view(len(lengths), max(lengths), -1), sizes, cells
