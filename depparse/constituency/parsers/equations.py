"""Least solutions of the equations that grammars give rise to, in any semiring.

Each unknown is a sum of terms, and each term is a coefficient times at most two unknowns. Unary
and empty rules make such a system cyclic, so it is solved one strong component at a time.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

from depparse.constituency.parsers.semirings import Semiring
from depparse.errors import LimitError
from depparse.support.limits import MAX_CHART_STEPS, MAX_CYCLE_STEPS

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")
Terms = list[tuple[T, tuple[K, ...]]]

_MAX_ROUNDS = 1_000


def components(roots: Iterable[K], successors: Callable[[K], Iterable[K]]) -> Iterator[list[K]]:
    """Yield the strong components below `roots`, each after all that it reaches (Tarjan 1972)."""
    lowest: dict[K, int] = {}  # for a node still on the stack, the lowest position that it reaches
    finished: set[K] = set()
    stack: list[K] = []
    path: list[tuple[K, int, Iterator[K]]] = []

    def enter(node: K) -> None:
        lowest[node] = len(stack)
        path.append((node, len(stack), iter(successors(node))))
        stack.append(node)

    for root in roots:
        if root not in finished:
            enter(root)
        while path:
            node, position, rest = path[-1]
            for child in rest:
                if child in finished:
                    continue
                if child not in lowest:
                    enter(child)
                    break
                lowest[node] = min(lowest[node], lowest[child])
            else:
                path.pop()
                if lowest[node] == position:
                    component = stack[position:]
                    del stack[position:]
                    finished.update(component)
                    yield component
                else:
                    parent = path[-1][0]
                    lowest[parent] = min(lowest[parent], lowest[node])


def solve(
    roots: Iterable[K], terms: Callable[[K], Terms[T, K]], semiring: Semiring[T]
) -> dict[K, T]:
    """Return the value of every unknown that `roots` depend on.

    `terms` is asked once for each, and its answer is dropped as soon as the value is known.
    """
    values: dict[K, T] = {}
    pending: dict[K, Terms[T, K]] = {}
    steps = 0

    def successors(unknown: K) -> list[K]:
        nonlocal steps
        found = pending[unknown] = terms(unknown)
        steps += len(found) + 10  # an unknown costs about as much as ten terms
        if steps > MAX_CHART_STEPS:
            raise LimitError(f"summing the parses takes over {MAX_CHART_STEPS:,} steps")
        return [factor for _, factors in found for factor in factors]

    for component in components(roots, successors):
        system = {unknown: pending.pop(unknown) for unknown in component}
        first = component[0]
        if len(system) == 1 and all(first not in factors for _, factors in system[first]):
            values[first] = _evaluate(system[first], values, semiring)
        elif semiring.star:
            _newton(system, values, semiring)
        else:
            _iterate(system, values, semiring)
    return values


def path_sequence(links: Mapping[K, Mapping[K, T]], semiring: Semiring[T]) -> list[tuple[K, K, T]]:
    """Turn the linear system ``x[a] = b[a] + sum(links[a][c] * x[c])`` into a list of steps.

    Starting from ``x = b``, a step ``(a, c, weight)`` adds ``weight * x[c]`` to ``x[a]``, or, if
    ``a == c``, multiplies ``x[a]`` by `weight`. This is Gaussian elimination (Tarjan 1981).
    """
    star, plus, times = semiring.star, semiring.plus, semiring.times
    assert star is not None
    steps: list[tuple[K, K, T]] = []
    work = 0
    for component in components(links, lambda node: links.get(node, ())):
        rows: dict[K, dict[K, T]] = {node: {} for node in component}
        for node in component:
            for child, weight in links.get(node, {}).items():
                if child in rows:
                    rows[node][child] = weight
                else:
                    steps.append((node, child, weight))
        for position, pivot in enumerate(component):
            if pivot in rows[pivot]:
                loops = star(rows[pivot].pop(pivot))
                steps.append((pivot, pivot, loops))
                rows[pivot] = {child: times(loops, w) for child, w in rows[pivot].items()}
            for node in component[position + 1 :]:
                row = rows[node]
                work += 1
                if pivot in row:
                    weight = row.pop(pivot)
                    steps.append((node, pivot, weight))
                    for child, further in rows[pivot].items():
                        row[child] = plus(row.get(child, semiring.zero), times(weight, further))
                    work += len(rows[pivot])
            if work > MAX_CYCLE_STEPS:
                raise _too_tangled(len(component))
        for node in reversed(component):
            steps += [(node, child, weight) for child, weight in rows[node].items()]
    return steps


def apply_steps(steps: list[tuple[K, K, T]], values: dict[K, T], semiring: Semiring[T]) -> None:
    """Run a `path_sequence` in place. A missing value is zero."""
    for node, child, weight in steps:
        if child in values:
            term = semiring.times(weight, values[child])
            adds = node != child and node in values
            values[node] = semiring.plus(values[node], term) if adds else term


def _evaluate(terms: Terms[T, K], values: Mapping[K, T], semiring: Semiring[T]) -> T:
    plus, times = semiring.plus, semiring.times
    total = semiring.zero
    for product, factors in terms:
        for factor in factors:
            product = times(product, values[factor])
        total = plus(total, product)
    return total


def _iterate(system: dict[K, Terms[T, K]], values: dict[K, T], semiring: Semiring[T]) -> None:
    values.update(dict.fromkeys(system, semiring.zero))
    for _ in range(_MAX_ROUNDS):
        before = [values[unknown] for unknown in system]
        for unknown, terms in reversed(system.items()):
            values[unknown] = _evaluate(terms, values, semiring)
        if all(map(semiring.same, before, map(values.__getitem__, system))):
            return
    cause = f"the sum over a cycle of rules did not settle in {_MAX_ROUNDS:,} rounds"
    raise LimitError(f"{cause}; give the semiring a star")


def _newton(system: dict[K, Terms[T, K]], values: dict[K, T], semiring: Semiring[T]) -> None:
    """Newton's method with no subtraction (Esparza, Kiefer and Luttenberger 2010).

    Each round solves the system as linearised at the present values. What that leaves out is the
    quadratic terms, taken at the round's increase; so a linear system needs one round.
    """
    values.update(dict.fromkeys(system, semiring.zero))
    residue = {unknown: _evaluate(terms, values, semiring) for unknown, terms in system.items()}
    quadratic = {
        unknown: [term for term in terms if sum(factor in system for factor in term[1]) == 2]
        for unknown, terms in system.items()
    }
    work = 0
    while work <= MAX_CYCLE_STEPS:
        slopes = {
            unknown: _slopes(terms, system, values, semiring) for unknown, terms in system.items()
        }
        steps = path_sequence(slopes, semiring)
        apply_steps(steps, residue, semiring)
        before = [values[unknown] for unknown in system]
        values.update({key: semiring.plus(values[key], residue[key]) for key in system})
        settled = all(map(semiring.same, before, map(values.__getitem__, system)))
        if settled or not any(quadratic.values()):
            return
        residue = {key: _evaluate(terms, residue, semiring) for key, terms in quadratic.items()}
        work += len(steps) + MAX_CYCLE_STEPS // _MAX_ROUNDS
    raise _too_tangled(len(system))


def _slopes(
    terms: Terms[T, K], unknowns: Mapping[K, object], values: Mapping[K, T], semiring: Semiring[T]
) -> dict[K, T]:
    """Return the derivative of a sum by each of the unknowns in it."""
    slopes: dict[K, T] = {}
    for coefficient, factors in terms:
        for position, factor in enumerate(factors):
            if factor in unknowns:
                others = factors[:position] + factors[position + 1 :]
                slope = _evaluate([(coefficient, others)], values, semiring)
                slopes[factor] = semiring.plus(slopes.get(factor, semiring.zero), slope)
    return slopes


def _too_tangled(size: int) -> LimitError:
    return LimitError(
        f"{size:,} symbols derive one another through unary or empty rules, "
        f"which takes over {MAX_CYCLE_STEPS:,} steps to solve"
    )
