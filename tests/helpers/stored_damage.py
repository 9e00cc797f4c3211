"""Random damage to the members of an archive."""

import numpy as np


def damage(value, chance):
    """Change one value, somewhere inside."""
    if isinstance(value, np.ndarray) and chance.random() < 0.8:
        odd = [-2, -1, 0, 1, 7, 10**6] + [np.nan, -np.inf, 1e300] * (value.dtype.kind == "f")
        with np.errstate(over="ignore"):
            value.flat[chance.randrange(value.size)] = np.array(chance.choice(odd)).astype(
                value.dtype
            )
    elif isinstance(value, np.ndarray):
        value = chance.choice([value[:-1], value.ravel(), value[:0], value.astype(float)])
    elif isinstance(value, dict | list) and value and chance.random() < 0.9:
        key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
        value[key] = damage(value[key], chance)
    else:
        value = chance.choice([None, -1, 0, 10**30, "", "@x", "ROOT", [], {}, [[1]]])
    return value
