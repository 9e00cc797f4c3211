"""A layer that drafts a tree, and passes what each word knows along the draft's arcs.

A BiLSTM blurs what is far away. After this layer, the next one can read at each word who its likely
head and dependents are. The draft has a loss of its own, as in Strubell et al. (2018).
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

#: Arcs longer than this share one bias in each direction.
FARTHEST = 24
# Low enough that no such arc is ever chosen, yet finite, as the model interface asks.
_RULED_OUT = -1e4


def possible_arcs(scores: Tensor, distance: Tensor, lengths: Tensor | None) -> Tensor:
    """Add a bias by distance to ``[sentence, dependent, head]``, and rule out loops and padding.

    Index 0 is ROOT, which `lengths` do not count.
    """
    position = torch.arange(scores.shape[1], device=scores.device)
    offset = (position[None, :] - position[:, None]).clamp(-FARTHEST, FARTHEST)
    scores = (scores + distance[offset + FARTHEST]).masked_fill(offset == 0, _RULED_OUT)
    if lengths is None:
        return scores
    return scores.masked_fill(position > lengths[:, None, None], _RULED_OUT)


class Draft(nn.Module):
    """Takes states with ROOT first, and `lengths` that count it."""

    def __init__(self, width: int, size: int) -> None:
        super().__init__()
        self.size = size
        self.roles = nn.Linear(width, 4 * size)
        self.mix = nn.Linear(2 * size, width)
        self.norm = nn.LayerNorm(width)
        self.distance = nn.Parameter(torch.zeros(2 * FARTHEST + 1))

    def forward(self, states: Tensor, lengths: Tensor | None) -> tuple[Tensor, Tensor]:
        """Return the revised states, and the draft's scores ``[sentence, dependent, head]``."""
        dependent, head, of_head, of_dependent = self.roles(states).split([self.size] * 4, dim=2)
        arcs = (dependent @ head.transpose(1, 2)).float() * self.size**-0.5
        arcs = possible_arcs(arcs, self.distance, None if lengths is None else lengths - 1)
        position = torch.arange(states.shape[1], device=states.device)[:, None]
        is_word = position > 0
        if lengths is not None:
            is_word = is_word & (position < lengths[:, None, None])
        weights = (arcs.softmax(2) * is_word).to(head.dtype)
        heard = weights @ of_head, weights.transpose(1, 2) @ functional.relu(of_dependent)
        return self.norm(states + self.mix(torch.cat(heard, dim=2))), arcs
