"""Linear models over hashed features: quick to train on a CPU, and free of PyTorch."""

from depparse.models.linear.prediction import load
from depparse.models.linear.training import train

__all__ = ["load", "train"]
