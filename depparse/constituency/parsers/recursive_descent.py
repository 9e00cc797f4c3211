"""Recursive descent: rewrite the leftmost goal until the goals are the sentence.

- expand: replace the first goal, a symbol, by the right side of one of its rules;
- match: cross off the first goal, a word, against the next word of the sentence.

The textbook parser loops on a left-recursive rule such as ``NP -> NP PP``. This one drops a state
whose goals need more words than are left, and each turn of such a loop needs more.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from depparse.constituency.parsers.search import History, Search, unwind
from depparse.formats.grammar import Terminal

_Goals: TypeAlias = "tuple[int, _Goals] | None"


class _State(NamedTuple):
    goals: _Goals
    needed: float  # the fewest words that would meet the goals
    position: int
    history: History
    move: int | None  # the rule that led here, or None for a match


def recursive_descent(search: Search, *, breadth_first: bool) -> Iterator[list[int]]:
    """Yield the rules of each parse in postorder, with children from right to left."""
    grammar, length = search.grammar, len(search.words)
    openers = [grammar.openers(terminal) for terminal in search.terminals] + [{}]
    agenda = deque([_State((0, None), grammar.shortest[0], 0, None, None)])
    while agenda:
        state = agenda.popleft() if breadth_first else agenda.pop()
        goals, needed, position, history, _ = state
        if search.trace:
            search.report(_describe(search, state), list(unwind(goals)), position)
        following = []
        if goals is None:
            if position == length:
                rules = list(unwind(history))
                search.spend(len(rules))
                yield rules
                continue
        elif isinstance(grammar.items[goals[0]], Terminal):
            if position < length and search.terminals[position] == goals[0]:
                following.append(_State(goals[1], needed - 1, position + 1, history, None))
        else:
            symbol = goals[0]
            search.spend(1 + len(grammar.expansions[symbol]) // 8)
            for rule in grammar.expansions[symbol]:
                own = grammar.remaining[rule][0]
                fewest = needed - grammar.shortest[symbol] + own
                fits = not own or rule in openers[position].get(symbol, ())
                if fits and fewest <= length - position:
                    rest = goals[1]
                    for item in reversed(grammar.rhs[rule]):
                        rest = (item, rest)
                    search.spend(1 + len(grammar.rhs[rule]) // 4)
                    following.append(_State(rest, fewest, position, (rule, history), rule))
        if search.trace and not following:
            search.trace("dead end" if breadth_first else "backtrack")
        agenda += following if breadth_first else following[::-1]


def _describe(search: Search, state: _State) -> str:
    if state.move is not None:
        return f"expand {search.grammar.rules[state.move]}"
    return f"match {search.words[state.position - 1]}" if state.position else "start"
