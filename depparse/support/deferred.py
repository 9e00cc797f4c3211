"""Kernels that stay plain Python until they are first run compiled."""

import sys
from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, ParamSpec, TypeVar

from depparse.support.kernel_helpers import jitable

__all__ = ["Deferred", "afford_interpreting", "jitable"]

P = ParamSpec("P")
R = TypeVar("R")

# Inner-loop steps that this process may still interpret: about a tenth of a second.
_steps_left = 200_000


def afford_interpreting(steps: int) -> bool:
    """Whether this process has had so few inner-loop steps that importing numba would not pay."""
    global _steps_left
    if _steps_left < 0 or "numba" in sys.modules:
        return False
    _steps_left -= steps
    return _steps_left >= 0


class Deferred(Generic[P, R]):
    """A kernel in two forms that give the same result: `interpreted` and `compiled`.

    Importing numba takes longer than interpreting the search for a few sentences, so a short job
    may prefer the first. `helpers` are the plain functions that the kernel calls. One that never
    `allocates` an array is compiled without counts of references, which slow each call of a helper.
    """

    def __init__(
        self, function: Callable[P, R], *helpers: Callable[..., Any], allocates: bool = True
    ) -> None:
        self.interpreted = function
        self._options = {} if allocates else {"_nrt": False}
        for helper in helpers:
            jitable(helper)

    @cached_property
    def compiled(self) -> Callable[P, R]:
        from depparse.support.compiling import kernel

        return kernel(**self._options)(self.interpreted)
