"""Meaning from dependency trees, as discourse representation structures (Kamp and Reyle 1993).

`clauses` and `nominals` build one, from the tables in `vocabulary`. `fol` and `boxes` show it.
Before that, `repairs`, `faults` and `reparsing` put right what a parser often gets wrong.
"""

from depparse.semantics.meanings import Meaning, meaning

__all__ = ["Meaning", "meaning"]
