"""Discriminative reranking of a parser's best trees, after Charniak and Johnson (2005)."""

from depparse.constituency.reranking.model import load
from depparse.constituency.reranking.training import train

__all__ = ["load", "train"]
