"""Time `Pattern.find` against spaCy's DependencyMatcher, and check that `search` streams.

python benchmarks/pattern_search.py [--only speed|memory] [--part train|dev]

Both matchers get English-EWT's gold trees, already in memory, and must find the same matches.
Memory is measured on Linux only.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sized
from functools import partial
from pathlib import Path
from typing import Any

from common import best_time, print_markdown, treebank, use_one_core

import depparse
from depparse import Sentence
from depparse.extraction import Pattern

VERB, NOUN = {"POS": "VERB"}, {"POS": "NOUN"}
# Each pattern, and the same for spaCy: the first node, then (earlier node, relation, node) steps.
PATTERNS = {
    "{lemma:buy} >nsubj {}=a >obj {}=b": (
        {"LEMMA": "buy"}, (0, ">", {"DEP": "nsubj"}), (0, ">", {"DEP": "obj"}),
    ),
    "{upos:VERB} >nsubj {}=a >obj {}=b": (
        VERB, (0, ">", {"DEP": "nsubj"}), (0, ">", {"DEP": "obj"}),
    ),
    "{lemma:/say|tell/} >ccomp ({}=a >nsubj {}=b)": (
        {"LEMMA": {"IN": ["say", "tell"]}}, (0, ">", {"DEP": "ccomp"}), (1, ">", {"DEP": "nsubj"}),
    ),
    "{word:/.*ing/} >obj {}=a": ({"TEXT": {"REGEX": "^.*ing$"}}, (0, ">", {"DEP": "obj"})),
    "{upos:VERB} >> {upos:NOUN}=a": (VERB, (0, ">>", NOUN)),
    "{upos:ADJ} . {upos:NOUN}=a": ({"POS": "ADJ"}, (0, ".", NOUN)),
    "{upos:NOUN}": (NOUN,),
    "{} > {}=a": ({}, (0, ">", {})),
}  # fmt: skip


def count(find: Callable[[Any], Sized], sentences: Iterable[Any]) -> int:
    return sum(map(len, map(find, sentences)))


def speed(sentences: list[Sentence]) -> Iterator[list[object]]:
    from spacy.matcher import DependencyMatcher
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

    vocabulary = Vocab()
    docs = [
        Doc(
            vocabulary,
            [word.form for word in each],
            lemmas=[word.lemma for word in each],
            pos=[word.upos for word in each],
            heads=[(word.head or word.id) - 1 for word in each],
            deps=[word.deprel for word in each],
        )
        for each in sentences
    ]
    thousands = sum(map(len, sentences)) / 1000
    for text, (first, *steps) in PATTERNS.items():
        nodes = [{"RIGHT_ID": "0", "RIGHT_ATTRS": first}]
        for number, (left, symbol, attributes) in enumerate(steps, 1):
            link = {"LEFT_ID": str(left), "REL_OP": symbol}
            nodes.append({**link, "RIGHT_ID": str(number), "RIGHT_ATTRS": attributes})
        matcher, pattern = DependencyMatcher(vocabulary), Pattern(text)
        matcher.add("pattern", [nodes])
        found = 0
        for sentence, doc in zip(sentences, docs, strict=True):
            ours = [[w.id - 1 for w in (m.word, *m.values())] for m in pattern.find(sentence)]
            if sorted(ours) != sorted(ids for _, ids in matcher(doc)):
                sys.exit(f"the matches of {text} differ in: {sentence.text}")
            found += len(ours)
        work = (partial(count, pattern.find, sentences), partial(count, matcher, docs))
        rounds = [[best_time(job, 1) for job in work] for _ in range(3)]
        own, peer = map(min, zip(*rounds, strict=True))
        name = "`" + text.replace("|", "\\|") + "`"
        rates = [f"{thousands / seconds:,.0f}" for seconds in (own, peer)]
        yield [name, f"{found:,}", *rates, peer / own]


def memory(source: Path, words: int) -> Iterator[list[object]]:
    """Each run is a whole process that writes a row for each subject."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "trees.conllu"
        for copies in (1, 10):
            with open(path, "wb") as file:
                file.writelines([source.read_bytes()] * copies)
            command = [sys.executable, "-m", "depparse", "search", "{} >nsubj {}=a", path]
            # The child's peak starts from ours, so a small process must start it.
            measure = (
                "import resource, subprocess, sys\n"
                "subprocess.run(sys.argv[1:], check=True)\n"
                "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
            )
            output = ["--to", "tsv", "-o", os.devnull]
            peak = subprocess.check_output([sys.executable, "-c", measure, *command, *output])
            yield [f"{copies * words:,}", int(peak) / 1024]


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("--only", choices=["speed", "memory"])
    flags.add_argument("--part", choices=["train", "dev"], default="dev")
    options = flags.parse_args()
    use_one_core()
    source = treebank("en", options.part)
    sentences = list(depparse.read(source))
    if options.only != "memory":
        header = ["pattern", "matches", "depparse, thousand words/s", "spaCy", "ratio"]
        print_markdown(header, speed(sentences))
    if options.only != "speed":
        print_markdown(["words", "peak MB"], memory(source, sum(map(len, sentences))))


if __name__ == "__main__":
    main()
