"""Build the bundled English entity tagger. docs/entities.md describes it.

Run `teacher`, `first`, `choose`, `label` and `student`, in that order. A stage that was stopped
goes on when it is run again.
"""

import argparse
import logging
from collections import Counter
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from depparse.bundled.models import ENGLISH_ENTITIES
from depparse.formats.archive import Member, read_archive
from depparse.models.entities.tagger import EntityTagger
from depparse.models.neural.inputs import WordInputs
from depparse.training.distillation import wording
from recipes import excerpts
from recipes.entities import corpora, mixing, text
from recipes.entities.corpora import STYLES, Tagged
from recipes.entities.text import TEXTS
from recipes.places import ROOT
from recipes.stages import Stage, Stages, teacher_encoder

if TYPE_CHECKING:  # PyTorch is imported only by the stages that train
    from recipes.entities.network import Network

CREDIT = {
    "entities": "Universal NER English-EWT (Mayhew et al. 2024), WikiGold, the Broad Twitter "
    "Corpus, WNUT 2017, MASC and GROBID-NER",
    "unlabelled_text": ", ".join(text.SOURCES),
    "pretrained_models": "bert-base-uncased (word pieces); roberta-base (the teacher)",
}
# Under a minute of the teacher's work.
SHARD_PASSAGES = 1_500
_MOST_FEATURES, _FEATURE_WIDTH, _PIECE_WIDTH, _WIDTH = 12_000, 48, 64, 128
# The teacher's probabilities are stored in steps of one in so many.
_STEPS = 255

_log = logging.getLogger("depparse")


def teacher(options: argparse.Namespace) -> None:
    """Fine-tune a pretrained encoder, but for the lower half of the layers that are kept."""
    import torch

    from depparse.models.neural.training import pretrained
    from depparse.models.neural.training.fitting import Schedule
    from recipes.entities import network

    torch.manual_seed(0)
    encoder, inputs = pretrained.encoder(str(teacher_encoder(options)))
    encoder.model.embeddings.requires_grad_(False)
    encoder.model.encoder.layer[: options.layers // 2].requires_grad_(False)
    web, wikipedia = (corpora.read(name)[: options.sample] for name in STYLES[:2])
    model = network.Network(encoder, inputs, depth=0, dropout=0)
    schedule = Schedule(options.epochs, 200, 1.5e-4, 1e-3, 0.01)
    checkpoint = options.work / "teacher.checkpoint"
    network.fit(model, partial(mixing.for_teacher, web, wikipedia), [], schedule, checkpoint)
    _save(model, web, options.work / "teacher.depparse", options.sample)
    checkpoint.unlink()


def choose(options: argparse.Namespace) -> None:
    """Choose the passages to label, by the doubts of the first BiLSTM."""
    held_out = corpora.read(STYLES[0], "dev") + corpora.read(STYLES[0], "test")
    barred = {wording(each.forms) for each in held_out}
    tagger = EntityTagger(read_archive(options.work / "first.depparse"))
    excerpts.save(options.work / "chosen.zip", text.choose(tagger, barred, options.words), TEXTS)


def label(options: argparse.Namespace) -> None:
    """Have the teacher tag the chosen passages, a shard at a time, the most useful first."""
    tagger = EntityTagger(read_archive(options.work / "teacher.depparse"))
    chosen = excerpts.load_excerpts(options.work / "chosen.zip", TEXTS)
    size = options.sample or SHARD_PASSAGES
    starts = range(0, len(chosen), size)

    def labels_of(passages: list[list[str]]) -> dict[str, Member]:
        return {"tags.npy": np.rint(_STEPS * tagger.probabilities(passages)).astype(np.uint8)}

    for number in range(options.worker, len(starts), options.workers):
        shard = chosen[starts[number] : starts[number] + size]
        excerpts.label_shard(options.work / "labels" / f"{number:03}.zip", shard, TEXTS, labels_of)


def first(options: argparse.Namespace) -> None:
    """Train the BiLSTM on the annotated corpora alone."""
    _learn(options, [], options.work / "first.depparse", save_weights=options.work / "first.pt")


def student(options: argparse.Namespace) -> None:
    """Go on training the first BiLSTM, also on all the shards that have been labelled."""
    shards = sorted((options.work / "labels").glob("*.zip"))
    silver = [each for path in shards for each in _labelled(path)]
    _learn(options, silver, options.output, load_weights=options.work / "first.pt")


def _learn(
    options: argparse.Namespace,
    silver: list[Tagged],
    output: Path,
    *,
    load_weights: Path | None = None,
    save_weights: Path | None = None,
) -> None:
    import torch

    from depparse.models.neural.training.fitting import Schedule
    from recipes.entities import network, pieces

    torch.manual_seed(0)
    gold, *others = (corpora.read(name)[: options.sample] for name in STYLES)
    other = [each for corpus in others for each in corpus]
    if load_weights:
        stored = torch.load(load_weights, weights_only=True)
        inputs, weights = WordInputs(*stored["inputs"]), stored["weights"]
        features = weights["encoder.pieces.features.weight"]
    else:
        raw = "\n".join(TEXTS[name] for name in ("wikipedia", "masc", "stackexchange", "tatoeba"))
        vocabulary, features = pieces.piece_features(options.embeddings, raw)
        counts = Counter(form for each in gold + other for form in each.forms)
        inputs = WordInputs.learn(counts, vocabulary, _MOST_FEATURES)

    projected = pieces.ProjectedPieces(features, _PIECE_WIDTH)
    sizes = len(inputs.known), _FEATURE_WIDTH, _WIDTH
    encoder = network.NameEncoder(*sizes, projected.folded().weight, options.dropout)
    encoder.pieces = projected
    model = network.Network(encoder, inputs, depth=1, dropout=options.dropout)
    if load_weights:
        model.load_state_dict(weights)

    rate = options.rate
    schedule = Schedule(options.epochs, 1500, rate, rate, 0.05, muon_rate=rate)
    mixture = mixing.StudentMixture(gold, other, silver)
    checkpoint = options.work / f"{options.stage.__name__}.checkpoint"
    network.fit(model, mixture, corpora.read(STYLES[0], "dev"), schedule, checkpoint)
    if save_weights:
        stored = {"inputs": [inputs.known, inputs.pieces], "weights": model.state_dict()}
        torch.save(stored, save_weights)
    encoder.pieces = projected.folded()
    _save(model, gold + silver, output, options.sample)
    checkpoint.unlink()


def _labelled(path: Path) -> list[Tagged]:
    sentences = [excerpt.forms(TEXTS) for excerpt in excerpts.load_excerpts(path, TEXTS)]
    steps = read_archive(path).array("tags.npy").astype(np.float32)
    edges = np.cumsum([len(forms) for forms in sentences])[:-1]
    return list(map(Tagged, sentences, np.split(steps / steps.sum(1, keepdims=True), edges)))


def _save(model: "Network", sample: list[Tagged], path: Path, most: int | None) -> None:
    """Store a network, and score what was stored on the first `most` sentences of dev."""
    from recipes.entities import network

    info = {"language": "English", "license": "CC BY-SA 4.0", "credit": CREDIT}
    network.save(model, sample, path, info)
    dev = corpora.read(STYLES[0], "dev")[:most]
    found = EntityTagger(read_archive(path)).probabilities([each.forms for each in dev])
    megabytes = path.stat().st_size / 1e6
    _log.info("wrote %s, %.1f MB; dev F1 %.1f", path, megabytes, corpora.f1(dev, found))


def _add_learning(stages: Stages, stage: Stage, **defaults: float) -> argparse.ArgumentParser:
    own = stages.add(stage)
    for name, default in defaults.items():
        own.add_argument(f"--{name}", type=type(default), default=default)
    return own


def main() -> None:
    stages = Stages(__doc__, ROOT / "build/entities")
    stages.add_teacher(teacher, epochs=3).set_defaults(layers=10)
    starting = _add_learning(stages, first, epochs=12, rate=6e-3, dropout=0.2)
    starting.add_argument("--embeddings", default="google-bert/bert-base-uncased")
    stages.add(choose, sampled=False).add_argument("--words", type=int, default=1_200_000)
    stages.add_labelling(label)
    learning = _add_learning(stages, student, epochs=12, rate=4e-3, dropout=0.2)
    learning.add_argument("-o", "--output", type=Path, default=ENGLISH_ENTITIES)
    stages.run()


if __name__ == "__main__":
    main()
