"""Grammars beyond the context-free ones: feature grammars, TSG, TAG and CCG.

Each answers the questions that a `Grammar` does, and `depparse.constituency.load` opens each by its
file's extension. `deduction.py` holds the chart; a formalism gives it rules of inference.
"""

from depparse.formalisms.analysis import Analysis
from depparse.formalisms.ccg.grammar import CategorialGrammar
from depparse.formalisms.features.grammar import FeatureGrammar
from depparse.formalisms.formalism import Formalism
from depparse.formalisms.trees.adjoining import TreeAdjoiningGrammar
from depparse.formalisms.trees.substitution import TreeSubstitutionGrammar

__all__ = [
    "Analysis",
    "CategorialGrammar",
    "FeatureGrammar",
    "Formalism",
    "TreeAdjoiningGrammar",
    "TreeSubstitutionGrammar",
]
