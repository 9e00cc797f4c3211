"""The classifiers under the names that `depparse attach` gives them."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from depparse.errors import InputError
from depparse.extraction.attachment.backoff import BackoffAttacher
from depparse.extraction.attachment.base import Attacher
from depparse.extraction.attachment.baselines import DecisionListAttacher, LookupAttacher
from depparse.extraction.attachment.neighbors import NeighborAttacher
from depparse.extraction.attachment.stacked import StackedAttacher


def methods(
    names: Iterable[str] = (), word_classes: Mapping[str, str] | None = None
) -> dict[str, Attacher]:
    """Return unfitted classifiers: those named, or else all, with the best one last."""
    every: dict[str, Attacher] = {
        "noun": DecisionListAttacher(),
        "to-verb": DecisionListAttacher({"to": "V"}, "N"),
        "of-noun": DecisionListAttacher({"of": "N"}, "V"),
        "memorize": LookupAttacher("tuple"),
        "preposition": LookupAttacher("preposition"),
        "backoff": BackoffAttacher(),
        "backoff-normalized": BackoffAttacher(normalize=True),
        "neighbors": NeighborAttacher(word_classes),
        "stacked": StackedAttacher(word_classes),
    }
    try:
        return {name: every[name] for name in names} or every
    except KeyError as error:
        raise InputError(f"unknown method {error}; choose from {', '.join(every)}") from None


def classes_beside(training: str) -> Path | None:
    """Find the word classes where Ratnaparkhi's data keeps them."""
    path = Path(training).parent / "bitstrings"
    return path if training != "-" and path.is_file() else None
