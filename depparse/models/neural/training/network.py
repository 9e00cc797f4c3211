"""The heads over the encoder, in PyTorch: tagger, biaffine scorers, actions and sentence breaks."""

from collections.abc import Sequence
from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from depparse.models.batch import Tag
from depparse.models.neural.model import EVIDENCE, PLACES
from depparse.models.neural.training.draft import FARTHEST, possible_arcs
from depparse.models.neural.training.encoders import (
    BiLSTM,
    PretrainedEncoder,
    ResidualLayers,
    SharedDropout,
    WordEncoder,
)


class Sizes(NamedTuple):
    """The widths of the heads, the BiLSTM layers under them, and the dropout rate."""

    depth: int
    arc: int
    label: int
    action: int
    dropout: float
    #: The size of the `Draft` among those layers, or 0 for none.
    draft: int = 0


class Scores(NamedTuple):
    """What the heads give for a batch. All but the first two have ROOT at index 0."""

    tags: Tensor
    scripts: Tensor
    #: ``[sentence, head, dependent]``: the log-probability of that head for that word.
    arcs: Tensor
    #: Each word as the head and as the dependent of a labelled arc.
    pairs: Tensor
    #: Each word in each place of an arc-eager state.
    places: Tensor


class Inner(NamedTuple):
    """What only a loss reads of the heads. Both parts have ROOT at index 0."""

    #: The output of the last BiLSTM layer.
    states: Tensor
    #: The scores of the `Draft`, if there is one.
    draft: Tensor | None


class Tagger(nn.Module):
    """One softmax over whole tags, whose weights are sums over their parts.

    So a rare tag shares what is learned of its UPOS, its XPOS and each of its features.
    """

    def __init__(self, width: int, tags: Sequence[Tag]) -> None:
        super().__init__()
        numbers: dict[object, int] = {}
        parts = [
            [numbers.setdefault(part, len(numbers)) for part in self._parts(tag)] for tag in tags
        ]
        self.sums = nn.EmbeddingBag(len(numbers), width + 1, mode="sum")
        nn.init.zeros_(self.sums.weight)
        self.parts: Tensor
        self.starts: Tensor
        self.register_buffer("parts", torch.tensor([part for tag in parts for part in tag]))
        self.register_buffer("starts", torch.tensor([0, *map(len, parts[:-1])]).cumsum(0))

    @staticmethod
    def _parts(tag: Tag) -> list[object]:
        upos, xpos, feats = tag
        return [tag, ("upos", upos), ("xpos", xpos), *feats.split("|")]

    @torch.no_grad()
    def start_from(self, numbers: list[int], weights: Tensor) -> None:
        """Give some tags stored weights. They go to a tag's first part, which is the whole tag."""
        self.sums.weight[self.parts[self.starts[numbers]]] = weights

    def weights(self) -> Tensor:
        """A row for each tag, with its bias first."""
        weights: Tensor = self.sums(self.parts, self.starts)
        return weights

    def forward(self, states: Tensor) -> Tensor:
        weights = self.weights()
        return functional.linear(states, weights[:, 1:], weights[:, 0])

    def folded(self) -> nn.Linear:
        """Return the plain layer that gives the same scores."""
        weights = self.weights().detach()
        layer = nn.Linear(weights.shape[1] - 1, len(weights))
        layer.weight.data, layer.bias.data = weights[:, 1:].clone(), weights[:, 0].clone()
        return layer


class Heads(nn.Module):
    """From the encoder's states for a sentence to all of its scores."""

    def __init__(self, width: int, sizes: Sizes, tags: Sequence[Tag], scripts: int) -> None:
        super().__init__()
        self.sizes = sizes
        self.root = nn.Parameter(torch.randn(1, 1, width))
        self.layers = ResidualLayers(width, sizes.depth, sizes.dropout, sizes.draft)
        self.dropout = SharedDropout(sizes.dropout)
        self.tagger: nn.Module = Tagger(width, tags)
        self.scripts = nn.Linear(width, scripts)
        self.roles = nn.Linear(width, 2 * sizes.arc + 2 * sizes.label)
        self.places = nn.Linear(width, PLACES * sizes.action)
        # The bias of this layer is the biaffine's linear term: a word's aptness as a head.
        self.biaffine = nn.Linear(sizes.arc, sizes.arc)
        nn.init.zeros_(self.biaffine.weight)
        self.distance = nn.Parameter(torch.zeros(2 * FARTHEST + 1))

    def forward(self, states: Tensor, lengths: Tensor | None) -> Scores:
        return self.with_inner(states, lengths)[0]

    def with_inner(self, states: Tensor, lengths: Tensor | None) -> tuple[Scores, Inner]:
        """Return the scores, and what lies on the way to them."""
        states = torch.cat([self.root.expand(states.shape[0], 1, -1), states], dim=1)
        states, draft = self.layers(states, None if lengths is None else lengths + 1)
        inner, states = Inner(states, draft), self.dropout(states)
        roles = self.dropout(functional.leaky_relu(self.roles(states), 0.1))
        head, dependent, pairs = roles.split([self.sizes.arc] * 2 + [2 * self.sizes.label], dim=2)

        # score(h, d) = head[h] · (W dependent[d] + b) + distance[h - d]   (Dozat and Manning 2017)
        arcs = (self.biaffine(dependent) @ head.transpose(1, 2)).float() * self.sizes.arc**-0.5
        arcs = possible_arcs(arcs, self.distance, lengths)

        words = states[:, 1:]
        scores = Scores(
            self.tagger(words),
            self.scripts(words),
            arcs.log_softmax(2).transpose(1, 2),
            pairs.reshape(states.shape[0], -1, 2, self.sizes.label),
            self.places(states).reshape(states.shape[0], -1, PLACES, self.sizes.action),
        )
        return scores, inner


class Breaks(nn.Module):
    """From the encoder's states for a passage to the log-odds of a break after each word."""

    def __init__(self, width: int, dropout: float) -> None:
        super().__init__()
        self.dropout = SharedDropout(dropout)
        self.layer = BiLSTM(width, 128)
        self.output = nn.Sequential(nn.Linear(256, 64), nn.ReLU(), nn.Linear(64, 1))

    def forward(self, states: Tensor, lengths: Tensor | None) -> Tensor:
        states = self.layer(self.dropout(states), lengths)
        following = torch.cat([states[:, 1:], states[:, :1]], dim=1)
        odds: Tensor = self.output(torch.cat([states, following], dim=2))
        return odds[:, :, 0]


class Network(nn.Module):
    """The encoder, its heads, and the two last layers that wait for a decoder's choices."""

    def __init__(
        self,
        encoder: WordEncoder | PretrainedEncoder,
        sizes: Sizes,
        tags: Sequence[Tag],
        scripts: int,
        relations: int,
        actions: int,
    ) -> None:
        super().__init__()
        self.encoder = encoder
        self.heads = Heads(encoder.width, sizes, tags, scripts)
        self.breaks = Breaks(encoder.width, sizes.dropout)
        self.labels = nn.Linear(3 * sizes.label, relations)
        self.absent = nn.Parameter(torch.zeros(PLACES, sizes.action))
        self.evidence = nn.Parameter(torch.randn(EVIDENCE, sizes.action))
        self.actions = nn.Linear(sizes.action, actions)

    def label_scores(self, head: Tensor, dependent: Tensor) -> Tensor:
        """A biaffine with a diagonal matrix for each label, at a hundredth of a full one's cost."""
        scores: Tensor = self.labels(torch.cat([head * dependent, head, dependent], dim=1))
        return scores

    def action_scores(self, places: Tensor, words: Tensor, evidence: Tensor) -> Tensor:
        """Score states whose places hold `words`: indices into `places`, or -1 for no word."""
        table = torch.cat([self.absent[None].to(places.dtype), places]).flatten(0, 1)
        rows = (words + 1) * PLACES + torch.arange(PLACES, device=words.device)
        summed = table.index_select(0, rows.flatten()).view(*rows.shape, -1).sum(1)
        scores: Tensor = self.actions(functional.relu(summed + evidence @ self.evidence))
        return scores
