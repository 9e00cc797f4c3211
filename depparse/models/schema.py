"""A stored model's JSON, read into typed values and checked on the way.

A schema is a type: a scalar, a list, tuple or dict of types, an optional one, or a `NamedTuple`.
A named tuple is read from an object by name, or from an array by position. What it does not name
is ignored, and a field with a default may be missing.

>>> read(list[tuple[str, float]], [["a", 1]], "weights")
[('a', 1.0)]
>>> read(dict[str, int], {"a": "1"}, "sizes")
Traceback (most recent call last):
ValueError: sizes: expected int, not '1'
"""

import re
from types import UnionType
from typing import Annotated, Any, TypeAlias, TypeVar, cast, get_args, get_origin

_Value = TypeVar("_Value")

#: A string that ends up in a column of users' files, and so may hold nothing `UNWRITABLE`.
Field: TypeAlias = Annotated[str, "fits in one column"]
UNWRITABLE = re.compile("[\t\n\r\ud800-\udfff]")


def read(schema: type[_Value], stored: object, name: str) -> _Value:
    """Return `stored` as a `schema`, or raise a `ValueError` that names the part that is wrong."""
    return cast(_Value, _read(schema, stored, name))


def _read(schema: Any, stored: Any, name: str) -> Any:
    if schema is Any or type(stored) is schema:
        return stored
    if schema is float and type(stored) is int:
        return float(stored)
    if schema is Field and type(stored) is str and not UNWRITABLE.search(stored):
        return stored
    container, parts = get_origin(schema), get_args(schema)
    is_array = isinstance(stored, list | tuple)
    if container is UnionType:
        return None if stored is None else _read(parts[0], stored, name)
    if container is dict and isinstance(stored, dict):
        if _all_are(parts[1], stored.values()):
            return stored
        return {key: _read(parts[1], value, name) for key, value in stored.items()}
    if is_array and (container is list or ... in parts):
        if _all_are(parts[0], stored):
            return container(stored)
        return container(_read(parts[0], item, name) for item in stored)
    if is_array and container is tuple and len(stored) == len(parts):
        return tuple(_read(part, item, name) for part, item in zip(parts, stored, strict=True))
    if hasattr(schema, "_fields") and (is_array or isinstance(stored, dict)):
        return _read_record(schema, stored, name)
    expected = "a string that fits in one column" if schema is Field else schema.__name__
    raise ValueError(f"{name}: expected {expected}, not {stored!r:.40}")


def _all_are(schema: Any, values: Any) -> bool:
    """A quick check of the long tables of scalars, since every start reads them."""
    return set(map(type, values)) <= {schema}


def _read_record(schema: Any, stored: Any, name: str) -> Any:
    if not isinstance(stored, dict):
        if len(stored) > len(schema._fields):
            raise ValueError(f"{name}: expected at most {len(schema._fields)} items")
        stored = dict(zip(schema._fields, stored, strict=False))
    values = {}
    for field, kind in schema.__annotations__.items():
        if field in stored:
            values[field] = _read(kind, stored[field], f"{name}.{field}")
        elif field not in schema._field_defaults:
            raise ValueError(f"{name}.{field} is missing")
    return schema(**values)
