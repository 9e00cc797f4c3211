"""The heads over the encoder, in PyTorch: a tagger, a scorer of spans and a labeller."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from depparse.models.neural.training.encoders import (
    PretrainedEncoder,
    ResidualLayers,
    SharedDropout,
    WordEncoder,
)

# Spans wider than this share one bias.
_WIDEST = 40


class Heads(nn.Module):
    """From the encoder's states for a sentence to the scores of its tags and of all its spans."""

    def __init__(self, width: int, layers: ResidualLayers, size: int, tags: int) -> None:
        super().__init__()
        self.size = size
        self.edges = nn.Parameter(torch.randn(2, 1, 1, width))
        self.layers = layers
        self.dropout = SharedDropout(layers.dropout.rate)
        self.tagger = nn.Linear(width, tags)
        self.roles = nn.Linear(width, 4 * size)
        self.biaffine = nn.Linear(size, size)
        nn.init.zeros_(self.biaffine.weight)
        self.widths = nn.Parameter(torch.zeros(_WIDEST + 1))

    def forward(self, states: Tensor, lengths: Tensor | None) -> tuple[Tensor, Tensor, Tensor]:
        """Return tags' log-probabilities, spans' scores, and what `Network.label_scores` reads.

        The last two are indexed by fenceposts: the places before, between and after the words.
        """
        before, after = (edge.expand(states.shape[0], 1, -1) for edge in self.edges.unbind(0))
        states = torch.cat([before, states, after], dim=1)
        position = torch.arange(states.shape[1], device=states.device)
        if lengths is not None:
            states = torch.where((position > lengths[:, None])[:, :, None], after, states)
        states = self.dropout(self.layers(states, None if lengths is None else lengths + 2)[0])

        # A fencepost is the forward half of the state before it, and the backward half of the next.
        half = self.edges.shape[3] // 2
        posts = torch.cat([states[:, :-1, :half], states[:, 1:, half:]], dim=2)
        roles = self.dropout(functional.leaky_relu(self.roles(posts), 0.1))
        start, end, ends = roles.split([self.size, self.size, 2 * self.size], dim=2)

        # score(i, j) = end[j] · (W start[i] + b) + widths[j - i]
        spans = (self.biaffine(start) @ end.transpose(1, 2)).float() * self.size**-0.5
        spans = spans + self.widths[(position[None, :-1] - position[:-1, None]).clamp(0, _WIDEST)]
        tags = self.tagger(states[:, 1:-1]).float().log_softmax(2)
        return tags, spans, ends.reshape(states.shape[0], -1, 2, self.size)


class Network(nn.Module):
    """The encoder, its heads, and the last layer, which waits for the chart to choose spans."""

    def __init__(self, encoder: WordEncoder | PretrainedEncoder, heads: Heads, labels: int) -> None:
        super().__init__()
        self.encoder, self.heads = encoder, heads
        self.labels = nn.Linear(3 * heads.size, labels)

    def label_scores(self, start: Tensor, end: Tensor) -> Tensor:
        """A biaffine with a diagonal matrix for each label."""
        scores: Tensor = self.labels(torch.cat([start * end, start, end], dim=1))
        return scores
