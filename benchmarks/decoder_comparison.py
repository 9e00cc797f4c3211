"""Projective against non-projective decoders on the English, Latin and Hungarian test sets.

    python benchmarks/decoder_comparison.py [LANGUAGE[=MODEL]...]

A language alone trains a linear model first; "en=bundled" takes the bundled one. The default is
"en=bundled en la hu".
"""

import sys

from common import print_markdown, treebank

import depparse
from depparse.comparison import compare

NAMES = {"en": "English", "la": "Latin", "hu": "Hungarian", "fr": "French"}


def parser_for(language, model):
    if model:
        return depparse.load(None if model == "bundled" else model)
    dev = treebank(language, "dev")
    held_out = depparse.read(dev) if dev.exists() else None
    return depparse.train(depparse.read(treebank(language, "train")), held_out)


def treebank_row(language, profile):
    sentences, degrees = profile["sentences"], profile["gap_degrees"]
    return [
        NAMES[language],
        f"{profile['words']:,}",
        profile["non_projective_arcs"]["percent"],
        profile["non_projective_sentences"]["percent"],
        100 * (sentences - degrees.get("0", 0) - degrees.get("1", 0)) / sentences,
        profile["best_projective_UAS"],
    ]


def score_row(name, result):
    test = next(p for p in result.differences if (p["first"], p["second"]) == ("mst", "eisner"))
    gain = "{difference:+.2f} ({low:+.2f} to {high:+.2f})".format(**test["LAS"])
    p_value = "< 0.001" if test["LAS"]["p_value"] < 0.001 else f"{test['LAS']['p_value']:.3f}"
    return [name, *(scores["LAS"] for scores in result.decoders.values()), gain, p_value]


def crossing_row(name, result):
    arcs = (scores["non_projective"] for scores in result.decoders.values())
    pairs = ((each["precision"], each["recall"]) for each in arcs)
    return [name, *(" / ".join("-" if x is None else f"{x:.1f}" for x in pair) for pair in pairs)]


def main():
    profiles, results = {}, []
    for argument in sys.argv[1:] or ["en=bundled", "en", "la", "hu"]:
        language, _, model = argument.partition("=")
        if language not in NAMES:
            sys.exit(__doc__)
        parser = parser_for(language, model)
        result = compare(treebank(language, "test"), parser)
        kind = "bundled" if model == "bundled" else parser.model.kind
        profiles[language] = result.treebank
        results.append((f"{NAMES[language]}, {kind}", result))
    decoders = list(result.decoders)
    header = ["test set", "words", "non-projective arcs, %", "non-projective sentences, %"]
    header += ["gap degree over 1, %", "best projective UAS"]
    print_markdown(header, (treebank_row(*item) for item in profiles.items()))
    print()
    header = ["LAS", *decoders, "mst − eisner (95% interval)", "p"]
    print_markdown(header, (score_row(*item) for item in results))
    print()
    header = ["non-projective arcs: precision / recall", *decoders]
    print_markdown(header, (crossing_row(*item) for item in results))


if __name__ == "__main__":
    main()
