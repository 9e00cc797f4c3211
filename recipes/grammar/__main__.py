"""Build the bundled English grammar from MASC and CRAFT. docs/english-grammar.md is its card.

`student` is a whole build by itself. After `teacher` and `label`, it also learns from the teacher's
trees. A stage that was stopped goes on when it is run again.
"""

import argparse
import logging
import random
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import depparse
from depparse import Tree, constituency
from depparse.constituency.treebank import splitting
from depparse.training.distillation import wording
from recipes import excerpts
from recipes.excerpts import Excerpt
from recipes.grammar import short_trees
from recipes.grammar.trees import read
from recipes.places import DATA, ROOT
from recipes.stages import Stages, teacher_encoder

TRAIN = ("masc/masc-train.mrg.gz", "craft/craft-train.mrg.gz")
DEV = ("masc/masc-dev.mrg.gz", "craft/craft-dev.mrg.gz")
HELD_OUT = (*DEV, "masc/masc-test.mrg.gz")
TEXTS = excerpts.Texts(DATA / "text")
CREDIT = {
    "trees": "MASC (Ide et al. 2008) and CRAFT (Verspoor et al. 2012), both CC BY 3.0",
}
#: The words that each file of ``data/text`` gives to a shard: a few minutes of the teacher's work.
SHARD = {
    "oanc-science": 9000, "plos": 5000, "wikipedia": 5000, "stackexchange": 5000,
    "oanc-government": 4000, "oanc-travel": 3000, "oanc-nonfiction": 3000, "openstax": 3000,
    "tatoeba": 3000, "onestop-news": 2500, "us-speeches": 2500, "wikinews": 1500,
    "pratham-stories": 1500, "18f-handbook": 1000, "taskmaster-dialogue": 1000,
}  # fmt: skip
# In unlabelled text, what runs longer than this is a table or a list more often than a sentence.
_LONGEST = 70
# One dev tree in so many shows the progress. benchmarks/treebank_parsers.py scores them all.
_DEV_STEP = 5
_PARAGRAPH = re.compile(r".+(?:\n.+)*")

_log = logging.getLogger("depparse")


def teacher(options: argparse.Namespace) -> None:
    """Fine-tune the lower layers of a pretrained encoder on the treebanks."""
    _learn(options, options.work / "teacher.grammar", encoder=teacher_encoder(options))


def label(options: argparse.Namespace) -> None:
    """Have the teacher parse text of many genres, a shard at a time."""
    parser = constituency.load(options.work / "teacher.grammar")
    barred = {wording(tree.words()) for name in HELD_OUT for tree in _read(name)}
    sources = {name: _sentences(name, barred) for name in SHARD}
    (options.work / "labels").mkdir(exist_ok=True)
    for number in range(options.shards):
        # Every shard is drawn, even one that is skipped, so that each run finds the same ones.
        shard = [
            excerpt
            for name, quota in SHARD.items()
            for excerpt in _take(sources[name], options.sample or quota)
        ]
        path = options.work / "labels" / f"{number:03}.zip"
        if number % options.workers == options.worker and not path.exists():
            trees = [parser.parse(excerpt.forms(TEXTS)) for excerpt in shard]
            excerpts.save(path, shard, TEXTS, excerpts.bracket_labels(trees))
            _log.info("labelled shard %d of %d", number + 1, options.shards)


def student(options: argparse.Namespace) -> None:
    """Train the BiLSTM on the treebanks, and on any shards that have been labelled."""
    shards = sorted((options.work / "labels").glob("*.zip"))
    silver = [tree for path in shards for tree in excerpts.load_brackets(path, TEXTS)]
    _learn(options, options.output, embeddings=options.embeddings, silver=silver)


def _learn(options: argparse.Namespace, output: Path, **how: Any) -> None:
    masc, craft = (_read(name, options.sample) for name in TRAIN)
    short = short_trees.trees(masc)[: options.sample]
    checkpoint = options.work / f"{options.stage.__name__}.checkpoint"
    parser = constituency.learn(
        masc + craft + short,
        dev=[tree for name in DEV for tree in _read(name, options.sample)[::_DEV_STEP]],
        kind="neural",
        epochs=options.epochs,
        checkpoint=checkpoint,
        resume=checkpoint.exists(),
        **how,
    )
    credit = CREDIT | {"pretrained_model": Path(how.get("encoder") or how["embeddings"]).name}
    if how.get("silver"):
        credit["unlabelled_text"] = ", ".join(SHARD)
    parser.info["training"] |= {"files": [Path(n).name for n in TRAIN], "made_trees": len(short)}
    parser.info["dev"]["files"] = [f"every {_DEV_STEP}th tree of {Path(n).name}" for n in DEV]
    parser.info |= {"language": "English", "license": "CC BY-SA 4.0", "credit": credit}
    parser.info["splitting"] = splitting.SCHEME
    parser.save(output)
    checkpoint.unlink()
    _log.info("wrote %s, %.1f MB", output, output.stat().st_size / 1e6)


def _read(name: str, most: int | None = None) -> list[Tree]:
    return list(islice(read(DATA / name), most))


def _sentences(name: str, barred: set[str]) -> Iterator[Excerpt]:
    """A text's new sentences, from paragraphs in random order. Each is added to `barred`."""
    parser, paragraphs = depparse.load(), list(_PARAGRAPH.finditer(TEXTS[name]))
    random.Random(0).shuffle(paragraphs)
    for paragraph in paragraphs:
        for sentence in parser.tokenize(paragraph[0]):
            start = paragraph.start() + (sentence.words[0].start or 0)
            splitting.resplit(sentence)
            sentence.words[0].start = start
            words = [word.form for word in sentence]
            is_prose = sum(map(str.isalpha, "".join(words))) > 0.6 * len("".join(words))
            is_new = wording(words) not in barred
            excerpt = Excerpt.of(name, sentence.words, TEXTS)
            if excerpt and is_prose and is_new and len(words) <= _LONGEST:
                barred.add(wording(words))
                yield excerpt


def _take(sentences: Iterator[Excerpt], quota: int) -> Iterator[Excerpt]:
    while quota > 0 and (excerpt := next(sentences, None)):
        quota -= len(excerpt.spans)
        yield excerpt


def main() -> None:
    stages = Stages(__doc__, ROOT / "build/grammar")
    stages.add_teacher(teacher, epochs=1)
    labelling = stages.add_labelling(label)
    labelling.add_argument("--shards", type=int, default=50, help="of 50,000 words each")
    learning = stages.add(student)
    learning.add_argument("--embeddings", default="google-bert/bert-base-uncased")
    learning.add_argument("--epochs", type=int, default=11)
    learning.add_argument(
        "-o", "--output", type=Path, default=ROOT / "depparse/bundled/english.grammar"
    )
    stages.run()


if __name__ == "__main__":
    main()
