"""Linear models: the cost of training, accuracy on the test sets, and speed against UDPipe 1.

    python benchmarks/linear_models.py train FOLDER [--languages en la hu fr] [--classifier svm]
    python benchmarks/linear_models.py score FOLDER [--languages ...] [--classifier ...]
    python benchmarks/linear_models.py speed FOLDER       # needs: pip install ufal.udpipe

`train` leaves its models in FOLDER, where the other two find them.
"""

import argparse
import io
import os
import sys
import time
from collections import deque
from functools import partial
from pathlib import Path

from common import (
    SHARED,
    TREEBANKS,
    best_time,
    official_scores,
    print_markdown,
    treebank,
    use_one_core,
)

import depparse

DECODERS = ("arc-eager", "mst", "eisner")


def training_cost(language: str, model: Path, classifier: str) -> list[object]:
    """Run the whole `depparse train` command: tokenizer, dev scores and saving included."""
    command = [sys.executable, "-m", "depparse", "train", str(treebank(language, "train"))]
    command += ["-o", str(model), "--classifier", classifier]
    if treebank(language, "dev").exists():
        command += ["--dev", str(treebank(language, "dev"))]
    _, status, usage = os.wait4(os.posix_spawn(sys.executable, command, os.environ), 0)
    if status:
        sys.exit(f"training on {language} failed")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    seconds = usage.ru_utime + usage.ru_stime
    return [TREEBANKS[language], round(seconds), round(peak / 1e6), model.stat().st_size / 1e6]


def accuracy(language: str, model: Path) -> list[object]:
    """Score the test set with the official scorer, given its words."""
    parser, test = depparse.load(model), treebank(language, "test")

    def score(decoder: str, retag: bool) -> dict[str, float]:
        parsed = parser.stream(depparse.read(test), decoder=decoder, retag=retag)
        return official_scores(test, parsed)

    own = [score(decoder, True) for decoder in DECODERS]
    tags = [own[0][metric] for metric in ("UPOS", "UFeats", "Lemmas")]
    gold_tags = score("arc-eager", False)["LAS"]
    return [TREEBANKS[language], *tags, *(scores["LAS"] for scores in own), gold_tags]


def udpipe_times(text: str) -> list[float]:
    """UDPipe's seconds to tag and parse, and the same with reading and writing CoNLL-U."""
    from ufal import udpipe

    peer = udpipe.Model.load(str(SHARED / "peers" / "ewt.udpipe"))
    reader = udpipe.InputFormat.newConlluInputFormat()
    writer = udpipe.OutputFormat.newConlluOutputFormat()
    start, working = time.perf_counter(), 0.0
    reader.setText(text)
    while reader.nextSentence(sentence := udpipe.Sentence()):
        before = time.perf_counter()
        peer.tag(sentence, peer.DEFAULT)
        peer.parse(sentence, peer.DEFAULT)
        working += time.perf_counter() - before
        writer.writeSentence(sentence)
    return [working, time.perf_counter() - start]


def own_times(text: str, model: Path, decoder: str) -> list[float]:
    """The same two times for a linear model, each the best of three."""
    forms = [[word.form for word in sentence] for sentence in depparse.read(io.StringIO(text))]

    def from_words(parser: depparse.Parser) -> None:
        deque(parser.stream(forms, decoder=decoder), maxlen=0)

    def from_text(parser: depparse.Parser) -> None:
        parsed = parser.stream(depparse.read(io.StringIO(text)), decoder=decoder, retag=True)
        depparse.write(parsed, io.StringIO())

    # A new parser for each run, since a parser remembers the lemmas that it has made.
    return [
        min(best_time(partial(work, depparse.load(model)), repeats=1) for _ in range(3))
        for work in (from_words, from_text)
    ]


def speed(model: Path) -> list[list[str]]:
    """Words a second on EWT test, and their ratio to UDPipe's."""
    text = treebank("en", "test").read_text(encoding="utf-8")
    words = sum(map(len, depparse.read(io.StringIO(text))))
    peer = udpipe_times(text)
    times = {"UDPipe 1": peer} | {name: own_times(text, model, name) for name in DECODERS}
    return [
        [name, *(f"{words / a:,.0f} ({b / a:.0f}×)" for a, b in zip(own, peer, strict=True))]
        for name, own in times.items()
    ]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("task", choices=["train", "score", "speed"])
    options.add_argument("folder", type=Path)
    options.add_argument("--languages", nargs="+", choices=TREEBANKS, default=list(TREEBANKS))
    options.add_argument("--classifier", default="perceptron")
    chosen = options.parse_args()
    name = "linear" if chosen.classifier == "perceptron" else chosen.classifier
    models = {each: chosen.folder / f"{each}-{name}.depparse" for each in chosen.languages}

    use_one_core()
    if chosen.task == "train":
        chosen.folder.mkdir(parents=True, exist_ok=True)
        rows = [training_cost(*pair, chosen.classifier) for pair in models.items()]
        print_markdown(["treebank", "CPU seconds", "peak MB", "file MB"], rows)
    elif chosen.task == "score":
        header = ["treebank", "UPOS", "UFeats", "Lemmas", *DECODERS, "arc-eager, gold tags"]
        print_markdown(header, (accuracy(*pair) for pair in models.items()))
    else:
        rows = speed(chosen.folder / f"en-{name}.depparse")
        print_markdown(["system", "tagging and parsing", "with CoNLL-U in and out"], rows)


if __name__ == "__main__":
    main()
