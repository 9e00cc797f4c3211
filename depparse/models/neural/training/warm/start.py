"""Training that starts from a stored neural model, of this language or another."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from depparse.errors import ModelError, require
from depparse.models.neural.graphs import Graph
from depparse.models.neural.inputs import (
    SubwordInputs,
    WordInputs,
    commonest_features,
    features,
    load_inputs,
)
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.training.encoders import PretrainedEncoder, WordEncoder
from depparse.models.neural.training.examples import Task
from depparse.models.neural.training.network import Network, Sizes, Tagger
from depparse.models.neural.training.warm.packed import PackedEmbedding
from depparse.models.neural.training.warm.recovery import graph_weights, load_weights
from depparse.models.neural.training.warm.spelling import SpelledEmbedding, Vocabulary
from depparse.models.schema import read
from depparse.transitions.actions import Actions

_TRIAL = ["They", "want", "2", "more", "."]
# The least cosine between the stored encoder's states and the rebuilt one's. Int8 costs far less.
_LEAST_AGREEMENT = 0.9
_MOST_NEW_FEATURES = 20_000


class _EncoderSettings(NamedTuple):
    encoder: str
    width: int
    #: A transformer's configuration. Without it, that of the named `encoder` is fetched.
    architecture: dict[str, Any] | None = None


class WarmStart:
    """A stored model's encoder, ready to train, and its heads' weights.

    `counts` are the words of the new treebank, which a BiLSTM adds to those that it knows. The
    network's dropout is the stored model's, or `least_dropout` if that is more.
    """

    def __init__(self, model: NeuralModel, counts: Counter[str], least_dropout: float = 0) -> None:
        self._model = model
        self.settings, self._members = model.store()
        try:
            self.sizes = read(Sizes, self.settings, "model")
            shape = read(_EncoderSettings, self.settings, "model")
        except ValueError as error:
            raise ModelError(f"cannot start from this model: {error}") from error
        self.sizes = self.sizes._replace(dropout=max(self.sizes.dropout, least_dropout))
        self.inputs = model.inputs
        ids = torch.tensor(self.inputs.windows(_TRIAL)[0].ids)[None]
        weights = graph_weights(self._members["encoder.onnx"])
        self.encoder: WordEncoder | PretrainedEncoder
        if isinstance(self.inputs, WordInputs):
            new = commonest_features(self.inputs.feature_counts(counts), _MOST_NEW_FEATURES)
            known = list(dict.fromkeys(self.inputs.known + new))
            # A new feature starts where it stood before: as the unknown one of its column.
            columns = [feature[0] for feature in features("a")]
            unknown = [columns.index(feature[0]) for feature in known[len(self.inputs.known) :]]
            table = weights["features.weight"]
            weights["features.weight"] = torch.cat([table, table[unknown]])
            self.inputs = load_inputs(self.inputs.store() | {"features": known})
            self.encoder = WordEncoder(
                len(known),
                len(weights["norm.weight"]),
                shape.width,
                weights.get("pieces.weight"),
                self.sizes.dropout,
            )
        else:
            self.encoder = _transformer(shape, weights)
        load_weights(self.encoder, weights)
        self._check(ids)

    @property
    def is_pruned(self) -> bool:
        """Whether the encoder comes from a multilingual model."""
        return any(isinstance(module, PackedEmbedding) for module in self.encoder.modules())

    def add_spelling(self, forms: Iterable[str]) -> None:
        """Let a pruned encoder learn from the letters of `forms`, unless it has such weights."""
        assert isinstance(self.encoder, PretrainedEncoder)
        assert isinstance(self.inputs, SubwordInputs)
        table = self.encoder.model.get_input_embeddings()
        if not isinstance(table, SpelledEmbedding):
            spelled = SpelledEmbedding(table, Vocabulary(self.inputs).features(forms))
            self.encoder.model.set_input_embeddings(spelled)

    def _check(self, ids: Tensor) -> None:
        stored = torch.tensor(Graph(self._members["encoder.onnx"])(ids.numpy())[0])
        with torch.no_grad():
            agreement = functional.cosine_similarity(self.encoder.eval()(ids, None), stored, dim=2)
        if not agreement.mean() >= _LEAST_AGREEMENT:
            raise ModelError("cannot start from this model: its encoder could not be rebuilt")

    @torch.no_grad()
    def fill(self, network: Network, task: Task) -> None:
        """Give a new network the stored heads, and the weights of each class that both have."""
        heads = graph_weights(self._members["heads.onnx"])
        tags, scripts = (self._last_layer(heads, *names) for names in _CLASSIFIERS)
        load_weights(network.heads, heads, but=("tagger", "scripts"))
        load_weights(network.breaks, graph_weights(self._members["breaks.onnx"]))
        take_decoding_layers(network, task, self._model)

        (tagset,), old = task.tagsets, self._model.tagset
        tagger = network.heads.tagger
        assert isinstance(tagger, Tagger)
        new_rows, old_rows = shared_classes(tagset.tags, old.tags)
        tagger.start_from(new_rows, tags[old_rows])
        _take_rows(
            network.heads.scripts, scripts[:, 1:], scripts[:, 0], tagset.scripts, old.scripts
        )

    def _last_layer(self, heads: dict[str, Tensor], module: str, own: str) -> Tensor:
        """A stored classifier: a row a class, with its bias first."""
        weight = heads[f"{module}.weight"][:, : self.encoder.width]
        layer = torch.cat([heads[f"{module}.bias"][:, None], weight], dim=1)
        if own not in self._members:
            return layer
        # A language of a multilingual model has a layer of its own on top of the shared one.
        top = torch.tensor(self._members[own]).float()
        return top[:, 1:] @ layer + functional.pad(top[:, :1], (0, self.encoder.width))


_CLASSIFIERS = (("tagger", "tags.npy"), ("scripts", "scripts.npy"))


@torch.no_grad()
def take_decoding_layers(network: Network, task: Task, model: NeuralModel) -> None:
    """Copy a stored model's weights for the labels and the actions that `task` has too."""
    old = {name: torch.tensor(values) for name, values in model.arrays.items()}
    network.absent.copy_(old["absent"])
    network.evidence.copy_(old["evidence"])
    labels = task.relations.names, model.relations.names
    _take_rows(network.labels, old["labels"].T, old["label_bias"], *labels)
    actions = _named(task.actions), _named(model.actions)
    _take_rows(network.actions, old["actions"], old["action_bias"], *actions)


def _take_rows(
    layer: nn.Linear, weight: Tensor, bias: Tensor, new: Sequence[object], old: Sequence[object]
) -> None:
    new_rows, old_rows = shared_classes(new, old)
    layer.weight[new_rows], layer.bias[new_rows] = weight[old_rows], bias[old_rows]


def shared_classes(new: Sequence[object], old: Sequence[object]) -> tuple[list[int], list[int]]:
    """The positions in each list of the classes that are in both."""
    positions = {name: number for number, name in enumerate(old)}
    rows = [number for number, name in enumerate(new) if name in positions]
    return rows, [positions[new[number]] for number in rows]


def _named(actions: Actions) -> list[tuple[int, str]]:
    return list(zip(actions.moves.tolist(), actions.labels, strict=True))


def _transformer(settings: _EncoderSettings, weights: dict[str, Tensor]) -> PretrainedEncoder:
    """An encoder of the stored shape, without its weights."""
    transformers = require("transformers", "transformers")
    try:
        if settings.architecture:
            config = transformers.AutoConfig.for_model(**settings.architecture)
        else:
            config = transformers.AutoConfig.from_pretrained(settings.encoder)
        model = transformers.AutoModel.from_config(config, attn_implementation="eager")
    except (OSError, ValueError, TypeError) as error:
        cause = f"cannot start from this model: its encoder's configuration is not at hand: {error}"
        raise ModelError(cause) from error
    if getattr(model, "pooler", None) is not None:
        model.pooler = None
    encoder = PretrainedEncoder(model.float())
    marks = weights.get("model.embeddings.word_embeddings.marks")
    if marks is not None:
        table = PackedEmbedding(config.vocab_size, encoder.width, len(marks))
        spelled = weights.get("model.embeddings.word_embeddings.features")
        model.set_input_embeddings(table if spelled is None else SpelledEmbedding(table, spelled))
    return encoder


def architecture(encoder: PretrainedEncoder) -> dict[str, Any]:
    """What `_transformer` needs, as JSON, so that a stored model can be trained on offline."""
    config: dict[str, Any] = encoder.model.config.to_diff_dict()
    unwanted = ("architectures", "auto_map", "dtype", "torch_dtype", "transformers_version")
    return {key: value for key, value in config.items() if key not in unwanted and key[0] != "_"}
