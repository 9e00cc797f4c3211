"""Exactness, speed and growth of the grammar parsers.

Usage: python benchmarks/grammars.py [memory] [jobs] [counts] [accuracy] [nltk] [growth]

The first two run whole commands, on Linux only. The others time this process in CPU seconds, after
the kernels are compiled.
"""

import filecmp
import math
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
from functools import cache, partial
from itertools import chain, islice
from pathlib import Path

from common import DATA, ROOT, best_time, print_markdown

import depparse
from depparse.constituency import Grammar, Terminal, TreeParser, learn
from depparse.evaluation import evaluate_brackets

PTB = DATA / "ptb-sample"


@cache
def plain() -> TreeParser:
    parser = learn(PTB / "train.mrg", kind="plain")
    parser.parse("It works .")
    return parser


def sentences(part: str) -> list[list[str]]:
    return [tree.without_traces().words() for tree in depparse.read_trees(PTB / f"{part}.mrg")]


def command(folder: str, words: int, jobs: int, *flags: str) -> tuple[float, float]:
    """Parse so many words on `jobs` cores. Return the seconds and the peak memory in MB."""
    corpus = Path(folder, "corpus.txt")
    with corpus.open("w") as file:
        for _ in range(words // 50):
            print("the child ate the cake" + " with a fork" * 15, file=file)
    pin = partial(os.sched_setaffinity, 0, sorted(os.sched_getaffinity(0))[-jobs:])
    arguments = [corpus, "-g", ROOT / "data/grammars/cake.pcfg", "-o", Path(folder, f"{jobs}.out")]
    program = [sys.executable, "-m", "depparse", "grammar", "parse", f"--jobs={jobs}"]
    start = time.perf_counter()
    _, status, usage = os.wait4(
        subprocess.Popen([*program, *arguments, *flags], preexec_fn=pin).pid, 0
    )
    if status:
        sys.exit("depparse grammar parse failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def memory() -> None:
    """Peak memory of `grammar parse --inside` against the size of its input."""
    with tempfile.TemporaryDirectory() as folder:
        _, small, large = (command(folder, n, 1, "--inside")[1] for n in (50, 200_000, 2_000_000))
    header = ["MB at 200,000 words", "MB at 2 million", "ratio"]
    print_markdown(header, [[small, large, f"{large / small:.2f}"]])


def jobs() -> None:
    """Two jobs on two cores against one on one, start-up included."""
    with tempfile.TemporaryDirectory() as folder:
        command(folder, 50, 1)
        one, two = (command(folder, 300_000, count)[0] for count in (1, 2))
        same = filecmp.cmp(Path(folder, "1.out"), Path(folder, "2.out"), shallow=False)
    row = [one, two, f"{one / two:.2f}", "yes" if same else "NO"]
    print_markdown(["one job, s", "two jobs, s", "speed-up", "same bytes"], [row])


def counts() -> None:
    """Parse counts against those published with the ATIS and CommandTalk grammars."""
    rows = []
    for name in ("atis", "commandtalk"):
        grammar = Grammar.read(DATA / "grammars" / f"{name}.cfg", "latin-1")
        lines = (DATA / "grammars" / f"{name}_sentences.txt").read_text("latin-1").splitlines()
        cases = [line.split(":", 1) for line in lines if line[:1].isdigit()]
        for algorithm in ("cky", "earley"):
            grammar.count(cases[0][1], algorithm=algorithm)
            start = time.process_time()
            exact = sum(grammar.count(words, algorithm=algorithm) == int(n) for n, words in cases)
            rate = round(len(cases) / (time.process_time() - start))
            rows.append(
                [name, f"{len(grammar.rules):,}", algorithm, f"{exact} of {len(cases)}", rate]
            )
    print_markdown(["grammar", "rules", "algorithm", "exact counts", "sentences a second"], rows)


def accuracy() -> None:
    """The plain treebank grammar on the test sentences, with its own tags."""
    parser, test = plain(), sentences("test")
    start = time.process_time()
    parses = [parser.parse(words) for words in test]
    rate = round(len(test) / (time.process_time() - start))
    scores = evaluate_brackets(depparse.read_trees(PTB / "test.mrg"), parses)
    row = [scores.precision, scores.recall, scores.f1, rate]
    print_markdown(["precision", "recall", "F1", "sentences a second"], [row])


def against_nltk() -> None:
    """Viterbi parsing with the same rules, on the first training sentence of each length."""
    import nltk

    grammar, symbol = plain().grammar, nltk.Nonterminal
    productions = [
        nltk.ProbabilisticProduction(
            symbol(lhs), [i.word if isinstance(i, Terminal) else symbol(i) for i in rhs], prob=p
        )
        for lhs, rhs, p in grammar.rules
    ]
    peer = nltk.ViterbiParser(nltk.PCFG(symbol(grammar.start), productions), max_time=None)
    train, rows = sentences("train"), []
    for length in (10, 20):
        words = next(words for words in train if len(words) == length)
        start = time.process_time()
        (theirs,) = peer.parse(words)
        slow, fast = (
            time.process_time() - start,
            best_time(partial(grammar.best, words), 5, time.process_time),
        )
        equal = math.isclose(grammar.best(words)[0].probability, theirs.prob(), rel_tol=1e-9)
        rows.append([length, slow, 1000 * fast, f"{slow / fast:,.0f}", "yes" if equal else "NO"])
    print_markdown(["words", "NLTK, s", "depparse, ms", "times as fast", "equal probability"], rows)


def growth() -> None:
    """Time and memory of Viterbi parsing, with the exponents from each length to the next."""
    grammar, rows, last = plain().grammar, [], None
    for length in (20, 40, 100, 200):
        words = list(islice(chain.from_iterable(sentences("dev")), length))
        seconds = best_time(
            partial(grammar.best, words), 3 if length < 200 else 1, time.process_time
        )
        tracemalloc.start()
        score = grammar.best(words)[0].log_probability
        megabytes = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        now = (length, seconds, megabytes)
        powers = [math.log(now[i] / last[i], length / last[0]) if last else "" for i in (1, 2)]
        rows.append([length, f"{seconds:.3f}", powers[0], megabytes, powers[1], score])
        last = now
    print_markdown(["words", "seconds", "exponent", "MB", "exponent", "log probability"], rows)
    try:
        grammar.best(["word"] * 400)
    except depparse.LimitError as error:
        print(f"\n{error}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", depparse.DepparseWarning)
    # A child's peak memory starts from its parent's, so `memory` comes before anything is loaded.
    parts = {"memory": memory, "jobs": jobs}
    parts |= {"counts": counts, "accuracy": accuracy, "nltk": against_nltk, "growth": growth}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"unknown part {unknown.pop()}; choose from {', '.join(parts)}")
    for name, part in parts.items():
        if name in (sys.argv[1:] or parts):
            part()
            print()
