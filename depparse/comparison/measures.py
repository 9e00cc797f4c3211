"""The figures of a comparison, as JSON. A share of nothing is None."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from depparse.comparison.gold import Gold
from depparse.comparison.runs import Run
from depparse.evaluation.significance import paired_bootstrap
from depparse.support.types import Bools, Ints

# The least length in each bin.
_ARC_LENGTHS = (1, 2, 3, 4, 6, 10)
_SENTENCE_LENGTHS = (1, 11, 21, 31, 41)


def scores(gold: Gold, runs: Mapping[str, Run]) -> dict[str, dict[str, Any]]:
    """Return each contender's figures."""
    groupings = _groupings(gold)
    return {name: _scores(gold, run, groupings) for name, run in runs.items()}


def _scores(gold: Gold, run: Run, groupings: dict[str, dict[str, Bools]]) -> dict[str, Any]:
    def attachment(group: Bools) -> dict[str, float | None]:
        return {
            "UAS": _share(gold.count(run.head_right & group), gold.count(group)),
            "LAS": _share(gold.count(run.both_right & group), gold.count(group)),
            "words": gold.count(group),
        }

    def exact(right: Bools) -> float | None:
        matches, counted = _exact_matches(gold, right)
        return _share(int(matches.sum()), int(counted.sum()))

    def speed(seconds: float | None) -> float | None:
        return len(gold.words) / seconds if seconds else None

    return {
        **attachment(gold.scored),
        "exact_match": exact(run.both_right),
        "unlabelled_exact_match": exact(run.head_right),
        "words_per_second": speed(run.decoding_seconds),
        "words_per_second_with_model": speed(run.total_seconds),
        "non_projective": {
            "precision": attachment(run.crossing)["UAS"],
            "recall": attachment(gold.crossing)["UAS"],
            "gold": gold.count(gold.crossing),
            "system": gold.count(run.crossing),
        },
        **{
            key: {name: attachment(group) for name, group in groups.items()}
            for key, groups in groupings.items()
        },
    }


def _groupings(gold: Gold) -> dict[str, dict[str, Bools]]:
    """Sets of words, always by what the gold standard says of them."""
    on_root, crossed = gold.heads == 0, gold.gap_degrees[gold.sentence_of] > 0
    distances = np.where(on_root, 0, abs(gold.heads - gold.positions))
    labels = Counter(
        label for label, scored in zip(gold.labels, gold.scored, strict=True) if scored
    )
    numbers = {label: number for number, label in enumerate(labels)}
    numbered = np.array([numbers.get(label, -1) for label in gold.labels])
    commonest = sorted(labels, key=lambda label: (-labels[label], label)) if gold.labelled else []
    groupings = {
        "by_projectivity": {"projective": ~crossed, "non-projective": crossed},
        "by_arc_length": {"root": on_root, **dict(_bins(distances, _ARC_LENGTHS))},
        "by_sentence_length": dict(_bins(gold.lengths[gold.sentence_of], _SENTENCE_LENGTHS)),
        "by_relation": {label: numbered == numbers[label] for label in commonest},
    }
    return {
        key: {name: group for name, group in groups.items() if gold.count(group)}
        for key, groups in groupings.items()
    }


def _bins(values: Ints, starts: Sequence[int]) -> Iterator[tuple[str, Bools]]:
    for start, following in pairwise(starts):
        name = f"{start}-{following - 1}" if following - 1 > start else str(start)
        yield name, (start <= values) & (values < following)
    yield f"{starts[-1]}+", values >= starts[-1]


def differences(
    gold: Gold, runs: Mapping[str, Run], samples: int, seed: int
) -> list[dict[str, Any]]:
    """Test each pair of contenders on each measure: the first's figure minus the second's."""
    counts = {name: _counts(gold, run) for name, run in runs.items()}
    found = []
    for first, second in combinations(runs, 2):
        tests = {
            measure: paired_bootstrap(
                right, counts[second][measure][0], totals, samples=samples, seed=seed
            )._asdict()
            for measure, (right, totals) in counts[first].items()
            if totals.any()
        }
        found.append({"first": first, "second": second, **tests})
    return found


def _counts(gold: Gold, run: Run) -> dict[str, tuple[Ints, Ints]]:
    """For each measure, how many items of each sentence are right, and of how many."""
    words = gold.per_sentence(gold.scored)
    return {
        "UAS": (gold.per_sentence(run.head_right), words),
        "LAS": (gold.per_sentence(run.both_right), words),
        "exact_match": _exact_matches(gold, run.both_right),
        "non_projective_recall": (
            gold.per_sentence(run.head_right & gold.crossing),
            gold.per_sentence(gold.crossing),
        ),
    }


def _exact_matches(gold: Gold, right: Bools) -> tuple[Ints, Ints]:
    counted = gold.per_sentence(gold.scored) > 0
    return (counted & (gold.per_sentence(~right) == 0)).astype(int), counted.astype(int)


def disagreements(gold: Gold, runs: Sequence[Run]) -> list[int]:
    """Number, from 0, the sentences in which two contenders differ on a scored word."""
    differs = np.zeros(len(gold.words), bool)
    for run in runs[1:]:
        differs |= run.heads != runs[0].heads
        differs |= [a != b for a, b in zip(run.labels, runs[0].labels, strict=True)]
    return list(np.flatnonzero(gold.per_sentence(differs)).tolist())


def _share(part: int, whole: int) -> float | None:
    return 100 * part / whole if whole else None
