"""The share of sentences that UD's validator rejects, parsed from the raw text of a test set.

Level 3 has the rules that hold in every language, and level 5 adds each language's own relations,
features and auxiliaries.
"""

import argparse
import io
from collections import Counter

from common import print_markdown
from languages import raw_text, test_set
from udtools.validator import Validator

import depparse

MEASURED = ("cs", "de", "es", "fi", "ru", "sv")


def faults(sentences: list[depparse.Sentence], code: str, level: int) -> list[set[str]]:
    """For each sentence, the names of the validator's tests that it fails."""
    validator = Validator(lang=code, level=level, output=None)
    found = []
    for sentence in sentences:
        text = io.StringIO()
        depparse.write([sentence], text)
        state = validator.validate_file_handle(io.StringIO(text.getvalue()))
        found.append({incident.testid for incident in state.error_tracker if incident.is_error()})
    return found


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("codes", nargs="*", metavar="CODE")
    arguments.add_argument("--level", type=int, default=3, choices=range(1, 6))
    options = arguments.parse_args()
    rows = []
    for code in options.codes or MEASURED:
        parser = depparse.load(code)
        found = faults(parser.parse(raw_text(test_set(parser)[1])), code, options.level)
        commonest = Counter(name for names in found for name in names).most_common(3)
        reasons = ", ".join(f"{name} ({count})" for name, count in commonest)
        rows.append([code, len(found), 100 * sum(map(bool, found)) / len(found), reasons])
    print_markdown(["language", "sentences", "rejected, %", "commonest reasons"], rows)


if __name__ == "__main__":
    main()
