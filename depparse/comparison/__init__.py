"""What projectivity costs on a treebank, where, and whether the difference is real."""

from depparse.comparison.compare import compare
from depparse.comparison.comparison import Comparison

__all__ = ["Comparison", "compare"]
