"""Discriminative reranking of a parser's best trees, after Charniak and Johnson (2005)."""

from depparse.constituency.treebank.reranking.model import load
from depparse.constituency.treebank.reranking.training import train

__all__ = ["load", "train"]
