"""Public classes go by their public names, so a pickle outlives any move of the files."""

from collections.abc import Callable
from typing import ForwardRef, TypeVar

_Class = TypeVar("_Class", bound=type)


def public(package: str) -> Callable[[_Class], _Class]:
    """Name `package`, which must export the class, as its module. Put it above other decorators."""

    def rename(cls: _Class) -> _Class:
        # `typing.get_type_hints` would look for the names in quoted types in the new module.
        hints = cls.__annotations__
        for name, hint in hints.items():
            if isinstance(hint, str):
                hints[name] = ForwardRef(hint, module=cls.__module__, is_class=True)
            elif isinstance(hint, ForwardRef):  # as in a named tuple
                hints[name] = ForwardRef(hint.__forward_arg__, module=cls.__module__)
        cls.__module__ = package
        return cls

    return rename
