"""The pipeline from top to bottom: batch, score, constrain, decode, label, calibrate, enhance."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from depparse.decoders import k_best, log_partition, marginals
from depparse.formats.comments import ranked_comments, sent_ids, without_analysis
from depparse.models.interface import Model, Scorer
from depparse.pipeline.batching import batches
from depparse.pipeline.calibration import Calibration, add_confidence
from depparse.pipeline.constraining import Allowed, Constraints, constrain
from depparse.pipeline.decoding import Decoded, decode_batch
from depparse.pipeline.labelling import LabelledTree, annotate, label_batch
from depparse.pipeline.writing_systems import ScriptCheck
from depparse.sentence import Sentence
from depparse.support.interrupting import interruptibly
from depparse.support.types import Floats

Scored: TypeAlias = tuple[list[Sentence], list[Scorer]]
Steps: TypeAlias = list[tuple[str, str | None]]


@dataclass(frozen=True)
class Annotator:
    """A model with one call's options. It annotates, in place, sentences that it may change."""

    model: Model
    check_script: ScriptCheck
    decoder: str
    #: Whether the decoder is the model's choice, and not the caller's.
    by_default: bool
    calibrations: Mapping[str, Calibration]
    retag: bool = False
    confidence: bool = False
    keep_heads: bool = False
    constraints: Constraints = ()
    enhanced: bool = False

    def scored(self, sentences: Iterable[Sentence]) -> Iterator[Scored]:
        """The first two steps: yield each batch, tagged, with its scorers."""
        for batch in batches(sentences):
            self.check_script(batch)
            # UD wants no lemma on the later parts of a word that was split by mistake.
            words = (word for each in batch for word in each.words) if self.keep_heads else ()
            parts = [word for word in words if word.deprel == "goeswith" and word.lemma == "_"]
            scorers = self.model.score(batch, retag=self.retag)
            for word in parts:
                word.lemma = "_"
            yield batch, scorers

    def parse(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Yield each sentence with its best tree."""
        relations = self.model.relations
        for batch, scorers in self._one_by_one_if_constrained(self.scored(sentences)):
            allowed = constrain(batch[0], relations, self.constraints, self.keep_heads)
            decoded = decode_batch(scorers, self.decoder, allowed, by_default=self.by_default)
            trees = label_batch(batch, scorers, decoded, relations, allowed)
            for sentence, scorer, found, tree in zip(batch, scorers, decoded, trees, strict=True):
                if self.confidence:
                    arcs = self._marginals(_arc_scores(scorer, allowed), found.decoder)
                    calibration = self.calibrations[found.decoder]
                    add_confidence(sentence, tree, arcs, scorer, relations, calibration, allowed)
                yield self._finished(sentence, tree)

    def rank(self, sentences: Iterable[Sentence], k: int) -> Iterator[list[Sentence]]:
        """Yield for each sentence a copy for each of its `k` best trees."""
        for batch, scorers in self.scored(sentences):
            taken = sent_ids(batch)
            for sentence, scorer in zip(batch, scorers, strict=True):
                yield list(self._ranked(sentence, scorer, k, taken))

    def trace(self, sentences: Iterable[Sentence]) -> Iterator[tuple[Sentence, Steps]]:
        """Yield each sentence with arc-eager's tree, and the steps to it."""
        for batch, scorers in self.scored(sentences):
            for sentence, scorer in zip(batch, scorers, strict=True):
                heads, deprels, steps = scorer.arc_eager()
                decoded = Decoded(heads, "arc-eager", deprels)
                [tree] = label_batch([sentence], [scorer], [decoded], self.model.relations)
                yield self._finished(sentence, tree), steps()

    def _one_by_one_if_constrained(self, scored: Iterator[Scored]) -> Iterator[Scored]:
        """Then a sentence that admits no tree fails only after those before it are yielded."""
        if not self.constraints and not self.keep_heads:
            return scored
        return (([one], [scorer]) for both in scored for one, scorer in zip(*both, strict=True))

    def _ranked(
        self, sentence: Sentence, scorer: Scorer, k: int, taken: set[str]
    ) -> Iterator[Sentence]:
        relations = self.model.relations
        allowed = constrain(sentence, relations, self.constraints, self.keep_heads)
        [(_, decoder, _)] = decode_batch(
            [scorer], self.decoder, allowed, by_default=self.by_default
        )
        projective, calibration = decoder == "eisner", self.calibrations[decoder]
        scores = _arc_scores(scorer, allowed)
        summing = partial(log_partition, scores / calibration.temperature, projective=projective)
        total = interruptibly(len(sentence), summing)
        arcs = self._marginals(scores, decoder) if self.confidence else None
        for rank, (heads, score) in enumerate(k_best(scores, k, projective=projective), 1):
            [tree] = label_batch(
                [sentence], [scorer], [Decoded(heads, decoder)], relations, allowed
            )
            copy = sentence.copy()
            if arcs is not None:
                add_confidence(copy, tree, arcs, scorer, relations, calibration, allowed)
            self._finished(copy, tree)
            probability = math.exp(min(score / calibration.temperature - total, 0.0))
            copy.comments = ranked_comments(sentence.comments, rank, f"{probability:.6g}", taken)
            yield copy

    def _marginals(self, scores: Floats, decoder: str) -> Floats:
        tempered = scores / self.calibrations[decoder].temperature
        summing = partial(marginals, tempered, projective=decoder == "eisner")
        return interruptibly(len(scores), summing)

    def _finished(self, sentence: Sentence, tree: LabelledTree) -> Sentence:
        annotate(sentence, tree)
        if len(sentence.comments) > 2:  # the id and the text are always there
            sentence.comments = without_analysis(sentence.comments)
        if self.enhanced:
            from depparse.enhanced.enhancing import enhance

            enhance(sentence)
        return sentence


def _arc_scores(scorer: Scorer, allowed: Allowed | None) -> Floats:
    return allowed.prune(scorer.arcs()) if allowed else scorer.arcs().astype(float)
