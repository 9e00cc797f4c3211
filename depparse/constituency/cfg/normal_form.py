"""Chomsky normal form: every rule gives two symbols or one word.

The binarised grammar has dealt with long and mixed rules. Its closure holds the weight of every
chain of unary rules and empty siblings, so each chain is folded into the rule at its foot. Only the
start symbol may stay empty, and then it appears on no right side.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

from depparse.constituency.cfg.weighting import Weighting
from depparse.constituency.parsers.binary import ABSENT, Binarization, derivable
from depparse.constituency.parsers.semirings import INSIDE, VITERBI, diverged
from depparse.errors import InputError, LimitError
from depparse.formats.grammar import Rule, Terminal
from depparse.support.limits import MAX_GRAMMAR_SYMBOLS

_Body = tuple[int, int] | Terminal
_LONGEST_NAME = 40


def chomsky_normal_form(weighting: Weighting, *, summing: bool, proper: bool) -> list[Rule]:
    """Return the rules, the start symbol's first. If `proper`, weights still sum to one."""
    bodies = _fold_chains(weighting, summing)
    empty = weighting.binary.closure(summing).empty.tolist()
    productive = derivable(
        (symbol, _children(body)) for symbol, own in bodies.items() for body in own
    )
    names = _names(weighting.skeleton.binarization)
    # A symbol that can no longer be empty has lost that much probability; scale it back up.
    kept = [math.log1p(-math.exp(e)) if proper and e < -1e-12 else 0.0 for e in empty]

    def rules_of(symbol: int, name: str, scale: float) -> Iterator[Rule]:
        for body, weight in bodies[symbol].items():
            children = _children(body)
            if productive.issuperset(children):
                agenda.extend(children)
                rhs = (body,) if isinstance(body, Terminal) else tuple(names[c] for c in body)
                yield Rule(name, rhs, _weight(weight + sum(kept[c] for c in children) - scale))

    agenda = [0]
    rules = []
    if empty[0] > -math.inf:
        start = _unused(names[0] + "0", set(names))
        agenda.clear()
        rules += [*rules_of(0, start, 0.0), Rule(start, (), _weight(empty[0]))]
    done = set()
    for symbol in agenda:  # it grows as rules name further symbols
        if symbol not in done:
            done.add(symbol)
            rules += rules_of(symbol, names[symbol], kept[symbol])
    if not rules:
        raise InputError("the grammar derives no sentence, so its normal form has no rules")
    return rules


def _fold_chains(weighting: Weighting, summing: bool) -> dict[int, dict[_Body, float]]:
    """Return each symbol's log weight for each pair of symbols or word below a unary chain."""
    grammar, plus = weighting.binary, (INSIDE if summing else VITERBI).plus
    bodies: dict[int, dict[_Body, float]] = defaultdict(dict)
    rows = zip(grammar.rules.tolist(), grammar.log_weights.tolist(), strict=True)
    for (parent, left, right), weight in rows:
        if right != ABSENT and weight > -math.inf:
            bodies[parent][left, right] = weight
    for word in weighting.skeleton.binarization.lexicon:
        for symbol, edge in weighting.seeds(word).items():
            if edge.log_weight > -math.inf:
                bodies[symbol][Terminal(word)] = edge.log_weight
    closure = grammar.closure(summing)
    work = 0
    steps = zip(closure.steps.tolist(), closure.step_weights.tolist(), strict=True)
    for (parent, child), step in steps:
        own = bodies[parent]
        work += len(bodies[child])
        if work > MAX_GRAMMAR_SYMBOLS:
            cause = f"the normal form would pass the limit of {MAX_GRAMMAR_SYMBOLS:,} symbols"
            raise LimitError(cause)
        for body, weight in bodies[child].items():
            own[body] = plus(
                -math.inf if parent == child else own.get(body, -math.inf), step + weight
            )
    return bodies


def _children(body: _Body) -> tuple[int, ...]:
    return () if isinstance(body, Terminal) else body


def _weight(log_weight: float) -> float:
    if diverged(log_weight):
        raise InputError("a cycle of unary or empty rules has weights with no finite sum")
    if abs(log_weight) > 700:
        raise InputError("a weight of the normal form is beyond the range of floats")
    return float(f"{math.exp(log_weight):.14g}")  # the last digits are noise from the logarithms


def _names(binarization: Binarization) -> list[str]:
    """Name the helpers, as NLTK can read them: ``V_NP`` for a pair, ``_and`` for a word."""
    taken = {label for label in binarization.labels if label}
    names: list[str] = []
    for number, key in enumerate(binarization.symbols):
        if isinstance(key, str):
            names.append(key)
            continue
        if isinstance(key, Terminal):
            name = f"_{key.word}" if key.word.isalnum() else ""
        else:
            name = f"{names[key[0]]}_{names[key[1]]}"
        names.append(_unused(name if 0 < len(name) <= _LONGEST_NAME else f"X{number}", taken))
        taken.add(names[-1])
    return names


def _unused(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "_"
    return name
