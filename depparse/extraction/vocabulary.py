"""What the estimators share: word classes, and named features as the columns of a matrix."""

from array import array
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix


def vectorize(rows: Iterable[Mapping[str, float]], columns: dict[str, int], *, grow: bool) -> Any:
    """Return a CSR matrix. A new name is added to `columns` with `grow`, and else left out.

    Unlike `DictVectorizer`, this gives the 32-bit indices that liblinear and libsvm require.
    """
    indices, values, ends = array("i"), array("d"), [0]
    for row in rows:
        names = row if grow else [name for name in row if name in columns]
        indices.extend([columns.setdefault(name, len(columns)) for name in names])
        values.extend([row[name] for name in names])
        ends.append(len(indices))
    parts = np.array(values), np.array(indices), np.array(ends)
    return csr_matrix(parts, shape=(len(ends) - 1, len(columns)))


def word_class(word: str, classes: Mapping[str, str] | None) -> str:
    """Return a word's path in a hierarchy of classes, or "" if it has none."""
    return (classes.get(word) or classes.get(word.lower(), "")) if classes else ""
