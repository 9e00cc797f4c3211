"""PCFGs with latent annotations: each treebank category is split into states that EM learns."""

from depparse.constituency.latent.model import load
from depparse.constituency.latent.training import train

__all__ = ["load", "train"]
