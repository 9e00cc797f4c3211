"""Feature structures, and their unification.

Values never change. Unification records what it learns in `Bindings`, and `Copier` makes new values
from them. A structure's `identity` works as a variable for the whole of it, so two paths that lead
to one structure both see the features that it gains.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from depparse.errors import InputError, LimitError
from depparse.formalisms.logic.notation import format_term
from depparse.formalisms.logic.terms import Term, reduce
from depparse.support.limits import MAX_CATEGORY_VALUES, MAX_FEATURE_VALUES, MAX_FORMALISM_DEPTH

#: The features that hold the S and the NP of ``S/NP``, and the length of a list ``[a, b]``.
TYPE, SLASH, LENGTH = "*type*", "*slash*", "*length*"


class Variable(NamedTuple):
    """``?x``, or ``@x``, which stands for a new variable of logic."""

    name: str


class Structure(NamedTuple):
    """Features with their values, in the order of their names."""

    features: tuple[tuple[str, Value], ...]
    identity: str


class Formula(NamedTuple):
    """A term of logic, whose names ``?0``, ``?1``, ... stand for the values in `holes`."""

    term: Term
    holes: tuple[Value, ...] = ()


class Group(NamedTuple):
    """A tuple ``(a, b)`` or a set ``{a, b}``; or with `joined`, their sum ``(?a + ?b)``."""

    bracket: str
    joined: bool
    members: tuple[Value, ...]


Value: TypeAlias = Variable | Structure | Formula | Group | str | int | None
Bindings: TypeAlias = dict[str, Value]


def unify(first: Value, second: Value, bindings: Bindings) -> bool:
    """Add the bindings that make two values one, and return whether that can be done."""
    first, second = _current(first, bindings), _current(second, bindings)
    if isinstance(second, Variable):
        if first != second:
            bindings[second.name] = first
        return True
    if isinstance(first, Variable):
        bindings[first.name] = second
        return True
    if isinstance(first, Structure) and isinstance(second, Structure):
        if first.identity == second.identity:
            return True
        ours, theirs = dict(first.features), dict(second.features)
        if SLASH in ours or SLASH in theirs:  # a category with no slash has no gap
            ours.setdefault(SLASH, False)
            theirs.setdefault(SLASH, False)
        merged = Structure(tuple(sorted((theirs | ours).items())), f"+{len(bindings)}")
        bindings[first.identity] = bindings[second.identity] = merged
        return all(unify(ours[name], theirs[name], bindings) for name in ours if name in theirs)
    if isinstance(first, Formula | Group) and isinstance(second, Formula | Group):
        # These are not taken apart: they must be equal as they stand.
        return Copier().copy((first,), bindings) == Copier().copy((second,), bindings)
    return first == second


def _current(value: Value, bindings: Bindings) -> Value:
    while True:
        if isinstance(value, Variable) and value.name in bindings:
            value = bindings[value.name]
        elif isinstance(value, Structure) and value.identity in bindings:
            value = bindings[value.identity]
        else:
            return value


def variables(value: Value) -> Iterator[str]:
    """Yield the name of each variable in a value, and each structure's identity."""
    if isinstance(value, Variable):
        yield value.name
    elif isinstance(value, Structure):
        yield value.identity
        for _, inner in value.features:
            yield from variables(inner)
    elif isinstance(value, Formula | Group):
        for inner in value.holes if isinstance(value, Formula) else value.members:
            yield from variables(inner)


def numbered(prefix: str) -> Callable[[str], str]:
    """Return a renaming by order of appearance, under which values that are alike become equal."""
    names: dict[str, str] = {}
    return lambda name: names.setdefault(name, f"?{prefix}#{len(names) + 1}")


class Copier:
    """Makes values with their bindings put in, up to a limit on all that it makes."""

    def __init__(self) -> None:
        self._made = 0

    def copy(
        self, values: tuple[Value, ...], bindings: Bindings, rename: Callable[[str], str] = str
    ) -> tuple[Value, ...]:
        """Return the values with variables replaced or renamed, terms reduced and sums joined."""
        most = min(MAX_FEATURE_VALUES, self._made + MAX_CATEGORY_VALUES)

        def copy(value: Value, depth: int) -> Value:
            value = _current(value, bindings)
            self._made += 1
            if self._made > most or depth > MAX_FORMALISM_DEPTH:
                raise _endless(depth, self._made)
            if isinstance(value, Variable):
                return Variable(rename(value.name))
            if isinstance(value, Structure):
                features = [(name, copy(inner, depth + 1)) for name, inner in value.features]
                return Structure(tuple(features), rename(value.identity))
            if isinstance(value, Group):
                return _group(value, [copy(member, depth + 1) for member in value.members])
            if isinstance(value, Formula) and value.holes:
                value = Formula(value.term, tuple([copy(hole, depth + 1) for hole in value.holes]))
                if not any(variables(value)):
                    self._made += 50  # a reduction costs at least that much
                    return Formula(_term(value))
            return value

        return tuple([copy(value, 0) for value in values])


def _endless(depth: int, made: int) -> LimitError:
    if depth > MAX_FORMALISM_DEPTH:
        cause = f"a feature structure is nested over the limit of {MAX_FORMALISM_DEPTH} deep"
    elif made > MAX_FEATURE_VALUES:
        cause = f"the sentence builds over the limit of {MAX_FEATURE_VALUES:,} feature values"
    else:
        cause = f"a category holds over the limit of {MAX_CATEGORY_VALUES:,} feature values"
    return LimitError(f"{cause}; can a rule feed itself ever larger values?")


def _group(group: Group, members: list[Value]) -> Group:
    def spliced(joined: bool) -> list[Value]:
        inner = group.bracket, joined
        return [
            each
            for member in members
            for each in (
                member.members if isinstance(member, Group) and member[:2] == inner else [member]
            )
        ]

    joined = group.joined
    if joined:
        members = spliced(True)
        if not any(isinstance(member, Variable) for member in members):
            members, joined = spliced(False), False
    if group.bracket == "{":
        members = sorted(dict.fromkeys(members), key=format_value)
    return Group(group.bracket, joined, tuple(members))


def _term(value: Value) -> Term:
    if isinstance(value, Formula):
        holes = {f"?{number}": _term(hole) for number, hole in enumerate(value.holes)}
        return reduce(value.term, holes) if holes else value.term
    if isinstance(value, Structure | Group):
        raise InputError(f"{format_value(value)[:60]} is not a term, but a rule puts it in one")
    return format_value(value)


def format_value(value: Value, comma: str = ", ") -> str:
    """Spell a value much as NLTK does. A term inside another value is in angle brackets."""
    if isinstance(value, Variable):
        return value.name.replace("#", "")
    if isinstance(value, Formula):
        return format_term(_term(value))
    if isinstance(value, Group):
        texts = (_enclosed(member, comma) for member in value.members)
        members = ("+" if value.joined else comma).join(texts)
        return f"({members})" if value.bracket == "(" else f"{{{members}}}"
    if not isinstance(value, Structure):
        return str(value)
    features = dict(value.features)
    name, slash = format_value(features.pop(TYPE, "")), features.pop(SLASH, False)
    listed = features.pop(LENGTH, None) is not None
    entries = []
    for feature, inner in features.items():
        text = _enclosed(inner, comma)
        if isinstance(inner, str) and not re.fullmatch(r"[^\W\d]\w*", inner):
            text = repr(inner)
        if listed or not isinstance(inner, bool):
            entries.append(text if listed else f"{feature}={text}")
        else:
            entries.append("-+"[inner] + feature)
    text = f"{name}[{comma.join(entries)}]" if entries or not name else name
    return text if slash is False else f"{text}/{format_value(slash, comma)}"


def _enclosed(value: Value, comma: str) -> str:
    text = format_value(value, comma)
    return f"<{text}>" if isinstance(value, Formula) else text
