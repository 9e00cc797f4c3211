"""Find which proteins of a sentence interact: the AIMed corpus, from raw text to scores.

    python examples/protein_interactions.py [--quick] [--model MODEL]

The data (Bunescu et al. 2005) is read from $DEPPARSE_SHARED/data/relations/. Every model sees the
proteins masked, so none can score by remembering names.
"""

import argparse
import os
import re
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.metrics import precision_recall_fscore_support
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.svm import SVC, LinearSVC

from depparse.extraction import (
    CosinePathKernel,
    EditPathKernel,
    Entity,
    EntityPair,
    PathFeatures,
    ShortestPathKernel,
    parse_pairs,
)

SHARED = Path(os.environ.get("DEPPARSE_SHARED", Path(__file__).resolve().parents[2] / "shared"))
FOLDER = SHARED / "data" / "relations"


def read_aimed(path: Path) -> Iterator[EntityPair]:
    """Yield every two proteins of each sentence, labelled "yes" if they interact."""
    for sentence in ElementTree.parse(path).iter("sentence"):
        proteins = {
            entity.attrib["id"]: Entity(*map(int, entity.attrib["charOffset"].split("-")))
            for entity in sentence.iter("entity")
        }
        links = [{link.get("e1"), link.get("e2")} for link in sentence.iter("interaction")]
        for one, other in combinations(sorted(proteins, key=lambda p: proteins[p].start), 2):
            yield EntityPair(
                sentence.attrib["text"],
                proteins[one],
                proteins[other],
                label="yes" if {one, other} in links else "no",
                id=sentence.attrib["id"],
                others=[entity for name, entity in proteins.items() if name not in (one, other)],
            )


def words(pair: EntityPair) -> list[str]:
    """The words before, between and after the two proteins, marked with which they are."""
    characters = list(pair.text.lower())
    for entity in pair.others:
        characters[entity.start : entity.end] = [" ENTITY "] + [""] * (
            entity.end - entity.start - 1
        )
    parts = {
        "before": characters[: pair.first.start],
        "between": characters[pair.first.end : pair.second.start],
        "after": characters[max(pair.first.end, pair.second.end) :],
    }
    return [
        f"{name} {word}"
        for name, part in parts.items()
        for word in re.findall(r"\w+|\S", "".join(part))
    ]


def models() -> dict[str, Pipeline]:
    """The settings were chosen by cross-validation over the training documents."""

    def linear(features: object) -> Pipeline:
        return make_pipeline(features, LinearSVC(C=0.3, class_weight="balanced", random_state=0))

    def kernel(gram: object) -> Pipeline:
        return make_pipeline(gram, SVC(kernel="precomputed", C=0.5, class_weight="balanced"))

    def anywhere(pair: EntityPair) -> list[str]:
        return [word.split()[1] for word in words(pair)]

    return {
        "bag of words": linear(TfidfVectorizer(analyzer=anywhere)),
        "bag of words, by position": linear(TfidfVectorizer(analyzer=words)),
        "shortest-path kernel": kernel(
            ShortestPathKernel(mask=True, relations=True, normalize=True)
        ),
        "cosine kernel": kernel(CosinePathKernel(mask=True)),
        "edit kernel": kernel(EditPathKernel(mask=True)),
        "features without the path": linear(PathFeatures(mask=True, groups=["surface"])),
        "path features": linear(PathFeatures(mask=True)),
    }


def scores(model: str | None = None, quick: bool = False) -> Iterator[tuple[str, list[float]]]:
    train, test = (list(read_aimed(FOLDER / f"aimed-{part}.xml")) for part in ("train", "test"))
    if quick:
        train, test = train[:1000], test[:300]
    # Each sentence is parsed once, with its proteins as single words, for all its pairs and models.
    train, test = (parse_pairs(pairs, model, mask=True, split=False) for pairs in (train, test))
    gold = [pair.label for pair in test]
    for name, pipeline in models().items():
        predicted = pipeline.fit(train, [pair.label for pair in train]).predict(test)
        *figures, _ = precision_recall_fscore_support(
            gold, predicted, pos_label="yes", average="binary", zero_division=0
        )
        yield name, [100 * figure for figure in figures]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    options.add_argument("--quick", action="store_true", help="use a quarter of the data")
    options.add_argument("--model", help="a parser; default: the bundled one")
    arguments = options.parse_args()
    if not FOLDER.is_dir():
        print(f"This example needs the AIMed files in {FOLDER}.")
        return
    print(f"{'model':28}{'precision':>10}{'recall':>10}{'F1':>10}")
    for name, figures in scores(arguments.model, arguments.quick):
        print(f"{name:28}" + "".join(f"{figure:10.1f}" for figure in figures), flush=True)


if __name__ == "__main__":
    main()
