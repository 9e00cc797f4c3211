r"""The combinatory rules, on categories and on meanings.

Each binary rule has a primary functor, on the left if its slash is ``/`` and else on the right::

    >   <    application    X/Y : f       Y : a          ⊢  X : f(a)
    >B  <B   composition    X/Y : f       Y/Z : g        ⊢  X/Z : \z.f(g(z))
    >Bx <Bx  crossed        X/Y : f       Y\Z : g        ⊢  X\Z : \z.f(g(z))
    >B2 <B2  of degree two  X/Y : f       (Y/Z)/W : g    ⊢  (X/Z)/W : \w z.f(g(w,z))
    >S  <Sx  substitution   (X/Y)/Z : f   Y/Z : g        ⊢  X/Z : \z.f(z,g(z))
    >T  <T   type raising   X : a                        ⊢  T/(T\X) : \F.F(a)

Coordination is application, twice, of the category ``(var\var)/var``.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from depparse.formalisms.ccg.categories import (
    BACKWARD,
    FORWARD,
    NO_COMPOSITION,
    NO_CROSSING,
    Atom,
    Category,
    Functor,
    Match,
    apart,
    bare,
    spine,
)
from depparse.formalisms.logic.terms import LAMBDA, Binder, Term, apply, reduce

APPLICATION, COMPOSITION, SUBSTITUTION, RAISING = "", "B", "S", "T"
_OPPOSITE = {FORWARD: BACKWARD, BACKWARD: FORWARD}


class Combinator(NamedTuple):
    """A rule as it was used. `degree` is the number of the secondary's arguments that remain."""

    kind: str
    slash: str
    degree: int = 0
    crossed: bool = False
    loose: bool = False

    def __str__(self) -> str:
        degree = str(self.degree) * (self.degree > 1)
        arrow = ">" if self.slash == FORWARD else "<"
        return arrow + self.kind + degree + "x" * self.crossed + "?" * self.loose


def highest_degree(standard: bool) -> int:
    """Return the highest degree of composition in a set of rules."""
    return 2 if standard else 1


@lru_cache(maxsize=2**14)
def combine(
    left: Category, right: Category, standard: bool
) -> tuple[tuple[Category, Combinator], ...]:
    """Return all that two neighbours make."""
    made: list[tuple[Category, Combinator]] = []
    for primary, secondary, slash in (left, right, FORWARD), (right, left, BACKWARD):
        if not isinstance(primary, Functor):
            continue
        secondary = apart(secondary)
        if primary.slash == slash:
            for degree in range(highest_degree(standard) + 1):
                made += _compose(primary, secondary, degree, Match(standard), standard)
        made += _substitute(primary, secondary, slash, standard)
    return tuple(made)


def _compose(
    primary: Functor, secondary: Category, degree: int, match: Match, standard: bool
) -> Iterator[tuple[Category, Combinator]]:
    """Application is composition of degree 0."""
    remaining = list(spine(secondary))[:degree]
    given = remaining[-1].result if remaining else secondary
    crossing = [functor for functor in remaining if functor.slash != primary.slash]
    if (
        len(remaining) < degree
        or (remaining and any(NO_COMPOSITION in f.marks for f in [primary, *remaining]))
        or (crossing and any(NO_CROSSING in f.marks for f in [primary, *crossing]))
        or not match.fits(primary.argument, given)
    ):
        return
    result = _passed_on(primary, given) if standard else primary.result
    for functor in reversed(remaining):
        result = functor._replace(result=result)
    kind = COMPOSITION if degree else APPLICATION
    yield match.bound(result), Combinator(kind, primary.slash, degree, bool(crossing), match.loose)


def _passed_on(primary: Functor, given: Category) -> Category:
    r"""A modifier ``X/X`` or a raised ``X/(X\Y)`` that names no features keeps the given X's."""
    result, wanted = primary.result, primary.argument
    if result == bare(result):
        if result == wanted:
            return given
        if isinstance(wanted, Functor) and isinstance(given, Functor) and result == wanted.result:
            return given.result
    return result


def _substitute(
    primary: Functor, secondary: Category, slash: str, standard: bool
) -> Iterator[tuple[Category, Combinator]]:
    inner, match = primary.result, Match(standard)
    if (
        isinstance(inner, Functor)
        and isinstance(secondary, Functor)
        and (inner.slash, primary.slash, secondary.slash) == (slash, FORWARD, FORWARD)
        and isinstance(primary.argument, Atom)
        and NO_COMPOSITION not in primary.marks
        and match.fits(primary.argument, secondary.argument)
        and (standard or (inner.argument, primary.argument) == (secondary[0], secondary[2]))
    ):
        for result, used in _compose(
            inner._replace(marks=primary.marks), secondary, 1, match, standard
        ):
            yield result, used._replace(kind=SUBSTITUTION)


def raise_over(atom: Atom, functor: Functor) -> tuple[Category, Combinator]:
    r"""Return ``T/(T\X)`` for the functor ``T\X``, or ``T\(T/X)`` for ``T/X``."""
    slash = _OPPOSITE[functor.slash]
    raised = Functor(functor.result, slash, functor._replace(argument=atom))
    return Match(False).bound(raised), Combinator(RAISING, slash)


def raise_beside(atom: Atom, neighbour: Category) -> Iterator[tuple[Category, Combinator]]:
    """NLTK raises an atom next to a functor of several arguments, the last of which it could be."""
    for last in list(spine(neighbour))[1:][-1:]:
        if isinstance(last.argument, Atom) and Match(False).fits(atom, last.argument):
            yield raise_over(atom, last)


def raising_targets(categories: Iterable[Category]) -> list[Functor]:
    """The standard rules raise an atom over any functor that some word could offer it to."""
    functors = (bare(functor) for category in categories for functor in spine(category))
    return [
        functor._replace(marks="")
        for functor in dict.fromkeys(functors)
        if isinstance(functor, Functor)
        and isinstance(functor.argument, Atom)
        and functor.argument != functor.result
    ]


def meaning_of(combinator: Combinator, meanings: list[Term]) -> Term:
    """Return the meaning of a result, given its children's from left to right."""
    if combinator.kind == RAISING:
        return reduce(Binder(LAMBDA, "F", apply(0, *meanings)))
    primary, secondary = meanings if combinator.slash == FORWARD else meanings[::-1]
    remaining = range(combinator.degree - 1, -1, -1)  # the variables, as numbers of binders
    shared = remaining if combinator.kind == SUBSTITUTION else ()
    term = apply(primary, *shared, apply(secondary, *remaining))
    names = []
    for _ in remaining:  # a name tells NLTK's reader whether a variable is a function
        names.append(secondary.name if isinstance(secondary, Binder) else "x")
        secondary = secondary.body if isinstance(secondary, Binder) else secondary
    for name in reversed(names):
        term = Binder(LAMBDA, name, term)
    return reduce(term)
