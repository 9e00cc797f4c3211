"""From a trained PyTorch network to the ONNX graphs and arrays that `model` runs."""

import logging
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from depparse.formats.archive import Member
from depparse.models.neural.inputs import Inputs, WordInputs
from depparse.models.neural.model import HEAD_OUTPUTS
from depparse.models.neural.training.encoders import PretrainedEncoder, WordEncoder
from depparse.models.neural.training.network import Network, Tagger
from depparse.models.neural.training.static_quantization import fix_scales

# Words that show the range of values in each layer, for quantisation.
_SAMPLE_WORDS = 4_000


class _Unpadded(nn.Module):
    """A module that takes sentences of one length, and so needs no lengths."""

    def __init__(self, module: nn.Module) -> None:
        super().__init__()
        self.module = module

    def forward(self, values: Tensor) -> tuple[Tensor, ...]:
        outputs = self.module(values, None)
        return tuple(outputs) if isinstance(outputs, tuple) else (outputs,)


def export(
    network: Network, inputs: Inputs, sample: Sequence[Sequence[str]], *, quantize: bool = True
) -> dict[str, Member]:
    """Return a network's archive members. It is left on the CPU, and fit only to be run.

    The sentences in `sample` show the range of each layer's input.
    """
    network.cpu().eval()
    if isinstance(network.heads.tagger, Tagger):
        network.heads.tagger = network.heads.tagger.folded()
    members = export_graphs(
        network.encoder, network.heads, HEAD_OUTPUTS, inputs, sample, quantize=quantize
    )
    states = torch.zeros(1, 3, network.encoder.width)
    members["breaks.onnx"] = _graph(network.breaks, states, ["odds"], quantize)
    return members | export_arrays(
        labels=network.labels.weight.T,
        label_bias=network.labels.bias,
        absent=network.absent,
        evidence=network.evidence,
        actions=network.actions.weight,
        action_bias=network.actions.bias,
    )


def export_arrays(**weights: Tensor) -> dict[str, Member]:
    """Return the members for weights that are used outside the graphs."""
    return {
        f"{name}.npy": np.array(w.detach().cpu().numpy(), order="C") for name, w in weights.items()
    }


def export_graphs(
    encoder: WordEncoder | PretrainedEncoder,
    heads: nn.Module,
    outputs: Sequence[str],
    inputs: Inputs,
    sample: Sequence[Sequence[str]],
    *,
    quantize: bool = True,
) -> dict[str, Member]:
    """Return the two graphs of a `Runner`, for a parser of either kind of tree."""
    encoder.cpu().eval()
    heads.cpu().eval()
    if quantize and isinstance(inputs, WordInputs):
        fix_scales(encoder, heads, (torch.tensor(inputs.windows(s)[0].ids) for s in sample))
    ids = torch.tensor(inputs.windows(["a", "b", "c"])[0].ids)[None]
    return {
        "encoder.onnx": _graph(encoder, ids, ["states"], quantize),
        "heads.onnx": _graph(heads, torch.zeros(1, 3, encoder.width), outputs, quantize),
    }


def range_sample(sentences: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    """Enough of the sentences to show the range of each layer's input."""
    return [forms[:100] for forms in sentences[:: 1 + sum(map(len, sentences)) // _SAMPLE_WORDS]]


def _graph(module: nn.Module, example: Tensor, outputs: Sequence[str], quantize: bool) -> bytes:
    from onnxruntime.quantization import QuantType, quantize_dynamic

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(), torch.no_grad():
        warnings.simplefilter("ignore")
        path = Path(folder, "graph.onnx")
        # The tracing exporter keeps each LSTM as one operator, which onnxruntime can quantise.
        torch.onnx.export(
            _Unpadded(module).eval(),
            (example,),
            str(path),
            input_names=["input"],
            output_names=list(outputs),
            dynamic_axes={name: {0: "batch", 1: f"{name}_length"} for name in ("input", *outputs)},
            opset_version=17,
            dynamo=False,
        )
        if quantize:
            # The quantiser advises through the root logger, which gives that logger a handler.
            silenced, handlers = logging.root.manager.disable, list(logging.root.handlers)
            logging.disable(logging.WARNING)
            try:
                # Seven-bit weights cannot overflow the 16-bit sums of CPUs that lack VNNI.
                quantize_dynamic(
                    path,
                    path,
                    op_types_to_quantize=["MatMul", "LSTM", "Gather"],
                    per_channel=True,
                    reduce_range=True,
                    weight_type=QuantType.QInt8,
                )
            finally:
                logging.disable(silenced)
                logging.root.handlers[:] = handlers
        return path.read_bytes()
