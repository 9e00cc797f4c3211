"""The probabilities of events, by interpolated back-off.

    P(outcome | context) = share * its relative frequency + (1 - share) * P(outcome | less context)

As in Collins (1999), ``share = seen / (seen + 5 * outcomes)``: a context is trusted if it was seen
often, and with few different outcomes.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

from depparse.constituency.treebank.lexicalized.events import START, STOP, Context, Head, Modifier

_DOUBT = 5.0
_UNSEEN = 1e-4  # what is left for a label or tag when even the widest context lacks it
_SEPARATORS = frozenset([START, "CC", "CONJP", ",", ":"])

_Contexts = Iterable[tuple[str, ...]]  # from the widest to the narrowest


class _Distribution:
    """Counts of outcomes, at each level of context."""

    def __init__(self, levels: int) -> None:
        self._levels: list[tuple[dict[tuple[str, ...], dict[str, int]], Counter[tuple[str, ...]]]]
        self._levels = [({}, Counter()) for _ in range(levels)]

    def add(self, contexts: _Contexts, outcome: str, count: int) -> None:
        for (outcomes, totals), context in zip(self._levels, contexts, strict=True):
            seen = outcomes.setdefault(context, {})
            seen[outcome] = seen.get(outcome, 0) + count
            totals[context] = totals.get(context, 0) + count

    def probability(self, contexts: _Contexts, outcome: str, estimate: float) -> float:
        for (outcomes, totals), context in zip(self._levels, contexts, strict=True):
            if seen := outcomes.get(context):
                doubt = _DOUBT * len(seen)
                estimate = (seen.get(outcome, 0) + doubt * estimate) / (totals[context] + doubt)
        return estimate


class Estimates:
    """Four distributions: of a head child, and of a modifier's label, head tag and head word."""

    def __init__(self, heads: Mapping[Head, int], modifiers: Mapping[Modifier, int]) -> None:
        self.heads, self.modifiers = heads, modifiers
        self._heads, self._labels, self._tags, self._words = map(_Distribution, (3, 5, 4, 3))
        for head, count in heads.items():
            self._heads.add(_for_head(head), head.head, count)
        for (context, label, tag, word), count in modifiers.items():
            self._labels.add(_for_label(context), label, count)
            if label != STOP:
                self._tags.add(_for_tag(context, label), tag, count)
                self._words.add(_for_word(context, label, tag), word, count)

    def probability(self, event: Head | Modifier, given_tag: float = 1.0) -> float:
        """Return an event's probability. A modifier's word backs off to P(word | tag), as given."""
        if isinstance(event, Head):
            return self._heads.probability(_for_head(event), event.head, _UNSEEN)
        context, label, tag, word = event
        probability = self._labels.probability(_for_label(context), label, _UNSEEN)
        if label != STOP:
            probability *= self._tags.probability(_for_tag(context, label), tag, _UNSEEN)
            probability *= self._words.probability(_for_word(context, label, tag), word, given_tag)
        return probability


def _for_head(event: Head) -> _Contexts:
    return event[:1], event[:2], event[:3]


def _for_label(context: Context) -> _Contexts:
    side, label, head, previous, distance, _, _ = context
    after = _separator(previous)
    wide = (side, label, after), (side, label, after, head, distance)
    return *wide, context[:-2], context[:-1], context


def _for_tag(context: Context, modifier: str) -> _Contexts:
    side, label, head, previous, _, tag, word = context
    near = (modifier, side, label, head, _separator(previous))
    return near[:1], near[:3], (*near, tag), (*near, tag, word)


def _for_word(context: Context, modifier: str, modifier_tag: str) -> _Contexts:
    side, label, head, previous, _, tag, word = context
    near = (modifier_tag, modifier, side, label)
    return near, (*near, head, _separator(previous), tag), (*near, word)


def _separator(previous: str) -> str:
    """Reduce the last modifier to what Collins' model sees: none, a conjunction, or punctuation."""
    return previous if previous in _SEPARATORS else "other"
