"""How often real prose is taken for something else: all the raw English, cut into small files."""

import io
import sys
from itertools import cycle, islice

from common import DATA, need

from depparse.formats.files import read_lines
from depparse.formats.kinds.detection import detect

LINES = (1, 2, 3, 4, 6, 10, 20, 60)


def main() -> None:
    files = warned = misjudged = 0
    for path in sorted(need(DATA / "text").glob("*.txt.gz")):
        lines = (line for _, line in read_lines(path) if line.strip())
        for number, size in enumerate(cycle(LINES)):
            if not (taken := list(islice(lines, size))):
                break
            # Every other round has paragraphs, with a blank line between them.
            text = ("\n" * (1 + number // len(LINES) % 2)).join(taken) + "\n"
            opened = detect(io.StringIO(text))
            files += 1
            warned += opened.doubt is not None
            misjudged += opened.kind != "text"
            if opened.doubt or opened.kind != "text":
                print(path.name, opened.doubt or opened.kind, repr(text[:200]), file=sys.stderr)
    print(f"{files:,} files: {misjudged} taken for another kind, {warned} read with a warning")


if __name__ == "__main__":
    main()
