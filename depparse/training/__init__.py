"""From treebanks to a parser. Only `train` is public, as `depparse.train`.

`treebanks` finds the files, `distillation` adds a teacher's sentences, and `parsers` trains.
"""

from depparse.training.parsers import chosen_kind, summary, train, tune

__all__ = ["chosen_kind", "summary", "train", "tune"]
