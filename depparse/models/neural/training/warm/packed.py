"""The table of subword vectors in the bundled languages' encoder, at four bits a weight."""

import torch
from torch import Tensor, nn


class PackedEmbedding(nn.Module):
    """Product-quantised vectors (Jégou et al. 2011): a byte names two weights, under a row's scale.

    The last `marks` ids open a window. Each has a learned vector, which is added to every subword
    of that window, as treebank embeddings are (Stymne et al. 2018).
    """

    def __init__(self, rows: int, width: int, marks: int) -> None:
        super().__init__()
        self.first_mark = rows - marks
        self.codes: Tensor
        self.pairs: Tensor
        self.scales: Tensor
        self.register_buffer("codes", torch.zeros(rows, width // 2, dtype=torch.uint8))
        self.register_buffer("pairs", torch.zeros(256, 2))
        self.register_buffer("scales", torch.zeros(rows, 1))
        self.marks = nn.Parameter(torch.zeros(marks, width))

    def forward(self, ids: Tensor) -> Tensor:
        vectors = self.pairs[self.codes[ids].long()].flatten(2) * self.scales[ids]
        return vectors + self.marks[ids[:, :1] - self.first_mark]
