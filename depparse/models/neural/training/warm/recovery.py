"""The way back from an exported graph to PyTorch's weights, as nearly as int8 has kept them.

The exporter leaves a parameter's name on whatever it stores unchanged, and names each node after
the module that made it. So a model needs no second copy of its weights to be trained further.
"""

from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from depparse.errors import ModelError
from depparse.support.types import Floats

# ONNX orders an LSTM's gates input, output, forget, cell; PyTorch input, forget, cell, output.
_GATES = [0, 2, 3, 1]


def graph_weights(data: bytes) -> dict[str, Tensor]:
    """Return a graph's weights under their names in the module that was exported."""
    import onnx

    graph = onnx.load_from_string(data).graph
    stored = {each.name: onnx.numpy_helper.to_array(each) for each in graph.initializer}
    for node in graph.node:
        if node.op_type == "Identity" and node.input[0] in stored:  # equal weights are stored once
            stored[node.output[0]] = stored[node.input[0]]
    found = {
        name.removeprefix("module.").removesuffix("_quantized"): _dequantized(stored, name)
        for name in stored
        if name.startswith("module.") and not name.endswith(("_scale", "_zero_point"))
    }
    for node in graph.node:
        inputs = [_dequantized(stored, name) for name in node.input[1:4] if name in stored]
        if node.op_type in ("MatMul", "MatMulInteger") and node.input[1] in stored:
            found[f"{_module_path(node.name)}.weight"] = inputs[0].T
        elif node.op_type in ("LSTM", "DynamicQuantizeLSTM"):
            if node.op_type != "LSTM":
                inputs[:2] = [weights.transpose(0, 2, 1) for weights in inputs[:2]]
            found |= _lstm_weights(_module_path(node.name), *inputs)
    return {name: torch.tensor(np.array(values)) for name, values in found.items()}


def _dequantized(stored: dict[str, Any], name: str) -> Floats:
    values: Floats = stored[name]
    if not name.endswith("_quantized"):
        return values
    stem = name.removesuffix("_quantized")
    scale, zero = stored[f"{stem}_scale"], stored[f"{stem}_zero_point"]
    if values.ndim == 3:  # an LSTM has a scale for each direction and column
        scale, zero = (each.reshape(len(values), 1, -1) for each in (scale, zero))
    weights: Floats = (values.astype(np.float32) - zero) * scale
    return weights


def _module_path(node: str) -> str:
    """``/module/layers/layers.0/lstm/LSTM`` was made by ``layers.layers.0.lstm``."""
    # A `Sequential`, which is called, appears both by itself and in the names of its parts.
    return ".".join(node.split("/")[2:-1]).replace("output.output.", "output.")


def _lstm_weights(
    path: str, entering: Floats, recurrent: Floats, bias: Floats
) -> dict[str, Floats]:
    """Each comes with an axis for its four gates."""
    parts = {"weight_ih": entering, "weight_hh": recurrent}
    parts["bias_ih"], parts["bias_hh"] = np.split(bias, 2, axis=1)
    return {
        f"{path}.{name}_l0{suffix}": values[side].reshape(4, -1, *values.shape[2:])[_GATES]
        for name, values in parts.items()
        for side, suffix in enumerate(("", "_reverse"))
    }


def load_weights(module: nn.Module, weights: dict[str, Tensor], but: tuple[str, ...] = ()) -> None:
    """Copy in as much of each weight as overlaps, `but` for those whose names start so.

    That drops the units which static quantization adds.
    """
    wanted = {name for name, _ in module.named_parameters() if not name.startswith(but)}
    if missing := sorted(wanted - set(weights)):
        raise ModelError(f"cannot start from this model: its weight {missing[0]} was not found")
    for name, own in module.state_dict().items():
        if name in weights and not name.startswith(but):
            given = weights[name]
            if given.dim() > own.dim():
                own = own.view(4, -1, *own.shape[1:])
            overlap = tuple(slice(min(sizes)) for sizes in zip(own.shape, given.shape, strict=True))
            own[overlap] = given[overlap]
