"""Shift-reduce parsing with backtracking.

- shift: push the next word on the stack;
- reduce: replace the right side of a rule, on top of the stack, by its left side.

Reductions are tried first, and backtracking tries the rest, so every reading is found. A move is
made only if the new stack can still grow into a parse within the words that are left. Without that
test an empty rule could be reduced for ever.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from depparse.constituency.parsers.search import History, Search, unwind


class _Frame(NamedTuple):
    """A stack, by its top. Each number is the fewest words needed once that thing is finished."""

    symbol: int
    below: _Frame | None
    items: dict[tuple[int, int], float]  # (rule, dot): the rule's first items end the stack
    goals: dict[int, float]  # symbols that may start here


class _State(NamedTuple):
    stack: _Frame
    position: int
    history: History
    move: int | None  # the rule that led here, or None for a shift


def shift_reduce(search: Search) -> Iterator[list[int]]:
    """Yield the rules of each parse in postorder."""
    grammar, length = search.grammar, len(search.words)
    stacks = _Stacks(search)
    agenda = [_State(stacks.bottom, 0, None, None)]
    while agenda:
        state = stack, position, history, move = agenda.pop()
        if search.trace and stack is not stacks.bottom:
            done = (
                f"shift {search.words[position - 1]}"
                if move is None
                else f"reduce {grammar.rules[move]}"
            )
            search.report(done, _symbols(stack), position)
        accepted = position == length and stack.symbol == 0 and stack.below is stacks.bottom
        if accepted:
            rules = list(unwind(history))[::-1]
            search.spend(len(rules))
            yield rules
        following = list(_moves(search, stacks, state))
        if search.trace and not following and not accepted:
            search.trace("backtrack")
        agenda += reversed(following)


def _moves(search: Search, stacks: _Stacks, state: _State) -> Iterator[_State]:
    grammar, (stack, position, history, _) = search.grammar, state
    left = len(search.words) - position
    finished = [rule for rule, dot in stack.items if dot == len(grammar.rhs[rule])]
    for rule in sorted(finished) + [r for r in stacks.empty_rules if grammar.lhs[r] in stack.goals]:
        below = stack
        for _ in grammar.rhs[rule]:
            below = below.below or below
        if pushed := stacks.push(below, grammar.lhs[rule], left):
            yield _State(pushed, position, (rule, history), rule)
    if left and (pushed := stacks.push(stack, search.terminals[position], left - 1)):
        yield _State(pushed, position + 1, history, None)


class _Stacks:
    """Builds only stacks that begin a parse: the viable prefixes of LR parsing."""

    def __init__(self, search: Search) -> None:
        self._search, self._grammar = search, search.grammar
        self.empty_rules = []
        self._starting: dict[int, list[int]] = defaultdict(list)
        self._corners: dict[int, dict[int, float]] = defaultdict(dict)
        for lhs, rules in enumerate(self._grammar.expansions):
            corners = self._corners[lhs]
            for rule in rules:
                if rhs := self._grammar.rhs[rule]:
                    self._starting[rhs[0]].append(rule)
                    if self._grammar.expansions[rhs[0]]:
                        rest = self._grammar.remaining[rule][1]
                        corners[rhs[0]] = min(corners.get(rhs[0], math.inf), rest)
                else:
                    self.empty_rules.append(rule)
        self._known_goals: dict[frozenset[tuple[float, int]], dict[int, float]] = {}
        self.bottom = _Frame(-1, None, {}, self._goals(frozenset([(0.0, 0)])))

    def push(self, stack: _Frame, symbol: int, words_left: int) -> _Frame | None:
        """Return the stack with a symbol on top, or None if no parse can come of it."""
        lhs, rhs, remaining = self._grammar.lhs, self._grammar.rhs, self._grammar.remaining
        moved = [
            (rule, dot + 1, after)
            for (rule, dot), after in stack.items.items()
            if dot < len(rhs[rule]) and rhs[rule][dot] == symbol
        ]
        starting = self._starting.get(symbol, [])
        moved += [
            (rule, 1, stack.goals[lhs[rule]]) for rule in starting if lhs[rule] in stack.goals
        ]
        self._search.spend(3 + (len(stack.items) + len(starting)) // 8)
        items = {
            (rule, dot): after
            for rule, dot, after in moved
            if remaining[rule][dot] + after <= words_left
        }
        if not items and not (symbol == 0 and stack is self.bottom and not words_left):
            return None
        wanted = frozenset(
            (remaining[rule][dot + 1] + after, rhs[rule][dot])
            for (rule, dot), after in items.items()
            if dot < len(rhs[rule])
        )
        return _Frame(symbol, stack, items, self._goals(wanted))

    def _goals(self, wanted: frozenset[tuple[float, int]]) -> dict[int, float]:
        """Add to the wanted symbols all that can begin them, by Dijkstra's algorithm."""
        if wanted not in self._known_goals:
            goals = self._known_goals[wanted] = {}
            queue = sorted(wanted)
            while queue:
                after, symbol = heapq.heappop(queue)
                if symbol not in goals:
                    goals[symbol] = after
                    self._search.spend(1 + len(self._corners[symbol]) // 4)
                    for corner, rest in self._corners[symbol].items():
                        heapq.heappush(queue, (after + rest, corner))
        return self._known_goals[wanted]


def _symbols(stack: _Frame) -> list[int]:
    symbols = []
    while stack.below:
        symbols.append(stack.symbol)
        stack = stack.below
    return symbols[::-1]
