"""The best one-to-one assignment: the Hungarian method of Kuhn (1955), in O(rows² columns).

SciPy has it too, but takes longer to import than a page takes to parse.
"""

from collections.abc import Sequence
from math import inf


def best_assignment(gains: Sequence[Sequence[float]]) -> list[int]:
    """Give each row a column of its own, for the greatest total. Rows must not outnumber columns.

    >>> best_assignment([[5, 4, 0], [9, 1, 0]])
    [1, 0]
    """
    width = len(gains[0])
    # The last column is a stand-in, from which each new row starts its augmenting path.
    owner, price, profit = [-1] * (width + 1), [0.0] * (width + 1), [0.0] * len(gains)
    for new_row in range(len(gains)):
        owner[width], column = new_row, width
        slack, reached_from = [inf] * width, [width] * width
        inside, outside = [], list(range(width))
        while (row := owner[column]) >= 0:
            inside.append(column)
            for other in outside:
                loss = profit[row] + price[other] - gains[row][other]
                if loss < slack[other]:
                    slack[other], reached_from[other] = loss, column
            column = min(outside, key=slack.__getitem__)
            step = slack[column]
            for other in inside:
                profit[owner[other]] -= step
                price[other] += step
            for other in outside:
                slack[other] -= step
            outside.remove(column)
        while column != width:
            owner[column] = owner[reached_from[column]]
            column = reached_from[column]
    return [owner.index(row) for row in range(len(gains))]
