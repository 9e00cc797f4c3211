"""What projectivity costs on a treebank, where, and whether the difference is real."""

from depparse.comparison._compare import compare
from depparse.comparison._comparison import Comparison

__all__ = ["Comparison", "compare"]
