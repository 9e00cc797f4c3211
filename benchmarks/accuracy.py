"""A model's scores on a UD test set, by the official scorer: from gold words, and from raw text."""

import argparse

from common import TREEBANKS, official_scores, paragraphs, print_markdown, treebank

import depparse
from depparse.pipeline.decoding import DECODERS

METRICS = ("Words", "Sentences", "UPOS", "XPOS", "UFeats", "Lemmas", "UAS", "LAS")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("-m", "--model", help="default: the bundled English model")
    arguments.add_argument("--language", choices=TREEBANKS, default="en")
    arguments.add_argument("--part", choices=("dev", "test"), default="test")
    arguments.add_argument("--decoders", nargs="*", default=DECODERS)
    options = arguments.parse_args()

    parser = depparse.load(options.model)
    path = treebank(options.language, options.part)
    gold = list(depparse.read(path))
    runs = [("gold words", decoder, gold) for decoder in options.decoders or [parser.decoder]]
    runs.append(("raw text", parser.decoder, "\n\n".join(paragraphs(gold))))
    rows = []
    for name, decoder, source in runs:
        scores = official_scores(path, parser.parse(source, decoder=decoder, retag=True))
        rows.append([name, decoder, *(f"{scores[metric]:.2f}" for metric in METRICS)])
    print_markdown(["input", "decoder", *METRICS], rows)


if __name__ == "__main__":
    main()
