"""Training, parsing and storing a lexicalised model."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from depparse.constituency.interface import Parse
from depparse.constituency.parsers.k_best import distinct_trees
from depparse.constituency.stored import indices, strings
from depparse.constituency.treebank.lexicalized import events
from depparse.constituency.treebank.lexicalized.derivation import derive, restore
from depparse.constituency.treebank.lexicalized.estimates import Estimates
from depparse.constituency.treebank.lexicalized.events import Context, Head, Item, Modifier
from depparse.constituency.treebank.lexicalized.search import LexicalizedChart, likely_edges
from depparse.constituency.treebank.smoothed import SmoothedGrammar
from depparse.constituency.treebank.transforms import normalize
from depparse.formats.archive import Archive, Member
from depparse.heads import load_rules
from depparse.support.types import Ints
from depparse.tree import Tree

_THRESHOLD = 3e-4  # the least posterior, under the plain grammar, of a step that is tried


class LexicalizedModel:
    """The estimates of Collins' model, and the plain grammar that prunes its search."""

    def __init__(self, plain: SmoothedGrammar, estimates: Estimates) -> None:
        self._plain, self._estimates = plain, estimates
        self.max_length = plain.max_length

    def parses(self, words: Sequence[str], k: int) -> list[Parse]:
        """Return up to `k` trees, each with its joint probability with the words."""
        plain = self._plain.chart(words, summing=True)
        if plain.total == -np.inf:
            return []
        chart = LexicalizedChart(plain, likely_edges(plain, _THRESHOLD), self._estimates)
        return distinct_trees(chart, restore, k)

    def store(self) -> tuple[dict[str, Any], dict[str, Member]]:
        """Return the settings and members of the archive. Events are stored as counts."""
        names: dict[str, int] = {}
        heads = _table(self._estimates.heads.items(), names)
        flat = (((*e.context, *e[1:]), count) for e, count in self._estimates.modifiers.items())
        modifiers = _table(flat, names)
        members = {"names.json": list(names), "heads.npy": heads, "modifiers.npy": modifiers}
        return {}, self._plain.store() | members


def events_of(steps: Tree) -> list[Head | Modifier]:
    """Return the choices that generate a tree, given as its steps."""
    made: list[Head | Modifier] = []

    def step(node: Tree, children: list[Item]) -> Item:
        if node.is_preterminal:
            return events.leaf(node.label, str(node[0]))
        if len(children) == 1:
            item, event = events.unary(node.label, children[0])
            made.append(event)
            return item
        phrase, modifier = children if children[0].side else children[::-1]
        made.append(Modifier(events.context(phrase), *modifier[:3]))
        return events.attach(phrase, modifier)

    made.append(events.sentence(steps.fold(step)))
    return made


def train(trees: list[Tree], dev: list[Tree] | None, *, seed: int) -> LexicalizedModel:
    """Learn from trees. Nothing is tuned or random, so `dev` and `seed` play no part."""
    rules = load_rules()
    derived = [derive(normalize(tree), rules) for tree in trees]
    counts = Counter(event for steps in derived for event in events_of(steps))
    heads = {event: count for event, count in counts.items() if isinstance(event, Head)}
    modifiers = {event: count for event, count in counts.items() if isinstance(event, Modifier)}
    return LexicalizedModel(SmoothedGrammar.count(derived), Estimates(heads, modifiers))


def load(settings: dict[str, Any], archive: Archive) -> LexicalizedModel:
    """Check and restore a stored model."""
    names, size = strings(archive.json("names.json")), len(Context._fields)
    heads = _rows(archive.array("heads.npy"), names, len(Head._fields))
    modifiers = _rows(archive.array("modifiers.npy"), names, size + 3)
    estimates = Estimates(
        {Head(*row): count for row, count in heads},
        {Modifier(Context(*row[:size]), *row[size:]): count for row, count in modifiers},
    )
    return LexicalizedModel(SmoothedGrammar.load(archive), estimates)


def _table(counts: Iterable[tuple[Sequence[str], int]], names: dict[str, int]) -> Ints:
    """Return a row for each event: its strings' numbers, then its count."""
    rows = [[*(names.setdefault(name, len(names)) for name in e), count] for e, count in counts]
    return np.array(rows, dtype=np.int32)


def _rows(table: Ints, names: list[str], width: int) -> Iterable[tuple[list[str], int]]:
    table = indices(table, 2**31, (-1, width + 1))
    spelled = np.array(names, dtype=object)[table[:, :-1]].tolist()
    return zip(spelled, table[:, -1].tolist(), strict=True)
