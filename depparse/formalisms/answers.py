"""What ``depparse grammar parse`` does differently for a `Formalism`."""

import re
from collections.abc import Sequence

from depparse.constituency.cfg import grammar as context_free
from depparse.errors import InputError
from depparse.formalisms.analysis import Analysis
from depparse.formalisms.features.grammar import FeatureGrammar
from depparse.formalisms.formalism import Formalism
from depparse.formalisms.trees.adjoining import TreeAdjoiningGrammar
from depparse.formalisms.trees.substitution import TreeSubstitutionGrammar
from depparse.tree import Tree


def check_options(grammar: object, algorithm: str, *, derivations: bool) -> None:
    """Refuse, before any work, what a grammar of this kind cannot do."""
    if isinstance(grammar, Formalism):
        grammar._check_algorithm(algorithm, None)
    if derivations and not isinstance(grammar, TreeSubstitutionGrammar | TreeAdjoiningGrammar):
        raise InputError("--derivations is for .tsg and .tag; here the tree is its own derivation")


def why_no_parse(grammar: context_free.Grammar | Formalism, words: Sequence[str]) -> str:
    """Say why a sentence has no parse."""
    if isinstance(grammar, Formalism):
        return grammar._why_no_parse(words)
    return context_free.why_no_parse(grammar, words)


def remarks(tree: Tree) -> list[str]:
    """Return what a parse holds that its brackets do not show."""
    known = (
        {"meaning": tree.meaning, "derivation": tree.derivation}
        if isinstance(tree, Analysis)
        else {}
    )
    return [f"{name} = {value}" for name, value in known.items() if value is not None]


def derivation_of(tree: Tree) -> Tree:
    """Return the derivation tree of a TSG or TAG parse."""
    assert isinstance(tree, Analysis) and tree.derivation is not None
    return tree.derivation


def for_head_rules(grammar: object, tree: Tree) -> Tree:
    """Return a tree whose labels have no features."""
    if not isinstance(grammar, FeatureGrammar):
        return tree
    return tree.fold(lambda node, children: Tree(re.split(r"[\[/]", node.label)[0], children))
