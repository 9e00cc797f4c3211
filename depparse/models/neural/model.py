"""Running an exported network with onnxruntime.

There are three graphs. `encoder` reads words; `heads` turns its output for one sentence into tag,
arc, label and action scores; `breaks` turns its output for a passage into sentence breaks.

Dynamic quantisation takes its scale from all that a call holds, so a pretrained encoder gets one
sentence a call. A BiLSTM's scales are fixed (see `static_quantization`), and sentences of one
length share a call. Nothing is ever padded.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from depparse.errors import ModelError
from depparse.formats.archive import Archive, Member
from depparse.models.interface import Derivation, Relations, Scorer
from depparse.models.neural.actions import greedy_parse
from depparse.models.neural.inputs import WordInputs, load_inputs
from depparse.models.neural.outputs import Tagset
from depparse.models.neural.rescoring import BreakPolicy, rescore
from depparse.sentence import Sentence
from depparse.support.deferred import afford_interpreting
from depparse.support.types import Floats, Ints
from depparse.transitions.actions import Actions

GRAPHS = ("encoder", "heads", "breaks")
HEAD_OUTPUTS = ("tags", "scripts", "arcs", "pairs", "places")
#: The last layers, which depend on a decoder's choices and so run outside the graphs.
ARRAYS = ("labels", "label_bias", "absent", "evidence", "actions", "action_bias")
#: The stack and buffer items that the action classifier reads, and the items of `arc_evidence`.
PLACES, EVIDENCE = 4, 5
# Past this many words, a call's values no longer fit the CPU's cache.
_CALL_WORDS = 256


class _Graph:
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


class _ActionLayers(NamedTuple):
    absent: Floats
    evidence: Floats
    weights: Floats
    bias: Floats


class NeuralModel:
    """See `depparse.models.interface.Model`."""

    kind = "neural"

    def __init__(self, settings: dict[str, Any], members: dict[str, Member]) -> None:
        self._settings, self._members = settings, members
        vocabulary = members["vocabulary.json"]
        self.relations = Relations(*vocabulary["relations"])
        self.arrays: dict[str, Floats] = {name: members[f"{name}.npy"] for name in ARRAYS}
        self.actions = Actions.load(vocabulary["actions"])
        arrays = self.arrays
        self.action_layers = _ActionLayers(
            arrays["absent"], arrays["evidence"], arrays["actions"].T.copy(), arrays["action_bias"]
        )
        self._inputs = load_inputs(vocabulary["inputs"])
        self._tagset = Tagset.load(vocabulary["tagset"])
        self._encoder, self._heads, self._breaks = (_Graph(members[f"{g}.onnx"]) for g in GRAPHS)
        self._policy = BreakPolicy(*map(float, settings["breaks"]))

    @classmethod
    def load(cls, settings: dict[str, Any], archive: Archive) -> NeuralModel:
        """Open a stored model, and check by a trial run that its parts fit together."""
        members = {"vocabulary.json": archive.json("vocabulary.json")}
        members |= {f"{name}.onnx": archive.data(f"{name}.onnx") for name in GRAPHS}
        members |= {f"{name}.npy": archive.array(f"{name}.npy", np.float32) for name in ARRAYS}
        with archive.reading():
            model = cls(settings, members)
            outputs = [output[0] for output in model._heads(model._encode([["a", "b"]]))]
            found = dict(zip(HEAD_OUTPUTS, outputs, strict=True)) | model.arrays
            tagset, names = model._tagset, len(model.relations.names)
            pair, hidden = found["pairs"].shape[-1], found["places"].shape[-1]
            actions = len(model.actions)
            shapes = {
                "tags": (2, len(tagset.tags)), "scripts": (2, len(tagset.scripts)), "arcs": (3, 3),
                "pairs": (3, 2, pair), "labels": (3 * pair, names), "label_bias": (names,),
                "places": (3, PLACES, hidden), "absent": (PLACES, hidden),
                "evidence": (EVIDENCE, hidden), "actions": (actions, hidden),
                "action_bias": (actions,),
            }  # fmt: skip
            for name, shape in shapes.items():
                fits = found[name].shape == shape and np.isfinite(found[name]).all()
                archive.check(fits, f"its {name} do not fit the rest of it")
        return model

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        return dict(self._settings), dict(self._members)

    def score(self, sentences: Sequence[Sentence], *, retag: bool) -> list[Scorer]:
        scorers: dict[int, Scorer] = {}
        for call in self._calls(sentences):
            words = [sentences[index].words for index in call]
            states = self._encode([[word.form for word in each] for each in words])
            tags, scripts, *rest = self._heads(states)
            self._tagset.fill([word for each in words for word in each], tags, scripts, retag)
            for index, arcs, pairs, places in zip(call, *rest, strict=True):
                scorers[index] = _SentenceScorer(self, arcs, pairs, places)
        return [scorers[index] for index in range(len(sentences))]

    def rescore_breaks(self, forms: Sequence[str], odds: Floats) -> Floats:
        return rescore(self._break_odds, self._policy, forms, odds)

    def _break_odds(self, forms: Sequence[str]) -> Floats:
        odds: Floats = self._breaks(self._encode([forms]))[0][0]
        return odds

    def _calls(self, sentences: Sequence[Sentence]) -> Iterator[list[int]]:
        """The indices of the sentences that go into each call."""
        by_length = defaultdict(list)
        for index, sentence in enumerate(sentences):
            by_length[len(sentence.words)].append(index)
        for length, indices in by_length.items():
            size = 1 + _CALL_WORDS // length if len(indices) > 1 and self._shares_calls else 1
            for start in range(0, len(indices), size):
                yield indices[start : start + size]

    @cached_property
    def _shares_calls(self) -> bool:
        """Pinned scales rest on how onnxruntime quantises, so try them before trusting them."""
        if not isinstance(self._inputs, WordInputs):
            return False
        trial = [["a", "a", "a"], ["The", "1990s", "!"], ["?", "was", "running"]]
        together = self._heads(self._encode(trial))
        return all(
            np.array_equal(alone[0], shared[row])
            for row, forms in enumerate(trial)
            for alone, shared in zip(self._heads(self._encode([forms])), together, strict=True)
        )

    def _encode(self, sentences: Sequence[Sequence[str]]) -> Floats:
        """The states of one sentence, or for a BiLSTM of several that have one length."""
        windows = self._inputs.windows([form for forms in sentences for form in forms])
        parts = []
        for ids, rows in windows:
            states = self._encoder(ids.reshape(len(sentences), -1, *ids.shape[1:]))[0]
            parts.append(states if rows is None else states[:, rows].mean(axis=2))
        return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=1)


class _SentenceScorer:
    """See `depparse.models.interface.Scorer`."""

    def __init__(self, model: NeuralModel, arcs: Floats, pairs: Floats, places: Floats) -> None:
        self._model, self._arcs, self._pairs, self._places = model, arcs, pairs, places

    def arcs(self) -> Floats:
        return self._arcs

    def labels(self, heads: Ints) -> Floats:
        head, dependent = self._pairs[heads, 0], self._pairs[:, 1]
        terms = np.concatenate((head * dependent, head, dependent), axis=1)
        return terms @ self._model.arrays["labels"] + self._model.arrays["label_bias"]

    def arc_eager(self) -> Derivation:
        actions, layers = self._model.actions, self._model.action_layers
        size = len(self._arcs)
        if self._arcs.shape != (size, size) or self._places.shape != (size, *layers.absent.shape):
            raise ModelError("the model is damaged: its outputs do not fit the sentence")
        interpreted = afford_interpreting(size * layers.weights.size // 3)
        parse = greedy_parse.interpreted if interpreted else greedy_parse.compiled
        heads, attaching, taken = parse(self._places, np.exp(self._arcs), *layers, actions.moves)
        return Derivation(*actions.decode(heads, attaching), lambda: actions.steps(taken))
