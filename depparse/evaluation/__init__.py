"""Scores against a gold standard: attachment scores, bracket scores, and significance."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from depparse.evaluation.brackets import BracketScores, BracketSettings, evaluate_brackets
    from depparse.evaluation.dependencies import evaluate
    from depparse.evaluation.scores import Evaluation, Score
    from depparse.evaluation.significance import Difference, paired_bootstrap

__all__ = [
    "BracketScores",
    "BracketSettings",
    "Difference",
    "Evaluation",
    "Score",
    "evaluate",
    "evaluate_brackets",
    "paired_bootstrap",
]

# Each name is imported on first use, so that scoring dependencies does not wait for numpy.
_HOMES = {
    "BracketScores": "brackets",
    "BracketSettings": "brackets",
    "Difference": "significance",
    "Evaluation": "scores",
    "Score": "scores",
    "evaluate": "dependencies",
    "evaluate_brackets": "brackets",
    "paired_bootstrap": "significance",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
