"""The steps of Chu-Liu-Edmonds: the best heads, and each cycle's contraction and expansion."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from depparse.decoders.chu_liu_edmonds import plain_chu_liu_edmonds
from depparse.decoders.traces.steps import (
    Arc,
    TraceStep,
    Wording,
    allowed_arcs,
    format_score,
    with_one_root,
)
from depparse.support.types import Floats, Ints

_RIVALS_SHOWN = 3


def mst_steps(words: Sequence[str], scores: Floats, found: Ints) -> list[TraceStep]:
    """Return the steps to the best tree with one root.

    `scores` has shape (n + 1, n + 1). The heads that the kernel `found` only break ties.
    """
    arcs, narrator = allowed_arcs(scores, found), _Narrator(words, scores)
    heads = plain_chu_liu_edmonds(arcs, narrator.watch)
    if list(heads.values()).count(0) > 1:
        single = plain_chu_liu_edmonds(with_one_root(arcs))
        [root] = [word for word, head in single.items() if head == 0]
        narrator.too_many_roots(root)
        kept = {(head, word): score for (head, word), score in arcs.items() if head or word == root}
        plain_chu_liu_edmonds(kept, narrator.watch)
    narrator.finish()
    return narrator.steps


class _Contraction(NamedTuple):
    """A cycle that has become one node."""

    node: int
    #: The cycle's arcs, between the sentence's own words.
    arcs: frozenset[Arc]
    #: For each arc of the smaller graph, the arc of the larger one that it stands for.
    original: Mapping[Arc, Arc]


class _Narrator:
    """Follows the plain search, and tells each of its steps in terms of the sentence's words."""

    def __init__(self, words: Sequence[str], scores: Floats) -> None:
        self.steps: list[TraceStep] = []
        self._wording, self._scores = Wording(words), scores
        self._heads: Mapping[int, int] = {}
        self._contractions: list[_Contraction] = []
        self._words_of = {word: frozenset([word]) for word in range(1, len(words) + 1)}

    def watch(self, step: str, *outcome: Any) -> None:
        """Take note of one step of `plain_chu_liu_edmonds`."""
        if step == "select":
            self._select(*outcome)
        elif step == "contract":
            self._contract(*outcome)
        else:
            self._expand(*outcome)

    def too_many_roots(self, root: int) -> None:
        """Tell that the search has to run again, with one arc from ROOT."""
        from_root = frozenset(arc for arc in self._standing() if arc[0] == 0)
        self._add(
            f"ROOT has {len(from_root)} dependents, and may have only one. The best tree with one "
            f"has {self._wording.arc((0, root))}, so search again without ROOT's other arcs.",
            from_root,
        )

    def finish(self) -> None:
        """Tell the result."""
        total = format_score(sum(self._scores[arc] for arc in self._standing()))
        self._add(f"No cycle is left. The tree's score is {total}.")

    def _select(self, heads: Mapping[int, int], arcs: Mapping[Arc, float]) -> None:
        self._heads = dict(heads)
        if not self._contractions:
            chosen = [(heads[word], word) for word in sorted(heads)]
            self._add("Each word takes its best head.", chosen, details=map(self._scored, chosen))
            return
        node = self._contractions[-1].node
        best = heads[node], node
        rivals = [arc for arc in arcs if arc[1] == node and arc != best]
        rivals.sort(key=lambda arc: -arcs[arc])
        self._add(
            f"The node {self._name(node)} takes its best head, by the arc "
            f"{self._wording.arc(self._between_words(best))}. An arc into it is worth its score, "
            "less what the cycle loses by making room for it.",
            [self._between_words(best)],
            self._words_of[node],
            [self._worth(arc, arcs[arc]) for arc in [best, *rivals[:_RIVALS_SHOWN]]],
        )

    def _contract(self, cycle: Sequence[int], node: int, original: Mapping[Arc, Arc]) -> None:
        arcs = [self._between_words((self._heads[member], member)) for member in cycle]
        self._words_of[node] = frozenset().union(*(self._words_of[member] for member in cycle))
        path = " -> ".join(self._name(member) for member in [cycle[0], *reversed(cycle)])
        text = f"There is a cycle: {path}. Contract it to one node, {self._name(node)}."
        self._add(text, arcs, self._words_of[node])
        self._contractions.append(_Contraction(node, frozenset(arcs), original))

    def _expand(self, heads: Mapping[int, int]) -> None:
        node, cycle, _ = self._contractions[-1]
        entering = self._between_words((self._heads[node], node))
        self._contractions.pop()
        self._heads = dict(heads)
        [ousted] = cycle - self._standing()
        self._add(
            f"Expand {self._name(node)}. The arc {self._wording.arc(entering)} enters the cycle, "
            f"and breaks it by ousting {self._wording.arc(ousted)}.",
            [entering],
            self._words_of[node],
        )

    def _add(
        self,
        text: str,
        arcs: Iterable[Arc] = (),
        words: frozenset[int] = frozenset(),
        details: Iterable[str] = (),
    ) -> None:
        standing = {arc: format_score(self._scores[arc]) for arc in sorted(self._standing())}
        self.steps.append(TraceStep(text, standing, frozenset(arcs), words, list(details)))

    def _standing(self) -> set[Arc]:
        """Return the arcs that are selected now, with those inside contracted cycles."""
        selected = {self._between_words((head, word)) for word, head in self._heads.items()}
        return selected.union(*(contraction.arcs for contraction in self._contractions))

    def _between_words(self, arc: Arc) -> Arc:
        """Return the arc of the sentence for which an arc of the present graph stands."""
        for contraction in reversed(self._contractions):
            arc = contraction.original[arc]
        return arc

    def _name(self, node: int) -> str:
        words = self._words_of[node]
        return self._wording.group(words) if len(words) > 1 else self._wording.names[node]

    def _scored(self, arc: Arc) -> str:
        return f"{self._wording.arc(arc)} scores {format_score(self._scores[arc])}"

    def _worth(self, arc: Arc, worth: float) -> str:
        return f"{self._scored(self._between_words(arc))}, and is worth {format_score(worth)}"
