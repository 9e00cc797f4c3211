"""Score the enhanced graphs made from English-EWT's gold trees, and run the UD validator on them.

python benchmarks/enhanced_dependencies.py [--part dev|test]
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from common import VALIDATOR, official_scores, print_markdown, treebank

import depparse
from depparse import Sentence


def verdict(sentences: list[Sentence], level: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "enhanced.conllu"
        depparse.write(sentences, path)
        command = [*VALIDATOR, "--lang", "en", "--level", str(level), str(path)]
        done = subprocess.run(command, capture_output=True, text=True)
    return f"level {level}: {(done.stdout + done.stderr).splitlines()[-1].strip('* ').lower()}"


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("--part", choices=["dev", "test"], default="test")
    options = flags.parse_args()
    gold, parser = treebank("en", options.part), depparse.load()
    trees = list(depparse.read(gold))
    for tree in trees:
        tree.empty_nodes.clear()
        for word in tree:
            word.deps = f"{word.head}:{word.deprel}"
    rows = []

    def add(name: str, system: list[Sentence], validated: str) -> None:
        scores = official_scores(gold, system)
        rows.append([name, f"{scores['ELAS']:.2f}", f"{scores['EULAS']:.2f}", validated])

    add("gold trees, copied to DEPS", trees, "")
    enhanced = parser.parse(trees, keep_heads=True, enhanced=True)
    add("gold trees, enhanced", enhanced, verdict(enhanced, 5))
    print_markdown(["from", "ELAS", "EULAS", "`udvalidate`"], rows)


if __name__ == "__main__":
    main()
