"""The features that rules only pass upwards, and never test.

``SEM`` is usually one. If such a feature were in the chart, each reading of a phrase would be an
item of its own, and there can be exponentially many. It cannot make a rule fail, so the chart does
without it, and its values are worked out for each parse that is asked for.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Sequence

from depparse.formalisms.features.notation import FeatureRule
from depparse.formalisms.features.structures import (
    SLASH,
    TYPE,
    Copier,
    Structure,
    Value,
    Variable,
    numbered,
    variables,
)


def carried_features(rules: Sequence[FeatureRule], start: Structure) -> frozenset[str]:
    """Return the features on which no rule's success depends."""
    carried = {name for rule in rules for name, _ in rule.lhs.features}
    carried -= {TYPE, SLASH, *dict(start.features)}
    taken_apart = set()
    for rule in rules:
        uses = Counter(name for item in rule.rhs for name in variables(item))
        for name, value in _asked(rule):
            parts = [value]
            if isinstance(value, Structure):  # as in SEM=[CORE=?c, STORE=?s]
                taken_apart.add(name)
                parts = [Variable(value.identity), *(inner for _, inner in value.features)]
            if not all(isinstance(part, Variable) and uses[part.name] == 1 for part in parts):
                carried.discard(name)
    for rule in rules:  # taking a value apart would fail if it could be anything but a structure
        for name, value in rule.lhs.features:
            plain = isinstance(value, Structure) and SLASH not in dict(value.features)
            if name in taken_apart and not plain and (name, value) not in _asked(rule):
                carried.discard(name)
    # What flows into a tested feature is tested too.
    while flowing := {
        name
        for rule in rules
        for name, value in _asked(rule)
        if name in carried and set(variables(value)) & set(variables(without(rule.lhs, carried)))
    }:
        carried -= flowing
    return frozenset(carried)


def without(category: Structure, names: Collection[str]) -> Structure:
    """Return a category less some features."""
    return Structure(tuple(f for f in category.features if f[0] not in names), category.identity)


def carrying(rule: FeatureRule, carried: Collection[str]) -> Hashable:
    """Return a value that is the same for rules that do the same with the carried features."""
    categories = [item for item in (rule.lhs, *rule.rhs) if isinstance(item, Structure)]
    tested = {name for item in categories for name in variables(without(item, carried))}
    parts = [Structure(tuple(f for f in c.features if f[0] in carried), "") for c in categories]
    apart = tested.isdisjoint(variables(parts[0]))
    return Copier().copy(tuple(parts if apart else categories), {}, numbered(""))


def _asked(rule: FeatureRule) -> Iterator[tuple[str, Value]]:
    return (pair for item in rule.rhs if isinstance(item, Structure) for pair in item.features)
