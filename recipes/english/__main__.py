"""Build the bundled English model, in stages. docs/english-model.md describes them.

Each stage leaves its result in the work folder. One that was stopped goes on when it is run again.
"""

import argparse
import logging
from collections.abc import Iterable
from pathlib import Path

import depparse
from depparse import Parser, Sentence, training
from depparse.bundled.models import ENGLISH
from depparse.formats.archive import Member
from depparse.models import neural
from depparse.models.interface import Relations
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.outputs import Tagset
from depparse.training.distillation import wording
from recipes import excerpts, informal
from recipes.english import (
    averaging,
    corrections,
    extractions,
    fronting,
    lexicon,
    markers,
    templates,
    text,
    tokenizer,
)
from recipes.grammar import trees as bracketed
from recipes.places import DATA, ROOT
from recipes.retokenizing import replace_tokenizers
from recipes.stages import Stages, teacher_encoder

TRAIN = ("ud/en_ewt-ud-train.conllu", "gum/gum-train.conllu")
DEV = "ud/en_ewt-ud-dev.conllu"
GUM_DEV = "gum/gum-dev.conllu"
HELD_OUT = (DEV, "ud/en_ewt-ud-test.conllu", GUM_DEV)
MORE_HELD_OUT = ("ud-open/en_*/*-dev.conllu.gz", "ud-open/en_*/*-test.conllu.gz")
TEXTS = excerpts.Texts(
    DATA / "text",
    {
        templates.GENERATED: lambda: templates.text(_read(TRAIN)),
        text.MASC: lambda: bracketed.text(DATA / "masc/masc-train.mrg.gz"),
    },
)
# About four minutes of the teacher's work, which is the most that a stop can lose.
SHARD_SENTENCES = 5_000
# On dev, this share of a student that was trained further is better than a half, or than all.
FURTHER_SHARE = 0.7

_log = logging.getLogger("depparse")


def choose(options: argparse.Namespace) -> None:
    """Pick the sentences to label, with the help of the present model."""
    held_out = [*HELD_OUT, *(path for pattern in MORE_HELD_OUT for path in DATA.glob(pattern))]
    barred = {wording(word.form for word in each) for each in _read([*TRAIN, *held_out])}
    characters = options.sample and 100 * options.sample
    chosen = text.choose(TEXTS, depparse.load(), barred, options.words, characters)
    excerpts.save(options.work / "chosen.zip", chosen, TEXTS)
    _log.info("chose %d sentences, %d words", len(chosen), sum(len(e.spans) for e in chosen))


def teacher(options: argparse.Namespace) -> None:
    """Fine-tune the lower layers of a pretrained encoder on the treebanks."""
    checkpoint = options.work / "teacher.checkpoint"
    depparse.train(
        _read(TRAIN)[: options.sample],
        _read([DEV])[: options.sample],
        encoder=teacher_encoder(options),
        epochs=options.epochs,
        lexicon=lexicon.entries(options.wordnet),
        checkpoint=checkpoint,
        resume=checkpoint.exists(),
    ).save(options.work / "teacher.depparse")
    checkpoint.unlink()


def label(options: argparse.Namespace) -> None:
    """Have the teacher parse the chosen sentences, a shard at a time, the most useful first."""
    parser = depparse.load(options.work / "teacher.depparse")
    chosen = excerpts.load_excerpts(options.work / "chosen.zip", TEXTS)
    size = options.sample or SHARD_SENTENCES
    starts = range(0, len(chosen), size)

    def labels_of(sentences: list[list[str]]) -> dict[str, Member]:
        # The teacher's own default may be eisner, whose trees would teach no crossing arc.
        return excerpts.dependency_labels(parser.parse(sentences, decoder="hybrid"))

    for number in range(options.worker, len(starts), options.workers):
        shard = chosen[starts[number] : starts[number] + size]
        excerpts.label_shard(options.work / "labels" / f"{number:03}.zip", shard, TEXTS, labels_of)


def student(options: argparse.Namespace) -> None:
    """Train the BiLSTM on the treebanks and on all the shards that have been labelled."""
    from depparse.models.neural.training.fitting import Schedule
    from depparse.models.neural.training.network import Sizes

    treebank = _read(TRAIN)
    silver = _labelled(options.work, treebank)
    gold, checkpoint = treebank[: options.sample], options.work / "student.checkpoint"
    rate, init = options.rate, _network(options.init) if options.init else None
    model = neural.train(
        gold,
        _read([DEV])[: options.sample],
        seed=0,
        width=options.width,
        sizes=Sizes(depth=2, arc=96, label=96, action=64, dropout=options.dropout, draft=48),
        schedule=Schedule(options.epochs, 2500, rate, rate, 0.03, silver_share=6, muon_rate=rate),
        embeddings=options.embeddings,
        init=init,
        silver=silver,
        checkpoint=checkpoint,
        resume=checkpoint.exists(),
    )
    if init:
        model = averaging.averaged(init, model, gold, FURTHER_SHARE)
    sources = dict.fromkeys(source.credit for source in text.SOURCES.values())
    labelled = {"seed": 0, "model_labelled_words": sum(map(len, silver))}
    info = {
        "training": training.summary(gold) | labelled,
        "credit": {
            "treebanks": "UD English-EWT 2.16 (Silveira et al. 2014); GUM (Zeldes 2017)",
            "unlabelled_text": "; ".join(sources),
            "pretrained_models": "bert-base-uncased (word pieces); roberta-base (the teacher)",
        },
    }
    Parser(model, None, info).save(options.work / "student.depparse")
    checkpoint.unlink()


def finish(options: argparse.Namespace) -> None:
    """Give the student its lexicon, label rules, tokenizer and calibration."""
    trained = depparse.load(options.work / "student.depparse")
    gold = _read(TRAIN)[: options.sample]
    settings, members = trained.model.store()
    vocabulary = dict(members["vocabulary.json"])
    entries = lexicon.entries(options.wordnet)
    vocabulary["tagset"] = Tagset.load(vocabulary["tagset"]).relearn(gold, entries).store()
    relations = Relations.of(gold)
    if list(relations.names) != list(trained.model.relations.names):
        raise SystemExit("the network was trained on other treebanks: it has other labels")
    vocabulary["relations"] = relations.store()
    vocabulary["inputs"] = vocabulary["inputs"] | {"elisions": tokenizer.ELISIONS}
    settings["breaks"] = list(tokenizer.BREAK_POLICY)
    model = NeuralModel(settings, members | {"vocabulary.json": vocabulary})
    info = trained.info | {
        "depparse": depparse.__version__,
        "language": "English",
        "license": "CC BY-SA 4.0",
        "credit": trained.info["credit"] | {"lexicon": "WordNet 3.0 (Princeton University)"},
    }
    parser = Parser(model, tokenizer.train(gold), info)
    training.tune(parser, _read([DEV])[: options.sample], _read([GUM_DEV])[: options.sample])
    parser.save(options.output)


def tokenizers(options: argparse.Namespace) -> None:
    """Train the tokenizer again, and put it into a finished model. Its network stays."""
    replace_tokenizers(options.model, {"": tokenizer.train(_read(TRAIN))})


def _network(path: Path) -> NeuralModel:
    model = depparse.load(path).model
    if not isinstance(model, NeuralModel):
        raise SystemExit(f"{path} is not a neural model")
    return model


def _labelled(work: Path, treebank: list[Sentence]) -> list[Sentence]:
    shards = sorted((work / "labels").glob("*.zip"))
    if not shards:
        raise SystemExit(f"there are no labels in {work}: run the stage `label` first")
    labelled = (each for path in shards for each in excerpts.load_trees(path, TEXTS))
    made = dict(templates.sentences(treebank))
    trees = list(map(fronting.mend, corrections.corrected(labelled, made)))
    trees += extractions.more_extractions([*treebank, *trees])
    return list(markers.with_markers(informal.varied(trees)))


def _read(names: Iterable[str | Path]) -> list[Sentence]:
    return [sentence for name in names for sentence in depparse.read(DATA / name)]


def main() -> None:
    stages = Stages(__doc__, ROOT / "build/english")
    stages.add(choose).add_argument("--words", type=int, default=4_400_000)
    teaching = stages.add_teacher(teacher, epochs=3)
    stages.add_labelling(label)
    learning = stages.add(student)
    learning.add_argument("--embeddings", default="google-bert/bert-base-uncased")
    learning.add_argument("--init", type=Path, metavar="MODEL", help="train this one further")
    learning.add_argument("--epochs", type=int, default=30)
    # Each direction gains two units at export, and int8 kernels are fastest at multiples of 16.
    learning.add_argument("--width", type=int, default=156)
    learning.add_argument("--rate", type=float, default=8e-3)
    learning.add_argument("--dropout", type=float, default=0.03)
    finishing = stages.add(finish)
    finishing.add_argument("-o", "--output", default=ENGLISH)
    for each in teaching, finishing:
        each.add_argument("--wordnet", type=Path, default=lexicon.WORDNET)
    stages.add(tokenizers, sampled=False).add_argument("-m", "--model", type=Path, default=ENGLISH)
    stages.run()


if __name__ == "__main__":
    main()
