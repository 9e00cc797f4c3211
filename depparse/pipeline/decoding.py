"""From a model's scores for one sentence to a labelled tree, under a decoder given by name."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from depparse.decoders.chu_liu_edmonds import search as mst_search
from depparse.decoders.eisner import search as eisner_search
from depparse.errors import InputError, ModelError
from depparse.models.interface import Relations, Scorer
from depparse.sentence import Sentence
from depparse.support.deferred import afford_interpreting
from depparse.support.types import Floats, Ints

if TYPE_CHECKING:
    from depparse.constraints import _Allowed

DECODERS = ("mst", "eisner", "arc-eager")

_KERNELS = {"mst": mst_search, "eisner": eisner_search}


class Analysis(NamedTuple):
    """A labelled tree. Both parts are indexed by word id."""

    heads: Ints
    deprels: list[str]


def check_decoder(name: str) -> str:
    """Return `name` if it is a decoder's."""
    if name not in DECODERS:
        raise InputError(f"there is no decoder {name!r}; choose from {', '.join(DECODERS)}")
    return name


def worth_interpreting(batch: Sequence[Sentence], decoder: str) -> bool:
    """Whether the process has had so little to decode that importing numba would not pay."""
    sizes = [len(sentence) + 1 for sentence in batch]
    cubic = sum(size**3 // 2 for size in sizes) if decoder == "eisner" else 0
    return afford_interpreting(sum(4 * size**2 for size in sizes) + cubic)


def decode(
    scorer: Scorer, relations: Relations, decoder: str, *, interpreted: bool = False
) -> Analysis:
    """Return the decoder's tree. It has one root, and only that word has a root label."""
    if decoder == "arc-eager":
        heads, deprels, _ = scorer.arc_eager()
        return Analysis(heads, deprels)
    found = best_heads(scorer.arcs(), decoder, interpreted=interpreted)
    if found is None:
        raise ModelError("the model is damaged: its arc scores are not all finite")
    return Analysis(found, relations.best(scorer.labels(found), found))


def decode_within(
    allowed: "_Allowed", scorer: Scorer, relations: Relations, decoders: Sequence[str]
) -> tuple[Analysis, str]:
    """Return the best allowed tree under the first of `decoders` that finds one, and its name."""
    scores = allowed.prune(scorer.arcs())
    for decoder in decoders:
        if decoder == "arc-eager":
            return _mend(decode(scorer, relations, decoder), scores, allowed, scorer), decoder
        heads = best_heads(scores, decoder)
        if heads is not None:
            return Analysis(heads, allowed.best_labels(scorer.labels(heads), heads)), decoder
    raise allowed.refusal(projective=best_heads(scores, "mst") is not None)


def _mend(greedy: Analysis, scores: Floats, allowed: "_Allowed", scorer: Scorer) -> Analysis:
    """Find the allowed tree that keeps most of arc-eager's arcs; the arc scores break ties."""
    finite = scores[scores > -np.inf]
    bonus = len(scores) * (finite.max(initial=0.0) - finite.min(initial=0.0)) + 1
    favoured = scores.copy()
    favoured[greedy.heads[1:], np.arange(1, len(scores))] += bonus
    heads = best_heads(favoured, "mst")
    if heads is None:
        raise allowed.refusal(projective=False)
    kept = {word: greedy.deprels[word] for word in np.flatnonzero(heads == greedy.heads).tolist()}
    return Analysis(heads, allowed.best_labels(scorer.labels(heads), heads, preferred=kept))


def best_heads(scores: Floats, decoder: str, *, interpreted: bool = False) -> Ints | None:
    """Return the best tree with one root under "mst" or "eisner", or None if there is none."""
    kernel = _KERNELS[decoder]
    search = kernel.interpreted if interpreted else kernel.compiled
    heads = np.empty(len(scores), np.int64)
    return heads if search(scores.astype(np.float64, order="C"), True, heads) else None


def annotate(sentence: Sentence, analysis: Analysis) -> Sentence:
    """Set HEAD and DEPREL in place, and return the sentence."""
    heads, deprels = analysis.heads.tolist(), analysis.deprels
    for position, word in enumerate(sentence.words, 1):
        word.head = heads[position]
        word.deprel = deprels[position]
    return sentence
