"""From a trained PyTorch network to the ONNX graphs and arrays that `model` runs."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn

from depparse.formats.archive import Member
from depparse.models.neural.inputs import Inputs, WordInputs
from depparse.models.neural.model import HEAD_OUTPUTS
from depparse.models.neural.training.encoders import PretrainedEncoder, WordEncoder
from depparse.models.neural.training.exporters import graph, pretrained_graph
from depparse.models.neural.training.network import Network, Tagger
from depparse.models.neural.training.static_quantization import fix_scales

# Words that show the range of values in each layer, for quantisation.
_SAMPLE_WORDS = 4_000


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
    members["breaks.onnx"] = graph(network.breaks, states, ["odds"], quantize)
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
    if isinstance(encoder, PretrainedEncoder):
        encoding = pretrained_graph(encoder, inputs, quantize)
    else:
        ids = torch.tensor(inputs.windows(["a", "b", "c"])[0].ids)[None]
        encoding = graph(encoder, ids, ["states"], quantize)
    return {
        "encoder.onnx": encoding,
        "heads.onnx": graph(heads, torch.zeros(1, 3, encoder.width), outputs, quantize),
    }


def range_sample(sentences: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    """Enough of the sentences to show the range of each layer's input."""
    return [forms[:100] for forms in sentences[:: 1 + sum(map(len, sentences)) // _SAMPLE_WORDS]]
