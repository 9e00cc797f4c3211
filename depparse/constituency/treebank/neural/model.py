"""An exported span network as a model. It runs on onnxruntime, with no PyTorch."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from depparse.constituency.interface import Parse
from depparse.constituency.treebank.neural.search import Scores, Search, Vocabulary
from depparse.errors import ModelError
from depparse.formats.archive import Archive, Member
from depparse.models.neural.graphs import Runner
from depparse.models.neural.inputs import load_inputs
from depparse.models.neural.onnx_check import check_graphs
from depparse.models.schema import read
from depparse.support.limits import MAX_SPAN_WORDS
from depparse.support.types import Floats, Ints

OUTPUTS = ("tags", "spans", "ends")
# No sound network comes near this, and below it no sum of products overflows.
_LARGEST = 1e9
_MISFIT = "its network's outputs do not fit the rest of it"


class _StoredVocabulary(NamedTuple):
    inputs: dict[str, Any]
    tags: list[str]
    labels: list[tuple[str, ...]]


class SpanModel:
    """See `depparse.constituency.interface.TreeModel`."""

    max_length = MAX_SPAN_WORDS

    def __init__(self, settings: dict[str, Any], members: dict[str, Member]) -> None:
        check_graphs(members)
        self._settings, self._members = settings, members
        stored = read(_StoredVocabulary, members["vocabulary.json"], "vocabulary")
        tags, labels = stored.tags, stored.labels
        if len(labels) < 2 or labels[0] or not all([*tags, *labels[1:], *map(all, labels)]):
            raise ValueError("a tag or a label is empty")
        self._vocabulary = Vocabulary(tags, labels)
        self._weights, self._bias = members["labels.npy"], members["label_bias.npy"]
        inputs = load_inputs(stored.inputs)
        self._runner = Runner(inputs, members["encoder.onnx"], members["heads.onnx"])

    def parses(self, words: Sequence[str], k: int) -> list[Parse]:
        """Return the `k` most probable trees, each with its probability given the words."""
        scores = self.scores(words)
        if scores is None:
            raise ModelError(f"the model is damaged: {_MISFIT}")
        return Search(self._vocabulary, words, scores).best(k)

    def scores(self, words: Sequence[str]) -> Scores | None:
        """Run the network. Kernels do not check bounds, so outputs that do not fit give None."""
        outputs = self._runner([words])
        posts = len(words) + 1
        shapes = [
            (1, len(words), len(self._vocabulary.tags)),
            (1, posts, posts),
            (1, posts, 2, len(self._weights) / 3),
        ]
        if [output.shape for output in outputs] != shapes or not all(map(_is_sound, outputs)):
            return None
        tags, spans, ends = (output[0] for output in outputs)
        return Scores(tags, spans.astype(np.float64, order="C"), partial(self._labels, ends))

    def _labels(self, ends: Floats, start: Ints, end: Ints) -> Floats:
        left, right = ends[start, 0], ends[end, 1]
        scores: Floats = np.concatenate((left * right, left, right), axis=1) @ self._weights
        scores += self._bias
        # Only a word or the whole sentence may have no label.
        width = end - start
        scores[(width > 1) & (width < len(ends) - 1), 0] = -np.inf
        scores -= scores.max(1, keepdims=True)
        scores -= np.log(np.exp(scores).sum(1, keepdims=True))
        return scores

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        """Return the settings and members of the archive."""
        return dict(self._settings), dict(self._members)


def _is_sound(values: Floats) -> bool:
    return bool(np.abs(values).max(initial=0) < _LARGEST)


def load(settings: dict[str, Any], archive: Archive) -> SpanModel:
    """Open a stored model, and check by a trial run that its parts fit together."""
    vocabulary = archive.json("vocabulary.json")
    labels = len(vocabulary["labels"])
    arrays = {
        "labels.npy": archive.array("labels.npy", np.float32, (None, labels)),
        "label_bias.npy": archive.array("label_bias.npy", np.float32, (labels,)),
    }
    archive.check(all(map(_is_sound, arrays.values())), "a weight is not a number")
    graphs = {name: archive.data(name) for name in ("encoder.onnx", "heads.onnx")}
    model = SpanModel(dict(settings), {**graphs, **arrays, "vocabulary.json": vocabulary})
    archive.check(model.scores(["a", "b"]) is not None, _MISFIT)
    return model
