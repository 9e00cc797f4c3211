r"""The categories of CCG, and how an argument is matched with what a functor asks for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from depparse.errors import LimitError
from depparse.support.limits import MAX_CATEGORY_SLASHES

FORWARD, BACKWARD = "/", "\\"
#: The marks after a slash: it takes no part in composition; none in crossed; it matches any marks.
NO_COMPOSITION, NO_CROSSING, ANY_MARKS = ",", ".", "_"


class Atom(NamedTuple):
    """``NP``, or with features, ``NP[sg]``."""

    name: str
    features: frozenset[str] = frozenset()


class Variable(NamedTuple):
    """``var``, which stands for any one category."""

    number: int


class Functor(NamedTuple):
    r"""``X/Y`` looks for a Y on its right to make an X, and ``X\Y`` on its left."""

    result: Category
    slash: str
    argument: Category
    marks: str = ""


Category: TypeAlias = Atom | Variable | Functor


def parts(category: Category) -> Iterator[Category]:
    """Yield a category and all those inside it."""
    stack = [category]
    while stack:
        yield (category := stack.pop())
        if isinstance(category, Functor):
            stack += category.argument, category.result


def spine(category: Category) -> Iterator[Functor]:
    """Yield a functor, and what is left of it after each argument while that is still one."""
    while isinstance(category, Functor):
        yield category
        category = category.result


def bare(category: Category) -> Category:
    """Return a category without its features."""
    if isinstance(category, Functor):
        return category._replace(result=bare(category.result), argument=bare(category.argument))
    return Atom(category.name) if isinstance(category, Atom) else category


def apart(category: Category) -> Category:
    """Return a category whose variables differ from those of any category in the chart."""
    if isinstance(category, Functor):
        return category._replace(result=apart(category.result), argument=apart(category.argument))
    return Variable(~category.number) if isinstance(category, Variable) else category


def check_size(slashes: int) -> None:
    """Refuse a category that has grown too large."""
    if slashes > MAX_CATEGORY_SLASHES:
        raise LimitError(f"a category has over the limit of {MAX_CATEGORY_SLASHES} slashes")


class Match:
    """One attempt to match categories: as NLTK does, or if `standard`, as the textbooks do."""

    def __init__(self, standard: bool) -> None:
        self._standard = standard
        self._bindings: dict[Variable, Category] = {}
        self._marks = ANY_MARKS
        #: Whether a slash was taken for its opposite, which NLTK allows inside an argument.
        self.loose = False

    def fits(self, wanted: Category, given: Category) -> bool:
        """Whether `given` can serve as `wanted`. Variables are bound on the way."""
        wanted, given = self._current(wanted), self._current(given)
        for variable, value in (wanted, given), (given, wanted):
            if isinstance(variable, Variable):
                if variable != value and self._occurs(variable, value):
                    return False
                self._bindings |= {variable: value} if variable != value else {}
                return True
        if isinstance(wanted, Atom) and isinstance(given, Atom):
            vaguer = self._standard and given.features <= wanted.features
            return wanted.name == given.name and (wanted.features <= given.features or vaguer)
        if not (isinstance(wanted, Functor) and isinstance(given, Functor)):
            return False
        self.loose |= wanted.slash != given.slash
        if ANY_MARKS in (wanted.marks, given.marks):
            self._marks = given.marks if wanted.marks == ANY_MARKS else wanted.marks
        elif wanted.marks != given.marks and not self._standard:
            return False
        return (
            not (self.loose and self._standard)
            and self.fits(wanted.result, given.result)
            and self.fits(wanted.argument, given.argument)
        )

    def bound(self, category: Category) -> Category:
        """Return a category with the bindings put in, and its other variables numbered from 0."""
        numbers: dict[Variable, int] = {}
        slashes = 0

        def copy(part: Category) -> Category:
            nonlocal slashes
            part = self._current(part)
            if isinstance(part, Functor):
                check_size(slashes := slashes + 1)
                marks = self._marks if part.marks == ANY_MARKS else part.marks
                return Functor(copy(part.result), part.slash, copy(part.argument), marks)
            return (
                part if isinstance(part, Atom) else Variable(numbers.setdefault(part, len(numbers)))
            )

        return copy(category)

    def _current(self, category: Category) -> Category:
        while isinstance(category, Variable) and category in self._bindings:
            category = self._bindings[category]
        return category

    def _occurs(self, variable: Variable, category: Category) -> bool:
        return any(
            part == variable
            or (part in self._bindings and self._occurs(variable, self._bindings[part]))
            for part in parts(category)
            if isinstance(part, Variable)
        )


def format_category(category: Category, brackets: str = "()") -> str:
    """Spell a category, with `brackets` around each functor inside it."""

    def inner(part: Category) -> str:
        text = format_category(part, brackets)
        return brackets[0] + text + brackets[1] if isinstance(part, Functor) else text

    if isinstance(category, Functor):
        return inner(category.result) + category.slash + category.marks + inner(category.argument)
    if isinstance(category, Variable):
        return f"var{category.number or ''}"
    features = ",".join(sorted(category.features))
    return f"{category.name}[{features}]" if features else category.name
