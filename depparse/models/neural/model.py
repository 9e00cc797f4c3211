"""An exported dependency network as a model.

There are three graphs. `encoder` reads words; `heads` turns its output for one sentence into tag,
arc, label and action scores; `breaks` turns its output for a passage into sentence breaks.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from depparse.errors import ModelError
from depparse.formats.archive import Archive, Member
from depparse.models.interface import Derivation, Relations, Scorer
from depparse.models.neural.actions import greedy_parse
from depparse.models.neural.graphs import Graph, Runner
from depparse.models.neural.inputs import load_inputs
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
#: Where languages share a network, its tags and scripts are short codes. A language's weights for
#: them have a row a class, with the bias first.
OWN_LAYERS = ("tags", "scripts")
#: The stack and buffer items that the action classifier reads, and the items of `arc_evidence`.
PLACES, EVIDENCE = 4, 5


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
        self._inputs = load_inputs(vocabulary["inputs"], members.get("subwords"))
        self._own_layers = [
            members[f"{name}.npy"].T.astype(np.float32, order="C")
            for name in OWN_LAYERS
            if f"{name}.npy" in members
        ]
        self._tagset = Tagset.load(vocabulary["tagset"])
        self._runner = Runner(self._inputs, members["encoder.onnx"], members["heads.onnx"])
        self._breaks = Graph(members["breaks.onnx"])
        self._policy = BreakPolicy(*map(float, settings["breaks"]))

    @classmethod
    def load(cls, settings: dict[str, Any], archive: Archive) -> NeuralModel:
        """Open a stored model, and check by a trial run that its parts fit together."""
        members = {"vocabulary.json": archive.json("vocabulary.json")}
        members |= {f"{name}.onnx": archive.data(f"{name}.onnx") for name in GRAPHS}
        members |= {f"{name}.npy": archive.array(f"{name}.npy", np.float32) for name in ARRAYS}
        if "subwords" in archive:
            members["subwords"] = archive.data("subwords")
            members |= {f"{n}.npy": archive.array(f"{n}.npy", np.float16) for n in OWN_LAYERS}
        with archive.reading():
            model = cls(settings, members)
            outputs = [output[0] for output in model._scores([["a", "b"]])]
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
        for call in self._runner.calls([len(sentence.words) for sentence in sentences]):
            words = [sentences[index].words for index in call]
            tags, scripts, *rest = self._scores([[word.form for word in each] for each in words])
            self._tagset.fill([word for each in words for word in each], tags, scripts, retag)
            for index, arcs, pairs, places in zip(call, *rest, strict=True):
                scorers[index] = _SentenceScorer(self, arcs, pairs, places)
        return [scorers[index] for index in range(len(sentences))]

    def rescore_breaks(self, forms: Sequence[str], odds: Floats) -> Floats:
        return rescore(self._break_odds, self._policy, forms, odds)

    def _scores(self, sentences: Sequence[Sequence[str]]) -> list[Floats]:
        """One call's `HEAD_OUTPUTS`."""
        outputs = self._runner(sentences)
        for number, layer in enumerate(self._own_layers):
            outputs[number] = outputs[number] @ layer[1:] + layer[0]
        return outputs

    def _break_odds(self, forms: Sequence[str]) -> Floats:
        odds: Floats = self._breaks(self._runner.encode([forms]))[0][0]
        return odds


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
