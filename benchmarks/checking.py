"""What `depparse.check` finds in sound treebanks, and its time beside that of reading them."""

import argparse
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from common import print_markdown, treebank

import depparse


def cpu_time(work: Callable[[], object], repeats: int) -> float:
    """The least processor seconds of some runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def measure(path: Path, repeats: int) -> list[object]:
    """One row of the table. The time of checking includes that of reading the file."""
    findings = depparse.check(path)
    slips = Counter(finding.kind for finding in findings if not finding.is_fault)
    reading = cpu_time(lambda: list(depparse.read(path)), repeats)
    checking = cpu_time(lambda: depparse.check(path), repeats)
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
