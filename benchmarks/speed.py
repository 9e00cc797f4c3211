"""Raw EWT test text to trees on one core, beside spaCy and UDPipe 1; and the cost of one sentence.

There are three workloads: one long text, thousands of one-sentence texts, and a call for each
paragraph. Every system runs in every round, loaded afresh and warmed up on dev text, so no cache
has seen the text that is timed.

Needs `spacy`, `ufal.udpipe` and, for --chart, `matplotlib`.
"""

import argparse
import gc
import io
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import Any

from common import SHARED, need, official_scores, paragraphs, print_markdown, treebank, use_one_core

import depparse
from depparse import Sentence

SPACY, UDPIPE = SHARED / "peers" / "spacy-ewt", SHARED / "peers" / "ewt.udpipe"
SENTENCE = "She didn't eat the cake with a fork."
# spaCy is credited with the best of these.
BATCH_SIZES = (32, 128, 512)
WORKLOADS = {
    "long": "One long text",
    "many": "Thousands of one-sentence texts",
    "calls": "One call for each paragraph",
}

#: The work that is timed, and the untimed way from its result to sentences.
System = tuple[Callable[[list[str]], Any], Callable[[Any], Iterator[Sentence]]]


def ours(path: str | None, workload: str) -> System:
    parser = depparse.load(path)
    if workload == "long":
        return lambda texts: parser.parse("\n\n".join(texts)), iter
    many = parser.parse_many if workload == "many" else partial(map, parser.parse)
    return lambda texts: list(many(texts)), chain.from_iterable


def spacy_system(batch_size: int | None) -> System:
    """spaCy gets even the long text as paragraphs, which it parses faster."""
    import spacy

    nlp = spacy.load(need(SPACY))
    many = partial(nlp.pipe, batch_size=batch_size) if batch_size else partial(map, nlp)
    return lambda texts: list(many(texts)), from_spacy


def from_spacy(docs: Any) -> Iterator[Sentence]:
    for span in (span for doc in docs for span in doc.sents):
        tokens = [token for token in span if not token.is_space]
        number = {token.i: position for position, token in enumerate(tokens, 1)}
        sentence = Sentence.from_words(token.text for token in tokens)
        for word, token in zip(sentence, tokens, strict=True):
            word.head = 0 if token == span.root else number.get(token.head.i, number[span.root.i])
            word.deprel = token.dep_.lower()
        if tokens:
            yield sentence


def udpipe_system() -> System:
    from ufal.udpipe import Model, Pipeline

    model = Model.load(str(need(UDPIPE)))

    def parse(texts: list[str]) -> str:
        pipeline = Pipeline(model, "tokenize", Pipeline.DEFAULT, Pipeline.DEFAULT, "conllu")
        return pipeline.process("\n\n".join(texts))

    return parse, lambda conllu: depparse.read(io.StringIO(conllu))


def measure(
    systems: dict[str, Callable[[], System]], workload: str, rounds: int
) -> dict[str, list[float]]:
    """Each system's LAS, for the long text only, and its words a second in its best round."""
    gold, dev = (list(depparse.read(treebank("en", part))) for part in ("test", "dev"))
    texts, warm_up = (
        [sentence.text for sentence in part] if workload == "many" else paragraphs(part)
        for part in (gold, dev[:200])
    )
    results = {name: [0.0, 0.0] for name in systems}
    for first in [True] + [False] * (rounds - 1):
        for name, make in systems.items():
            parse, convert = make()
            parse(warm_up)
            gc.collect()
            start = time.perf_counter()
            output = parse(texts)
            speed = sum(map(len, gold)) / (time.perf_counter() - start)
            results[name][1] = max(results[name][1], speed)
            if first and workload == "long":
                results[name][0] = official_scores(treebank("en", "test"), convert(output))["LAS"]
            del output
    batched = [results.pop(name) for name in systems if name.startswith("spaCy")]
    return results | {"spaCy": max(batched, key=lambda result: result[1])}


def whole_process(arguments: list[str]) -> tuple[float, float]:
    """Seconds and peak megabytes. A small launcher keeps this process's size out of the peak."""
    launcher = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-c", launcher, sys.executable, *arguments]
    seconds, kilobytes = map(float, subprocess.check_output(command).split())
    return seconds, kilobytes / 1024


def one_sentence(rounds: int) -> None:
    # spaCy would import PyTorch if it found it, which a plain install of spaCy does not.
    program = (
        "import sys; sys.modules['torch'] = None; import spacy;"
        f"print(spacy.load({os.fspath(need(SPACY))!r})({SENTENCE!r}))"
    )
    commands = {
        "depparse": ["-m", "depparse", "parse", "--text", SENTENCE],
        "spaCy": ["-c", program],
    }
    runs = [[whole_process(command) for command in commands.values()] for _ in range(rounds + 1)]
    best = map(min, zip(*runs, strict=True))
    rows = [(name, f"{s:.2f}", round(mb)) for name, (s, mb) in zip(commands, best, strict=True)]
    print_markdown(["one sentence, whole process", "seconds", "peak MB"], rows)


def chart(results: dict[str, list[float]], path: str) -> None:
    from matplotlib import pyplot, ticker

    pyplot.rcParams |= {"svg.fonttype": "none", "svg.hashsalt": "depparse"}
    figure, axes = pyplot.subplots(figsize=(6.4, 3.8), layout="constrained")
    for name, (las, speed) in results.items():
        axes.plot(speed, las, "o", color="#1f6feb" if name.startswith("depparse") else "#6e7781")
        axes.annotate(name, (speed, las), (0, 7), textcoords="offset points", ha="center")
    axes.set(xscale="log", xlabel="words a second, one core", ylabel="LAS from raw EWT test text")
    axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.xaxis.set_minor_formatter("")
    axes.margins(0.15)
    axes.grid(alpha=0.3)
    figure.savefig(path, metadata={"Date": None})


def rounded(speed: float) -> str:
    return f"{round(speed, -2):,.0f}"


def print_systems(results: dict[str, list[float]]) -> None:
    peers = [name for name in ("spaCy", "UDPipe 1") if name in results]
    print_markdown(
        ["system", "LAS", "words a second", *(f"times {peer}" for peer in peers)],
        [
            (name, las, rounded(speed), *(f"{speed / results[peer][1]:.2f}" for peer in peers))
            for name, (las, speed) in results.items()
        ],
    )


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--linear", help="a linear model trained on EWT")
    arguments.add_argument("--large", help="a model with a pretrained encoder")
    arguments.add_argument("--rounds", type=int, default=3)
    arguments.add_argument("--only", choices=[*WORKLOADS, "start-up"], help="a single part")
    arguments.add_argument("--no-udpipe", action="store_true", help="leave out the slow peer")
    arguments.add_argument("--chart", help="an SVG file to write")
    options = arguments.parse_args()
    use_one_core()

    rows = []
    for workload in (name for name in WORKLOADS if options.only in (None, name)):
        systems = {"depparse bundled": partial(ours, None, workload)}
        for size in [None] if workload == "calls" else BATCH_SIZES:
            systems[f"spaCy {size}"] = partial(spacy_system, size)
        if workload == "long":
            for name in ("linear", "large"):
                if path := getattr(options, name):
                    systems[f"depparse {name}"] = partial(ours, path, workload)
            if not options.no_udpipe:
                systems["UDPipe 1"] = udpipe_system
        results = measure(systems, workload, options.rounds)
        if workload == "long":
            print_systems(results)
            if options.chart:
                chart(results, options.chart)
        own, spacy = results["depparse bundled"][1], results["spaCy"][1]
        rows.append((WORKLOADS[workload], rounded(own), rounded(spacy), own / spacy))
    if rows:
        print_markdown(["work, in words a second", "depparse", "spaCy", "times spaCy"], rows)
    if options.only in (None, "start-up"):
        one_sentence(options.rounds)


if __name__ == "__main__":
    main()
