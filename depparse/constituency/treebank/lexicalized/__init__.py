"""Collins' (1999) head-driven model: each phrase is generated outwards from its head word."""

from depparse.constituency.treebank.lexicalized.model import load, train

__all__ = ["load", "train"]
