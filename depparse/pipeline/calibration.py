"""The probability that an arc is right, and its calibration on held-out trees.

A head's probability is its marginal over the decoder's family of trees, with the scores divided by
a temperature (Guo et al. 2017). A label's is a softmax, with a temperature of its own. Both then
pass through a fitted logistic curve (Platt 1999). That corrects what one temperature cannot, and
credits arc-eager's choice, which rests on other scores than these.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from depparse.decoders.hybrid import hybrid_sum
from depparse.decoders.marginals import sum_over_trees
from depparse.errors import warn
from depparse.models.batch import UNTAGGED
from depparse.models.interface import Prediction, Relations, Scorer
from depparse.pipeline.batching import CONFIDENCES
from depparse.pipeline.constraining import Allowed
from depparse.pipeline.decoding import DECODERS, USUAL_MARGIN, decode_batch
from depparse.pipeline.labelling import LabelledTree, label_batch
from depparse.sentence import Sentence
from depparse.support.types import Bools, Floats, Ints

# A few parameters need few words, and marginals take cubic time.
_FITTING_WORDS, _LONGEST_FITTED = 12_000, 100


class Calibration(NamedTuple):
    """One decoder's parameters. The defaults leave the model's probabilities as they are."""

    temperature: float = 1.0
    label_temperature: float = 1.0
    slope: float = 1.0
    intercept: float = 0.0
    label_slope: float = 1.0
    label_intercept: float = 0.0


def stored_calibrations(info: Mapping[str, Any]) -> dict[str, Calibration]:
    """Read ``info["calibration"]``, raising some exception if it is malformed."""
    found = {name: Calibration(**value) for name, value in (info.get("calibration") or {}).items()}
    for each in found.values():
        if not all(abs(value) < 1e12 for value in each) or min(each[:2]) < 1e-12:
            raise ValueError("its calibration is out of range")
    return found


def calibrations(info: Mapping[str, Any]) -> dict[str, Calibration]:
    """Return every decoder's parameters, with a warning if the model has none."""
    stored = stored_calibrations(info)
    if not stored:
        warn("this model's probabilities are not calibrated; train it with dev data for that")
    if "mst" in stored:  # A model from before hybrid borrows from the other sum over all trees.
        stored.setdefault("hybrid", stored["mst"])
    return {name: stored.get(name, Calibration()) for name in DECODERS}


def tempered_sums(
    scores: Floats, decoder: str, margin: float, temperature: float
) -> tuple[float, Floats]:
    """Return the log partition and the marginals over a decoder's family of trees."""
    if decoder == "hybrid":
        return hybrid_sum(scores / temperature, margin / temperature)
    return sum_over_trees(scores / temperature, projective=decoder == "eisner")


def confidences(
    tree: LabelledTree,
    arc_marginals: Floats,
    scorer: Scorer,
    relations: Relations,
    calibration: Calibration,
    allowed: Allowed | None,
) -> list[str]:
    """Return each word's items of MISC: the probability of its head, and of its head and label."""
    heads = arc_marginals[tree.heads[1:], np.arange(1, len(arc_marginals))]
    heads = platt_scale(heads, calibration.slope, calibration.intercept)
    scores, chosen = _label_scores(scorer, relations, tree, allowed)
    labels = _softmax_at(scores, chosen, calibration.label_temperature)
    labels = platt_scale(labels, calibration.label_slope, calibration.label_intercept)
    pairs = zip(heads.tolist(), (heads * labels).tolist(), strict=True)
    return [f"{CONFIDENCES[0]}{head:.4f}|{CONFIDENCES[1]}{both:.4f}" for head, both in pairs]


def _label_scores(
    scorer: Scorer, relations: Relations, tree: LabelledTree, allowed: Allowed | None = None
) -> tuple[Floats, Ints]:
    """Return each word's masked label scores, and its label's number (-1 for a user's own)."""
    heads = tree.heads
    mask = allowed.label_mask(heads) if allowed else relations.mask.take(heads != 0, axis=0)
    chosen = np.array([relations.index.get(label, -1) for label in tree.deprels[1:]])
    return scorer.labels(heads)[1:].astype(np.float64) + mask[1:], chosen


def _softmax_at(scores: Floats, chosen: Ints, temperature: float) -> Floats:
    weights = np.exp((scores - scores.max(axis=1, keepdims=True)) / temperature)
    return np.where(chosen < 0, 1.0, weights[np.arange(len(chosen)), chosen] / weights.sum(axis=1))


def platt_scale(probabilities: Floats, slope: float, intercept: float) -> Floats:
    """Map log-odds linearly. What is certain, such as a fixed arc, stays certain."""
    if (slope, intercept) == (1.0, 0.0):
        return probabilities
    clipped = probabilities.clip(1e-6, 1 - 1e-6)
    bent = 0.5 + 0.5 * np.tanh((slope * np.log(clipped / (1 - clipped)) + intercept) / 2)
    return np.where(probabilities > 1 - 1e-12, 1.0, bent)


def calibrate(
    gold: Sequence[Sentence],
    scorers: Sequence[Scorer],
    relations: Relations,
    margin: float = USUAL_MARGIN,
    decoders: Sequence[str] = DECODERS,
) -> dict[str, dict[str, float]]:
    """Fit each decoder's parameters on held-out trees. The result is ``info["calibration"]``.

    A head or a label that is unset is left out.
    """
    pairs = [
        (sentence, scorer)
        for sentence, scorer in zip(gold, scorers, strict=True)
        if 1 < len(sentence) <= _LONGEST_FITTED and any(w.head is not None for w in sentence)
    ]
    if not pairs:
        return {}
    pairs = pairs[:: math.ceil(sum(len(sentence) for sentence, _ in pairs) / _FITTING_WORDS)]
    fitted = {decoder: _fit(pairs, relations, decoder, margin)._asdict() for decoder in decoders}
    return {
        decoder: {name: float(f"{value:.4g}") for name, value in parameters.items()}
        for decoder, parameters in fitted.items()
    }


def _fit(
    pairs: list[tuple[Sentence, Scorer]], relations: Relations, decoder: str, margin: float
) -> Calibration:
    gold, scorers = zip(*pairs, strict=True)
    # Bare words, since a rule that read the gold tags would make the labels look surer.
    bare = [Prediction([UNTAGGED] * len(sentence), [], scorer) for sentence, scorer in pairs]
    trees = label_batch(bare, decode_batch(scorers, decoder, margin=margin), relations)
    parses = list(zip(scorers, trees, strict=True))
    words = [word for sentence in gold for word in sentence]
    head_right = np.concatenate([tree.heads[1:] for _, tree in parses]) == [w.head for w in words]
    deprels = np.array([label for _, tree in parses for label in tree.deprels[1:]])
    has_head = np.array([word.head is not None for word in words])
    has_label = np.array([word.deprel != "_" or "_" in relations.index for word in words])
    judged = head_right & has_label
    head_right = head_right[has_head]
    label_right = (deprels == [word.deprel for word in words])[judged]
    label_scores, chosen = (
        np.concatenate(part)[judged]
        for part in zip(*(_label_scores(s, relations, tree) for s, tree in parses), strict=True)
    )

    def heads_at(temperature: float) -> Floats:
        columns = []
        for scorer, tree in parses:
            _, arcs = tempered_sums(scorer.arcs().astype(float), decoder, margin, temperature)
            columns.append(arcs[tree.heads[1:], np.arange(1, len(arcs))])
        return np.concatenate(columns).compress(has_head)

    def labels_at(temperature: float) -> Floats:
        return _softmax_at(label_scores, chosen, temperature)

    temperature = _best_temperature(heads_at, head_right)
    label_temperature = _best_temperature(labels_at, label_right)
    head_curve = _best_curve(heads_at(temperature), head_right)
    label_curve = _best_curve(labels_at(label_temperature), label_right)
    return Calibration(temperature, label_temperature, *head_curve, *label_curve)


def _brier(probabilities: Floats, right: Bools) -> float:
    return float(np.square(probabilities - right).sum())


def _best_temperature(probabilities_at: Callable[[float], Floats], right: Bools) -> float:
    from scipy.optimize import minimize_scalar

    def loss(exponent: float) -> float:
        return _brier(probabilities_at(math.exp(exponent)), right)

    # A perceptron's scores can be of any size, and the loss is flat far from the best: look first.
    near = min((0, 2, -2, 4, 6, 8), key=loss)
    found = minimize_scalar(loss, bounds=(near - 2, near + 2), options={"xatol": 0.02})
    return math.exp(found.x)


def _best_curve(probabilities: Floats, right: Bools) -> tuple[float, float]:
    from scipy.optimize import minimize

    def loss(curve: Floats) -> float:
        # The small penalty keeps the curve finite on a dev set without errors.
        penalty = 0.01 * float((curve[0] - 1) ** 2 + curve[1] ** 2)
        return _brier(platt_scale(probabilities, curve[0], curve[1]), right) + penalty

    slope, intercept = minimize(loss, [0.9, 0.1], method="Nelder-Mead").x
    return float(slope), float(intercept)
