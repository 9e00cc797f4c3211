"""Checks on arguments that several parsers share."""

from numbers import Integral

from depparse.errors import InputError, LimitError


def check_k(k: int, limit: int | None = None) -> None:
    """Refuse a number of best trees that cannot be returned."""
    if not isinstance(k, Integral) or k < 1:
        raise InputError(f"the number of trees must be a whole number, 1 or more, not {k!r}")
    if limit is not None and k > limit:
        raise LimitError(f"{k:,} trees are over the limit of {limit:,} for one sentence")
