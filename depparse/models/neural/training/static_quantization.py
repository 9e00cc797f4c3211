"""Fixed int8 scales, so that sentences can share a call without changing each other's scores.

onnxruntime's int8 layers take their scale from the least and the greatest value in a call, and it
has no LSTM with a fixed scale. So each layer's input is clipped to its usual range, and gets two
more columns that hold the ends of that range and have no weight. Likewise each LSTM gets two more
units, which stay at 1 and -1. The scales are then the same in every call, and integer sums do not
depend on how many rows are computed at once.
"""

from collections.abc import Iterable
from functools import partial

import torch
from torch import Tensor, nn
from torch.nn import functional

from depparse.models.neural.training.encoders import BiLSTM

# The share of values clipped at each end. Rare outliers would make the steps coarse for all.
_TAIL = 2e-5
# At this input, both the logistic function and tanh are 1 in float32.
_SATURATED = 30.0


def fix_scales(encoder: nn.Module, heads: nn.Module, sentences: Iterable[Tensor]) -> None:
    """Replace the layers of a BiLSTM encoder and its heads, given ids that show their ranges."""
    layers = [
        (parent, name, layer)
        for parent in (*encoder.modules(), *heads.modules())
        for name, layer in parent.named_children()
        if isinstance(layer, nn.Linear | BiLSTM)
    ]
    seen: list[list[Tensor]] = [[] for _ in layers]
    for (_, _, layer), values in zip(layers, seen, strict=True):
        layer.register_forward_pre_hook(partial(_record, values))
    with torch.no_grad():
        for ids in sentences:
            heads(encoder(ids[None], None), None)
        for (parent, name, layer), values in zip(layers, seen, strict=True):
            fixed = _FixedRange(torch.cat(values))
            if isinstance(layer, nn.Linear):
                setattr(parent, name, _Linear(layer, fixed))
            else:
                setattr(parent, name, _LSTM(layer.lstm, fixed))


def _record(values: list[Tensor], _: nn.Module, inputs: tuple[Tensor, ...]) -> None:
    values.append(inputs[0].flatten())


class _FixedRange(nn.Module):
    """Clips to the range of `values`, and appends the ends of that range."""

    def __init__(self, values: Tensor) -> None:
        super().__init__()
        rank = 1 + int(_TAIL * len(values))
        self.low = min(float(values.kthvalue(rank).values), -0.125)
        self.high = max(-float((-values).kthvalue(rank).values), 0.125)

    def forward(self, values: Tensor) -> Tensor:
        ends = values[:, :, :1] * 0 + torch.tensor([self.low, self.high])
        return torch.cat([values.clamp(self.low, self.high), ends], dim=2)


class _Linear(nn.Module):
    def __init__(self, layer: nn.Linear, fixed: _FixedRange) -> None:
        super().__init__()
        self.range = fixed
        self.weight = nn.Parameter(functional.pad(layer.weight, (0, 2)))
        self.bias = layer.bias

    def forward(self, values: Tensor) -> Tensor:
        return functional.linear(self.range(values), self.weight, self.bias)


class _LSTM(nn.Module):
    def __init__(self, lstm: nn.LSTM, fixed: _FixedRange) -> None:
        super().__init__()
        self.range, self.size = fixed, lstm.hidden_size
        self.lstm = nn.LSTM(lstm.input_size + 2, self.size + 2, bidirectional=True)
        # Input, forget, cell and output gates, all wide open; the cell only ever grows.
        stuck = _SATURATED * torch.tensor([[1, 1], [1, 1], [1, -1], [1, 1]])
        for name, old in lstm.named_parameters():
            if old.dim() == 2:
                new = functional.pad(old.view(4, self.size, -1), (0, 2, 0, 2))
            else:
                new = torch.cat([old.view(4, self.size), stuck / 2], dim=1)  # there are two biases
            self.lstm.get_parameter(name).copy_(new.flatten(0, 1))

    def forward(self, states: Tensor, _: None) -> Tensor:
        first = functional.pad(torch.tensor([1.0, -1.0]), (self.size, 0))
        start = torch.zeros(2, states.shape[0], 1) + first
        output = self.lstm(self.range(states).transpose(0, 1), (start, _SATURATED * start))[0]
        halves = output[:, :, : self.size], output[:, :, self.size + 2 : -2]
        return torch.cat(halves, dim=2).transpose(0, 1)
