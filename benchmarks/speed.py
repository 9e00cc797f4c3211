"""Raw EWT test text to trees on one core, beside spaCy and UDPipe 1; and the cost of one sentence.

Needs `spacy`, `ufal.udpipe` and, for --chart, `matplotlib`. In each round every system is loaded
afresh and warmed up on dev text, so no cache has seen the text that is timed.
"""

import argparse
import io
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from common import SHARED, official_scores, paragraphs, print_markdown, treebank, use_one_core

import depparse
from depparse import Sentence

SPACY, UDPIPE = SHARED / "peers" / "spacy-ewt", SHARED / "peers" / "ewt.udpipe"
SENTENCE = "She didn't eat the cake with a fork."
# A system slower than this is timed in the first round only.
SLOW_SECONDS = 10

#: The work that is timed, and the untimed way from its result to sentences.
System = tuple[Callable[[list[str]], Any], Callable[[Any], Iterator[Sentence]]]


def ours(path: str | None) -> System:
    parser = depparse.load(path)
    return lambda texts: parser.parse("\n\n".join(texts)), iter


def spacy_system(batch_size: int) -> System:
    import spacy

    nlp = spacy.load(SPACY)
    return lambda texts: list(nlp.pipe(texts, batch_size=batch_size)), from_spacy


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

    model = Model.load(str(UDPIPE))

    def parse(texts: list[str]) -> str:
        pipeline = Pipeline(model, "tokenize", Pipeline.DEFAULT, Pipeline.DEFAULT, "conllu")
        return pipeline.process("\n\n".join(texts))

    return parse, lambda conllu: depparse.read(io.StringIO(conllu))


def measure(systems: dict[str, Callable[[], System]], rounds: int) -> dict[str, list[float]]:
    """Each system's LAS, and its words a second in its best round."""
    gold = list(depparse.read(treebank("en", "test")))
    texts, words = paragraphs(gold), sum(map(len, gold))
    warm_up = paragraphs(depparse.read(treebank("en", "dev")))[:60]
    results: dict[str, list[float]] = {}
    for _ in range(rounds):
        for name, make in systems.items():
            if name in results and words / results[name][1] > SLOW_SECONDS:
                continue
            parse, convert = make()
            parse(warm_up)
            start = time.perf_counter()
            output = parse(texts)
            speed = words / (time.perf_counter() - start)
            if name not in results:
                results[name] = [official_scores(treebank("en", "test"), convert(output))["LAS"], 0]
            results[name][1] = max(results[name][1], speed)
            del output
    return results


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
        f"print(spacy.load({os.fspath(SPACY)!r})({SENTENCE!r}))"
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
    from matplotlib import pyplot

    pyplot.rcParams |= {"svg.fonttype": "none", "svg.hashsalt": "depparse"}
    figure, axes = pyplot.subplots(figsize=(6.4, 3.8), layout="constrained")
    for name, (las, speed) in results.items():
        axes.plot(speed, las, "o", color="#1f6feb" if name.startswith("depparse") else "#6e7781")
        axes.annotate(name, (speed, las), (0, 7), textcoords="offset points", ha="center")
    axes.set(xscale="log", xlabel="words a second, one core", ylabel="LAS from raw EWT test text")
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.margins(0.15)
    axes.grid(alpha=0.3)
    figure.savefig(path, metadata={"Date": None})


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--linear", help="a linear model trained on EWT")
    arguments.add_argument("--large", help="a model with a pretrained encoder")
    arguments.add_argument("--rounds", type=int, default=3)
    arguments.add_argument("--chart", help="an SVG file to write")
    options = arguments.parse_args()
    use_one_core()

    systems = {"depparse bundled": partial(ours, None)}
    systems |= {f"spaCy {size}": partial(spacy_system, size) for size in (32, 128)}
    systems["UDPipe 1"] = udpipe_system
    for name in ("linear", "large"):
        if path := getattr(options, name):
            systems[f"depparse {name}"] = partial(ours, path)
    results = measure(systems, options.rounds)
    batched = [results.pop(name) for name in systems if name.startswith("spaCy")]
    results["spaCy"] = max(batched, key=lambda result: result[1])

    spacy, udpipe = results["spaCy"][1], results["UDPipe 1"][1]
    print_markdown(
        ["system", "LAS", "words a second", "times spaCy", "times UDPipe 1"],
        [
            (name, las, f"{round(speed, -2):,.0f}", f"{speed / spacy:.2f}", speed / udpipe)
            for name, (las, speed) in results.items()
        ],
    )
    one_sentence(options.rounds)
    if options.chart:
        chart(results, options.chart)


if __name__ == "__main__":
    main()
