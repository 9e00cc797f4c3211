r"""NLTK's notation for logic, with its precedence: ``\P Q.all x.(P(x) -> Q(x))``.

A lambda takes the least that it can, so ``\x.P(x) & Q`` is ``(\x.P(x)) & Q``. A term that holds a
box, ``DRS([x],[dog(x)])``, may also merge boxes with ``+``.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

from depparse.errors import LimitError
from depparse.formalisms.logic.terms import (
    APPLY,
    BOX,
    LAMBDA,
    LIST,
    MERGE,
    NOT,
    Binder,
    Compound,
    Term,
    apply,
    names,
    reduce,
)
from depparse.formalisms.scanner import Scanner

_SPELLINGS = {
    LAMBDA: "\\ λ",
    "exists": "exists exist some ∃",
    "all": "all forall ∀",
    "iota": "iota",
    NOT: "- ! not ¬",
    "=": "= ==",
    "!=": "!= ≠",
    "&": "& ^ and ∧",
    MERGE: "+",
    "|": "| or ∨",
    "->": "-> => implies →",
    "<->": "<-> <=> iff ↔",
}
_OPERATORS = {word: operator for operator, words in _SPELLINGS.items() for word in words.split()}
# An operator continues a term only if its level is below that of the term's place.
_PREFIXES = {LAMBDA: 1, NOT: 2, "exists": 5, "all": 5, "iota": 5}
_INFIXES = {"(": 3, "=": 4, "!=": 4, "&": 6, MERGE: 6, "|": 7, "->": 8, "<->": 9}
_LOOSEST = 10
_NAME = r"(?!λ)[^-\s\\.(),!&^|>=<+\[\]{}∃∀¬≠∧∨→↔]+"
_TOKEN = rf"<[-=]>|[-=]>|[=!]=|{_NAME}|\S"


@dataclass(frozen=True, slots=True)
class Meaning:
    """A term that is spelled out only when it is printed."""

    term: Term

    def __str__(self) -> str:
        return format_term(self.term)


def read_term(text: str, source: str | None = None, line: int = 1) -> Term:
    """Read and reduce a term. A box's referent x becomes ``@x``, to be named anew at each use."""
    reader = _Reader(Scanner(text, source, line, comments=False))
    term = reader.term(_LOOSEST, ())
    reader.scanner.expect(r"\Z", f"the end of the term {text.strip()[:60]}")
    try:
        return reduce(term, {name: f"@{name}" for name in reader.referents})
    except LimitError as error:
        raise reader.scanner.error(error.cause, LimitError) from None


def referent(variable: str, number: int) -> str:
    """Return the name that a variable such as ``@x`` takes at one use."""
    return f"{variable[1] if re.match('@[a-z](?![a-z])', variable) else 'z'}{number}"


class _Reader:
    def __init__(self, scanner: Scanner) -> None:
        self.scanner = scanner
        self.referents: list[str] = []

    def _next(self) -> str:
        token = self.scanner.peek(_TOKEN)
        return _OPERATORS.get(token[0], token[0]) if token else ""

    def _name(self, wanted: str) -> str:
        return self.scanner.expect("(?!)" if self._next() in _SPELLINGS else _NAME, wanted)[0]

    def term(self, place: int, bound: tuple[str, ...]) -> Term:
        with self.scanner.nested():
            term = self._operand(bound)
            while _INFIXES.get(operator := self._next(), _LOOSEST) < place:
                self.scanner.take(_TOKEN)
                if operator == "(":
                    term = apply(term, *self._terms(")", bound))
                    continue
                parts = term, self.term(_INFIXES[operator], bound)
                term = Compound(operator.lstrip("!"), parts)
                term = Compound(NOT, (term,)) if operator == "!=" else term
            return term

    def _operand(self, bound: tuple[str, ...]) -> Term:
        scanner, operator = self.scanner, self._next()
        if scanner.take(r"(?:DRS\s*)?\(\s*\["):
            return self._box(bound)
        if scanner.take(r"\("):
            term = self.term(_LOOSEST, bound)
            scanner.expect(r"\)", "')' or an operator in the term (a function is applied as f(x))")
            return term
        if operator not in _PREFIXES:
            name = self._name("a term")
            term = bound.index(name) if name in bound else name
            return apply(term, *self._terms(")", bound)) if scanner.take(r"\(") else term
        scanner.take(_TOKEN)
        if operator == NOT:
            return Compound(NOT, (self.term(_PREFIXES[NOT], bound),))
        variables = [self._name("a variable")]
        while scanner.peek(_NAME) and self._next() not in _SPELLINGS:
            variables.append(self._name("a variable"))
        if any(name[0] in "?@" for name in variables):
            raise scanner.error("a variable that starts with ? or @ cannot be bound in a term")
        scanner.take(r"\.")
        term = self.term(_PREFIXES[operator], (*variables[::-1], *bound))
        for name in reversed(variables):
            term = Binder(operator, name, term)
        return term

    def _terms(self, closing: str, bound: tuple[str, ...]) -> list[Term]:
        terms = [self.term(_LOOSEST, bound)]
        while self.scanner.take(","):
            terms.append(self.term(_LOOSEST, bound))
        self.scanner.expect(re.escape(closing), f"',' or '{closing}' in the term")
        return terms

    def _box(self, bound: tuple[str, ...]) -> Term:
        referents = [] if self.scanner.take(r"\]") else self._terms("]", bound)
        self.referents += [r for r in referents if isinstance(r, str) and r[0] not in "?@"]
        self.scanner.expect(r",?\s*\[", "the box's conditions, as in DRS([x],[dog(x)])")
        conditions = [] if self.scanner.take(r"\]") else self._terms("]", bound)
        self.scanner.expect(r"\)", "')' after the box's conditions")
        return Compound(BOX, (Compound(LIST, tuple(referents)), Compound(LIST, tuple(conditions))))


def format_term(term: Term) -> str:
    """Spell a term so that NLTK reads it back. A variable is numbered if its name is in use."""
    return _format(term, [], set(names(term)))


def _format(term: Term, bound: list[str], taken: set[str]) -> str:
    if isinstance(term, str):
        return term
    if isinstance(term, int):
        return bound[-1 - term]
    operator = term.operator
    if isinstance(term, Binder):
        outer = len(bound)
        while isinstance(term, Binder) and term.operator == operator:
            name, number = term.name, 0
            while name in taken:
                number += 1
                name = f"{term.name.rstrip('0123456789')}{number}"
            bound.append(name)
            taken.add(name)
            term = term.body
        body, variables = _format(term, bound, taken), bound[outer:]
        taken.difference_update(variables)
        del bound[outer:]
        return f"{operator}{' ' * (operator != LAMBDA)}{' '.join(variables)}.{body}"
    parts = list(term.parts)
    while operator in (APPLY, "&", "|") and getattr(parts[0], "operator", None) == operator:
        parts[:1] = parts[0].parts  # type: ignore[union-attr]
    texts = [_format(part, bound, taken) for part in parts]
    if operator in (APPLY, "=") and texts[0][0] != "(" and _is_open(parts[0]):
        texts[0] = f"({texts[0]})"
    if operator == APPLY:
        return f"{texts[0]}({','.join(texts[1:])})"
    if operator == NOT:
        return f"-{texts[0]}"
    if operator == LIST:
        return f"[{', '.join(texts)}]"
    return f"({','.join(texts)})" if operator == BOX else f"({f' {operator} '.join(texts)})"


def _is_open(term: Term) -> bool:
    """Whether a term ends in a body, which would take in what is written after it."""
    return isinstance(term, Binder) or (isinstance(term, Compound) and term.operator == NOT)
