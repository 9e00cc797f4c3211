"""PCFGs with latent annotations: each treebank category is split into states that EM learns."""

from depparse.constituency.treebank.latent.model import load
from depparse.constituency.treebank.latent.training import train

__all__ = ["load", "train"]
