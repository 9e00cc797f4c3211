"""The steps of Eisner's search: the spans that make the winning tree, shortest first."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from depparse.decoders.eisner import plain_eisner_chart
from depparse.decoders.traces.steps import (
    Arc,
    EisnerSpan,
    TraceStep,
    Wording,
    allowed_arcs,
    format_score,
    with_one_root,
)
from depparse.support.types import Floats, Ints


class _Way(NamedTuple):
    """Two spans that can be joined, and the sum of their scores."""

    score: float
    first: EisnerSpan
    second: EisnerSpan


def eisner_steps(words: Sequence[str], scores: Floats, found: Ints) -> list[TraceStep]:
    """Return the steps to the best projective tree with one root.

    `scores` has shape (n + 1, n + 1). The heads that the kernel `found` only break ties.
    """
    chart = _Chart(words, scores, found)
    whole = EisnerSpan(0, len(words), complete=True)
    spans = [whole]
    for span in spans:
        best = chart.ways(span)[0]
        spans += [part for part in (best.first, best.second) if part.head != part.end]
    spans.sort(key=lambda span: (abs(span.head - span.end), span.complete, min(span[:2])))

    opening = (
        "Each word alone is a complete span. The chart finds the best of every longer span, "
        "and these are the ones that make the winning tree."
    )
    legend = [
        "[a > b] is complete: a heads the words up to b, and takes no more on that side",
        "(a > b) is incomplete: it has the arc a -> b, and b's far side is still to come",
    ]
    steps = [TraceStep(opening, {}, details=legend)]
    for span in spans:
        steps.append(chart.step(span, dict(steps[-1].arcs)))
    closing = f"ROOT's span covers the sentence. The tree's score is {chart.score(whole)}."
    return [*steps, TraceStep(closing, steps[-1].arcs)]


class _Chart:
    """The plain version's chart, read from the top down."""

    def __init__(self, words: Sequence[str], scores: Floats, found: Ints) -> None:
        self._wording, self._scores = Wording(words), scores
        arcs = with_one_root(allowed_arcs(scores, found))
        self._complete, self._incomplete = plain_eisner_chart(arcs, len(words))

    def ways(self, span: EisnerSpan) -> list[_Way]:
        """Return every way to build a span, best first."""
        head, end, complete = span
        left, right = sorted((head, end))
        if complete:
            inner = [k for k in range(left, right + 1) if k != head]
            pairs = [(EisnerSpan(head, k, False), EisnerSpan(k, end, True)) for k in inner]
        else:
            splits = [0] if head == 0 else range(left, right)  # ROOT has no earlier dependent
            pairs = [(EisnerSpan(left, k, True), EisnerSpan(right, k + 1, True)) for k in splits]
        ways = [_Way(self._entry(a)[0] + self._entry(b)[0], a, b) for a, b in pairs]
        return sorted((way for way in ways if way.score > -np.inf), key=lambda way: -way.score)

    def step(self, span: EisnerSpan, arcs: dict[Arc, str]) -> TraceStep:
        """Tell how a span is built. If it has an arc of its own, that is added to `arcs`."""
        best, *rivals = self.ways(span)
        parts = f"{self._scored(best.first)} and {self._scored(best.second)}"
        arc = span.head, span.end
        if span.complete:
            text = f"Complete {self._scored(span)}, from {parts}."
        else:
            arcs[arc] = format_score(self._scores[arc])
            text = (
                f"Attach {self._wording.arc(arc)}, which scores {arcs[arc]}. "
                f"With {parts}, it makes {self._scored(span)}."
            )
        details = [
            f"The next best way, from {self._name(first)} and {self._name(second)}, "
            f"scores {format_score(best.score - score)} less"
            for score, first, second in rivals[:1]
        ]
        return TraceStep(
            text,
            arcs,
            active_arcs=frozenset(() if span.complete else [arc]),
            active_words=frozenset(range(min(arc), max(arc) + 1)),
            details=details,
            spans=(best.first, best.second, span),
        )

    def score(self, span: EisnerSpan) -> str:
        """Return the sum of the span's arcs, without the penalty that keeps to one root."""
        return format_score(sum(self._scores[head, word] for word, head in self._entry(span)[1]))

    def _entry(self, span: EisnerSpan) -> tuple[float, list[tuple[int, int]]]:
        return (self._complete if span.complete else self._incomplete)[span.head, span.end]

    def _scored(self, span: EisnerSpan) -> str:
        alone = span.head == span.end
        return self._name(span) if alone else f"{self._name(span)} {self.score(span)}"

    def _name(self, span: EisnerSpan) -> str:
        head, end = self._wording.names[span.head], self._wording.names[span.end]
        if span.head == span.end:
            return f"[{head}]"
        inside = f"{head} > {end}" if span.head < span.end else f"{end} < {head}"
        return f"[{inside}]" if span.complete else f"({inside})"
