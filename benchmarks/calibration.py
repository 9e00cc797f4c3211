"""The expected calibration error of `--confidence` on a test set, for each decoder.

    python benchmarks/calibration.py [MODEL] [--language en] [--part test]

Words are gold and tags the model's own. Arcs are put into 15 equal-width bins by confidence; the
error is the gap between mean confidence and accuracy in each, weighted by its number of arcs.
"""

import argparse

import numpy as np
from common import TREEBANKS, print_markdown, treebank

import depparse
from depparse.pipeline.decoding import DECODERS

BINS = 15
SURE = 0.9


def calibration_error(confidence, right):
    bins = np.minimum((confidence * BINS).astype(int), BINS - 1)
    return 100 * np.abs(np.bincount(bins, confidence - right)).sum() / len(right)


def measure(parser, gold, decoder):
    parsed = parser.stream(gold, decoder=decoder, retag=True, confidence=True)
    rows = []
    for expected, given in zip(gold, parsed, strict=True):
        for wanted, word in zip(expected, given, strict=True):
            head, both = (float(item.partition("=")[2]) for item in word.misc.split("|")[-2:])
            attached = word.head == wanted.head
            rows.append((head, attached, both, attached and word.deprel == wanted.deprel))
    head, head_right, both, both_right = np.array(rows).T
    sure = head >= SURE
    return [
        decoder,
        calibration_error(head, head_right),
        calibration_error(both, both_right),
        100 * sure.mean(),
        100 * head_right[sure].mean(),
        100 * head_right[~sure].mean(),
    ]


def main():
    arguments = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    arguments.add_argument("model", nargs="?", help="Default: the bundled English one.")
    arguments.add_argument("--language", choices=TREEBANKS, default="en")
    arguments.add_argument("--part", choices=("dev", "test"), default="test")
    options = arguments.parse_args()
    parser = depparse.load(options.model)
    gold = list(depparse.read(treebank(options.language, options.part)))
    header = ["decoder", "error of `Confidence`", "error of `LabelConfidence`"]
    header += [f"arcs at {SURE} or more", "UAS of those", "UAS of the rest"]
    print_markdown(header, (measure(parser, gold, name) for name in DECODERS))


if __name__ == "__main__":
    main()
