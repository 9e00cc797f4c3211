"""What `depparse.check` finds in sound treebanks, and its time beside that of reading them."""

import argparse
import time
from collections import Counter
from pathlib import Path

from common import best_time, print_markdown, treebank

import depparse


def measure(path: Path, repeats: int) -> list[object]:
    """One row of the table. The time of checking includes that of reading the file."""
    findings = depparse.check(path)
    slips = Counter(finding.kind for finding in findings if not finding.is_fault)
    reading = best_time(lambda: list(depparse.read(path)), repeats, time.process_time)
    checking = best_time(lambda: depparse.check(path), repeats, time.process_time)
    listed = ", ".join(f"{count} {kind}" for kind, count in slips.most_common())
    return [path.name, len(findings) - slips.total(), listed, f"{checking / reading:.2f}"]


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("files", nargs="*", type=Path, help="default: EWT's training file")
    arguments.add_argument("--repeats", type=int, default=3)
    options = arguments.parse_args()
    paths = options.files or [treebank("en", "train")]
    rows = (measure(path, options.repeats) for path in paths)
    print_markdown(["file", "faults", "slips", "time, as a multiple of reading"], rows)


if __name__ == "__main__":
    main()
