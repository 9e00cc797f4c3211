"""What a step of any dependency decoder holds, and the wording that the traces share."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np

from depparse.decoders.scores import checked_copy
from depparse.support.text_metrics import visible
from depparse.support.types import Floats, Ints

#: A head and its dependent. Words count from 1, and 0 is ROOT.
Arc: TypeAlias = tuple[int, int]


class EisnerSpan(NamedTuple):
    """A span with its head at one end."""

    head: int
    end: int
    complete: bool


@dataclass(frozen=True)
class TraceStep:
    """What happened in one step, and the state after it."""

    text: str
    #: The arcs that stand after the step, each with its label: a score or a relation.
    arcs: Mapping[Arc, str]
    #: The arcs and the words that the step is about.
    active_arcs: frozenset[Arc] = frozenset()
    active_words: frozenset[int] = frozenset()
    #: Further lines, such as the alternatives that lost.
    details: Sequence[str] = ()
    #: In Eisner's search, the two spans that are joined, and the result.
    spans: Sequence[EisnerSpan] = ()
    #: In arc-eager, the words on the stack and in the buffer, under those names.
    holders: Mapping[str, Sequence[int]] = field(default_factory=dict)


class Wording:
    """Names for one sentence's words and arcs. A word that occurs twice gets its number."""

    def __init__(self, words: Sequence[str]) -> None:
        uses = Counter(["ROOT", *words])
        self.names = ["ROOT"]
        for number, word in enumerate(words, 1):
            self.names.append(word if uses[word] == 1 else f"{word}-{number}")

    def arc(self, arc: Arc) -> str:
        """Name an arc, as ``saw -> John``."""
        return f"{self.names[arc[0]]} -> {self.names[arc[1]]}"

    def group(self, words: frozenset[int]) -> str:
        """Name some words, as ``{John, saw}``."""
        return "{" + ", ".join(self.names[word] for word in sorted(words)) + "}"


def format_score(score: float) -> str:
    """Spell a score to two places, without zeros at its end."""
    return f"{score:z.2f}".rstrip("0").removesuffix(".")


def allowed_arcs(scores: Floats, found: Ints) -> dict[Arc, float]:
    """Return the arcs as the plain versions take them.

    Where trees tie, the kernel and the plain version could each take another. So the arcs of the
    tree that the kernel `found` gain a trace of a score, far too little to decide anything else.
    """
    matrix = checked_copy(scores)
    allowed = matrix > -np.inf
    matrix[found[1:], np.arange(1, len(matrix))] += 1e-10 * (np.abs(matrix[allowed]).max() or 1)
    return {(head, word): float(matrix[head, word]) for head, word in np.argwhere(allowed).tolist()}


def with_one_root(arcs: Mapping[Arc, float]) -> dict[Arc, float]:
    """Take so much off each arc from ROOT that the best tree has only one."""
    words = max(word for _, word in arcs)
    penalty = 2 * words * max(map(abs, arcs.values())) or 1.0
    return {arc: score - penalty * (arc[0] == 0) for arc, score in arcs.items()}


def trace_lines(decoder: str, steps: Sequence[TraceStep]) -> Iterator[str]:
    """Yield a trace as text. Each line begins with the decoder's name and the step's number."""
    for number, step in enumerate(steps, 1):
        yield visible(f"{decoder} {number}: {step.text}")
        for detail in step.details:
            yield visible(f"{decoder} {number}:   {detail}")
