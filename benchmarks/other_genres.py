"""An English model on raw text of other genres than EWT's: its scores, and unsound trees."""

import argparse
import gzip
import re
import subprocess
import tempfile
from pathlib import Path

from common import DATA, VALIDATOR, need, official_scores, paragraphs, print_markdown

import depparse

SETS = {
    "GUM dev": "gum/gum-dev.conllu",
    "CTeTex": "ud-open/en_ctetex/en_ctetex-ud-test.conllu.gz",
}
METRICS = ("Words", "Sentences", "UPOS", "Lemmas", "LAS")
ONCE = dict.fromkeys(("nsubj", "nsubj:pass", "csubj", "csubj:pass"), "subject") | {"obj": "object"}


def validator_errors(path: Path) -> int:
    command = [*VALIDATOR, "--lang", "en", "--level", "3", "--max-err", "0", path]
    report = subprocess.run(command, capture_output=True, text=True, check=False)
    return len(re.findall(r"\[L\d (?!WARNING)", report.stdout + report.stderr))


def has_double(sentence: depparse.Sentence) -> bool:
    slots = [(word.head, ONCE[word.deprel]) for word in sentence if word.deprel in ONCE]
    return len(slots) > len(set(slots))


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("-m", "--model", help="default: the bundled English model")
    parser = depparse.load(arguments.parse_args().model)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        gold, ours = Path(folder, "gold.conllu"), Path(folder, "ours.conllu")
        for name, file in SETS.items():
            data = need(DATA / file).read_bytes()
            gold.write_bytes(gzip.decompress(data) if file.endswith(".gz") else data)
            parsed = parser.parse("\n\n".join(paragraphs(depparse.read(gold))))
            depparse.write(parsed, ours)
            scores = official_scores(gold, parsed)
            faults = validator_errors(ours), sum(map(has_double, parsed))
            rows.append([name, *(scores[metric] for metric in METRICS), *faults])
    print_markdown(["text", *METRICS, "validator's errors", "two subjects or objects"], rows)


if __name__ == "__main__":
    main()
