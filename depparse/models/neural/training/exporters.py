"""From one PyTorch module to one ONNX graph, with int8 weights."""

import contextlib
import io
import logging
import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from depparse.errors import ModelError, warn
from depparse.models.neural.inputs import Inputs
from depparse.models.neural.onnx_check import graph_fault
from depparse.models.neural.training.encoders import PretrainedEncoder

_Exporter = Callable[[nn.Module, Tensor, Sequence[str], Path], None]

_TRIAL_TEXT = "The 2 of them , who had n't slept since Monday , want unbelievably more ."
# In words. Local attention and padding show only past some length, so the last fills a window.
_TRIAL_LENGTHS = (1, 7, 30, 130, 512)
# The mean error that is allowed, as a share of the mean value. Rounding gives a hundredth of it.
_TOLERANCE = 1e-4


class _Unpadded(nn.Module):
    """A module that takes sentences of one length, and so needs no lengths."""

    def __init__(self, module: nn.Module) -> None:
        super().__init__()
        self.module = module

    def forward(self, values: Tensor) -> tuple[Tensor, ...]:
        outputs = self.module(values, None)
        return tuple(outputs) if isinstance(outputs, tuple) else (outputs,)


def graph(module: nn.Module, example: Tensor, outputs: Sequence[str], quantize: bool) -> bytes:
    """Export a module of our own. Tracing keeps an LSTM as one operator, which can be quantised."""
    with _workspace() as path:
        _trace(_Unpadded(module).eval(), example, outputs, path)
        return _finished(path, quantize)


def pretrained_graph(encoder: PretrainedEncoder, inputs: Inputs, quantize: bool) -> bytes:
    """Export a Hugging Face encoder, with the first exporter whose graph agrees with PyTorch."""
    # `_capture` would unpack a packed table of subwords, as it does whatever is constant.
    packed = not isinstance(encoder.model.get_input_embeddings(), nn.Embedding)
    with _workspace() as path:
        faults = _export_checked(encoder, inputs, path, [_trace] if packed else [_capture, _trace])
        data = _finished(path, quantize)
    for fault in faults:
        warn(f"the encoder was exported by tracing, as the newer exporter failed ({fault})")
    return data


def check_exportable(encoder: PretrainedEncoder, inputs: Inputs, name: str) -> None:
    """Refuse, before it is trained, an encoder that `pretrained_graph` would refuse after."""
    with _workspace() as path:
        _export_checked(encoder, inputs, path, [_trace, _capture], name)  # the quicker first


def _export_checked(
    encoder: PretrainedEncoder,
    inputs: Inputs,
    path: Path,
    exporters: Sequence[_Exporter],
    name: str | None = None,
) -> list[str]:
    """Export with the first exporter that succeeds, and return the faults of those before it."""
    module = _Unpadded(encoder).eval()
    words = _TRIAL_TEXT.split() * max(_TRIAL_LENGTHS)
    trials = [torch.tensor(inputs.windows(words[:n])[0].ids)[None] for n in _TRIAL_LENGTHS]
    faults: list[str] = []
    for exporter in exporters:
        try:
            exporter(module, trials[1].repeat(2, 1), ["states"], path)
            fault = _unfit_to_store(path) or _disagreement(module, path, trials)
        except Exception as error:  # a stranger's model can fail in any way
            cause = error.__cause__ or error
            fault = f"{type(cause).__name__}: {str(cause).strip().partition(chr(10))[0][:150]}"
        if fault is None:
            return faults
        faults.append(f"{'tracing' if exporter is _trace else 'torch.export'}: {fault}")
    raise ModelError(
        f"this encoder cannot be exported to ONNX faithfully ({'; '.join(faults)}). "
        "Choose another, such as BERT, RoBERTa or XLM-R",
        name,
    )


def _unfit_to_store(path: Path) -> str | None:
    # A graph of over 2 GB keeps its weights in files beside it, until they are quantised.
    fault = graph_fault(path.read_bytes(), may_name_files=True)
    return fault and f"its graph could not be opened again: it {fault}"


def _disagreement(module: nn.Module, path: Path, trials: Sequence[Tensor]) -> str | None:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.log_severity_level = torch.get_num_threads(), 4
    session = onnxruntime.InferenceSession(path, options, ["CPUExecutionProvider"])
    for ids in trials:
        right, (found,) = module(ids)[0].numpy(), session.run(None, {"input": ids.numpy()})
        allowed = _TOLERANCE * np.abs(right).mean()
        if found.shape != right.shape or not np.abs(found - right).mean() <= allowed:
            return f"the graph differs from PyTorch on {ids.shape[1]} subwords"
    return None


def _trace(module: nn.Module, example: Tensor, outputs: Sequence[str], path: Path) -> None:
    """PyTorch's older exporter. It follows one run, and so fixes any choice made by length."""
    torch.onnx.export(
        module,
        (example,),
        str(path),
        input_names=["input"],
        output_names=list(outputs),
        dynamic_axes={name: {0: "batch", 1: f"{name}_length"} for name in ("input", *outputs)},
        opset_version=17,
        dynamo=False,
    )


def _capture(module: nn.Module, example: Tensor, outputs: Sequence[str], path: Path) -> None:
    """PyTorch's present exporter, with linear layers named as `_trace` does, for `recovery`."""
    with contextlib.redirect_stderr(io.StringIO()):  # a failure prints the whole graph
        program = torch.onnx.export(
            module,
            (example,),
            input_names=["input"],
            output_names=list(outputs),
            dynamic_shapes=(dict.fromkeys((0, 1), torch.export.Dim.AUTO),),
            opset_version=18,
            dynamo=True,
            verbose=False,
        )
    assert program is not None
    program.optimize()
    layers = {
        layer.weight[:, 0].numpy().tobytes(): name.replace(".", "/")
        for name, layer in module.named_modules()
        if isinstance(layer, nn.Linear)
    }
    captured = program.model.graph
    for node in captured:
        node.metadata_props.clear()  # stack traces, which hold the user's paths
        for value in node.outputs:
            if not value.is_graph_output():
                value.shape = None  # the quantiser infers shapes, and stops at any that differ
        weight = node.inputs[1] if node.op_type == "MatMul" else None
        if weight is not None and weight.const_value is not None:
            name = layers.pop(weight.const_value.numpy()[0].tobytes(), None)
            node.name = f"/{name}/MatMul" if name else node.name
    captured.metadata_props.clear()
    program.save(path)


def _finished(path: Path, quantize: bool) -> bytes:
    from onnxruntime.quantization import QuantType, quantize_dynamic

    if quantize:
        # Seven-bit weights cannot overflow the 16-bit sums of CPUs that lack VNNI.
        quantize_dynamic(
            path,
            path,
            op_types_to_quantize=["MatMul", "LSTM", "Gather"],
            per_channel=True,
            reduce_range=True,
            weight_type=QuantType.QInt8,
        )
    return path.read_bytes()


@contextlib.contextmanager
def _workspace() -> Iterator[Path]:
    """A path for a graph, and silence: the exporters' advice is of no use to those who train."""
    # The quantiser advises through the root logger, which gives that logger a handler.
    silenced, handlers = logging.root.manager.disable, list(logging.root.handlers)
    logging.disable(logging.ERROR)
    try:
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(), torch.no_grad():
            warnings.simplefilter("ignore")
            yield Path(folder, "graph.onnx")
    finally:
        logging.disable(silenced)
        logging.root.handlers[:] = handlers
