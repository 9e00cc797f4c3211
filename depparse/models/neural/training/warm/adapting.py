"""Further training of a stored model on a few trees, which takes nothing from its vocabularies.

Each epoch sets as many of the old model's own parses beside the new trees. That is rehearsal: it
keeps the network from forgetting what the new trees do not show.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np
import torch

from depparse.models.interface import Relations
from depparse.models.label_rules import without_broken_rules
from depparse.models.lexicon import Entry
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.outputs import Tagset
from depparse.models.neural.training import recipe
from depparse.models.neural.training.encoders import PretrainedEncoder, WordEncoder
from depparse.models.neural.training.examples import Example, Step, Task
from depparse.models.neural.training.export import export, range_sample
from depparse.models.neural.training.fitting import (
    Checkpoint,
    Schedule,
    clip,
    fit,
)
from depparse.models.neural.training.network import Network
from depparse.models.neural.training.warm.spelling import RecuttingTask
from depparse.models.neural.training.warm.start import WarmStart, architecture
from depparse.sentence import Sentence
from depparse.transitions.actions import Actions

# A model that learned from millions of words has little dropout, and a few trees need more.
_LEAST_DROPOUT = 0.15
_BATCH_WORDS = 200


def usual_epochs(words: int) -> int:
    """Passes over so many words of new trees."""
    return clip(12 * (6_000 / words) ** 0.5, 3, 15)


def adapt(
    model: NeuralModel,
    gold: Sequence[Sentence],
    rehearsal: Sequence[Sentence],
    *,
    seed: int,
    epochs: int,
    lexicon: Sequence[Entry] = (),
) -> NeuralModel:
    """Train on `gold`, and on the model-labelled `rehearsal`, whose sentences follow on."""
    device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
    with torch.random.fork_rng():
        torch.manual_seed(seed)
        counts = Counter(word.form for sentence in gold for word in sentence)
        start = WarmStart(model, counts, least_dropout=_LEAST_DROPOUT)
        tagset = _wider_tagset(model.tagset, gold, lexicon)
        kind = RecuttingTask if start.is_pruned else Task
        task = kind(start.inputs, [tagset], [*gold, *rehearsal], device)
        task.use_classes(
            _wider_relations(model.relations, gold), _wider_actions(model.actions, task.actions)
        )
        classes = len(tagset.scripts), len(task.relations.names), len(task.actions)
        network = Network(start.encoder, start.sizes, tagset.tags, *classes).to(device)
        start.fill(network, task)

        if isinstance(start.encoder, WordEncoder):
            schedule, steps = Schedule(epochs, _BATCH_WORDS, 2e-3, 2e-3, 0), recipe.split_steps
        else:
            rate = 3e-5 if start.encoder.width > 512 else 1e-4
            schedule, steps = Schedule(epochs, _BATCH_WORDS, rate, 5e-4, 0), recipe.joint_steps
        new, old = task.examples(gold), task.examples(rehearsal)
        shares = _shares(old, counts.total())

        def plan(epoch: int, random: np.random.Generator) -> list[Step]:
            return steps(task, schedule, new + next(shares), [], epoch, random)

        unsaved = Checkpoint(None, "", resume=False)
        fit(network, lambda batch: task.loss(network, batch), plan, None, schedule, unsaved, seed)
        sample = range_sample([example.forms for example in new + old[: len(new)]])
        members = export(network, start.inputs, sample)
    members["vocabulary.json"] = {
        "inputs": start.inputs.store(),
        "tagset": tagset.store(),
        "relations": task.relations.store(),
        "actions": task.actions.store(),
    }
    settings = dict(start.settings)
    if isinstance(start.encoder, PretrainedEncoder):
        settings["architecture"] = architecture(start.encoder)
    return NeuralModel(settings, members)


def _shares(examples: list[Example], words: int) -> Iterator[list[Example]]:
    """Yield runs of about so many words, and begin again at the end."""
    share: list[Example] = []
    held = 0
    for example in cycle(examples):
        share.append(example)
        held += len(example.forms)
        if held >= words:
            yield share
            share, held = [], 0


def _wider_tagset(old: Tagset, gold: Sequence[Sentence], entries: Sequence[Entry]) -> Tagset:
    new = Tagset.learn(gold, entries=entries)
    tags = list(dict.fromkeys([*old.tags, *new.tags]))
    scripts = list(dict.fromkeys([*old.scripts, *new.scripts]))
    return Tagset(tags, scripts, old.lexicon.extended(gold, entries))


def _wider_relations(old: Relations, gold: Sequence[Sentence]) -> Relations:
    new = Relations.of(gold)
    rules = old.rules and without_broken_rules(old.rules, gold)
    return Relations([*old.on_root, *new.on_root], [*old.on_words, *new.on_words], rules)


def _wider_actions(old: Actions, new: Actions) -> Actions:
    groups = zip(old.store(), new.store(), strict=True)
    return Actions(*(sorted({*first, *second}) for first, second in groups))
