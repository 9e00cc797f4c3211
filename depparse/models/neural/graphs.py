"""Running exported graphs with onnxruntime, so that no result depends on its batch.

Dynamic quantisation takes its scale from all that a call holds, so a pretrained encoder gets one
sentence a call. A BiLSTM's scales are fixed (see `training.static_quantization`), and sentences of
one length share a call. Nothing is ever padded.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import chain, count

import numpy as np

from depparse.errors import ModelError
from depparse.models.neural.inputs import Inputs, WordInputs
from depparse.models.neural.onnx_format import OnnxGraph
from depparse.models.neural.rewriting import split_off_output, split_off_words, streamline
from depparse.support.types import Floats, Ints

# Past this many words, a call's values no longer fit the CPU's cache.
_CALL_WORDS = 256


class Graph:
    """One ONNX graph, on one thread: sentences are too small to share, and jobs use the cores."""

    def __init__(self, graph: bytes | OnnxGraph) -> None:
        import onnxruntime

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = 4
        options.enable_mem_pattern = False  # it would keep a plan for every sentence length
        self._session = onnxruntime.InferenceSession(
            graph if isinstance(graph, bytes) else graph.write(),
            options,
            ["CPUExecutionProvider"],
            # The first is five times slower than its two parts; the second adds needless steps.
            disabled_optimizers=["SkipLayerNormFusion", "QDQPropagationTransformer"],
        )
        # The session would keep a second copy of the weights, to try other providers with.
        self._session.disable_fallback()
        self._session._model_bytes = None
        self._inputs = [each.name for each in self._session.get_inputs()]
        #: The name of each output, and the type of its elements.
        self.outputs = {each.name: each.type[7:-1] for each in self._session.get_outputs()}
        self._names = list(self.outputs)

    def __call__(self, *values: Ints | Floats) -> list[Floats]:
        try:
            feed = dict(zip(self._inputs, values, strict=True))
            outputs: list[Floats] = self._session.run(self._names, feed)
        except Exception as error:  # onnxruntime's errors share no base class
            raise ModelError(f"the model's network failed: {error}") from error
        return outputs


def _streamlined(data: bytes) -> OnnxGraph | None:
    """None for what cannot be rearranged. If that is damage, onnxruntime will say so."""
    try:
        return streamline(OnnxGraph.read(data))
    except (ValueError, IndexError, TypeError):
        return None


class Runner:
    """An encoder and the heads over it, for a parser of either kind of tree.

    If the heads' last output is `deferred`, a call gives in its place what `finish` makes it from.
    """

    def __init__(
        self, inputs: Inputs, encoder: bytes, heads: bytes, *, deferred: str | None = None
    ) -> None:
        self._inputs = inputs
        whole = _streamlined(encoder) if isinstance(inputs, WordInputs) else None
        halves = split_off_words(whole) if whole else None
        self._words = Graph(halves[0]) if halves else None
        self._encoder = Graph(halves[1] if halves else whole or encoder)

        self._last: Graph | None = None
        lean = _streamlined(heads)
        if lean and deferred and lean.outputs[-1:] == [deferred]:
            lean, last = split_off_output(lean, deferred)
            self._heads = Graph(lean)
            for name in last.inputs:
                last.declare(name, self._heads.outputs[name])
            self._last = Graph(last)
        else:
            self._heads = Graph(lean or heads)

    def __call__(self, sentences: Sequence[Sequence[str]]) -> list[Floats]:
        """The heads' outputs for the sentences of one call."""
        return self._heads(self.encode(sentences))

    def run(self, sentences: Sequence[Sequence[str]]) -> Iterator[tuple[list[int], list[Floats]]]:
        """Yield the indices of the sentences in each call, and the heads' outputs for them."""
        encode = self._encoding(sentences)
        for call in self.calls(list(map(len, sentences))):
            yield call, self._heads(encode([sentences[index] for index in call]))

    def finish(self, handed: Sequence[Floats]) -> Floats:
        """The deferred output of a call."""
        return self._last(*handed)[0] if self._last else handed[0]

    def calls(self, lengths: Sequence[int]) -> Iterator[list[int]]:
        """The indices of the sentences that go into each call."""
        by_length = defaultdict(list)
        for index, length in enumerate(lengths):
            by_length[length].append(index)
        for length, indices in by_length.items():
            size = 1 + _CALL_WORDS // length if len(indices) > 1 and self._shares_calls else 1
            calls = -(-len(indices) // size)
            yield from (indices[first::calls] for first in range(calls))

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
            if shared.ndim > 1
        )

    def encode(self, sentences: Sequence[Sequence[str]]) -> Floats:
        """The states of one sentence, or for a BiLSTM of several that have one length."""
        parts = []
        for ids, rows in self._inputs.windows(list(chain.from_iterable(sentences))):
            values = ids.reshape(len(sentences), -1, *ids.shape[1:])
            states = self._encoder(self._words(values)[0] if self._words else values)[0]
            parts.append(states if rows is None else states[:, rows].mean(axis=2))
        return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=1)

    def _encoding(
        self, batch: Sequence[Sequence[str]]
    ) -> Callable[[Sequence[Sequence[str]]], Floats]:
        """An `encode` for the calls of one batch, which reads each distinct form only once."""
        if self._words is None or len(batch) < 2 or not self._shares_calls:
            return self.encode
        rows = dict(zip(dict.fromkeys(chain.from_iterable(batch)), count()))
        [(ids, _)] = self._inputs.windows(list(rows))
        starts = range(0, len(ids), _CALL_WORDS)
        vectors = np.concatenate(
            [self._words(ids[None, at : at + _CALL_WORDS])[0][0] for at in starts]
        )

        def encode(sentences: Sequence[Sequence[str]]) -> Floats:
            chosen = vectors.take(list(map(rows.__getitem__, chain.from_iterable(sentences))), 0)
            return self._encoder(chosen.reshape(len(sentences), -1, chosen.shape[1]))[0]

        return encode
