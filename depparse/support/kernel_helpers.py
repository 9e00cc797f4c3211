"""The plain functions that kernels call. Naming one here imports no numba."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

#: Each helper, and whether numba has been told of it.
helpers: dict[Callable[..., Any], bool] = {}


def jitable(function: Callable[P, R]) -> Callable[P, R]:
    """Leave a function as it is, but let kernels that are defined after it call it."""
    helpers.setdefault(function, False)
    return function
