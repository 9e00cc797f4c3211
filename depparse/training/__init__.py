"""From treebanks to a parser. Only `train` is public, as `depparse.train`.

`treebanks` finds the files, `vetting` checks them, `distillation` adds a teacher's sentences, and
`parsers` trains. `tuning` chooses the settings on held-out trees, and `folds` holds some out.
"""

from depparse.training.parsers import chosen_kind, train
from depparse.training.tuning import summary, tune

__all__ = ["chosen_kind", "summary", "train", "tune"]
