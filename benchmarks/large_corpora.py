"""Peak memory against the size of the input, and two jobs against one. Linux only.

Each run is a whole `depparse parse` process on one file of English with no blank line.
"""

import argparse
import filecmp
import itertools
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import print_markdown, treebank

import depparse


def write_corpus(path, words):
    """Repeat EWT's training text, respelling long words so that the vocabulary keeps growing."""
    sentences = [(s.text, len(s)) for s in depparse.read(treebank("en", "train"))]
    with open(path, "w", encoding="utf-8") as file:
        for mark in itertools.cycle(["", *"abcdefghijklmnopqrstuvwxyz"]):
            for text, length in sentences:
                print(re.sub(r"\b([a-z]{3})(?=[a-z]{5})", rf"\g<1>{mark}", text), file=file)
                words -= length
                if words <= 0:
                    return


def parse(corpus, output, jobs, options):
    """Run on `jobs` cores. Return the seconds, the peak resident memory in MB, and CPU seconds."""
    cores = sorted(os.sched_getaffinity(0))[-jobs:]
    command = [sys.executable, "-m", "depparse", "parse", corpus, "-o", output, f"--jobs={jobs}"]
    start = time.perf_counter()
    process = subprocess.Popen(
        [*command, *options], preexec_fn=lambda: os.sched_setaffinity(0, cores)
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("depparse parse failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime


def memory(folder, options):
    peaks = []
    for words in (200_000, 2_000_000):
        write_corpus(folder / "corpus.txt", words)
        peaks.append(parse(folder / "corpus.txt", os.devnull, 1, options)[1])
        yield f"peak memory, {words:,} words", f"{peaks[-1]:.0f} MB"
    yield "ratio", f"{peaks[1] / peaks[0]:.2f}"


def speed(folder, options, words):
    if len(os.sched_getaffinity(0)) < 2:
        sys.exit("comparing jobs needs two cores")
    write_corpus(folder / "corpus.txt", words)
    seconds = []
    for jobs in (1, 2):
        wall, _, cpu = parse(folder / "corpus.txt", folder / f"{jobs}.conllu", jobs, options)
        seconds.append(wall)
        yield f"{words:,} words, `--jobs {jobs}`", f"{wall:.1f} s"
    if not filecmp.cmp(folder / "1.conllu", folder / "2.conllu", shallow=False):
        sys.exit("the outputs differ")
    yield "speed-up", f"{seconds[0] / seconds[1]:.2f}"
    yield "cores kept busy by two jobs", f"{cpu / wall:.2f}"


def rows(folder, arguments):
    options = ["--model", arguments.model] if arguments.model else []
    write_corpus(folder / "corpus.txt", 5_000)
    parse(folder / "corpus.txt", os.devnull, 1, options)  # compiles the kernels, if need be
    if arguments.only != "speed":
        yield from memory(folder, options)
    if arguments.only != "memory":
        yield from speed(folder, options, arguments.words)


if __name__ == "__main__":
    command_line = argparse.ArgumentParser(description=__doc__)
    command_line.add_argument("--model", help="default: the bundled one")
    command_line.add_argument("--only", choices=["memory", "speed"])
    command_line.add_argument("--words", type=int, default=600_000, help="for the timed runs")
    with tempfile.TemporaryDirectory() as name:
        print_markdown(["measure", "result"], rows(Path(name), command_line.parse_args()))
