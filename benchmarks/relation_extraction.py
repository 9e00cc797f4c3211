"""Score the two relation examples on their test sets, against the targets.

python benchmarks/relation_extraction.py [MODEL]
"""

import sys
from runpy import run_path

from common import DATA, ROOT, need, print_markdown

BASELINES, BEST = ("bag of words", "bag of words, by position"), "path features"


def main() -> None:
    need(DATA / "relations")
    model = sys.argv[1] if len(sys.argv) > 1 else None
    semeval, aimed = (
        dict(run_path(str(ROOT / "examples" / name))["scores"](model))
        for name in ("semeval_relations.py", "protein_interactions.py")
    )
    print_markdown(
        ["model", "SemEval macro-F1", "AIMed precision", "AIMed recall", "AIMed F1"],
        ([name, f1, *aimed[name]] for name, f1 in semeval.items()),
    )
    aimed_f1 = {name: figures[-1] for name, figures in aimed.items()}
    for task, f1, target in (
        ("SemEval", semeval, "77, and 5 above the bag of words"),
        ("AIMed", aimed_f1, "55, and above the bag of words"),
    ):
        gains = "; ".join(f"{f1[BEST] - f1[name]:+.1f} on the {name}" for name in BASELINES)
        print(f"\n{task}: {f1[BEST]:.1f}; {gains}. Target: {target}.")


if __name__ == "__main__":
    main()
