"""A user's rules with numbers for symbols, and the facts that left-to-right parsers need."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from depparse.constituency.parsers.equations import components
from depparse.formats.grammar import Rule, Terminal

NO_SYMBOL = -1


class NumberedGrammar:
    """Symbols and words share one numbering, in which the start symbol is 0."""

    def __init__(self, rules: Sequence[Rule], start: str) -> None:
        numbers: dict[str | Terminal, int] = {start: 0}
        self.rules = rules
        self.lhs = [numbers.setdefault(rule.lhs, len(numbers)) for rule in rules]
        self.rhs = [[numbers.setdefault(item, len(numbers)) for item in rule.rhs] for rule in rules]
        self.items = list(numbers)
        self.terminals = {item.word: n for item, n in numbers.items() if isinstance(item, Terminal)}
        #: The fewest words that each symbol derives; infinite if it derives no sentence.
        self.shortest = self._shortest()
        #: For each rule and dot, the fewest words that the items after the dot derive.
        self.remaining = [
            list(accumulate((self.shortest[item] for item in rhs[::-1]), initial=0.0))[::-1]
            for rhs in self.rhs
        ]
        #: Each symbol's rules, leaving out those that can never be finished.
        self.expansions: list[list[int]] = [[] for _ in numbers]
        #: For each symbol, the rules in which it can come first, perhaps after empty ones.
        self.opens: list[list[int]] = [[] for _ in numbers]
        for rule, rhs in enumerate(self.rhs):
            if self.remaining[rule][0] < math.inf:
                self.expansions[self.lhs[rule]].append(rule)
                for item in rhs:
                    self.opens[item].append(rule)
                    if self.shortest[item]:
                        break

    def _shortest(self) -> list[float]:
        """Knuth's (1977) extension of Dijkstra's algorithm to grammars."""
        shortest = [math.inf] * len(self.items)
        missing = [len(rhs) for rhs in self.rhs]
        uses = defaultdict(list)
        for rule, rhs in enumerate(self.rhs):
            for item in rhs:
                uses[item].append(rule)
        queue = [(1.0, terminal) for terminal in self.terminals.values()]
        queue += [(0.0, lhs) for lhs, rhs in zip(self.lhs, self.rhs, strict=True) if not rhs]
        heapq.heapify(queue)
        while queue:
            length, symbol = heapq.heappop(queue)
            if length < shortest[symbol]:
                shortest[symbol] = length
                for rule in uses[symbol]:
                    missing[rule] -= 1
                    if not missing[rule]:
                        total = sum(shortest[item] for item in self.rhs[rule])
                        heapq.heappush(queue, (total, self.lhs[rule]))
        return shortest

    def openers(self, terminal: int) -> dict[int, set[int]]:
        """Return the symbols that can begin with a word, each with the rules by which it does."""
        if terminal == NO_SYMBOL:
            return {}
        found: dict[int, set[int]] = {terminal: set()}
        stack = [terminal]
        while stack:
            for rule in self.opens[stack.pop()]:
                if self.lhs[rule] not in found:
                    stack.append(self.lhs[rule])
                found.setdefault(self.lhs[rule], set()).add(rule)
        return found

    @cached_property
    def cyclic_symbol(self) -> str | None:
        """A symbol of some parse that can derive itself and nothing else, if there is one."""

        def children(symbol: int) -> list[int]:
            return [item for rule in self.expansions[symbol] for item in self.rhs[rule]]

        def only_children(symbol: int) -> list[int]:
            return [
                item
                for rule in self.expansions[symbol]
                for item in self.rhs[rule]
                if self.shortest[item] == self.remaining[rule][0]
            ]

        reachable = [symbol for group in components([0], children) for symbol in group]
        for first, *others in components(reachable, only_children):
            if others or first in only_children(first):
                return str(self.items[first])
        return None
