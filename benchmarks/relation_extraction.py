"""Score the two relation examples on their test sets, against the targets.

python benchmarks/relation_extraction.py [MODEL]
"""

import sys
from runpy import run_path

from common import ROOT, print_markdown

# The stronger of the two bags of words.
BASELINE, BEST = "bag of words, by position", "path features"


def main() -> None:
    model = sys.argv[1] if len(sys.argv) > 1 else None
    semeval, aimed = (
        dict(run_path(str(ROOT / "examples" / name))["scores"](model))
        for name in ("semeval_relations.py", "protein_interactions.py")
    )
    print_markdown(
        ["model", "SemEval macro-F1", "AIMed precision", "AIMed recall", "AIMed F1"],
        ([name, f1, *aimed[name]] for name, f1 in semeval.items()),
    )
    gain = semeval[BEST] - semeval[BASELINE]
    print(f"\nSemEval: {semeval[BEST]:.1f} (target 77), {gain:+.1f} on the baseline (target +5)")
    gain = aimed[BEST][-1] - aimed[BASELINE][-1]
    print(f"AIMed: {aimed[BEST][-1]:.1f} (target 55), {gain:+.1f} on the baseline (target above 0)")


if __name__ == "__main__":
    main()
