"""Rebuild the bundled English grammar from GUM's trees. docs/english-grammar.md is its card."""

import argparse
import logging
import os
from pathlib import Path

from depparse import constituency

ROOT = Path(__file__).resolve().parent.parent
GUM = Path(os.environ.get("DEPPARSE_SHARED", ROOT.parent / "shared")) / "data" / "gum"
PRODUCT = 6
CARD = {
    "language": "English",
    "license": "CC BY-SA 4.0",
    "credit": "GUM (Zeldes 2017), https://gucorpling.org/gum/; annotations CC BY 4.0",
    "note": "GUM's trees are parser output, not gold. Dev scores are agreement with that parser.",
}


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("-o", "--output", default=ROOT / "depparse/bundled/english.grammar")
    output = arguments.parse_args().output
    logging.basicConfig(format="%(message)s")
    logging.getLogger("depparse").setLevel(logging.INFO)

    parser = constituency.learn(GUM / "gum-train.ptb", dev=GUM / "gum-dev.ptb", product=PRODUCT)
    parser.info |= CARD
    parser.save(output)
    print(f"{os.path.getsize(output) / 1e6:.1f} MB; dev: {parser.info['dev']}")


if __name__ == "__main__":
    main()
