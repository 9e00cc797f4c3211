"""A network's encoder and heads, run over a batch of sentences."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from depparse.models.neural.encoding import Calls, SubwordEncoding, WordEncoding
from depparse.models.neural.inputs import Inputs, WordInputs
from depparse.models.neural.rewriting import split, streamlined
from depparse.models.neural.session import Graph, open_parts
from depparse.support.types import Floats

__all__ = ["Graph", "Runner"]

_TRIAL = [["a", "a", "a"], ["The", "1990s", "!"], ["?", "was", "running"]]


class Runner:
    """An encoder and the heads over it, for a parser of either kind of tree.

    If the heads' last output is `deferred`, a call gives in its place what `finish` makes it from.
    """

    def __init__(
        self, inputs: Inputs, encoder: bytes, heads: bytes, *, deferred: str | None = None
    ) -> None:
        self.encoding = (
            WordEncoding(inputs, encoder)
            if isinstance(inputs, WordInputs)
            else SubwordEncoding(inputs, encoder)
        )
        graph = streamlined(heads)
        self._last: Graph | None = None
        if graph and deferred and graph.outputs[-1:] == [deferred]:
            self._heads, self._last = open_parts(split(graph, graph.outputs[:-1], [deferred]))
        else:
            self._heads = Graph(graph or heads)

    def __call__(self, sentences: Sequence[Sequence[str]]) -> list[Floats]:
        """The heads' outputs for the sentences of one call."""
        return self._heads(self.encode(sentences))

    def encode(self, sentences: Sequence[Sequence[str]]) -> Floats:
        """The states of one sentence, or for a BiLSTM of a few that have one length."""
        [(_, states)] = self.encoding(sentences, shared=len(sentences) > 1)
        return states

    def states(self, batch: Sequence[Sequence[str]]) -> Calls:
        """Yield the indices of the sentences in each call, and the encoder's states for them."""
        return self.encoding(batch, shared=len(batch) > 1 and self._shares_calls)

    def run(self, batch: Sequence[Sequence[str]]) -> Iterator[tuple[list[int], list[Floats]]]:
        """The same, with the heads' outputs."""
        return ((call, self._heads(states)) for call, states in self.states(batch))

    def finish(self, handed: Sequence[Floats]) -> Floats:
        """The deferred output of a call."""
        return self._last(*handed)[0] if self._last else handed[0]

    @cached_property
    def _shares_calls(self) -> bool:
        """Fixed scales rest on how onnxruntime quantises, so try them before trusting them."""
        if not isinstance(self.encoding, WordEncoding):
            return False
        together = self(_TRIAL)
        return all(
            np.array_equal(alone[0], shared[row])
            for row, forms in enumerate(_TRIAL)
            for alone, shared in zip(self([forms]), together, strict=True)
            if shared.ndim > 1
        )
