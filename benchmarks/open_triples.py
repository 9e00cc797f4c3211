"""Score open triples on the dev half of CaRB, and time them against parsing.

python benchmarks/open_triples.py [MODEL]

The measure is that of Bhardwaj et al. (2019), but with no confidence threshold, and with case and
punctuation ignored. It is therefore not comparable with the figures of their paper.
"""

import re
import sys
from collections import Counter
from collections.abc import Sequence
from statistics import median

from common import DATA, best_time, need, print_markdown, use_one_core

import depparse
from depparse.extraction import Triple, triples

#: The words of a subject, a relation and an object.
Bags = tuple[Counter[str], Counter[str], Counter[str]]
WORD = re.compile(r"[^\W_]+")
FORM_OF_BE = re.compile(r"\b(?:am|is|are|was|were|been|being)\b")


def bags(subject: str, relation: str, rest: str) -> Bags:
    parts = (subject.lower(), FORM_OF_BE.sub("be", relation.lower()), rest.lower())
    first, second, third = (Counter(WORD.findall(part)) for part in parts)
    return first, second, third


def letters(text: str) -> str:
    """What is left of a sentence however it is tokenized and its brackets are spelled."""
    return "".join(WORD.findall(re.sub(r"-[LR][RSC]B-", "", text)))


def read_gold() -> dict[str, list[Bags]]:
    gold: dict[str, list[Bags]] = {}
    for line in need(DATA / "carb/dev.tsv").read_text(encoding="utf-8").splitlines():
        text, relation, *fields = line.split("\t")
        arguments = [field for field in fields if "C: " not in field]  # "C: " marks a context
        triple = bags("".join(arguments[:1]), relation, " ".join(arguments[1:]))
        gold.setdefault(letters(text), []).append(triple)
    return gold


def size(triple: Bags) -> int:
    return sum(bag.total() for bag in triple)


def words_in_common(wanted: Bags, given: Bags) -> int:
    """None count if the relations share no word, or if an object is wanted and none is given."""
    if not wanted[1] & given[1] or (wanted[2] and not given[2]):
        return 0
    return sum((one & other).total() for one, other in zip(wanted, given, strict=True))


def scores(gold: dict[str, list[Bags]], found: dict[str, Sequence[Triple]]) -> list[object]:
    """The number of triples that were scored, and their precision, recall and F1."""
    right = recalled = count = 0
    for text, wanted in gold.items():
        given = [bags(each.subject, each.relation, each.object) for each in found.get(text, ())]
        count += len(given)
        common = {
            (i, j): shared
            for i, one in enumerate(wanted)
            for j, other in enumerate(given)
            if (shared := words_in_common(one, other))
        }
        for i, one in enumerate(wanted):  # one triple may recall several
            recalled += max(
                (n / size(one) for (row, _), n in common.items() if row == i), default=0
            )
        pairs = [(shared / size(given[j]), i, j) for (i, j), shared in common.items()]
        while pairs:  # for precision each is used once, the best pair first
            precision, i, j = max(pairs)
            right += precision
            pairs = [pair for pair in pairs if pair[1] != i and pair[2] != j]
    precision, recall = 100 * right / count, 100 * recalled / sum(map(len, gold.values()))
    return [f"{count:,}", precision, recall, 2 * precision * recall / (precision + recall)]


def main() -> None:
    use_one_core()
    gold = read_gold()
    lines = need(DATA / "carb/dev.txt").read_text(encoding="utf-8").splitlines()
    parser = depparse.load(sys.argv[1] if len(sys.argv) > 1 else None)
    words = [line.split() for line in lines]
    sentences = parser.parse(words, confidence=True)
    found = {letters(line): triples(each) for line, each in zip(lines, sentences, strict=True)}
    asserted = {text: [t for t in each if t.status == "asserted"] for text, each in found.items()}
    middle = median(triple.confidence for text in gold for triple in found.get(text, ()))
    surer = {text: [t for t in each if t.confidence >= middle] for text, each in found.items()}
    chosen = {"all": found, "asserted only": asserted, f"confidence of {middle:.2f} or more": surer}
    print_markdown(
        ["triples", "scored", "precision", "recall", "F1"],
        [[name, *scores(gold, each)] for name, each in chosen.items()],
    )
    text = "\n\n".join(lines)
    parsed = parser.parse(text)
    work = (lambda: parser.parse(text), lambda: sum(len(triples(each)) for each in parsed))
    rounds = [[best_time(job, 1) for job in work] for _ in range(4)]
    parsing, extracting = map(min, zip(*rounds, strict=True))
    print(
        f"\nParsing the text takes {parsing:.2f} s and triples {extracting:.2f} s: "
        f"{extracting / parsing:.0%} more."
    )


if __name__ == "__main__":
    main()
