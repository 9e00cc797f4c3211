"""The teacher's trees and its encoder's states, in shards of one language each."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import zip_longest
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from depparse import Sentence
from depparse.formats.archive import Member
from depparse.models.batch import grouped
from recipes import excerpts
from recipes.excerpts import Excerpt, Texts
from recipes.languages.teaching import persons
from recipes.languages.teaching.teacher import Teacher

# Some minutes of the teacher's work on a CPU, which is the most that a stop can lose.
_SHARD_WORDS = 100_000


def label(
    work: Path, texts: Texts, teacher: Teacher, codes: Sequence[str], worker: int, workers: int
) -> None:
    """Label this worker's share of the shards that are missing, the languages taking turns."""
    chosen = [work / "chosen" / f"{code}.zip" for code in codes]
    if not all(path.exists() for path in chosen):
        raise SystemExit(f"no sentences are chosen in {work}: run the stage `choose` first")
    turns = zip_longest(*(_shards(path, texts) for path in chosen))
    shards = [shard for turn in turns for shard in turn if shard]
    (work / "states").mkdir(exist_ok=True)
    for code, number, shard in shards[worker::workers]:
        name = f"{code}-{number:02}"
        labels_of = partial(_labels, teacher, code, work / "states" / f"{name}.npy")
        excerpts.label_shard(work / "labels" / f"{name}.zip", shard, texts, labels_of)


def _labels(
    teacher: Teacher, code: str, path: Path, sentences: list[list[str]]
) -> dict[str, Member]:
    """Parse some sentences, and save the encoder's states for their words."""
    trees, rows = teacher.label(code, sentences)
    np.save(path, rows)
    return excerpts.dependency_labels(trees)


def _shards(chosen: Path, texts: Texts) -> Iterator[tuple[str, int, list[Excerpt]]]:
    sentences = excerpts.load_excerpts(chosen, texts)
    for number, shard in enumerate(grouped(sentences, lambda each: len(each.spans), _SHARD_WORDS)):
        yield chosen.stem, number, shard


def labelled(work: Path, texts: Texts, code: str, shards: int | None = None) -> list[Sentence]:
    """A language's labelled trees, or those of its first `shards`, with their persons mended."""
    paths = _finished(work, code)[:shards]
    trees = [tree for path in paths for _, tree in excerpts.load_trees(path, texts)]
    return persons.mend_all(code, trees)


def states(work: Path, code: str) -> list[NDArray[np.float16]]:
    """For each shard of those trees, the teacher's states: a row a word."""
    paths = [work / "states" / f"{shard.stem}.npy" for shard in _finished(work, code)]
    if missing := [path for path in paths if not path.exists()]:
        raise SystemExit(f"{missing[0]} is missing: remove that shard's labels, and label it again")
    return [np.load(path, mmap_mode="r") for path in paths]


def _finished(work: Path, code: str) -> list[Path]:
    shards = sorted((work / "labels").glob(f"{code}-*.zip"))
    if not shards:
        raise SystemExit(f"there are no labels for {code} in {work}: run the stage `label` first")
    return shards
