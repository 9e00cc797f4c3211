"""What does projectivity cost on a treebank? Run every decoder on one model, and test the gap.

    python examples/compare_decoders.py [GOLD [MODEL]]

By default this uses the sample sentences and the bundled English model. Thirty sentences prove
little, and the intervals say so: give it a real test set.
"""

import sys
from pathlib import Path

import depparse
from depparse import render
from depparse.comparison import compare
from depparse.decoders import is_projective

SAMPLE = Path(__file__).resolve().parent.parent / "data" / "sample.conllu"


def main(path=SAMPLE, model=None):
    gold = list(depparse.read(path))
    parser = depparse.load(model)
    result = compare(gold, parser)

    ceiling = result.treebank["best_projective_UAS"]
    print(f"No projective parser can pass {ceiling:.2f} UAS on these {len(gold)} sentences.\n")
    for name, scores in result.decoders.items():
        print(f"{name:10} UAS {scores['UAS']:.2f}  LAS {scores['LAS']:.2f}")
    print()
    for pair in result.differences:
        test = pair["LAS"]
        print(
            f"{pair['first']} - {pair['second']}: {test['difference']:+.2f} LAS "
            f"({test['low']:+.2f} to {test['high']:+.2f}), p = {test['p_value']:.3f}"
        )

    crossing = [sentence for sentence in gold if not is_projective(sentence.heads())]
    if crossing:
        sentence = min(crossing, key=len)
        print(f"\nThe shortest sentence with crossing arcs, gold:\n{render.text(sentence)}")
        for decoder in ("mst", "eisner"):
            parsed = parser.parse([sentence], decoder=decoder, retag=True)
            print(f"\n{decoder}:\n{render.text(parsed)}")


if __name__ == "__main__":
    main(*sys.argv[1:3])
