"""Accuracy of each PP-attachment method on Ratnaparkhi's tuples.

The worked table must come out exactly, and the method that is best on dev must reach 85.5 on test.
"""

from common import DATA, print_markdown

from depparse.extraction import read_attachments, read_word_classes
from depparse.extraction.attachment.methods import methods

WORKED_TABLE = {
    "noun": 1826,
    "to-verb": 1962,
    "of-noun": 2180,
    "memorize": 1870,
    "preposition": 2236,
    "backoff": 2607,
}
TARGET = 85.5


def main() -> None:
    folder = DATA / "ppattach"
    training, dev, test = (read_attachments(folder / n) for n in ("training", "devset", "test"))
    models = methods((), read_word_classes(folder / "bitstrings"))
    models["stacked --classes none"] = methods()["stacked"]
    rows = {}
    for name, model in models.items():
        correct = int((model.fit(*training).predict(test[0]) == test[1]).sum())
        rows[name] = 100 * model.score(*dev), 100 * correct / len(test[1]), correct
    print_markdown(
        ["method", "dev", "test", f"correct of {len(test[1]):,}"],
        ([name, *row] for name, row in rows.items()),
    )
    reproduced = all(rows[name][2] == correct for name, correct in WORKED_TABLE.items())
    best = max(rows, key=lambda name: rows[name][0])
    print(f"\nThe worked table is {'reproduced' if reproduced else 'NOT reproduced'}.")
    print(f"Best on dev: {best}, with {rows[best][1]:.2f} on test (target {TARGET}).")


if __name__ == "__main__":
    main()
