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


def speed(model: Path) -> list[list[object]]:
    """Time both systems from CoNLL-U text to CoNLL-U text, tagging and parsing EWT test."""
    from ufal import udpipe

    text = treebank("en", "test").read_text(encoding="utf-8")
    words = sum(map(len, depparse.read(io.StringIO(text))))

    def parse(parser: depparse.Parser, decoder: str) -> None:
        parsed = parser.stream(depparse.read(io.StringIO(text)), decoder=decoder, retag=True)
        depparse.write(parsed, io.StringIO())

    peer = udpipe.Model.load(str(SHARED / "peers" / "ewt.udpipe"))
    default = udpipe.Pipeline.DEFAULT
    pipeline = udpipe.Pipeline(peer, "conllu", default, default, "conllu")
    times = {"UDPipe 1": best_time(lambda: pipeline.process(text), repeats=1)}
    for decoder in DECODERS:
        # A new parser each time, since one remembers the lemmas that it has made.
        runs = (partial(parse, depparse.load(model), decoder) for _ in range(3))
        times[decoder] = min(best_time(run, repeats=1) for run in runs)
    return [
        [name, f"{words / seconds:,.0f}", times["UDPipe 1"] / seconds]
        for name, seconds in times.items()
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
        print_markdown(["system", "words a second", "times UDPipe 1"], rows)


if __name__ == "__main__":
    main()
