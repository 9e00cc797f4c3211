"""Grammars, chart parsers and treebank parsers.

A `Grammar` is a set of rules, and answers exactly: it counts, sums and ranks parses. A `TreeParser`
is learned from a treebank, and gives every sentence a tree. `load` opens either.
"""

from typing import TYPE_CHECKING

from depparse._lazy import lazy_names

if TYPE_CHECKING:
    from depparse.constituency.chart import Chart
    from depparse.constituency.em import Reestimation, reestimate
    from depparse.constituency.grammar import Grammar, NoParseError
    from depparse.constituency.interface import Parse
    from depparse.constituency.learning import learn
    from depparse.constituency.semirings import Semiring
    from depparse.constituency.tree_parser import TreeParser, load
    from depparse.formats.grammar import Rule, Terminal

__all__ = [
    "Chart",
    "Grammar",
    "NoParseError",
    "Parse",
    "Reestimation",
    "Rule",
    "Semiring",
    "Terminal",
    "TreeParser",
    "learn",
    "load",
    "reestimate",
]

# Each name is imported on first use, so that Earley's parser does not wait for numba.
_HOMES = {
    "Chart": "constituency.chart",
    "Grammar": "constituency.grammar",
    "NoParseError": "constituency.grammar",
    "Parse": "constituency.interface",
    "Reestimation": "constituency.em",
    "Rule": "formats.grammar",
    "Semiring": "constituency.semirings",
    "Terminal": "formats.grammar",
    "TreeParser": "constituency.tree_parser",
    "learn": "constituency.learning",
    "load": "constituency.tree_parser",
    "reestimate": "constituency.em",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_names(globals(), _HOMES)
