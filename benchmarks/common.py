"""What the benchmarks share: where the data is, timing, and the official scorer."""

import io
import os
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from data_sets import DATA_SETS

import depparse
from depparse import Sentence

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("DEPPARSE_SHARED", ROOT.parent / "shared"))
DATA = SHARED / "data"
VALIDATOR = [sys.executable, "-c", "import sys, udtools.cli; sys.exit(udtools.cli.main())"]
TREEBANKS = {"en": "en_ewt", "la": "la_perseus", "hu": "hu_szeged", "fr": "fr_sequoia"}


def need(path: Path) -> Path:
    """Return a path under `SHARED`, or stop and say where to get what is missing."""
    if path.exists():
        return path
    top, name, *_ = (*path.relative_to(SHARED).parts, "", "")
    if top == "peers":
        remedy = "Train the peers with benchmarks/train_peers.py."
    else:
        source = DATA_SETS[name].source if name in DATA_SETS else "its publisher"
        remedy = f"Get it from {source}. Then run benchmarks/lay_out_data.py."
    raise SystemExit(f"{path} is missing. {remedy} See benchmarks/README.md.")


def _explain_missing_data(kind: type[BaseException], error: BaseException, trace: Any) -> None:
    """Whichever file a benchmark opens, its absence is explained, with no traceback."""
    name = getattr(error, "filename", None) or getattr(error, "source", None)
    if isinstance(name, str | Path) and Path(name).is_relative_to(SHARED):
        need(Path(name))
    sys.__excepthook__(kind, error, trace)


sys.excepthook = _explain_missing_data


def treebank(language: str, part: str) -> Path:
    """The path of a UD file, such as ``treebank("en", "dev")``. Latin has no dev file."""
    path = DATA / "ud" / f"{TREEBANKS[language]}-ud-{part}.conllu"
    return path if (language, part) == ("la", "dev") else need(path)


def paragraphs(sentences: Iterable[Sentence]) -> list[str]:
    """The ``# text`` lines joined by spaces, with a new item at each newdoc and newpar."""
    groups: list[list[str]] = []
    for sentence in sentences:
        if not groups or any(key.startswith(("newdoc", "newpar")) for key in sentence.metadata):
            groups.append([])
        groups[-1].append(sentence.text)
    return [" ".join(group) for group in groups]


def official_scores(gold: Path, system: Iterable[Sentence]) -> dict[str, float]:
    """F1 in percent by metric name, from the CoNLL 2018 scorer in `udtools`."""
    from udtools import udeval

    output = io.StringIO()
    depparse.write(system, output)
    output.seek(0)
    with open(gold, encoding="utf-8") as file:
        expected = udeval.load_conllu(file, str(gold), {})
    scores = udeval.evaluate(expected, udeval.load_conllu(output, "system", {}))
    return {name: 100 * score.f1 for name, score in scores.items()}


def use_one_core() -> None:
    """Keep this process, its threads and its children on one core, where the system allows."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def best_time(
    work: Callable[[], object], repeats: int = 3, clock: Callable[[], float] = time.perf_counter
) -> float:
    """The least seconds of some runs, by default on the wall clock."""
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def print_markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table as the docs hold it, with floats to one place."""
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        cells = (f"{cell:,.1f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)
