"""Build the models of the bundled languages, in stages. docs/languages.md describes them.

Each stage leaves its result in the work folder. One that was stopped goes on when it is run again.
With --treebank and --text, the stages from `teacher` to `student` build a model of your own.
"""

import argparse
import logging
from pathlib import Path

from depparse.bundled.models import MULTILINGUAL
from depparse.formats.archive import read_archive
from depparse.models.neural.training.fitting import Schedule
from recipes import excerpts
from recipes.languages import finishing, shared_encoder, students
from recipes.languages.material import Bundled, Material, material
from recipes.languages.teaching import characters, labels, text
from recipes.languages.teaching.corpora import SCORED
from recipes.languages.teaching.teacher import ENCODER, LAYERS, Teacher
from recipes.languages.tokenizers import training
from recipes.places import ROOT
from recipes.retokenizing import replace_tokenizers
from recipes.stages import Stages


def teacher(options: argparse.Namespace) -> None:
    """Fine-tune the teacher on the treebanks."""
    checkpoint = options.work / "teacher.checkpoint"
    learner = Teacher(material(options).teacher_corpora(), options.encoder, options.layers)
    learner.train(options.epochs, options.rate, checkpoint)
    learner.save(options.work / "teacher.pt")
    checkpoint.unlink()


def choose(options: argparse.Namespace) -> None:
    """Cut each language's raw text into sentences and words, and pick those to label."""
    data = material(options)
    (options.work / "chosen").mkdir(exist_ok=True)
    for code in _codes(data, options):
        path = options.work / "chosen" / f"{code}.zip"
        if not path.exists():
            excerpts.save(path, text.choose(data, code, options.words), data.texts)


def recut(options: argparse.Namespace) -> None:
    """Have the teacher cut the chosen Chinese sentences into words, in place of the tokenizer."""
    data, path = Bundled(), options.work / "chosen" / "zh.zip"
    chosen = excerpts.load_excerpts(path, data.texts)
    excerpts.save(path, characters.recut(_trained(data, options), chosen, data.texts), data.texts)


def label(options: argparse.Namespace) -> None:
    """Have the teacher parse the chosen sentences, a shard at a time, the most useful first."""
    data = material(options)
    codes = _codes(data, options)
    trained = _trained(data, options)
    labels.label(options.work, data.texts, trained, codes, options.worker, options.workers)


def student(options: argparse.Namespace) -> None:
    """Train students on the treebanks and on all the shards that have been labelled."""
    data = material(options)
    shape = students.Shape(width=options.width, dropout=options.dropout)
    for family in _families(data, options):
        output, checkpoint = (options.work / f"{family}.{e}" for e in ("depparse", "checkpoint"))
        if output.exists():
            continue
        corpora = students.family_corpora(data, family, options.work)
        schedule = students.schedule(corpora, options.epochs, options.rate)
        models = students.train(corpora, options.encoder, shape, schedule, checkpoint)
        parsers = {
            code: finishing.finished(model, data.tokenizer(code), data.info(code), corpora[code])
            for code, model in models.items()
        }
        if options.treebank:
            parsers[family].save(output)
        else:
            finishing.write(output, parsers)
        checkpoint.unlink()


def encoder(options: argparse.Namespace) -> None:
    """Train the encoder that the languages share, and write the bundled file."""
    texts, rate = Bundled().texts, options.rate
    codes = [code for code in SCORED if any(options.work.glob(f"labels/{code}-*.zip"))]
    labelled = {code: labels.labelled(options.work, texts, code, shards=1) for code in codes}
    schedule = Schedule(options.epochs, 700, rate, 10 * rate, 0.01, silver_share=0.08)
    checkpoint = options.work / "encoder.checkpoint"
    shared_encoder.build(options.output, schedule, labelled, options.init, checkpoint)
    checkpoint.unlink()


def tokenizers(options: argparse.Namespace) -> None:
    """Train the tokenizers again, and put them into a bundled file. Its networks stay.

    The Chinese one learns from the teacher's words too, if the work folder has them.
    """
    trained = {}
    for code in options.codes or read_archive(options.model).manifest["languages"]:
        logging.getLogger("depparse").info("training the tokenizer for %s", code)
        taught = characters.taught_words(options.work, Bundled().texts) if code == "zh" else []
        trained[f"{code}/"] = training.train(code, taught)
    replace_tokenizers(options.model, trained)


def _trained(data: Material, options: argparse.Namespace) -> Teacher:
    trained = Teacher(data.teacher_corpora(), options.encoder, options.layers)
    trained.load(options.work / "teacher.pt")
    return trained


def _families(data: Material, options: argparse.Namespace) -> list[str]:
    if unknown := set(options.families) - set(data.families):
        raise SystemExit(f"there is no student {min(unknown)}: choose from {list(data.families)}")
    return list(options.families or data.families)


def _codes(data: Material, options: argparse.Namespace) -> list[str]:
    return [code for family in _families(data, options) for code in data.families[family]]


def main() -> None:
    stages = Stages(__doc__, ROOT / "build/languages")
    teaching = stages.add(teacher, sampled=False)
    teaching.add_argument("--epochs", type=int, default=19)
    teaching.add_argument("--rate", type=float, default=3.5e-5)
    choosing = stages.add(choose, sampled=False)
    choosing.add_argument("--words", type=int, default=1_500_000, help="for each language")
    recutting = stages.add(recut, sampled=False)
    labelling = stages.add_labelling(label, sampled=False)
    learning = stages.add(student, sampled=False)
    learning.add_argument("--epochs", type=int, default=40)
    learning.add_argument("--width", type=int, default=students.Shape().width)
    learning.add_argument("--rate", type=float, default=8e-3)
    learning.add_argument("--dropout", type=float, default=students.Shape().dropout)
    for each in choosing, labelling, learning:
        each.add_argument("families", nargs="*", metavar="NAME", help="default: every student")
    for each in teaching, choosing, labelling, learning:
        each.add_argument("--treebank", type=Path, metavar="FILE", help="your own, in CoNLL-U")
        each.add_argument("--text", type=Path, metavar="FILE", help="raw text in its language")
    for each in teaching, recutting, labelling, learning:
        each.add_argument("--encoder", default=ENCODER, help="a model like XLM-R, or its folder")
    for each in teaching, recutting, labelling:
        each.add_argument("--layers", type=int, default=LAYERS, help="how many of its layers")

    sharing = stages.add(encoder, sampled=False)
    sharing.add_argument("-o", "--output", type=Path, default=MULTILINGUAL)
    sharing.add_argument("--init", type=Path, metavar="FILE", help="train this one further")
    sharing.add_argument("--epochs", type=int, default=6)
    sharing.add_argument("--rate", type=float, default=2e-4)
    cutting = stages.add(tokenizers, sampled=False)
    cutting.add_argument("codes", nargs="*", metavar="CODE", help="default: every language")
    cutting.add_argument("-m", "--model", type=Path, default=MULTILINGUAL)
    stages.run()


if __name__ == "__main__":
    main()
