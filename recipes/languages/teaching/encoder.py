"""The teacher's pretrained encoder, which is told the treebank that a sentence is from."""

import torch
from torch import Tensor, nn

from depparse.models.neural.inputs import SubwordInputs
from depparse.models.neural.training.encoders import PretrainedEncoder
from depparse.models.neural.training.pretrained import open_model
from recipes.languages.pruning import SPACE

# Attention is quadratic, and few sentences are longer.
_WINDOW = 256
# Hiding subwords keeps it from learning a small treebank by heart (Kondratyuk and Straka 2019).
_HIDDEN_SHARE = 0.1
# At the pretrained layers' own rate, a mark stays too faint. The teacher then guesses the style of
# annotation from the genre, and labels everyday Finnish as Finnish-FTB would.
_MARK_GAIN = 30


class MarkedEmbedding(nn.Module):
    """Subword vectors, and a learned vector for each treebank (Stymne et al. 2018).

    A window opens with the id of its treebank's mark, which comes after the subwords' ids.
    """

    def __init__(self, subwords: nn.Embedding, opening: int, unknown: int, marks: int) -> None:
        super().__init__()
        self.subwords, self.first_mark = subwords, subwords.num_embeddings
        self.opening, self.unknown = opening, unknown
        self.marks = nn.Parameter(torch.zeros(marks, subwords.embedding_dim))

    def forward(self, ids: Tensor) -> Tensor:
        shown = ids
        if self.training:
            hidden = torch.rand(ids.shape, device=ids.device) < _HIDDEN_SHARE
            shown = ids.masked_fill(hidden, self.unknown)
        vectors: Tensor = self.subwords(torch.where(ids < self.first_mark, shown, self.opening))
        return vectors + _MARK_GAIN * self.marks[ids[:, :1] - self.first_mark]


def marked_encoder(
    name: str, *, layers: int, marks: int
) -> tuple[PretrainedEncoder, list[SubwordInputs]]:
    """Load the lowest `layers` of an encoder like XLM-R, and the inputs for each of the marks."""
    model, tokenizer = open_model(name)
    model.pooler = None
    model.encoder.layer = model.encoder.layer[:layers]
    model.config.num_hidden_layers = len(model.encoder.layer)
    encoder = PretrainedEncoder(model)
    opening, unknown = tokenizer.cls_token_id, tokenizer.unk_token_id
    embedding = MarkedEmbedding(model.get_input_embeddings(), opening, unknown, marks)
    model.set_input_embeddings(embedding)
    stored, space = tokenizer.backend_tokenizer.to_str(), tokenizer.convert_tokens_to_ids(SPACE)
    return encoder, [
        SubwordInputs(stored, _WINDOW, unknown, embedding.first_mark + mark, space)
        for mark in range(marks)
    ]
