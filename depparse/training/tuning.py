"""What held-out trees tell of a trained model: its scores, its best decoder and its calibration."""

import logging
import os
from collections.abc import Sequence
from typing import Any

from depparse.evaluation import evaluate
from depparse.evaluation.partial import given_columns
from depparse.models.interface import Prediction
from depparse.models.known import known_columns
from depparse.parser import Parser
from depparse.pipeline.calibration import calibrate
from depparse.pipeline.decoding import DECODERS, decode_batch
from depparse.pipeline.filling import annotate
from depparse.pipeline.labelling import label_batch
from depparse.pipeline.margins import best_margin, stored_margin, usual_margin
from depparse.sentence import Sentence

_log = logging.getLogger("depparse")

#: What a model is given when training scores it.
SCORED_WITH = "gold words, predicted tags"
_NOT_HYBRID = [decoder for decoder in DECODERS if decoder != "hybrid"]
# Finished treebanks leave out a few lemmas, such as those of the parts of a split word.
_LEAST_LEMMA_SHARE = 0.95


def summary(sentences: Sequence[Sentence]) -> dict[str, Any]:
    """Files are named without their folders, as a model may be passed on."""
    files = dict.fromkeys(os.path.basename(s.source) for s in sentences if s.source)
    return {"files": list(files), "sentences": len(sentences), "words": sum(map(len, sentences))}


def tune(
    parser: Parser, dev: Sequence[Sentence], more: Sequence[Sentence] = (), *, name: str = "dev"
) -> None:
    """Choose hybrid's margin, calibrate, and make the decoder that is best on dev the default.

    Crossing arcs are rare, so `more` held-out trees may help to choose the margin. The log calls
    the trees by `name`.
    """
    copies, predictions = _predicted(parser, dev)
    scorers = [each.scorer for each in predictions]
    relations = parser.model.relations

    # A linear model's margin is counted in its temperature, and hybrid's calibration needs both.
    parser.info["calibration"] = calibrate(dev, scorers, relations, decoders=_NOT_HYBRID)
    further = [each.scorer for each in _predicted(parser, more)[1]]
    usual = usual_margin(parser.info, parser.model.kind)
    margin = parser.info["hybrid_margin"] = best_margin([*dev, *more], scorers + further, usual)
    parser.info["calibration"] |= calibrate(dev, scorers, relations, margin, ["hybrid"])

    scores = _scores(parser, dev, copies, predictions, name)
    parser.info["decoder"] = best_decoder(scores["decoders"])
    parser.info["dev"] = scores


def dev_scores(parser: Parser, dev: Sequence[Sentence]) -> dict[str, Any]:
    """Return ``info["dev"]`` for a parser whose settings are already chosen."""
    return _scores(parser, dev, *_predicted(parser, dev), "dev")


def best_decoder(scores: dict[str, dict[str, float]]) -> str:
    """Return the decoder with the best LAS, or the best UAS if no arc has a label."""

    def score(decoder: str) -> float:
        return scores[decoder].get("LAS", scores[decoder]["UAS"])

    # Hybrid wins a tie, as it can find crossing arcs and is slow to invent them.
    return max(["hybrid", *_NOT_HYBRID], key=score)


def _predicted(
    parser: Parser, sentences: Sequence[Sentence]
) -> tuple[list[Sentence], list[Prediction]]:
    groups = list(parser._predicted(sentences, retag=True))
    copies = [sentence for own, _ in groups for sentence in own]
    return copies, [prediction for _, own in groups for prediction in own]


def _scores(
    parser: Parser,
    dev: Sequence[Sentence],
    copies: list[Sentence],
    predictions: list[Prediction],
    name: str,
) -> dict[str, Any]:
    """A metric is left out if the trees have nothing to judge it by."""
    scorers = [each.scorer for each in predictions]
    margin = stored_margin(parser.info, parser.model.kind)
    decoders, partial = {}, None
    for decoder in DECODERS:
        decoded = decode_batch(scorers, decoder, margin=margin)
        trees = label_batch(predictions, decoded, parser.model.relations)
        parsed = list(map(annotate, copies, predictions, trees))
        if partial is None:
            partial = _has_gaps(dev, parsed)
        result = evaluate(dev, parsed, partial=partial)
        judged = {metric: round(score.f1, 2) for metric, score in result.items() if score.gold}
        if partial and not result.labelled and "_" not in parser.model.relations.index:
            del judged["LAS"]  # which would take any label as right
        decoders[decoder] = {m: judged[m] for m in ("UAS", "LAS") if m in judged}
        listed = ", ".join(f"{metric} {score:.2f}" for metric, score in decoders[decoder].items())
        _log.info("%s, %s: %s (%s)", name, decoder, listed, SCORED_WITH)
    used = given_columns(parsed)
    columns = {"UPOS": "UPOS", "XPOS": "XPOS", "UFeats": "FEATS", "Lemmas": "LEMMA"}
    tags = {m: judged[m] for m, column in columns.items() if m in judged and any(used[column])}
    return summary(dev) | {"scored_with": SCORED_WITH, "tags": tags, "decoders": decoders}


def _has_gaps(dev: Sequence[Sentence], parsed: Sequence[Sentence]) -> bool:
    """Whether some values that the model predicts are unknown in dev, and so cannot be scored."""
    known = known_columns(dev)
    for column, mask in given_columns(parsed).items():
        least = len(mask) * (_LEAST_LEMMA_SHARE if column == "LEMMA" else 1)
        if any(mask) and sum(known.get(column, ())) < least:
            return True
    return False
