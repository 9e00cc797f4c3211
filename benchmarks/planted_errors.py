"""Count the planted errors among the first arcs that `review` lists.

python benchmarks/planted_errors.py [--part dev|test] [--change labels|heads]

In English-EWT, 2% of the words get another label, drawn evenly from the treebank's, or another
head that leaves a tree. The other arcs in the list are not all false alarms: some are slips too.
"""

import argparse
import random

from common import print_markdown, treebank

import depparse
from depparse import Sentence
from depparse.study import review

SHARE = 0.02


def plant(sentences: list[Sentence], change: str) -> set[tuple[str, int]]:
    """Change some arcs in place, and return each one's `sent_id` and word."""
    chance = random.Random(0)
    words = [(sentence, word) for sentence in sentences for word in sentence if word.head]
    labels = sorted({word.deprel for _, word in words})
    planted = set()
    for sentence, word in chance.sample(words, round(SHARE * sum(map(len, sentences)))):
        barred = {word.head, *(each.id for each in sentence.subtree(word))}
        if change == "labels":
            word.deprel = chance.choice([label for label in labels if label != word.deprel])
        elif heads := [each.id for each in sentence if each.id not in barred]:
            word.head = chance.choice(heads)
        else:
            continue
        planted.add((sentence.metadata["sent_id"], word.id))
    return planted


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("--part", choices=["dev", "test"], default="dev")
    flags.add_argument("--change", choices=["labels", "heads"], default="labels")
    options = flags.parse_args()
    sentences = list(depparse.read(treebank("en", options.part)))
    planted = plant(sentences, options.change)
    found = [(row["sent_id"], row["id"]) in planted for row in review(sentences, top=1000)]
    print(f"{len(planted)} errors are planted.\n")
    print_markdown(["first arcs", "planted"], ([n, sum(found[:n])] for n in (100, 500, 1000)))


if __name__ == "__main__":
    main()
