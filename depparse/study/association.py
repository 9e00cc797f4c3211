"""How strongly two things go together, from the counts of their pairs."""

import math

SCORES = ("log_dice", "pmi", "log_likelihood")


def association(both: int, first: int, second: int, total: int) -> tuple[float, float, float]:
    """Return the `SCORES` of a pair that is `both` of `total` pairs.

    `first` pairs have its first member, and `second` pairs have its second.

    >>> [round(score, 2) for score in association(10, 20, 20, 60)]
    [13.0, 0.58, 3.67]
    """
    log_dice = 14 + math.log2(2 * both / (first + second))  # Rychlý (2008)
    pmi = math.log2(both * total / (first * second))
    # Each cell of the two-by-two table, with the sums of its row and its column (Dunning 1993).
    cells = (
        (both, first, second),
        (first - both, first, total - second),
        (second - both, total - first, second),
        (total - first - second + both, total - first, total - second),
    )
    log_likelihood = 2 * sum(
        seen * math.log(seen * total / (row * column)) for seen, row, column in cells if seen
    )
    return log_dice, pmi, log_likelihood
