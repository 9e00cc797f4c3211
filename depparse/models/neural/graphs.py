"""Running exported graphs with onnxruntime, so that no result depends on its batch.

Dynamic quantisation takes its scale from all that a call holds, so a pretrained encoder gets one
sentence a call. A BiLSTM's scales are fixed (see `training.static_quantization`), and sentences of
one length share a call. Nothing is ever padded.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from depparse.errors import ModelError
from depparse.models.neural.inputs import Inputs, WordInputs
from depparse.support.types import Floats, Ints

# Past this many words, a call's values no longer fit the CPU's cache.
_CALL_WORDS = 256


class Graph:
    """One ONNX graph, on one thread: sentences are too small to share, and jobs use the cores."""

    def __init__(self, data: bytes) -> None:
        import onnxruntime

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = 4
        options.enable_mem_pattern = False  # it would keep a plan for every sentence length
        self._session = onnxruntime.InferenceSession(
            data,
            options,
            ["CPUExecutionProvider"],
            disabled_optimizers=["SkipLayerNormFusion"],  # five times slower than its two parts
        )
        self._outputs = [output.name for output in self._session.get_outputs()]

    def __call__(self, values: Ints | Floats) -> list[Floats]:
        try:
            outputs: list[Floats] = self._session.run(self._outputs, {"input": values})
        except Exception as error:  # onnxruntime's errors share no base class
            raise ModelError(f"the model's network failed: {error}") from error
        return outputs


class Runner:
    """An encoder and the heads over it, for a parser of either kind of tree."""

    def __init__(self, inputs: Inputs, encoder: bytes, heads: bytes) -> None:
        self._inputs, self._encoder, self._heads = inputs, Graph(encoder), Graph(heads)

    def __call__(self, sentences: Sequence[Sequence[str]]) -> list[Floats]:
        """The heads' outputs for the sentences of one call."""
        return self._heads(self.encode(sentences))

    def calls(self, lengths: Sequence[int]) -> Iterator[list[int]]:
        """The indices of the sentences that go into each call."""
        by_length = defaultdict(list)
        for index, length in enumerate(lengths):
            by_length[length].append(index)
        for length, indices in by_length.items():
            size = 1 + _CALL_WORDS // length if len(indices) > 1 and self._shares_calls else 1
            for start in range(0, len(indices), size):
                yield indices[start : start + size]

    @cached_property
    def _shares_calls(self) -> bool:
        """Fixed scales rest on how onnxruntime quantises, so try them before trusting them."""
        if not isinstance(self._inputs, WordInputs):
            return False
        trial = [["a", "a", "a"], ["The", "1990s", "!"], ["?", "was", "running"]]
        together = self(trial)
        return all(
            np.array_equal(alone[0], shared[row])
            for row, forms in enumerate(trial)
            for alone, shared in zip(self([forms]), together, strict=True)
        )

    def encode(self, sentences: Sequence[Sequence[str]]) -> Floats:
        """The states of one sentence, or for a BiLSTM of several that have one length."""
        windows = self._inputs.windows([form for forms in sentences for form in forms])
        parts = []
        for ids, rows in windows:
            states = self._encoder(ids.reshape(len(sentences), -1, *ids.shape[1:]))[0]
            parts.append(states if rows is None else states[:, rows].mean(axis=2))
        return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=1)
