"""An exported dependency network as a model.

There are three graphs. `encoder` reads words; `heads` turns its output for one sentence into tag,
arc, label and action scores; `breaks` turns its output for a passage into sentence breaks.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np

from depparse.formats.archive import Archive, Member
from depparse.models.batch import Batch, Tag
from depparse.models.interface import Derivation, Prediction, Reading, Relations
from depparse.models.neural.actions import ActionLayers, parse_greedily
from depparse.models.neural.bilstm.network import BiLSTMNetwork
from depparse.models.neural.inputs import Inputs, MarkedWordInputs, WordInputs, load_inputs
from depparse.models.neural.onnx_check import check_graphs
from depparse.models.neural.outputs import Tagset, gives_only_forms
from depparse.models.neural.rescoring import (
    SURE_BREAK,
    BreakPolicy,
    doubtful_passages,
    near_doubts,
    rescore,
)
from depparse.models.neural.scores import Network, Scores, StoredNetwork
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

#: A sentence's tags, its lemmas, and the way to its words' other readings.
_Tagging: TypeAlias = tuple[list[Tag], list[str], Callable[[int], list[Reading]] | None]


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
        self.format_version = 3 if isinstance(self.inputs, MarkedWordInputs) else 2
        self._own_layers = [
            members[f"{name}.npy"].T.astype(np.float32, order="C")
            for name in OWN_LAYERS
            if f"{name}.npy" in members
        ]
        policy, self.language = read(_Settings, settings, "model")
        self.tagset = Tagset.load(vocabulary.tagset, self.language)
        self.classes = self.tagset.classes
        self._network = _open_network(self.inputs, *(members[f"{name}.onnx"] for name in GRAPHS))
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
            [call] = model._network.scores([["a", "b"]])
            outputs = *model._classes(call, slice(2)), *call.arcs, call.pairs, call.places()
            found = dict(zip(HEAD_OUTPUTS, outputs, strict=True)) | model.arrays
            tagset, names = model.tagset, len(model.relations.names)
            pair, hidden = found["pairs"].shape[-1] // 2, found["places"].shape[-1] // PLACES
            actions = len(model.actions)
            shapes = {
                "tags": (2, len(tagset.tags)), "scripts": (2, len(tagset.scripts)),
                "arcs": (3, 3), "pairs": (3, 2 * pair), "labels": (3 * pair, names),
                "label_bias": (names,),
                "places": (3, PLACES * hidden), "absent": (PLACES, hidden),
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
        sentences = batch.split(batch.forms)
        has_rules = self.language or self._own_layers
        is_plain = not has_rules and gives_only_forms(batch.tags, batch.lemmas)
        found: dict[int, Prediction] = {}
        for call in self._network.scores(sentences):
            forms = [sentences[index] for index in call.sentences]
            spans = [slice(*ends) for ends in pairwise(accumulate(map(len, forms), initial=0))]
            if is_plain:
                taggings = self._tagged_together(forms, call, spans)
            else:
                taggings = self._tagged_apart(batch, call, spans)
            shared = _Call(self, call.pairs, call.places)
            for row, (tags, lemmas, readings) in enumerate(taggings):
                # Each earlier sentence has one more row, for its ROOT.
                scorer = _SentenceScorer(shared, spans[row].start + row, call.arcs[row])
                found[call.sentences[row]] = Prediction(tags, lemmas, scorer, readings)
        return [found[index] for index in range(len(found))]

    def _tagged_together(
        self, forms: list[list[str]], call: Scores, spans: list[slice]
    ) -> Iterator[_Tagging]:
        """The quick way, for words whose tags and lemmas depend on their own scores alone."""
        best = _best(call.tags, call.scripts)
        tags, lemmas = self.tagset.predicted(list(chain.from_iterable(forms)), best)
        return ((tags[words], lemmas[words], None) for words in spans)

    def _tagged_apart(self, batch: Batch, call: Scores, spans: list[slice]) -> Iterator[_Tagging]:
        for index, words in zip(call.sentences, spans, strict=True):
            tags, scripts = self._classes(call, words)
            best = _best(tags, scripts)
            # Only a language's rules ask for other readings, which keep the tag scores alive.
            readings = None
            if self.language:
                readings = partial(self.tagset.readings, batch, index, tags, best[1])
            yield *self.tagset.choose(batch, index, tags, best), readings

    def rescore_breaks(self, forms: Sequence[str], odds: Floats) -> Floats:
        revised = np.array(odds, np.float64)
        passages = doubtful_passages(self._policy, revised)
        if context := self._network.break_context:
            near = (near_doubts(self._policy, revised, each, context) for each in passages)
            passages = list(chain.from_iterable(near))

        def revise(index: int, network_odds: Floats) -> bool:
            own = revised[passages[index]]
            rescore(self._policy, own, network_odds)
            return not (own[:-1] > 0).any()

        if passages:
            self._network.break_odds([forms[passage] for passage in passages], revise)
        return revised

    def _classes(self, call: Scores, words: slice) -> tuple[Floats, Floats]:
        """The scores of this language's tags and edit scripts, for the words of one sentence."""
        tags, scripts = call.tags[words], call.scripts[words]
        if not self._own_layers:
            return tags, scripts
        for_tags, for_scripts = self._own_layers
        return tags @ for_tags[1:] + for_tags[0], scripts @ for_scripts[1:] + for_scripts[0]


def _open_network(inputs: Inputs, encoder: bytes, heads: bytes, breaks: bytes) -> Network:
    """The fast way if the graphs allow it. If they are damaged, onnxruntime will say so."""
    if isinstance(inputs, WordInputs):
        with suppress(LookupError, ValueError, TypeError):
            return BiLSTMNetwork(inputs, encoder, heads, breaks)
    return StoredNetwork(inputs, encoder, heads, breaks)


def _best(tags: Floats, scripts: Floats) -> tuple[list[int], list[int]]:
    return tags.argmax(1).tolist(), scripts.argmax(1).tolist()


@dataclass(eq=False)
class _Call:
    """What the sentences of one call share. Only arc-eager needs `places`, so that waits."""

    model: NeuralModel
    pairs: Floats
    find_places: Callable[[], Floats]

    @cached_property
    def places(self) -> Floats:
        """Shape (positions, places, width)."""
        return np.ascontiguousarray(self.find_places()).reshape(len(self.pairs), PLACES, -1)

    def labels(self, roots: list[int], heads: Sequence[Ints]) -> list[Floats]:
        """The label scores of some sentences, given the row of each one's ROOT, and its heads."""
        sizes, width = list(map(len, heads)), self.pairs.shape[1] // 2
        edges = [0, *accumulate(sizes)]
        root, first = np.array([roots, edges[:-1]]).repeat(sizes, axis=1)
        # ROOT's own head is -1, and its row is unused.
        head = self.pairs[root + np.maximum(np.concatenate(heads), 0), :width]
        dependent = self.pairs[root - first + np.arange(edges[-1]), width:]
        terms = np.concatenate((head * dependent, head, dependent), axis=1)
        weights, bias = self.model.arrays["labels"], self.model.arrays["label_bias"]
        scores = np.empty((len(terms), len(bias)), np.float32)
        # Each sentence has a product of its own, so that no sum depends on the others.
        each = [np.dot(terms[a:b], weights, out=scores[a:b]) for a, b in pairwise(edges)]
        scores += bias
        return each


@dataclass(slots=True)
class _SentenceScorer:
    """See `depparse.models.interface.SharingScorer`."""

    _call: _Call
    _root: int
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
            roots, own = [scorers[i]._root for i in indices], [heads[i] for i in indices]
            found.update(zip(indices, call.labels(roots, own), strict=True))
        return [found[index] for index in range(len(scorers))]

    def arc_eager(self) -> Derivation:
        model, places = self._call.model, self._call.places[self._root :][: len(self._arcs)]
        return parse_greedily(places, self._arcs, model.action_layers, model.actions)
