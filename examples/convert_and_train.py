"""From a treebank of Penn brackets to a scored dependency parser: convert, train, evaluate.

    python examples/convert_and_train.py [TRAIN.mrg TEST.mrg]

By default this splits the 40 sample trees, which only shows the steps. On the command line:

    depparse convert TRAIN.mrg -o train.conllu
    depparse convert TEST.mrg -o test.conllu
    depparse train train.conllu -o model.depparse
    depparse parse test.conllu -m model.depparse --retag -o parsed.conllu
    depparse eval test.conllu parsed.conllu
"""

import sys
from pathlib import Path

import depparse
from depparse.heads import lexicalize, to_dependencies

SAMPLE = Path(__file__).resolve().parent.parent / "data" / "sample.mrg"


def main(paths):
    if len(paths) == 2:
        training, test = (list(depparse.read_trees(path)) for path in paths)
    elif paths:
        sys.exit(__doc__)
    else:
        trees = list(depparse.read_trees(SAMPLE))
        training, test = trees[8:], trees[:8]

    print(f"The head rules give each phrase a head word:\n{lexicalize(test[0]).pretty()}\n")
    gold = [to_dependencies(tree) for tree in test]
    print("The head word of each other child depends on it:")
    depparse.write(gold[:1], sys.stdout)

    parser = depparse.train([to_dependencies(tree) for tree in training])
    scores = depparse.evaluate(gold, parser.parse(gold, retag=True))
    print(f"Trained on {len(training):,} trees, tested on {len(test):,}:")
    print(f"UAS {scores.uas:.1f}, LAS {scores.las:.1f}")


if __name__ == "__main__":
    main(sys.argv[1:])
