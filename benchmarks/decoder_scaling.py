"""Time against sentence length for the five searches, with each one's fitted exponent.

    pip install matplotlib
    python benchmarks/decoder_scaling.py [--plot docs/images/scaling.svg]

The four functions get Gaussian scores. Arc-eager has no score matrix: it runs the action
classifier of a linear model trained on data/sample.conllu, over that file's words, already tagged.
"""

import argparse
from functools import partial
from itertools import cycle, islice

import numpy as np
from common import ROOT, best_time, print_markdown, use_one_core

import depparse
from depparse.decoders import chu_liu_edmonds, covington, eisner, lexicalized_cky
from depparse.models.batch import Batch

LENGTHS = (5, 8, 12, 20, 32, 50, 80, 125, 200, 320, 500, 800)
# Short sentences measure the cost of a call, so exponents come from the longest few.
FITTED = 4
SECONDS_A_TIMING = 0.01


def on_matrices(search):
    def prepare(length):
        matrices = np.random.default_rng(length).normal(size=(3, length + 1, length + 1))
        return [partial(search, scores) for scores in matrices]

    return prepare


def arc_eager():
    sample = list(depparse.read(ROOT / "data" / "sample.conllu"))
    model = depparse.train(sample).model
    forms = [word.form for sentence in sample for word in sentence]

    def prepare(length):
        sentence = depparse.Sentence.from_words(islice(cycle(forms), length))
        return [model.predict(Batch.of([sentence]))[0].scorer.arc_eager]

    return prepare


def seconds(calls):
    """The mean time of one call."""

    def run(rounds):
        for call in calls * rounds:
            call()

    rounds = max(1, int(SECONDS_A_TIMING / best_time(partial(run, 1), 2)))
    return best_time(partial(run, rounds)) / rounds / len(calls)


def exponent(times):
    lengths = list(times)[-FITTED:]
    return np.polyfit(np.log(lengths), np.log([times[n] for n in lengths]), 1)[0]


def plot(curves, path):
    import matplotlib

    matplotlib.use("svg")
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "scaling"})
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(7, 4.2), layout="constrained")
    for (name, times), marker in zip(curves.items(), "os^Dv", strict=True):
        milliseconds = [1000 * each for each in times.values()]
        label = f"{name}: exponent {exponent(times):.1f}"
        axes.loglog(list(times), milliseconds, marker=marker, markersize=4, label=label)
    axes.set(xlabel="words", ylabel="milliseconds a sentence")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right", fontsize="small")
    figure.savefig(path, metadata={"Date": None})


def main():
    arguments = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    arguments.add_argument("--plot", metavar="SVG")
    path = arguments.parse_args().plot
    use_one_core()
    searches = {
        "arc-eager": ("n", arc_eager(), 800),
        "Covington": ("n²", on_matrices(covington), 800),
        "Chu-Liu-Edmonds": ("n²", on_matrices(chu_liu_edmonds), 800),
        "Eisner": ("n³", on_matrices(eisner), 800),
        "lexicalised CKY": ("n⁵", on_matrices(lexicalized_cky), 80),
    }
    curves = {
        name: {length: seconds(prepare(length)) for length in LENGTHS if length <= longest}
        for name, (_, prepare, longest) in searches.items()
    }
    print_markdown(
        ["search", "theory", "fitted exponent", "fitted on lengths", "µs at 20 words", "at 80"],
        (
            [
                name,
                searches[name][0],
                exponent(times),
                f"{list(times)[-FITTED]} to {max(times)}",
                times[20] * 1e6,
                times[80] * 1e6,
            ]
            for name, times in curves.items()
        ),
    )
    if path:
        plot(curves, path)


if __name__ == "__main__":
    main()
