"""An exported dependency network as a model.

There are three graphs. `encoder` reads words; `heads` turns its output for one sentence into tag,
arc, label and action scores; `breaks` turns its output for a passage into sentence breaks.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple, Self

import numpy as np

from depparse.formats.archive import Archive, Member
from depparse.models.batch import Batch
from depparse.models.interface import Derivation, Prediction, Relations
from depparse.models.neural.actions import ActionLayers, parse_greedily
from depparse.models.neural.graphs import Graph, Runner
from depparse.models.neural.inputs import load_inputs
from depparse.models.neural.onnx_check import check_graphs
from depparse.models.neural.outputs import Tagset
from depparse.models.neural.rescoring import SURE_BREAK, BreakPolicy, doubtful_passages, rescore
from depparse.models.schema import read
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


class _Settings(NamedTuple):
    """What parsing reads of the manifest's "model". The rest says how the network was trained."""

    breaks: BreakPolicy
    #: See `Model.language`. A bundled model gets it as it is read, and keeps it when it is saved.
    language: str | None = None


class _Vocabulary(NamedTuple):
    """The parts of vocabulary.json, each of which has a schema in the module that loads it."""

    inputs: dict[str, Any]
    tagset: dict[str, Any]
    relations: list[Any]
    actions: list[list[str]]


class NeuralModel:
    """See `depparse.models.interface.Model`."""

    kind = "neural"

    def __init__(self, settings: dict[str, Any], members: dict[str, Member]) -> None:
        check_graphs(members)
        self._settings, self._members = settings, members
        vocabulary = read(_Vocabulary, members["vocabulary.json"], "vocabulary")
        self.relations = Relations.load(vocabulary.relations)
        self.arrays: dict[str, Floats] = {name: members[f"{name}.npy"] for name in ARRAYS}
        self.actions = Actions.load(vocabulary.actions)
        arrays = self.arrays
        self.action_layers = ActionLayers(
            arrays["absent"], arrays["evidence"], arrays["actions"].T.copy(), arrays["action_bias"]
        )
        self.inputs = load_inputs(vocabulary.inputs, members.get("subwords"))
        self._own_layers = [
            members[f"{name}.npy"].T.astype(np.float32, order="C")
            for name in OWN_LAYERS
            if f"{name}.npy" in members
        ]
        policy, self.language = read(_Settings, settings, "model")
        self.tagset = Tagset.load(vocabulary.tagset, self.language)
        self.classes = self.tagset.classes
        graphs = members["encoder.onnx"], members["heads.onnx"]
        self._runner = Runner(self.inputs, *graphs, deferred="places")
        self._breaks = Graph(members["breaks.onnx"])
        self._policy = policy._replace(always=min(policy.always, SURE_BREAK))
        self.doubt = self._policy.never, self._policy.always

    @classmethod
    def load(cls, settings: dict[str, Any], archive: Archive) -> Self:
        """Open a stored model, and check by a trial run that its parts fit together."""
        members = {"vocabulary.json": archive.json("vocabulary.json")}
        members |= {f"{name}.onnx": archive.data(f"{name}.onnx") for name in GRAPHS}
        members |= {f"{name}.npy": archive.array(f"{name}.npy", np.float32) for name in ARRAYS}
        if "subwords" in archive:
            members["subwords"] = archive.data("subwords")
            members |= {f"{n}.npy": archive.array(f"{n}.npy", np.float16) for n in OWN_LAYERS}
        with archive.reading():
            model = cls(settings, members)
            tags, scripts, arcs, pairs, *handed = model._runner([["a", "b"]])
            whole = *model._classes(tags, scripts), arcs, pairs, model._runner.finish(handed)
            outputs = [output[0] for output in whole]
            found = dict(zip(HEAD_OUTPUTS, outputs, strict=True)) | model.arrays
            tagset, names = model.tagset, len(model.relations.names)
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

    def predict(self, batch: Batch) -> list[Prediction]:
        found: dict[int, Prediction] = {}
        for call, (tags, scripts, arcs, pairs, *handed) in self._runner.run(
            batch.split(batch.forms)
        ):
            tags, scripts = self._classes(tags, scripts)
            best = zip(tags.argmax(2).tolist(), scripts.argmax(2).tolist(), strict=True)
            shared = _Call(self, pairs, partial(self._runner.finish, handed))
            for row, (index, own) in enumerate(zip(call, best, strict=True)):
                columns = self.tagset.choose(batch, index, tags[row], own)
                scorer = _SentenceScorer(shared, row, arcs[row])
                # Only a language's rules ask for other readings, which keep the tag scores alive.
                readings = None
                if self.language:
                    readings = partial(self.tagset.readings, batch, index, tags[row], own[1])
                found[index] = Prediction(*columns, scorer, readings)
        return [found[index] for index in range(len(found))]

    def rescore_breaks(self, forms: Sequence[str], odds: Floats) -> Floats:
        revised = np.array(odds, np.float64)
        passages = doubtful_passages(self._policy, revised)
        for call, states in self._runner.states([forms[passage] for passage in passages]):
            for row, index in enumerate(call):
                passage, own = passages[index], states[row : row + 1]
                rescore(self._policy, revised[passage], self._breaks(own)[0][0])
                if not (revised[passage][:-1] > 0).any():
                    self._runner.encoding.keep(forms[passage], own)
        return revised

    def _classes(self, tags: Floats, scripts: Floats) -> tuple[Floats, Floats]:
        """The scores of this language's tags and edit scripts."""
        if not self._own_layers:
            return tags, scripts
        for_tags, for_scripts = self._own_layers
        return tags @ for_tags[1:] + for_tags[0], scripts @ for_scripts[1:] + for_scripts[0]


@dataclass(eq=False)
class _Call:
    """What the sentences of one call share. Only arc-eager needs `places`, so that waits."""

    model: NeuralModel
    pairs: Floats
    find_places: Callable[[], Floats]

    @cached_property
    def places(self) -> Floats:
        return self.find_places()

    def labels(self, rows: Sequence[int], heads: Ints) -> Floats:
        """The label scores of some sentences, given a row of heads for each."""
        _, size, _, width = self.pairs.shape
        vectors = self.pairs.reshape(-1, width)
        first = 2 * size * np.array(rows)[:, None]
        head = vectors.take(first + 2 * heads, axis=0)
        dependent = vectors.take(first + np.arange(1, 2 * size, 2), axis=0)
        terms = np.concatenate((head * dependent, head, dependent), axis=2)
        # NumPy makes a product of each sentence by itself, so no sum depends on the others.
        scores: Floats = terms @ self.model.arrays["labels"]
        scores += self.model.arrays["label_bias"]
        return scores


@dataclass(slots=True)
class _SentenceScorer:
    """See `depparse.models.interface.SharingScorer`."""

    _call: _Call
    _row: int
    _arcs: Floats

    def arcs(self) -> Floats:
        return self._arcs

    def labels(self, heads: Ints) -> Floats:
        return self.labels_of_each([self], [heads])[0]

    @classmethod
    def labels_of_each(cls, scorers: Sequence[Self], heads: Sequence[Ints]) -> list[Floats]:
        by_call: defaultdict[_Call, list[int]] = defaultdict(list)
        for index, scorer in enumerate(scorers):
            by_call[scorer._call].append(index)
        found: dict[int, Floats] = {}
        for call, indices in by_call.items():
            rows, own = [scorers[i]._row for i in indices], np.array([heads[i] for i in indices])
            found.update(zip(indices, call.labels(rows, own), strict=True))
        return [found[index] for index in range(len(scorers))]

    def arc_eager(self) -> Derivation:
        model, places = self._call.model, self._call.places[self._row]
        return parse_greedily(places, self._arcs, model.action_layers, model.actions)
