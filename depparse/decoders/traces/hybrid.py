"""The steps of the hybrid decoder: the spanning tree, Eisner's if that differs, and the choice."""

from collections.abc import Sequence

import numpy as np

from depparse.decoders.traces.chu_liu_edmonds import mst_steps
from depparse.decoders.traces.eisner import eisner_steps
from depparse.decoders.traces.steps import TraceStep, format_score
from depparse.decoders.trees import is_projective
from depparse.support.types import Floats, Ints


def hybrid_steps(
    words: Sequence[str], scores: Floats, found: Ints, margin: float
) -> list[TraceStep]:
    """Return the steps to the tree that the kernel `found`, for scores that forbid no arc."""
    steps = mst_steps(words, scores, found)
    spanning = steps[-1].arcs
    heads = np.full(len(scores), -1)
    for head, word in spanning:
        heads[word] = head
    if is_projective(heads):
        return [*steps, TraceStep("No arcs cross, so this is Eisner's tree too.", spanning)]

    steps.append(TraceStep("Some arcs cross, so compare this tree with Eisner's.", spanning))
    steps += eisner_steps(words, scores, found)
    projective = steps[-1].arcs
    lead = sum(scores[arc] for arc in spanning) - sum(scores[arc] for arc in projective)
    figures = f"The spanning tree leads by {format_score(lead)}, and the margin is {margin:g}"
    if is_projective(found):
        return [*steps, TraceStep(f"{figures}, so Eisner's tree stays.", projective)]
    gained = frozenset(spanning) - frozenset(projective)
    return [*steps, TraceStep(f"{figures}, so the spanning tree wins.", spanning, gained)]
