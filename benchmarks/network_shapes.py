"""What each candidate shape of the BiLSTM network would cost, before any is trained.

Speed does not depend on the weights, so each shape is exported untrained, with the bundled model's
vocabulary and classes, and run over the EWT test sentences. The rest of the pipeline is timed with
the bundled model, and spaCy in the same run. Needs the `neural` extra and `spacy`.
"""

import argparse
import time
from collections import deque
from functools import partial

import torch
from common import best_time, paragraphs, print_markdown, treebank, use_one_core
from speed import ours, spacy_system

import depparse
from depparse.models.neural.graphs import Runner
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.training.encoders import WordEncoder
from depparse.models.neural.training.export import export
from depparse.models.neural.training.network import Network, Sizes
from depparse.pipeline.batching import batches

#: Width, BiLSTM layers, and the width of the arc and label scorers. Fixed scales add two units to
#: each direction, so half of 188 or 156 then comes to a multiple of 16.
SHAPES = ["224,3,128", "188,3,96", "156,3,96", "124,3,64", "220,2,96", "188,2,96", "156,2,64"]
PIECE_WIDTH, FEATURE_WIDTH = 160, 128


def untrained(model: NeuralModel, shape: str, sample: list[list[str]]) -> Runner:
    width, layers, scorer = map(int, shape.split(","))
    inputs, tagset = model.inputs, model.tagset
    pieces = torch.randn(len(inputs.pieces) + 1, PIECE_WIDTH)
    encoder = WordEncoder(len(inputs.known), FEATURE_WIDTH, width, pieces, 0.0)
    sizes = Sizes(layers - 1, scorer, scorer, 64, 0.0)
    classes = len(tagset.scripts), len(model.relations.names), len(model.actions)
    members = export(Network(encoder, sizes, tagset.tags, *classes), inputs, sample)
    return Runner(inputs, members["encoder.onnx"], members["heads.onnx"], deferred="places")


def run(runner: Runner, forms: list[list[list[str]]]) -> None:
    for batch in forms:
        deque(runner.run(batch), maxlen=0)


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("shapes", nargs="*", default=SHAPES, help="WIDTH,LAYERS,SCORER")
    options = arguments.parse_args()
    use_one_core()
    torch.set_num_threads(1)

    gold, dev = (list(depparse.read(treebank("en", part))) for part in ("test", "dev"))
    forms = [[[word.form for word in sentence] for sentence in batch] for batch in batches(gold)]
    microseconds = 1e6 / sum(map(len, gold))
    whole = []
    for parse, _ in ours(None, "long"), spacy_system(128):
        parse(paragraphs(dev[:200]))
        start = time.perf_counter()
        parse(paragraphs(gold))
        whole.append(time.perf_counter() - start)
    model = depparse.load().model
    rest = whole[0] - best_time(partial(run, model._runner, forms), 2)
    print(f"spaCy: {whole[1] * microseconds:.0f} µs a word")
    print(f"depparse, all but the network: {rest * microseconds:.1f} µs a word")

    def row(shape: str) -> tuple[object, ...]:
        seconds = best_time(partial(run, untrained(model, shape, forms[0][:5]), forms), 2)
        return *shape.split(","), seconds * microseconds, whole[1] / (seconds + rest)

    header = ["width", "layers", "scorers", "network, µs a word", "times spaCy"]
    print_markdown(header, map(row, options.shapes))


if __name__ == "__main__":
    main()
