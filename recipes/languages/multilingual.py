"""One network for many languages, from which a model for each is cut.

All share the encoder and the heads. Each corpus has its own mark, which the encoder reads, and its
own tags and lemma scripts, whose weights it shares with every corpus that has the same ones.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from depparse.formats.archive import Member
from depparse.models.interface import Relations
from depparse.models.neural.inputs import Inputs, Window, parted_inputs
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.outputs import Tagset
from depparse.models.neural.rescoring import BreakPolicy
from depparse.models.neural.training import recipe
from depparse.models.neural.training.encoders import PretrainedEncoder, WordEncoder
from depparse.models.neural.training.examples import Example, Step, Task
from depparse.models.neural.training.export import export, range_sample
from depparse.models.neural.training.fitting import Checkpoint, Schedule, fingerprint, fit
from depparse.models.neural.training.network import Inner, Network, Sizes, Tagger
from depparse.models.neural.training.warm.start import (
    architecture,
    shared_classes,
    take_decoding_layers,
)
from depparse.sentence import Sentence
from depparse.support.types import PathLike

Encoder = WordEncoder | PretrainedEncoder

_MOST_LIFTED = 120
# A tag that only the teacher gives becomes a class once it is this common.
_FEWEST_LABELLED = 5
# Sentences that stay side by side when a corpus is shuffled, so that breaks can be learned.
_BLOCK = 12
# The weight of a hint's mean squared error. Its numbers have a variance of 1.
_HINT_WEIGHT = 16
# The significant bits that are kept of a weight in a last layer, so that it zips well.
_BITS = 6
# On the held-out words of 23 languages, a wider band of doubt or a greater share gains nothing.
_BREAKS = BreakPolicy(never=-3, always=3, share=0.4, bias=0)


class Corpus(NamedTuple):
    """Trees of one language in one style of annotation, and how many words of it an epoch reads."""

    train: Sequence[Sentence]
    dev: Sequence[Sentence]
    words: int
    #: Trees from the teacher, which the schedule's `silver_share` doles out.
    labelled: Sequence[Sentence] = ()
    #: So many of the first of those are read in every epoch, and teach breaks and arc-eager too.
    as_treebank: int = 0
    #: For each of the teacher's trees, a row a word, which the network learns to give from its last
    #: states (Romero et al. 2015). They say much more about a word than its labels do.
    hints: Sequence[Tensor | None] = ()


class _SharedNetwork(Network):
    """Its heads end in short codes, on which each corpus puts its own last layers."""

    def __init__(self, encoder: Encoder, task: Task, sizes: Sizes, code: int, hint: int) -> None:
        tags = sorted({tag for tagset in task.tagsets for tag in tagset.tags})
        scripts = sorted({script for tagset in task.tagsets for script in tagset.scripts})
        relations, actions = len(task.relations.names), len(task.actions)
        super().__init__(encoder, sizes, tags[:1], code, relations, actions)
        self.heads.tagger = nn.Linear(encoder.width, code)
        self.tags = Tagger(code, tags)
        self.hints = nn.Linear(encoder.width, hint) if hint else None
        self.scripts = nn.Parameter(torch.zeros(len(scripts), 1 + code))
        tag_rows = {tag: row for row, tag in enumerate(tags)}
        script_rows = {script: row for row, script in enumerate(scripts)}
        self.tag_rows = [[tag_rows[tag] for tag in each.tags] for each in task.tagsets]
        self.script_rows = [[script_rows[s] for s in each.scripts] for each in task.tagsets]

    def last_layers(self, corpora: Sequence[int]) -> Iterator[tuple[Tensor, Tensor]]:
        """Each corpus's weights for tags and for scripts: a row a class, with its bias first."""
        tags = _pick(self.tags.weights(), [self.tag_rows[each] for each in corpora])
        scripts = _pick(self.scripts, [self.script_rows[each] for each in corpora])
        return zip(tags, scripts, strict=True)


def _pick(table: Tensor, groups: list[list[int]]) -> Sequence[Tensor]:
    rows = torch.from_numpy(np.concatenate(groups)).to(table.device)
    picked: Sequence[Tensor] = table.index_select(0, rows).split(list(map(len, groups)))
    return picked


class _SharedTask(Task):
    def __init__(
        self,
        inputs: Sequence[Inputs],
        tagsets: Sequence[Tagset],
        gold: Sequence[Sentence],
        device: torch.device,
    ) -> None:
        super().__init__(inputs[0], tagsets, gold, device, max_lifted=_MOST_LIFTED)
        self.each_inputs = inputs

    def _windows(self, passage: list[Example]) -> list[Window]:
        forms = [form for example in passage for form in example.forms]
        return self.each_inputs[passage[0].corpus].windows(forms)

    def _inner_loss(
        self,
        network: Network,
        inner: Inner,
        examples: list[Example],
        answers: Tensor,
        cells: Tensor,
    ) -> Tensor | float:
        assert isinstance(network, _SharedNetwork)
        loss = super()._inner_loss(network, inner, examples, answers, cells)
        hints = [example.hints for example in examples if example.hints is not None]
        if network.hints is None or not hints:
            return loss
        hinted = [example.hints is not None for example in examples for _ in example.forms]
        sentence, column = cells[self._tensor(np.flatnonzero(hinted))].unbind(1)
        rows = sentence * inner.states.shape[1] + column + 1
        given = network.hints(inner.states.flatten(0, 1).index_select(0, rows)).float()
        errors: Tensor = given - torch.cat([each.float() for each in hints]).to(given)
        return loss + _HINT_WEIGHT * errors.square().mean(1).sum()

    def _tagging(
        self, network: Network, examples: list[Example], tags: Tensor, scripts: Tensor
    ) -> Iterator[tuple[Tensor | slice, Tensor, Tensor]]:
        assert isinstance(network, _SharedNetwork)
        sources = np.repeat([e.corpus for e in examples], [len(e.forms) for e in examples])
        corpora = np.unique(sources).tolist()
        for corpus, layers in zip(corpora, network.last_layers(corpora), strict=True):
            rows = self._tensor(np.flatnonzero(sources == corpus))
            own_tags, own_scripts = (
                functional.linear(codes[rows], weights[:, 1:], weights[:, 0])
                for codes, weights in zip((tags, scripts), layers, strict=True)
            )
            yield rows, own_tags, own_scripts


class SharedTraining:
    """The network for some corpora over one encoder, and the examples that it learns from.

    Each corpus has its own `inputs`, which carry its mark. The heads give a word `code` numbers
    for its tag, and as many for its lemma.
    """

    def __init__(
        self,
        corpora: Mapping[str, Corpus],
        encoder: Encoder,
        inputs: Sequence[Inputs],
        sizes: Sizes,
        *,
        code: int = 128,
        most_scripts: int = 500,
    ) -> None:
        device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
        self._corpora, self._encoder = corpora, encoder
        self._gold = [sentence for corpus in corpora.values() for sentence in corpus.train]
        tagsets = [_tagset(corpus, most_scripts) for corpus in corpora.values()]
        derived = [tree for each in corpora.values() for tree in each.labelled[: each.as_treebank]]
        self.task = _SharedTask(inputs, tagsets, self._gold + derived, device)
        hints = (h for each in corpora.values() for h in each.hints if h is not None)
        hint = next((each.shape[1] for each in hints), 0)
        self.network = _SharedNetwork(encoder, self.task, sizes, code, hint).to(device)
        self._examples = [
            self.task.examples(corpus.train, corpus=number)
            for number, corpus in enumerate(corpora.values())
        ]

    @torch.no_grad()
    def take_last_layers(self, corpus: str, model: NeuralModel) -> None:
        """Start a corpus's classes from their weights in a model that `models` once gave."""
        network, task, number = self.network, self.task, list(self._corpora).index(corpus)
        members = model.store()[1].items()
        old = {n[:-4]: torch.tensor(a).float() for n, a in members if n.endswith(".npy")}
        tags, scripts = task.tagsets[number].tags, task.tagsets[number].scripts

        rows, old_rows = shared_classes(tags, model.tagset.tags)
        network.tags.start_from([network.tag_rows[number][r] for r in rows], old["tags"][old_rows])
        rows, old_rows = shared_classes(scripts, model.tagset.scripts)
        network.scripts[torch.tensor(network.script_rows[number])[rows]] = old["scripts"][old_rows]
        take_decoding_layers(network, task, model)

    def fit(
        self,
        schedule: Schedule,
        settings: dict[str, Any],
        seed: int,
        checkpoint: PathLike | None,
        resume: bool,
    ) -> None:
        """Train the network. A checkpoint serves only a run with the same `settings`."""
        task, corpora = self.task, list(self._corpora.values())
        dev, constant, silver = [], [], []
        for number, corpus in enumerate(corpora):
            examples = partial(task.examples, corpus=number)
            dev += examples(corpus.dev, steps=False)
            cut = corpus.as_treebank
            taught = examples(corpus.labelled[:cut]) + examples(corpus.labelled[cut:], steps=False)
            if corpus.hints:
                taught = [e._replace(hints=h) for e, h in zip(taught, corpus.hints, strict=True)]
            constant += taught[:cut]
            silver += taught[cut:]
        steps = recipe.split_steps if isinstance(self._encoder, WordEncoder) else recipe.joint_steps

        def plan(epoch: int, random: np.random.Generator) -> list[Step]:
            gold = [
                example
                for examples, corpus in zip(self._examples, corpora, strict=True)
                for example in _reading(examples, corpus.words, seed, epoch)
            ]
            return steps(task, schedule, gold + constant, silver, epoch, random)

        amounts = [(corpus.words, len(corpus.labelled)) for corpus in corpora]
        fit(
            self.network,
            partial(task.loss, self.network),
            plan,
            partial(task.dev_scores, self.network, dev),
            schedule,
            Checkpoint(checkpoint, fingerprint(self._gold, settings, amounts, seed), resume),
            seed,
        )

    def models(self, settings: dict[str, Any]) -> dict[str, NeuralModel]:
        """Export a model for each corpus that has dev trees. The others only help to train."""
        network, task = self.network, self.task
        sample = range_sample([example.forms for each in self._examples for example in each])
        shared = export(network, task.inputs, sample) | {"subwords": parted_inputs(task.inputs)[1]}
        settings = settings | {"breaks": list(_BREAKS)}
        if isinstance(self._encoder, PretrainedEncoder):
            settings["architecture"] = architecture(self._encoder)
        models = {}
        for number, (name, corpus) in enumerate(self._corpora.items()):
            if corpus.dev:
                inputs, examples = task.each_inputs[number], self._examples[number]
                own = _own_members(network, task, inputs, number, corpus, examples)
                models[name] = NeuralModel(settings, shared | own)
        return models


def _tagset(corpus: Corpus, most_scripts: int) -> Tagset:
    """The treebank's classes and lexicon, and the tags that the teacher adds to them."""
    own = Tagset.learn(corpus.train, most_scripts)
    counts = Counter((w.upos, w.xpos, w.feats) for tree in corpus.labelled for w in tree)
    added = (tag for tag, count in counts.items() if count >= _FEWEST_LABELLED)
    return Tagset(sorted({*own.tags, *added}), own.scripts, own.lexicon)


def _reading(examples: list[Example], words: int, seed: int, epoch: int) -> list[Example]:
    """An epoch's share of a corpus. Each reads on from the last, so that it repeats itself late."""
    blocks = np.random.default_rng(seed).permutation(range(0, len(examples), _BLOCK)).tolist()
    order = [example for start in blocks for example in examples[start : start + _BLOCK]]
    count = round(words * len(order) / sum(len(example.forms) for example in order))
    return [order[at % len(order)] for at in range(epoch * count, (epoch + 1) * count)]


def _own_members(
    network: _SharedNetwork,
    task: Task,
    inputs: Inputs,
    number: int,
    corpus: Corpus,
    examples: list[Example],
) -> dict[str, Member]:
    """The last layers for one corpus, with only the classes that it uses."""
    relations = Relations.of(corpus.train)
    labels = [task.relations.index[name] for name in relations.names]
    taken = np.concatenate([example.steps[:, 0] for example in examples])
    actions, rows = task.actions.subset(taken.tolist())
    ((tags, scripts),) = network.last_layers([number])
    arrays = {
        "labels": network.labels.weight[labels].T,
        "label_bias": network.labels.bias[labels],
        "actions": network.actions.weight[rows],
        "action_bias": network.actions.bias[rows],
        "tags": tags.half(),
        "scripts": scripts.half(),
    }
    vocabulary = {
        "inputs": parted_inputs(inputs)[0],
        "tagset": task.tagsets[number].store(),
        "relations": relations.store(),
        "actions": actions.store(),
    }
    members: dict[str, Member] = {f"{name}.npy": _coarse(a) for name, a in arrays.items()}
    return members | {"vocabulary.json": vocabulary}


def _coarse(weights: Tensor) -> NDArray[np.floating]:
    fraction, exponent = np.frexp(weights.detach().cpu().numpy())
    return np.array(np.ldexp(np.rint(fraction * 2**_BITS), exponent - _BITS), order="C")
