"""The share of EWT sentences whose meaning covers every word, and what the others lack."""

import argparse
import re
from collections import Counter

from common import print_markdown, treebank
from nltk.sem import Expression

import depparse
from depparse.semantics import meaning


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--part", choices=("dev", "test"), default="dev")
    options = arguments.parse_args()

    parser, gold = depparse.load(), list(depparse.read(treebank("en", options.part)))
    parsed = parser.parse([[word.form for word in sentence] for sentence in gold])
    runs = {"gold": [*map(meaning, gold)], "bundled model": [*map(meaning, parsed)]}
    rows = []
    for name, meanings in runs.items():
        closed = sum(not Expression.fromstring(each.to_fol()).free() for each in meanings)
        whole = sum(not each.uncovered for each in meanings)
        words = 1 - sum(len(each.uncovered) for each in meanings) / sum(map(len, gold))
        rows.append([name, 100 * closed / len(gold), 100 * whole / len(gold), 100 * words])
    print_markdown(["trees", "closed formulas", "sentences wholly covered", "words covered"], rows)
    reasons = Counter(
        reason
        for each in runs["bundled model"]
        for reason in {re.sub(r":.*| \d+", "", why) for _, why in each.uncovered}
    )
    print()
    shares = [(reason, 100 * count / len(gold)) for reason, count in reasons.most_common(10)]
    print_markdown(["not covered", "percent of sentences"], shares)


if __name__ == "__main__":
    main()
