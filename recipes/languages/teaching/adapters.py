"""A pretrained encoder that learns through low-rank adapters (Hu et al. 2022).

The pretrained weights never change. So a step needs no gradients for them, and what a teacher has
learned fits in a file that is small enough to pass from one stage and machine to the next.
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

from depparse.models.neural.inputs import SubwordInputs
from depparse.models.neural.training.encoders import PretrainedEncoder
from depparse.models.neural.training.pretrained import open_model
from recipes.languages.pruning import SPACE

# Attention is quadratic, and few sentences are longer.
_WINDOW = 256


class MarkedEmbedding(nn.Module):
    """Subword vectors, and a learned vector for each treebank (Stymne et al. 2018).

    A window opens with the id of its treebank's mark, which comes after the subwords' ids.
    """

    def __init__(self, subwords: nn.Embedding, opening: int, marks: int) -> None:
        super().__init__()
        self.subwords, self.opening, self.first_mark = subwords, opening, subwords.num_embeddings
        self.marks = nn.Parameter(torch.zeros(marks, subwords.embedding_dim))

    def forward(self, ids: Tensor) -> Tensor:
        vectors: Tensor = self.subwords(torch.where(ids < self.first_mark, ids, self.opening))
        return vectors + self.marks[ids[:, :1] - self.first_mark]


class AdaptedLinear(nn.Module):
    """A pretrained layer, to whose fixed weights the product of two thin matrices is added."""

    def __init__(self, layer: nn.Linear, rank: int) -> None:
        super().__init__()
        self.layer = layer
        layer.weight.requires_grad_(False)
        self.down = nn.Parameter(torch.randn(rank, layer.in_features) / layer.in_features**0.5 / 2)
        self.up = nn.Parameter(torch.zeros(layer.out_features, rank))

    def forward(self, states: Tensor) -> Tensor:
        fixed: Tensor = self.layer(states)
        return fixed + functional.linear(functional.linear(states, self.down), self.up)

    def merged(self) -> nn.Linear:
        """Return the plain layer that gives the same result."""
        self.layer.weight.data += (self.up @ self.down).detach()
        return self.layer


def adapted_encoder(
    name: str, *, layers: int, rank: int, marks: int
) -> tuple[PretrainedEncoder, list[SubwordInputs]]:
    """Load the lowest `layers` of an encoder like XLM-R, with adapters, and each mark's inputs."""
    model, tokenizer = open_model(name)
    model.pooler = None
    model.encoder.layer = model.encoder.layer[:layers]
    model.config.num_hidden_layers = len(model.encoder.layer)
    encoder = PretrainedEncoder(model)
    model.embeddings.position_embeddings.requires_grad_(False)
    embedding = MarkedEmbedding(model.get_input_embeddings(), tokenizer.cls_token_id, marks)
    model.set_input_embeddings(embedding)
    for path, module in list(model.named_modules()):
        if isinstance(module, nn.Linear):
            model.set_submodule(path, AdaptedLinear(module, rank))
    stored, space = tokenizer.backend_tokenizer.to_str(), tokenizer.convert_tokens_to_ids(SPACE)
    return encoder, [
        SubwordInputs(stored, _WINDOW, tokenizer.unk_token_id, embedding.first_mark + mark, space)
        for mark in range(marks)
    ]


def merge_adapters(network: nn.Module) -> None:
    """Put plain layers in the place of the adapted ones, so that the network can be exported."""
    for path, module in list(network.named_modules()):
        if isinstance(module, AdaptedLinear):
            network.set_submodule(path, module.merged())
