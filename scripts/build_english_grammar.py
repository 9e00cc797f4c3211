"""Build the bundled English grammar from MASC and CRAFT. docs/english-grammar.md is its card.

`student` is a whole build by itself. After `teacher` and `label`, it also learns from the teacher's
trees. A stage that was stopped goes on when it is run again.
"""

import argparse
import gzip
import logging
import os
import random
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import english_short_trees
import english_trees
from stages import Stages, teacher_encoder

import depparse
from depparse import Tree, constituency
from depparse.constituency.treebank import splitting
from depparse.formats.files import atomic_write
from depparse.pipeline.distillation import wording

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("DEPPARSE_SHARED", ROOT.parent / "shared")) / "data"
TRAIN = ("masc/masc-train.mrg.gz", "craft/craft-train.mrg.gz")
DEV = ("masc/masc-dev.mrg.gz", "craft/craft-dev.mrg.gz")
HELD_OUT = (*DEV, "masc/masc-test.mrg.gz")
CREDIT = {
    "trees": "MASC (Ide et al. 2008) and CRAFT (Verspoor et al. 2012), both CC BY 3.0",
    "encoder": "the bundled English dependency model",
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
            words
            for name, quota in SHARD.items()
            for words in _take(sources[name], options.sample or quota)
        ]
        path = options.work / "labels" / f"{number:03}.mrg.gz"
        if number % options.workers == options.worker and not path.exists():
            trees = "".join(f"{parser.parse(words)}\n" for words in shard)
            with atomic_write(path) as file:
                file.write(gzip.compress(trees.encode(), mtime=0))
            _log.info("labelled shard %d of %d", number + 1, options.shards)


def student(options: argparse.Namespace) -> None:
    """Train the BiLSTM on the treebanks, and on any shards that have been labelled."""
    silver = sorted((options.work / "labels").glob("*.mrg.gz"))
    _learn(options, options.output, init=depparse.load(), silver=silver)


def _learn(options: argparse.Namespace, output: Path, **how: Any) -> None:
    masc, craft = (_read(name, options.sample) for name in TRAIN)
    short = english_short_trees.trees(masc)[: options.sample]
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
    credit = CREDIT | {"encoder": how["encoder"].name} if "encoder" in how else dict(CREDIT)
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
    return list(islice(english_trees.read(DATA / name), most))


def _sentences(name: str, barred: set[str]) -> Iterator[list[str]]:
    """A text's new sentences, from paragraphs in random order. Each is added to `barred`."""
    text = gzip.decompress((DATA / "text" / f"{name}.txt.gz").read_bytes()).decode()
    paragraphs = text.split("\n\n")
    random.Random(0).shuffle(paragraphs)
    for sentence in depparse.load().tokenize(f"{paragraph}\n\n" for paragraph in paragraphs):
        splitting.resplit(sentence)
        words = [word.form for word in sentence]
        is_prose = sum(map(str.isalpha, "".join(words))) > 0.6 * len("".join(words))
        if is_prose and len(words) <= _LONGEST and wording(words) not in barred:
            barred.add(wording(words))
            yield words


def _take(sentences: Iterator[list[str]], quota: int) -> Iterator[list[str]]:
    while quota > 0 and (words := next(sentences, None)):
        quota -= len(words)
        yield words


def main() -> None:
    stages = Stages(__doc__, ROOT / "build/grammar")
    stages.add_teacher(teacher, epochs=1)
    labelling = stages.add_labelling(label)
    labelling.add_argument("--shards", type=int, default=50, help="of 50,000 words each")
    learning = stages.add(student)
    learning.add_argument("--epochs", type=int, default=20)
    learning.add_argument(
        "-o", "--output", type=Path, default=ROOT / "depparse/bundled/english.grammar"
    )
    stages.run()


if __name__ == "__main__":
    main()
