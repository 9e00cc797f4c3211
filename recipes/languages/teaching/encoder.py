"""The teacher's pretrained encoder, which is told the treebank that a sentence is from."""

import torch
from torch import Tensor, nn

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


def marked_encoder(
    name: str, *, layers: int, marks: int
) -> tuple[PretrainedEncoder, list[SubwordInputs]]:
    """Load the lowest `layers` of an encoder like XLM-R, and the inputs for each of the marks."""
    model, tokenizer = open_model(name)
    model.pooler = None
    model.encoder.layer = model.encoder.layer[:layers]
    model.config.num_hidden_layers = len(model.encoder.layer)
    encoder = PretrainedEncoder(model)
    embedding = MarkedEmbedding(model.get_input_embeddings(), tokenizer.cls_token_id, marks)
    model.set_input_embeddings(embedding)
    stored, space = tokenizer.backend_tokenizer.to_str(), tokenizer.convert_tokens_to_ids(SPACE)
    return encoder, [
        SubwordInputs(stored, _WINDOW, tokenizer.unk_token_id, embedding.first_mark + mark, space)
        for mark in range(marks)
    ]
