"""Gather the unlabelled text that the bundled model's teacher parses, a paragraph to a block.

docs/english-model.md says where the three sources come from, and under which licences.
"""

import argparse
import gzip
import re
from collections.abc import Iterator
from pathlib import Path


def wordnet_examples(folder: Path) -> Iterator[str]:
    """Short sentences with a wide vocabulary. Two in three get a capital and a full stop."""
    text = "".join(path.read_text("utf-8") for path in sorted(folder.glob("data.*")))
    examples = [e for e in re.findall(r'[;|] "([^"\n]+)"', text) if e.count(" ") >= 5]
    for number, example in enumerate(examples):
        if number % 3:
            example = example[0].upper() + example[1:] + ("." if example[-1].isalnum() else "")
        yield example


def jargon_paragraphs(path: Path) -> Iterator[str]:
    """Informal prose, without the headwords, tables and code around it."""
    for block in re.split(r"\n\s*\n", gzip.decompress(path.read_bytes()).decode()):
        text = re.sub(r"[{}]", "", " ".join(block.split()))
        text = re.sub(r"^(\d+\. )?(\[[^]]*\] )?", "", text)
        letters = sum(character.isalpha() or character == " " for character in text)
        if text.count(" ") >= 12 and letters > 0.93 * len(text):
            yield text


def addresses(folder: Path) -> Iterator[str]:
    """State of the Union addresses from 1993 on, without the notes on applause."""
    for path in sorted(folder.glob("*.txt")):
        if path.name >= "1993":
            yield re.sub(r"\[[^]]*\]", "", path.read_text("utf-8")).strip()


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("wordnet", type=Path, help="the folder of WordNet's data.* files")
    arguments.add_argument("jargon", type=Path, help="jargon.txt.gz")
    arguments.add_argument("addresses", type=Path, help="a folder of YEAR_*.txt files")
    arguments.add_argument("-o", "--output", type=Path, required=True)
    options = arguments.parse_args()
    paragraphs = [
        *wordnet_examples(options.wordnet),
        *jargon_paragraphs(options.jargon),
        *addresses(options.addresses),
    ]
    options.output.write_text("\n\n".join(paragraphs) + "\n", "utf-8")


if __name__ == "__main__":
    main()
