"""Meaning from dependency trees, as discourse representation structures (Kamp and Reyle 1993).

`clauses` and `nominals` build one from the tree as it is given. `fol` and `boxes` show it.
"""

from depparse.semantics.meanings import Meaning, meaning

__all__ = ["Meaning", "meaning"]
