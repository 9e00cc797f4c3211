"""Random small grammars, and their parses by brute force."""

import itertools
import random
from functools import cache

from depparse import Tree
from depparse.constituency import Grammar, Rule, Terminal

SYMBOLS, WORDS = "SABC", "ab"


def random_grammar(seed, *, empty=True):
    """Rules of every shape, with weights that sum to one for each symbol."""
    chance = random.Random(seed)
    items = [*SYMBOLS, *map(Terminal, WORDS)]
    rules = []
    for lhs in SYMBOLS:
        lengths = chance.choices([0, 1, 2, 3, 4], [empty, 2, 6, 2, 1], k=chance.randint(1, 3))
        sides = [tuple(chance.choices(items, k=length)) for length in lengths]
        sides = list(dict.fromkeys([*sides, (Terminal(chance.choice(WORDS)),)]))
        weights = [chance.uniform(0.1, 1) for _ in sides]
        rules += [Rule(lhs, rhs, w / sum(weights)) for rhs, w in zip(sides, weights, strict=True)]
    return Grammar(rules)


def sentences(longest):
    return [list(s) for n in range(longest + 1) for s in itertools.product(WORDS, repeat=n)]


class Cyclic(Exception):
    """A symbol can derive itself and nothing else, so some sentence may have endless parses."""


def all_parses(grammar, words):
    """Return {tree: probability}, trying every rule at every split."""
    nullable = set()
    for _ in grammar.rules:
        nullable |= {rule.lhs for rule in grammar.rules if nullable.issuperset(rule.rhs)}
    open_ = set()

    @cache
    def derive(item, start, end):
        if isinstance(item, Terminal):
            return [(item.word, 1.0)] if words[start:end] == [item.word] else []
        if (item, start, end) in open_:
            raise Cyclic
        open_.add((item, start, end))
        return [
            (Tree(item, children), rule.weight * weight)
            for rule in grammar.rules
            if rule.lhs == item
            for children, weight in sequence(rule.rhs, start, end)
        ]

    def sequence(items, start, end):
        if not items:
            return [((), 1.0)] if start == end else []
        return [
            ((first, *rest), weight * more)
            for split in range(start, end + 1)
            if (split > start or items[0] in nullable)
            and (split < end or nullable.issuperset(items[1:]))
            for first, weight in derive(items[0], start, split)
            for rest, more in sequence(items[1:], split, end)
        ]

    return dict(derive(grammar.start, 0, len(words)))


def finite_cases(seeds, longest=4):
    """Yield (grammar, words, all parses) for the grammars that have no cycle."""
    for seed in seeds:
        grammar = random_grammar(seed)
        try:
            for symbol in SYMBOLS:
                all_parses(Grammar(grammar.rules, symbol), ["a"])
            yield from [(grammar, w, all_parses(grammar, w)) for w in sentences(longest)]
        except Cyclic:
            continue


def rules_in(tree):
    """Each (lhs, rhs) that a tree uses."""
    return [
        (node.label, tuple(Terminal(c) if isinstance(c, str) else c.label for c in node))
        for node in tree.subtrees()
    ]
