"""Time ``search --count-by`` and ``stats`` against short Udapi programs that count the same.

python benchmarks/counting.py [--part train|dev] [--repeats N]

Each side is a whole process that reads English-EWT, and the time is its CPU time. The counts of
verbs with their objects must agree, and so must each document's words and dependency distance.
"""

import argparse
import csv
import resource
import subprocess
import sys

from common import print_markdown, treebank

OBJECTS = """
import collections, sys, udapi
counts = collections.Counter(
    (node.parent.lemma, node.lemma) for node in udapi.Document(sys.argv[1]).nodes
    if node.deprel == "obj"
)
for (verb, thing), count in counts.most_common():
    print(verb, thing, count, sep="\\t")
"""
MEASURES = """
import collections, sys, udapi
CLAUSAL = {"root", "conj", "parataxis", "csubj", "ccomp", "xcomp", "advcl", "acl"}
documents = []
for tree in udapi.Document(sys.argv[1]).trees:
    if tree.newdoc or not documents:
        documents.append(collections.Counter())
    sums, nodes = documents[-1], tree.descendants
    places = {node: n for n, node in enumerate(n for n in nodes if n.upos != "PUNCT")}
    sums.update(sentences=1, words=len(nodes))
    depths = [node.get_attrs(["depth"], stringify=False)[0] for node in places]
    sums["depth"] += max(depths, default=1) - 1
    for node, place in places.items():
        if node.parent in places:
            sums["arcs"] += 1
            sums["distance"] += abs(places[node.parent] - place)
            sums["head_final"] += places[node.parent] > place
            sums["crossing"] += node.is_nonprojective()
        labels = [child.deprel for child in node.children]
        is_verbal = node.upos in ("VERB", "AUX") and node.udeprel in CLAUSAL
        if is_verbal or any(label.startswith(("nsubj", "csubj", "cop")) for label in labels):
            sums["clauses"] += 1
            is_marked = any(label.endswith(":pass") for label in labels)
            sums["passives"] += is_marked or node.feats["Voice"] == "Pass"
for sums in documents:
    distance = round(sums["distance"] / sums["arcs"], 4) if sums["arcs"] else ""
    print(sums["words"], distance, sums["clauses"], sums["passives"], sep="\\t")
"""
# Each job: depparse's arguments, the Udapi program, and the columns that the two share.
JOBS = {
    "`search --count-by`": (
        ["search", "{}=v >obj {}=o", "--count-by", "v.lemma,o.lemma"], OBJECTS, ["count"],
    ),
    "`stats`": (
        ["stats"], MEASURES, ["words", "mean_dependency_distance", "clauses", "passives"],
    ),
}  # fmt: skip


def timed(*arguments: object) -> tuple[float, list[str]]:
    """Return the CPU seconds of a Python process, and the lines that it prints."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    printed = subprocess.check_output([sys.executable, *map(str, arguments)], encoding="utf-8")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return sum(after[:2]) - sum(before[:2]), printed.splitlines()


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("--part", choices=["train", "dev"], default="train")
    flags.add_argument("--repeats", type=int, default=3)
    options = flags.parse_args()
    path = treebank("en", options.part)
    rows = []
    for name, (arguments, program, columns) in JOBS.items():
        rounds = [
            (timed("-m", "depparse", *arguments, path), timed("-c", program, path))
            for _ in range(options.repeats)
        ]
        (own, ours), (peer, theirs) = map(min, zip(*rounds, strict=True))
        found = [
            [row[column] for column in columns] for row in csv.DictReader(ours, delimiter="\t")
        ]
        if found != [line.split("\t")[-len(columns) :] for line in theirs]:
            sys.exit(f"{name} and Udapi count differently")
        rows.append([name, f"{own:.2f}", f"{peer:.2f}", f"{peer / own:.2f}"])
    print_markdown(["job", "depparse, CPU seconds", "Udapi", "ratio"], rows)


if __name__ == "__main__":
    main()
