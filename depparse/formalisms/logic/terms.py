r"""Lambda terms, and their reduction to normal form.

A bound variable is a number: how many binders lie between it and its own (de Bruijn 1972). So terms
that differ only in the names of variables are equal, and substitution can capture nothing. A term
is reduced by evaluating it, with each ``\x.body`` as a Python function, and reading the value back.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from depparse.errors import LimitError
from depparse.support.limits import MAX_REDUCTION_STEPS, MAX_TERM_DEPTH

LAMBDA, APPLY, NOT, MERGE, BOX, LIST = "\\", "apply", "-", "+", "DRS", "list"


@dataclass(frozen=True, slots=True)
class Binder:
    """A lambda or a quantifier. `name` is only what its variable would like to be called."""

    operator: str
    name: str = field(compare=False)
    body: Term


@dataclass(frozen=True, slots=True)
class Compound:
    """An application, a connective, or a box of DRT with its lists of referents and conditions."""

    operator: str
    parts: tuple[Term, ...]


#: A string is a constant or a free variable.
Term: TypeAlias = str | int | Binder | Compound


def apply(function: Term, *arguments: Term) -> Term:
    """Return ``function(arguments)``, not yet reduced."""
    for argument in arguments:
        function = Compound(APPLY, (function, argument))
    return function


def names(term: Term) -> Iterator[str]:
    """Yield a term's constants and free variables, from left to right."""
    stack = [term]
    while stack:
        term = stack.pop()
        if isinstance(term, str):
            yield term
        elif isinstance(term, Binder):
            stack.append(term.body)
        elif isinstance(term, Compound):
            stack += term.parts[::-1]


def reduce(term: Term, values: Mapping[str, Term] | None = None) -> Term:
    """Return a term's beta-normal form, with `values` put in for its free names."""
    reduction = _Reduction()
    try:
        given = {name: reduction.evaluate(value, (), {}) for name, value in (values or {}).items()}
        return reduction.read_back(reduction.evaluate(term, (), given), 0, 0)
    except RecursionError:
        raise _too_deep() from None


class _Function(NamedTuple):
    operator: str
    name: str
    call: Callable[[Any], Any]


class _Reduction:
    """A value is a name, a `_Function`, a list ``[operator, *values]``, or a binder's level."""

    def __init__(self) -> None:
        self._steps = 0

    def _step(self) -> None:
        self._steps += 1
        if self._steps > MAX_REDUCTION_STEPS:
            cause = f"a meaning is still reducing after the limit of {MAX_REDUCTION_STEPS:,} steps"
            raise LimitError(cause)

    def evaluate(self, term: Term, bound: tuple[Any, ...], given: Mapping[str, Any]) -> Any:
        if isinstance(term, int):
            return bound[term]
        if isinstance(term, str):
            return given.get(term, term)
        self._step()
        if isinstance(term, Binder):
            body = term.body
            return _Function(
                term.operator, term.name, lambda value: self.evaluate(body, (value, *bound), given)
            )
        parts = [self.evaluate(part, bound, given) for part in term.parts]
        if term.operator == APPLY and type(parts[0]) is _Function and parts[0].operator == LAMBDA:
            return parts[0].call(parts[1])
        return [term.operator, *parts]

    def read_back(self, value: Any, binders: int, depth: int) -> Term:
        if isinstance(value, str):
            return value
        if isinstance(value, int):
            return binders - value - 1
        self._step()
        if depth > MAX_TERM_DEPTH:
            raise _too_deep()
        if isinstance(value, _Function):
            body = self.read_back(value.call(binders), binders + 1, depth + 1)
            return Binder(value.operator, value.name, body)
        parts = tuple([self.read_back(part, binders, depth + 1) for part in value[1:]])
        return _merged(*parts) if value[0] == MERGE else Compound(value[0], parts)


def _merged(first: Term, second: Term) -> Term:
    """Join two boxes into one. Each use of a word has its own referents, so they do not clash."""
    match first, second:
        case (
            Compound("DRS", (Compound(_, referents), Compound(_, conditions))),
            Compound("DRS", (Compound(_, more_referents), Compound(_, more_conditions))),
        ):
            both = tuple(dict.fromkeys(referents + more_referents)), conditions + more_conditions
            return Compound(BOX, tuple(Compound(LIST, parts) for parts in both))
    return Compound(MERGE, (first, second))


def _too_deep() -> LimitError:
    return LimitError(
        f"a meaning never stops reducing, or is nested over the limit of {MAX_TERM_DEPTH} levels"
    )
