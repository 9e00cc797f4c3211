"""Build the models of the bundled languages, in stages. docs/languages.md describes them.

Each stage leaves its result in the work folder. One that was stopped goes on when it is run again.
"""

import argparse
import logging
from pathlib import Path

from depparse.bundled.models import MULTILINGUAL
from recipes.languages import shared_encoder
from recipes.languages.teacher import Teacher
from recipes.languages.teacher_corpora import teacher_corpora
from recipes.languages.tokenizers import training
from recipes.places import ROOT
from recipes.retokenizing import replace_tokenizers
from recipes.stages import Stages


def encoder(options: argparse.Namespace) -> None:
    """Train the encoder that the languages share, and write the bundled file."""
    shared_encoder.build(options.output, options.work / "encoder.checkpoint")


def tokenizers(options: argparse.Namespace) -> None:
    """Train the tokenizers again, and put them into the bundled file. Its networks stay."""
    trained = {}
    for code in options.codes or training.CODES:
        logging.getLogger("depparse").info("training the tokenizer for %s", code)
        trained[f"{code}/"] = training.train(code)
    replace_tokenizers(options.model, trained)


def teacher(options: argparse.Namespace) -> None:
    """Train the teacher. If the work folder has one already, train that one further."""
    stored, checkpoint = options.work / "teacher.zip", options.work / "teacher.checkpoint"
    learner = Teacher(teacher_corpora())
    if stored.exists():
        learner.load(stored)
    learner.train(options.epochs, options.rate, checkpoint, options.seed)
    learner.save(stored)
    checkpoint.unlink()


def main() -> None:
    stages = Stages(__doc__, ROOT / "build/languages")
    sharing = stages.add(encoder, sampled=False)
    sharing.add_argument("-o", "--output", type=Path, default=MULTILINGUAL)
    cutting = stages.add(tokenizers, sampled=False)
    cutting.add_argument("codes", nargs="*", metavar="CODE", help="default: every language")
    cutting.add_argument("-m", "--model", type=Path, default=MULTILINGUAL)
    teaching = stages.add(teacher, sampled=False)
    teaching.add_argument("--epochs", type=int, default=3)
    teaching.add_argument("--rate", type=float, default=1e-3)
    teaching.add_argument("--seed", type=int, default=0)
    stages.run()


if __name__ == "__main__":
    main()
