"""A discourse representation structure as a first-order formula, in NLTK's syntax."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from typing import NamedTuple

from depparse.semantics.drs import EQUALS, HOLDS, IMPLIES, NOT, OR, Atom, Box, Complex

# NLTK's operators, and the fixed predicates, which a word such as "patient" must not be taken for.
_RESERVED = frozenset((
    "all", "exists", "exist", "some", "forall", "iota", "not", "and", "or", "implies", "iff",
    "agent", "patient", "recipient", "theme", HOLDS,
))  # fmt: skip
_VARIABLE = re.compile(r"[A-Za-z]\d*")
_TRUE = "all z.(z = z)"
_LONGEST_CHAIN = 16  # NLTK counts each link of a & b & c as a level of nesting, and allows 200
_CANDIDATES = 12


def symbol(word: str) -> str:
    """A word as a constant that NLTK reads.

    >>> [symbol(word) for word in ("dog", "New York", "all", "x", "3.5")]
    ['dog', 'New_York', 'all_', 'x_', '3_2e_5']
    """
    name = "".join(c if c.isalnum() else "_" if c in " -" else f"_{ord(c):x}_" for c in word)
    return f"{name}_" if name in _RESERVED or _VARIABLE.fullmatch(name) or not name else name


def formula(box: Box) -> str:
    """The translation of Kamp and Reyle (1993), with each quantifier as far in as it can go.

    Referents are existential, but universal where an implication's second box takes them from its
    first. A model checker's work is exponential in the depth of quantifiers, so that is kept low.
    """
    atoms = [c for each in box.boxes() for c in each.conditions if isinstance(c, Atom)]
    return _Writer({atom.predicate for atom in atoms if len(atom.arguments) == 2}).box(box).text


class _Part(NamedTuple):
    """A formula, and its free variables."""

    text: str
    free: frozenset[str] = frozenset()


class _Writer:
    def __init__(self, relations: set[str]) -> None:
        self._relations = relations

    def box(self, box: Box, outside: Collection[str] = ()) -> _Part:
        """A box as a conjunction, in which the referents bound `outside` stay free."""
        parts = [self._atom(c) if isinstance(c, Atom) else self._complex(c) for c in box.conditions]
        referents = [name for name in box.referents if name not in outside]
        return _join("&", _quantified(parts, referents) or [_Part(_TRUE)])

    def _atom(self, atom: Atom) -> _Part:
        free = frozenset(atom.arguments)
        if atom.fixed and atom.predicate == EQUALS:
            return _Part(f"({' = '.join(atom.arguments)})", free)
        name = atom.predicate if atom.fixed else symbol(atom.predicate)
        # A symbol has one arity: "in" may be both an adverb and a preposition.
        if len(atom.arguments) == 1 and not atom.fixed and atom.predicate in self._relations:
            name += "_1"
        return _Part(f"{name}({','.join(atom.arguments)})", free)

    def _complex(self, condition: Complex) -> _Part:
        first = condition.boxes[0]
        if condition.operator == OR:
            return _join("|", [self.box(box) for box in condition.boxes])
        if condition.operator == IMPLIES:
            then = self.box(condition.boxes[1])
            carried = [name for name in first.referents if name in then.free]
            return _bind("all", carried, _join("->", [self.box(first, carried), then]))
        inner = self.box(first)
        if condition.operator == NOT:
            return inner._replace(text=f"-{inner.text}")
        holds = self._atom(Atom(HOLDS, condition.arguments, condition.word, fixed=True))
        return _join("<->", [holds, inner])


def _quantified(parts: list[_Part], referents: list[str]) -> list[_Part]:
    """Bind the referents, each around only the conjuncts that are connected through it."""
    plain, found = [], []
    for group in _connected(parts, set(referents)):
        uses = Counter(name for part in group for name in part.free)
        names = [name for name in referents if name in uses]
        if not names:
            plain += group
            continue
        outermost = _centre(group, names, uses)
        names.remove(outermost)
        found.append(_bind("exists", [outermost], _join("&", _quantified(group, names))))
    return plain + found


def _centre(group: list[_Part], names: list[str], uses: Counter[str]) -> str:
    """The referent that, once bound, leaves the smallest groups of others. The first wins a tie."""

    def largest_left(name: str) -> int:
        others = set(names) - {name}
        groups = _connected(group, others)
        return max(len(others & {free for part in each for free in part.free}) for each in groups)

    spread = names[:: len(names) // _CANDIDATES + 1]
    return min(dict.fromkeys([*spread, max(names, key=uses.__getitem__)]), key=largest_left)


def _connected(parts: list[_Part], referents: set[str]) -> list[list[_Part]]:
    """Group the conjuncts that share these referents, and keep their order."""
    users = defaultdict(list)
    for place, part in enumerate(parts):
        for name in part.free & referents:
            users[name].append(place)
    groups, seen = [], set()
    for first in range(len(parts)):
        if first not in seen:
            places = [first]
            seen.add(first)
            for place in places:
                reached = {other for name in parts[place].free for other in users.pop(name, ())}
                places += reached - seen
                seen |= reached
            groups.append([parts[place] for place in sorted(places)])
    return groups


def _bind(quantifier: str, referents: list[str], body: _Part) -> _Part:
    if not referents:
        return body
    return _Part(f"{quantifier} {' '.join(referents)}.{body.text}", body.free - {*referents})


def _join(operator: str, parts: list[_Part]) -> _Part:
    while len(parts) > _LONGEST_CHAIN:
        starts = range(0, len(parts), _LONGEST_CHAIN)
        parts = [_join(operator, parts[start : start + _LONGEST_CHAIN]) for start in starts]
    if len(parts) == 1:
        return parts[0]
    text = f" {operator} ".join(part.text for part in parts)
    return _Part(f"({text})", frozenset[str]().union(*(part.free for part in parts)))
