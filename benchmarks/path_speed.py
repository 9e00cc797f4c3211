"""Time paths between all pairs of nouns in EWT train against parsing it, and the Gram matrices.

python benchmarks/path_speed.py [MODEL]
"""

import os
import sys
from functools import partial
from itertools import combinations

from common import best_time, print_markdown, treebank, use_one_core

import depparse
from depparse import Sentence, cli
from depparse.extraction import (
    CosinePathKernel,
    EditPathKernel,
    Entity,
    EntityPair,
    PathFinder,
    ShortestPathKernel,
)

GRAM_SIZE = 8_000


def nouns(sentence: Sentence) -> list[int]:
    return [word.id for word in sentence if word.upos in ("NOUN", "PROPN")]


def all_paths(sentences: list[Sentence], collapsed: bool) -> int:
    count = 0
    for sentence in sentences:
        finder = PathFinder(sentence, collapsed=collapsed)
        count += len([finder.path(*ends) for ends in combinations(nouns(sentence), 2)])
    return count


def file_to_rows() -> None:
    """What `depparse paths` does, reading and writing included."""
    cli.run(["paths", str(treebank("en", "train")), "-o", os.devnull])


def outer_nouns(sentence: Sentence) -> EntityPair:
    """The first and last noun, whose path is longer than is usual between related entities."""
    forms = [word.form for word in sentence]
    ends = []
    for number in (nouns(sentence)[0], nouns(sentence)[-1]):
        end = len(" ".join(forms[:number]))
        ends.append(Entity(end - len(forms[number - 1]), end))
    return EntityPair(" ".join(forms), *ends, sentences=[Sentence(sentence.words)])


def main() -> None:
    use_one_core()
    sentences = list(depparse.read(treebank("en", "train")))
    parser = depparse.load(sys.argv[1] if len(sys.argv) > 1 else None)
    words = [[word.form for word in sentence] for sentence in sentences]
    parser.parse(words[:50])
    count = sum(len(nouns(each)) * (len(nouns(each)) - 1) // 2 for each in sentences)
    work = {
        f"parsing {sum(map(len, words)):,} words": lambda: sum(1 for _ in parser.stream(words)),
        f"{count:,} basic paths": partial(all_paths, sentences, False),
        f"{count:,} collapsed paths": partial(all_paths, sentences, True),
        "`depparse paths`, from file to TSV": file_to_rows,
    }
    pairs = [outer_nouns(each) for each in sentences if len(nouns(each)) > 1][:GRAM_SIZE]
    for kernel in (ShortestPathKernel(), CosinePathKernel(), EditPathKernel()):
        kernel.fit_transform(pairs[:50])  # compiles
        name = f"`{type(kernel).__name__}`, {len(pairs):,} by {len(pairs):,}"
        work[name] = partial(kernel.fit_transform, pairs)
    seconds = {name: best_time(job, 1) for name, job in work.items()}
    parsing = next(iter(seconds.values()))
    print_markdown(
        ["work", "seconds", "share of parsing"],
        ([name, time, f"{time / parsing:.0%}"] for name, time in seconds.items()),
    )


if __name__ == "__main__":
    main()
