"""Training from end to end, with the default sizes and schedules for each encoder."""

import hashlib
import os
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import torch

from depparse.errors import InputError
from depparse.models.batch import Batch as Columns
from depparse.models.batch import grouped
from depparse.models.known import TagAnswers, finished_sentences, tag_answers, with_tags
from depparse.models.lexicon import Entry
from depparse.models.neural.inputs import Inputs, WordInputs
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.outputs import Tagset
from depparse.models.neural.rescoring import BreakPolicy
from depparse.models.neural.training import pretrained
from depparse.models.neural.training.encoders import PretrainedEncoder, WordEncoder
from depparse.models.neural.training.examples import Batch, Example, Step, Task, cut_passages
from depparse.models.neural.training.export import export, range_sample
from depparse.models.neural.training.fitting import (
    Checkpoint,
    Schedule,
    clip,
    fingerprint,
    fit,
    recorded,
    silver_draw,
)
from depparse.models.neural.training.network import Network, Sizes
from depparse.models.neural.training.warm.spelling import RecuttingTask
from depparse.models.neural.training.warm.start import WarmStart, architecture
from depparse.sentence import Sentence, Word
from depparse.support.types import PathLike

# With these, a BiLSTM model stays under 15 MB however much text it sees.
_MOST_FEATURES, _FEATURE_WIDTH, _PIECE_WIDTH = 30_000, 128, 160
_TAGGED_AT_ONCE = 8192  # words


def train(
    sentences: Sequence[Sentence],
    dev: Sequence[Sentence] | None,
    *,
    seed: int,
    epochs: int | None = None,
    encoder: PathLike | None = None,
    embeddings: PathLike | None = None,
    init: NeuralModel | None = None,
    silver: Sequence[Sentence] = (),
    lexicon: Sequence[Entry] = (),
    checkpoint: PathLike | None = None,
    resume: bool = False,
    width: int = 224,
    sizes: Sizes | None = None,
    schedule: Schedule | None = None,
    quantize: bool = True,
) -> NeuralModel:
    """Train on gold `sentences`, and on `silver` ones that a teacher labelled.

    `encoder` names a pretrained encoder to fine-tune. Without one, a BiLSTM of `width` is trained,
    which also reads the word-piece vectors of the model that `embeddings` names. With `init`, that
    model's network is trained further. `sizes`, for a new network, and `schedule` replace those
    that suit the encoder and the size of the treebank.
    """
    if encoder and embeddings:
        raise InputError("give --encoder or --embeddings, not both: an encoder has its own")
    device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
    words = sum(map(len, sentences))
    with torch.random.fork_rng():
        torch.manual_seed(seed)
        body: WordEncoder | PretrainedEncoder
        inputs: Inputs
        counts = Counter(word.form for each in (*sentences, *silver) for word in each)
        start = WarmStart(init, counts) if init else None
        settings: dict[str, Any] = {
            "encoder": public_name(encoder) or "bilstm",
            "embeddings": public_name(embeddings),
        }
        if start:
            body, inputs, sizes = start.encoder, start.inputs, start.sizes
            settings = {
                key: start.settings[key]
                for key in ("encoder", "embeddings")
                if key in start.settings
            }
        elif encoder:
            body, inputs = pretrained.encoder(os.fspath(encoder))
            sizes = sizes or Sizes(depth=0, arc=256, label=256, action=128, dropout=0.1)
        else:
            # A teacher's text regularises by itself.
            dropout = 0.15 if silver else 0.25 if words > 100_000 else 0.33
            sizes = sizes or Sizes(depth=2, arc=128, label=128, action=64, dropout=dropout)
            body, inputs = word_encoder(counts, embeddings, width, sizes.dropout)
        usual, policy = _defaults(body, words, epochs, warm=start is not None)
        schedule = schedule or usual

        known_tags = tag_answers(sentences)
        tagset = _tagset(sentences, known_tags, lexicon)
        if start and start.is_pruned:
            start.add_spelling(counts)
            settings["spelling"] = True
        task = (RecuttingTask if "spelling" in settings else Task)(
            inputs, [tagset], sentences, device, known_tags
        )
        relations = task.relations
        classes = len(tagset.scripts), len(relations.names), len(task.actions)
        network = Network(body, sizes, tagset.tags, *classes).to(device)
        if start:
            start.fill(network, task)
        gold = task.examples(sentences, known_tags=known_tags)
        steps = split_steps if isinstance(body, WordEncoder) else joint_steps
        plan = partial(steps, task, schedule, gold, task.examples(silver, steps=False))
        settings |= {"width": body.width, **recorded(sizes), **recorded(schedule)}
        origin = [hashlib.sha256(init.store()[1]["encoder.onnx"]).hexdigest()] if init else []
        run = fingerprint([*sentences, *silver], settings, seed, *origin)
        state = Checkpoint(checkpoint, run, resume)
        held_out = task.examples(finished_sentences(dev or []), steps=False)
        scores = partial(task.dev_scores, network, held_out) if held_out else None
        fit(network, partial(task.loss, network), plan, scores, schedule, state, seed)
        sample = range_sample([example.forms for example in gold])
        members = export(network, inputs, sample, quantize=quantize)
    members["vocabulary.json"] = {
        "inputs": inputs.store(),
        "tagset": tagset.store(),
        "relations": relations.store(),
        "actions": task.actions.store(),
    }
    if isinstance(body, PretrainedEncoder):
        settings["architecture"] = architecture(body)
    settings["breaks"] = list(policy)
    if not known_tags.is_whole:
        # The lexicon lists lemmas by tag, which the network can now supply.
        tagged = _tagged(NeuralModel(settings, members), sentences, known_tags)
        members["vocabulary.json"]["tagset"] = tagset.relearn(tagged, lexicon).store()
    return NeuralModel(settings, members)


def _tagset(sentences: Sequence[Sentence], known: TagAnswers, lexicon: Sequence[Entry]) -> Tagset:
    """The classes of tags and of edits. A lemma of ``_`` is an edit only if there is no other."""
    if any(word.lemma != "_" for sentence in sentences for word in sentence):
        sentences = [Sentence(list(filter(_bears_on_lemmas, each))) for each in sentences]
    edits = Tagset.learn(sentences, entries=lexicon)
    return Tagset(known.classes, edits.scripts, edits.lexicon)


def _bears_on_lemmas(word: Word) -> bool:
    """The rest of a split word has no lemma, but shows that its head's is not that of its form."""
    return word.lemma != "_" or word.form == "_" or word.deprel == "goeswith"


def _tagged(model: NeuralModel, sentences: Sequence[Sentence], known: TagAnswers) -> list[Sentence]:
    """Return copies of the training sentences, with the model's tags where theirs are unknown."""
    predictions = (
        prediction
        for group in grouped(sentences, len, _TAGGED_AT_ONCE)
        for prediction in model.predict(Columns.of(group))
    )
    guesses = (tag for prediction in predictions for tag in prediction.tags)
    words = zip(known.exact.tolist(), known.answers.tolist(), guesses, strict=True)
    tags = (known.classes[answer] if exact else guess for exact, answer, guess in words)
    return with_tags(sentences, tags)


def _defaults(
    body: WordEncoder | PretrainedEncoder, words: int, epochs: int | None, *, warm: bool
) -> tuple[Schedule, BreakPolicy]:
    if isinstance(body, WordEncoder):
        epochs = epochs or clip(30 * (200_000 / words) ** 0.3, 10, 60) // (2 if warm else 1)
        rate = 2e-3 if warm else 4e-3
        # A wider band of doubt slows parsing, and gains nothing on dev.
        policy = BreakPolicy(never=-1, always=1, share=0.5, bias=-0.5)
        return Schedule(epochs, clip(words / 50, 50, 1000), rate, rate, 0.05), policy
    # A narrow encoder learns best at a higher rate than BERT's size does, and for longer.
    rate, passes = (1e-4, 2) if body.width > 512 else (3e-4, 6 if warm else 2)
    epochs = epochs or clip(passes * (200_000 / words) ** 0.5, 2, 30)
    policy = BreakPolicy(never=-9, always=9, share=0.6, bias=0.75)
    return Schedule(epochs, clip(words / 100, 50, 400), rate, 2e-3, 0.01), policy


def public_name(name: PathLike | None) -> str | None:
    """A hub name as it is, but of a folder only its last part: a model may be passed on."""
    if name is None:
        return None
    return os.path.basename(os.path.abspath(name)) if os.path.isdir(name) else os.fspath(name)


def word_encoder(
    counts: Counter[str], embeddings: PathLike | None, width: int, dropout: float
) -> tuple[WordEncoder, WordInputs]:
    """A new BiLSTM encoder for words that occur so often, and its inputs."""
    pieces: list[str] = []
    vectors = None
    if embeddings:
        pieces, vectors = pretrained.word_pieces(os.fspath(embeddings), _PIECE_WIDTH)
    inputs = WordInputs.learn(counts, pieces, _MOST_FEATURES)
    embedding = min(_FEATURE_WIDTH, width)
    return WordEncoder(len(inputs.known), embedding, width, vectors, dropout), inputs


def joint_steps(
    task: Task,
    schedule: Schedule,
    gold: list[Example],
    silver: list[Example],
    epoch: int,
    random: np.random.Generator,
) -> list[Step]:
    """A pretrained encoder is costly to run, so one run over a passage teaches trees and breaks."""
    passages = cut_passages(gold, (0.6, 0.25, 0.15), random)
    passages += [[example] for example in silver_draw(schedule, gold, silver, epoch, random)]
    batches = task.batches(passages, schedule.batch_words, random)
    return [[Batch(batch, learn_trees=True, learn_breaks=True)] for batch in batches]


def split_steps(
    task: Task,
    schedule: Schedule,
    gold: list[Example],
    silver: list[Example],
    epoch: int,
    random: np.random.Generator,
) -> list[Step]:
    """The BiLSTM learns trees from lone sentences, and at some steps breaks from passages."""
    singles = [[example] for example in gold + silver_draw(schedule, gold, silver, epoch, random)]
    batches = task.batches(singles, schedule.batch_words, random)
    steps = [[Batch(batch, learn_trees=True, learn_breaks=False)] for batch in batches]
    passages = cut_passages(gold, (0.1, 0.4, 0.3, 0.2), random)
    batches = task.batches(passages, schedule.batch_words, random)
    for step, batch in zip(steps[::3], batches, strict=False):
        step.append(Batch(batch, learn_trees=False, learn_breaks=True))
    return steps
