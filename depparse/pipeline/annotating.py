"""One call's options, applied to each scored sentence: decoder, constraints and confidence."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from depparse.constraints import Forbid, Require, _Allowed
from depparse.decoders import k_best, log_partition, marginals
from depparse.models.interface import Relations, Scorer
from depparse.pipeline.calibration import Calibration, label_probabilities, write_confidence
from depparse.pipeline.decoding import (
    Analysis,
    annotate,
    check_decoder,
    decode,
    decode_within,
    worth_interpreting,
)
from depparse.sentence import Sentence
from depparse.support.types import Floats

_Rules: TypeAlias = Iterable[Require | Forbid]
Constraints: TypeAlias = Require | Forbid | _Rules | Callable[[Sentence], _Rules]

_SENT_ID = re.compile(r"#\s*sent_id\b")
_OPENS_SECTION = re.compile(r"#\s*new(doc|par)\b")
_RANKING = re.compile(r"#\s*(rank|probability)\s*=")


class Analyst:
    """Turns scorers into parsed sentences. It tries `decoders` in turn until one finds a tree."""

    def __init__(
        self,
        relations: Relations,
        decoders: Sequence[str],
        calibrations: Mapping[str, Calibration],
        *,
        confidence: bool,
        keep_heads: bool,
        constraints: Constraints,
    ) -> None:
        self._relations = relations
        self._decoders = [check_decoder(name) for name in decoders]
        self._calibrations = calibrations
        self._confidence = confidence
        self._keep_heads = keep_heads
        if not callable(constraints):
            constraints = list(constraints) if isinstance(constraints, Iterable) else [constraints]
        self._constraints = constraints

    def parse(self, batch: Sequence[Sentence], scorers: Sequence[Scorer]) -> Iterator[Sentence]:
        """Annotate each sentence in place, and yield it."""
        interpreted = worth_interpreting(batch, self._decoders[0])
        for sentence, scorer in zip(batch, scorers, strict=True):
            allowed = self._allowed(sentence)
            tree, decoder = self._decode(scorer, allowed, interpreted)
            if self._confidence:
                calibration = self._calibrations[decoder]
                scores = _arc_scores(scorer, allowed) / calibration.temperature
                arcs = marginals(scores, projective=decoder == "eisner")
                labels = label_probabilities(scorer, self._relations, tree, calibration, allowed)
                write_confidence(sentence, tree, arcs, labels, calibration)
            yield annotate(sentence, tree)

    def rank(self, sentence: Sentence, scorer: Scorer, k: int) -> list[Sentence]:
        """Return a copy of the sentence for each of its `k` best trees."""
        allowed = self._allowed(sentence)
        _, decoder = self._decode(scorer, allowed, False)
        projective, calibration = decoder == "eisner", self._calibrations[decoder]
        scores = _arc_scores(scorer, allowed)
        tempered = scores / calibration.temperature
        total = log_partition(tempered, projective=projective)
        arcs = marginals(tempered, projective=projective) if self._confidence else None
        label = allowed.best_labels if allowed else self._relations.best

        ranked = []
        for rank, (heads, score) in enumerate(k_best(scores, k, projective=projective), 1):
            tree = Analysis(heads, label(scorer.labels(heads), heads))
            copy = annotate(sentence.copy(), tree)
            probability = math.exp(min(score / calibration.temperature - total, 0.0))
            copy.comments = _ranked_comments(sentence.comments, rank, probability)
            if arcs is not None:
                labels = label_probabilities(scorer, self._relations, tree, calibration, allowed)
                write_confidence(copy, tree, arcs, labels, calibration)
            ranked.append(copy)
        return ranked

    def _allowed(self, sentence: Sentence) -> _Allowed | None:
        """What the sentence's constraints leave, or None if it has none."""
        rules = self._constraints(sentence) if callable(self._constraints) else self._constraints
        if not rules and not self._keep_heads:
            return None
        allowed = _Allowed(sentence, self._relations)
        if self._keep_heads:
            allowed.keep_annotation()
        allowed.apply(rules or ())
        return allowed

    def _decode(
        self, scorer: Scorer, allowed: _Allowed | None, interpreted: bool
    ) -> tuple[Analysis, str]:
        if allowed is not None:
            return decode_within(allowed, scorer, self._relations, self._decoders)
        decoder = self._decoders[0]
        return decode(scorer, self._relations, decoder, interpreted=interpreted), decoder


def _arc_scores(scorer: Scorer, allowed: _Allowed | None) -> Floats:
    return allowed.prune(scorer.arcs()) if allowed else scorer.arcs().astype(float)


def _ranked_comments(comments: list[str], rank: int, probability: float) -> list[str]:
    """A file of ranked trees stays valid: ids are unique, and each paragraph opens once."""
    kept = [
        f"{comment.rstrip()}-{rank}" if rank > 1 and _SENT_ID.match(comment) else comment
        for comment in comments
        if not _RANKING.match(comment) and not (rank > 1 and _OPENS_SECTION.match(comment))
    ]
    return [*kept, f"# rank = {rank}", f"# probability = {probability:.6g}"]
