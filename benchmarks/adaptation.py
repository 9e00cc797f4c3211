"""Measure what ``train --adapt en`` gains in a new domain, and what it loses on news.

python benchmarks/adaptation.py [--sentences N] [--first] [--seed N] [--save MODEL]

The domain is UD English-CTeTex, software requirements, on which no bundled model was trained.
The sentences to learn from are drawn at random, or are the --first ones, and the rest are scored.
The news is that of GUM's dev file. Every score is LAS from raw text.
"""

import argparse
import logging
import random
import time

from common import DATA, need, paragraphs, print_markdown

import depparse
from depparse import Parser, Sentence


def raw_las(parser: Parser, gold: list[Sentence]) -> float:
    return depparse.evaluate(gold, parser.parse("\n\n".join(paragraphs(gold)))).las


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("--sentences", type=int, default=200)
    flags.add_argument("--first", action="store_true")
    flags.add_argument("--seed", type=int, default=0)
    flags.add_argument("--save", metavar="MODEL")
    options = flags.parse_args()
    logging.basicConfig(format="%(message)s")
    logging.getLogger("depparse").setLevel(logging.INFO)
    domain = list(depparse.read(need(DATA / "ud-open/en_ctetex/en_ctetex-ud-test.conllu.gz")))
    chosen = set(random.Random(options.seed).sample(range(len(domain)), options.sentences))
    if options.first:
        chosen = set(range(options.sentences))
    corrected = [each for number, each in enumerate(domain) if number in chosen]
    rest = [each for number, each in enumerate(domain) if number not in chosen]
    gum = depparse.read(need(DATA / "gum/gum-dev.conllu"))
    news = [each for each in gum if "_news_" in each.metadata["sent_id"]]

    old, start = depparse.load("en"), time.process_time()
    new = depparse.train(corrected, adapt=old, seed=options.seed)
    print(f"Adapting took {time.process_time() - start:.0f} s of CPU time.\n")
    if options.save:
        new.save(options.save)
    rows = []
    for name, gold in {"The rest of CTeTex": rest, "News": news}.items():
        before, after = raw_las(old, gold), raw_las(new, gold)
        rows.append([name, f"{sum(map(len, gold)):,}", before, after, f"{after - before:+.1f}"])
    print_markdown(["text", "words", "LAS before", "after", "change"], rows)


if __name__ == "__main__":
    main()
