import numpy as np
import pytest
from scipy import stats

from depparse import InputError
from depparse.evaluation import paired_bootstrap


def counts(rng, first, second, sentences=150):
    totals = rng.integers(1, 30, sentences)
    return rng.binomial(totals, first), rng.binomial(totals, second), totals


def test_the_interval_is_scipys():
    first, second, totals = counts(np.random.default_rng(0), 0.85, 0.8)
    ours = paired_bootstrap(first, second, totals)
    theirs = stats.bootstrap(
        (first - second, totals),
        lambda gains, sizes, axis: 100 * gains.sum(axis) / sizes.sum(axis),
        paired=True,
        method="percentile",
        random_state=1,
    )
    assert ours.difference == pytest.approx(100 * (first - second).sum() / totals.sum())
    assert (ours.low, ours.high) == pytest.approx(tuple(theirs.confidence_interval), abs=0.15)
    assert ours.p_value < 0.01


def test_equally_good_systems_seem_different_one_time_in_twenty():
    rng = np.random.default_rng(1)
    tests = [paired_bootstrap(*counts(rng, 0.8, 0.8), samples=300, seed=n) for n in range(300)]
    assert 0.02 < np.mean([test.p_value < 0.05 for test in tests]) < 0.09
    assert all(test.low > 0 or test.high < 0 for test in tests if test.p_value < 0.05)


def test_swapping_the_systems_mirrors_the_result():
    first, second, totals = counts(np.random.default_rng(2), 0.81, 0.8)
    one = paired_bootstrap(first, second, totals, samples=500)
    other = paired_bootstrap(second, first, totals, samples=500)
    assert other == pytest.approx((-one.difference, -one.high, -one.low, one.p_value))


def test_no_evidence_gives_p_of_one():
    assert paired_bootstrap([1, 2], [1, 2], [3, 3]) == (0, 0, 0, 1)
    assert paired_bootstrap([4, 0], [2, 0], [4, 0]) == (50, -100, 100, 1)


@pytest.mark.parametrize(
    ("totals", "options"),
    [([1], {}), ([0, 0], {}), ([1, 1], {"samples": 0}), ([1, 1], {"samples": 10**9})],
)
def test_bad_arguments(totals, options):
    with pytest.raises(InputError):
        paired_bootstrap([0, 0], [0, 0], totals, **options)


def test_counts_may_be_fractions():
    assert paired_bootstrap([0.5] * 40, [0.9] * 40, [1] * 40).difference == pytest.approx(-40)


@pytest.mark.parametrize("count", [3, -1, float("nan"), "many", None, [1]])
def test_impossible_counts_are_refused(count):
    with pytest.raises(InputError, match="count"):
        paired_bootstrap([1, 1], [1, count], [2, 2])
