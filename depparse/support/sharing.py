"""One copy of something large for all who need it at once, as languages need their one encoder."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar
from weakref import WeakValueDictionary

_Source = TypeVar("_Source", bound=Hashable)
_Value = TypeVar("_Value")


@dataclass(eq=False)
class Shared(Generic[_Source, _Value]):
    """A value, and what it was built from. It is shared for as long as someone holds this."""

    source: _Source
    value: _Value


_in_use: WeakValueDictionary[Hashable, Shared[Any, Any]] = WeakValueDictionary()


def shared(build: Callable[[_Source], _Value], source: _Source) -> Shared[_Source, _Value]:
    """Return what `build` makes of `source`, and call it only if no such value is in use."""
    found = _in_use.get((build, source))
    if found is None:
        found = _in_use[build, source] = Shared(source, build(source))
    return found
