"""Rebuild the bundled English grammar from GUM's trees. docs/english-grammar.md is its card."""

import argparse
import logging
import os
from pathlib import Path

import numpy as np

import depparse
from depparse import constituency
from depparse.constituency.treebank.latent.model import LatentModel
from depparse.constituency.treebank.latent.tagger import Tagger
from depparse.evaluation import evaluate_brackets

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("DEPPARSE_SHARED", ROOT.parent / "shared")) / "data"
TRAIN, DEV = DATA / "gum/gum-train.ptb", DATA / "gum/gum-dev.ptb"
TAGGED = DATA / "ud/en_ewt-ud-train.conllu"
PRODUCT = 6
CARD = {
    "language": "English",
    "license": "CC BY-SA 4.0",
    "credit": {"trees": "GUM (Zeldes 2017)", "tags": "UD English-EWT 2.16 (Silveira et al. 2014)"},
    "note": "GUM's trees are parser output, not gold. Dev scores are agreement with that parser.",
}


def widen_vocabulary(model: LatentModel) -> None:
    """Train the tagger again, adding the web sentences whose Penn tags all occur in the trees."""
    numbers = {tag: i for i, tag in enumerate(model.backbone.labels[: model.backbone.tags])}
    web = ([(word.form, word.xpos) for word in sentence] for sentence in depparse.read(TAGGED))
    tagged = [tree.tagged() for tree in depparse.read_trees(TRAIN)]
    tagged += [pairs for pairs in web if all(tag in numbers for _, tag in pairs)]
    sentences = [[word for word, _ in pairs] for pairs in tagged]
    tags = np.array([numbers[tag] for pairs in tagged for _, tag in pairs])
    model.tagger = Tagger.train(sentences, tags, len(numbers), seed=0)


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("-o", "--output", default=ROOT / "depparse/bundled/english.grammar")
    output = arguments.parse_args().output
    logging.basicConfig(format="%(message)s")
    logging.getLogger("depparse").setLevel(logging.INFO)

    parser = constituency.learn(TRAIN, product=PRODUCT)
    assert isinstance(parser._model, LatentModel)
    widen_vocabulary(parser._model)
    gold = list(depparse.read_trees(DEV))
    scores = evaluate_brackets(gold, (parser.parse(tree.words()) for tree in gold))
    dev = {name: round(getattr(scores, name), 2) for name in ("precision", "recall", "f1")}
    parser.info |= {"dev": dev, **CARD}
    parser.save(output)
    print(f"{os.path.getsize(output) / 1e6:.1f} MB; dev: {scores.to_dict()}")


if __name__ == "__main__":
    main()
