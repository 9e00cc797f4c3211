"""Kernels that stay plain Python until they are first run compiled."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

_registered: set[Callable[..., Any]] = set()


class Deferred(Generic[P, R]):
    """A kernel in two forms that give the same result: `interpreted` and `compiled`.

    Importing numba takes longer than interpreting the search for a few sentences, so a short job
    may prefer the first. `helpers` are the plain functions that the kernel calls.
    """

    def __init__(self, function: Callable[P, R], *helpers: Callable[..., Any]) -> None:
        self.interpreted = function
        self._helpers = helpers

    @cached_property
    def compiled(self) -> Callable[P, R]:
        from numba.extending import register_jitable

        from depparse._compile import kernel

        for helper in self._helpers:
            if helper not in _registered:
                register_jitable(helper)
                _registered.add(helper)
        return kernel(self.interpreted)
