"""Classify the relation between two nouns: SemEval-2010 task 8, from raw text to scores.

    python examples/semeval_relations.py [--quick] [--model MODEL]

The data (Hendrickx et al. 2010) is read from $DEPPARSE_SHARED/data/relations/.
"""

import argparse
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean

from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.svm import SVC, LinearSVC

from depparse.extraction import (
    CosinePathKernel,
    EditPathKernel,
    EntityPair,
    PathFeatures,
    ShortestPathKernel,
    parse_pairs,
    read_pairs,
)

SHARED = Path(os.environ.get("DEPPARSE_SHARED", Path(__file__).resolve().parents[2] / "shared"))
FOLDER = SHARED / "data" / "relations"


def words(pair: EntityPair) -> list[str]:
    """The words of each entity and those between them, marked with which they are."""
    one, other, text = pair.first, pair.second, pair.text.lower()
    parts = {
        "first": text[one.start : one.end],
        "between": text[one.end : other.start],
        "second": text[other.start : other.end],
    }
    return [f"{name} {word}" for name, part in parts.items() for word in re.findall(r"\w+", part)]


def models() -> dict[str, Pipeline]:
    """Where settings were tuned, it was by cross-validation on the training file."""

    # The score leaves Other out, so it pays to say it less often.
    def linear(features: object, cost: float, other: float = 0.5) -> Pipeline:
        svm = LinearSVC(C=cost, class_weight={"Other": other}, random_state=0)
        return make_pipeline(features, svm)

    def kernel(gram: object) -> Pipeline:
        return make_pipeline(gram, SVC(kernel="precomputed", C=8, class_weight={"Other": 0.5}))

    return {
        "bag of words": linear(TfidfVectorizer(preprocessor=lambda pair: pair.text.lower()), 1),
        "bag of words, by position": linear(TfidfVectorizer(analyzer=words), 2, other=0.25),
        "shortest-path kernel": kernel(ShortestPathKernel(relations=True, normalize=True)),
        "cosine kernel": kernel(CosinePathKernel()),
        "edit kernel": kernel(EditPathKernel()),
        "features without the path": linear(PathFeatures(groups=["entities", "surface"]), 0.4),
        "path features": linear(PathFeatures(), 0.4),
    }


def official_f1(gold: Sequence[str], predicted: Sequence[str]) -> float:
    """The mean F1 of the nine relations. One in the wrong direction is wrong; Other is left out."""
    scores = []
    for relation in {label.partition("(")[0] for label in gold} - {"Other"}:
        right = sum(g == p and g.startswith(relation) for g, p in zip(gold, predicted, strict=True))
        named = sum(label.startswith(relation) for label in [*gold, *predicted])
        scores.append(2 * right / named)
    return 100 * mean(scores)


def scores(model: str | None = None, quick: bool = False) -> Iterator[tuple[str, float]]:
    train = list(read_pairs(FOLDER / "semeval2010-train.txt"))
    test = list(read_pairs(FOLDER / "semeval2010-test.txt"))
    if quick:
        train, test = train[::20], test[::20]
    # Each text is known to be one sentence. It is parsed once, for all the models.
    train, test = (parse_pairs(pairs, model, split=False) for pairs in (train, test))
    for name, pipeline in models().items():
        pipeline.fit(train, [pair.label for pair in train])
        yield name, official_f1([pair.label for pair in test], pipeline.predict(test))


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("--quick", action="store_true", help="use a twentieth of the data")
    options.add_argument("--model", help="a parser; default: the bundled one")
    arguments = options.parse_args()
    if not FOLDER.is_dir():
        print(f"This example needs the SemEval-2010 task 8 files in {FOLDER}.")
        return
    print(f"{'model':28}macro-F1")
    for name, f1 in scores(arguments.model, arguments.quick):
        print(f"{name:28}{f1:8.1f}", flush=True)


if __name__ == "__main__":
    main()
