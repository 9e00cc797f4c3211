"""Training on a treebank with gaps, beside training on just its finished sentences.

The treebank is the start of EWT's training file. Scores are on its test file, with gold words and
predicted tags.
"""

import argparse
import itertools
import random
from collections.abc import Iterable, Sequence
from importlib import import_module

from common import print_markdown, treebank

import depparse
from depparse import Sentence, Word

DECODERS = ("arc-eager", "mst", "eisner")


def unset(words: Iterable[Word], *fields: str) -> None:
    for word, field in itertools.product(words, fields):
        setattr(word, field, None if field == "head" else "_")


def with_a_third(sentences: Sequence[Sentence], *fields: str) -> list[Sentence]:
    """Copies in which only every third sentence has these fields."""
    copies = [sentence.copy() for sentence in sentences]
    unset((word for n, sentence in enumerate(copies) if n % 3 for word in sentence), *fields)
    return copies


def with_half_the_arcs(sentences: Sequence[Sentence], seed: int) -> list[Sentence]:
    """Copies in which half of the words, drawn at random, have neither head nor label."""
    copies = [sentence.copy() for sentence in sentences]
    words = [word for sentence in copies for word in sentence]
    unset(random.Random(seed).sample(words, len(words) // 2), "head", "deprel")
    return copies


def measure(
    sentences: list[Sentence], test: list[Sentence], options: argparse.Namespace
) -> list[float]:
    """UPOS, and each decoder's LAS. Only the model is trained: no tokenizer is needed."""
    kind = import_module(f"depparse.models.{options.kind}")
    model = kind.train(sentences, None, seed=options.seed, epochs=options.epochs)
    parser = depparse.Parser(model, None, {})
    scores = [
        depparse.evaluate(test, parser.parse(test, retag=True, decoder=decoder))
        for decoder in DECODERS
    ]
    return [scores[0]["UPOS"].f1, *(each.las for each in scores)]


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--kind", choices=["linear", "neural"], default="linear")
    arguments.add_argument("--sentences", type=int, default=1000)
    arguments.add_argument("--epochs", type=int, help="default: that of depparse train")
    arguments.add_argument("--test-sentences", type=int, help="default: all")
    arguments.add_argument("--seed", type=int, default=0)
    options = arguments.parse_args()
    whole = list(itertools.islice(depparse.read(treebank("en", "train")), options.sentences))
    test = list(itertools.islice(depparse.read(treebank("en", "test")), options.test_sentences))
    treebanks = {
        "A third of the sentences, alone": whole[::3],
        "All, but only that third has tags": with_a_third(whole, "upos", "xpos", "feats"),
        "All, but only that third has labels": with_a_third(whole, "deprel"),
        "Half of the sentences, alone": whole[::2],
        "All, but half of the words lack head and label": with_half_the_arcs(whole, options.seed),
    }
    rows = ([name, *measure(sentences, test, options)] for name, sentences in treebanks.items())
    print_markdown(["trained on", "UPOS", *(f"LAS, {decoder}" for decoder in DECODERS)], rows)


if __name__ == "__main__":
    main()
