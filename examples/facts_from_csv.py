"""From a CSV of texts to a table of facts.

python examples/facts_from_csv.py [TABLE.csv [TEXT_COLUMN [ID_COLUMN]]] > facts.csv

A fact is a triple that its sentence asserts. What is only reported, supposed or asked is counted,
and left out.
"""

import csv
import sys
from collections import Counter
from itertools import tee
from pathlib import Path

import depparse
from depparse.extraction import RULES, Rule, triples

DEFAULTS = [Path(__file__).resolve().parent.parent / "data" / "news.csv", "text", "id"]
table, text_column, id_column = (*sys.argv[1:4], *DEFAULTS[len(sys.argv) - 1 :])

# One rule of our own beside the usual ones: "metals such as zinc" says that zinc is among metals.
rules = [*RULES, Rule("example", "{}=object >nmod:such_as {}=subject", "is among")]
left_out = Counter()

with open(table, encoding="utf-8-sig", newline="") as file:
    reader = csv.DictReader(file)
    if text_column not in (reader.fieldnames or ()):
        sys.exit(f"{table} has no column {text_column!r}; it has {reader.fieldnames}")
    output = csv.writer(sys.stdout, lineterminator="\n")
    output.writerow(["id", "subject", "relation", "object", "sentence"])

    # The parser reads some rows ahead of its results, so the table is never in memory whole.
    rows, ahead = tee(reader)
    documents = depparse.load().parse_many(row[text_column] for row in ahead)
    for position, (row, sentences) in enumerate(zip(rows, documents, strict=True)):
        for sentence in sentences:
            for triple in triples(sentence, rules):
                if triple.status == "asserted":
                    fact = [triple.subject, triple.relation, triple.object]
                    output.writerow([row.get(id_column, position), *fact, sentence.text])
                else:
                    left_out[triple.status] += 1

for status, count in left_out.most_common():
    print(f"left out as {status}: {count}", file=sys.stderr)
