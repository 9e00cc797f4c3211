r"""The Penn Treebank category that a label of another style stands for.

Collins' rules and the dependency labels are written for Penn categories. Textbook grammars, other
parsers, feature grammars and CCG name the same things otherwise: ``V``, ``AUX``, ``NP[NUM=sg]``,
``S\NP``.
"""

import re
from functools import lru_cache

from depparse.tree import split_label
from depparse.word_lists.tagsets import PENN_PHRASES, PENN_TAGS

PENN_LABELS = PENN_TAGS | PENN_PHRASES

_OTHER_NAMES = {
    "VB": "V VERB VI VT IV TV DTV",
    "VBD": "AUX",  # Charniak's tag for every form of "be", "have" and "do". VBD outranks the others
    "VBG": "AUXG",
    "MD": "MODAL",
    "IN": "P PREP PREPOSITION ADP COMP SCONJ",
    "NN": "N NOUN",
    "NNP": "PN PROPN PROPER PROPERNOUN NAME NPR",
    "PRP": "PRO PRON PRONOUN",
    "JJ": "ADJ ADJECTIVE",
    "RB": "ADV ADVERB",
    "DT": "D DET DETERMINER ART ARTICLE",
    "CC": "CONJ CCONJ",
    "CD": "NUM",
    "RP": "PART",
    ".": "PUNCT",
    "NX": "NOM NOMINAL NBAR N'",
    "VP": "VBAR V'",
    "ADJP": "AP",
}
_PENN_NAMES = {name: penn for penn, names in _OTHER_NAMES.items() for name in names.split()}
# Features, a gap, a parent's label, or a second choice: NP[NUM=sg], S/NP, NP^S, ADVP|PRT.
_ANNOTATION = re.compile(r"(?<=\w)[\[/^|].*")
_COMBINATOR = re.compile(r":[<>&][^/\\]*$")
_FEATURES_AND_MARKS = re.compile(r"\[[^\]]*\]|(?<=[/\\])[.,_]+")


@lru_cache(maxsize=4096)
def plain_category(label: str) -> tuple[str, tuple[str, ...]]:
    """Return a label's category without any annotation, and its function tags in upper case."""
    category, functions = split_label(_ANNOTATION.sub("", label))
    return category, tuple(function.upper() for function in functions)


def penn_category(category: str) -> str:
    """Return the Penn name for a plain category, or the category in upper case if it has none."""
    if category == "Aux":  # in textbooks, only ever an auxiliary
        return "MD"
    return _PENN_NAMES.get(category.upper(), category.upper())


def is_categorial(root_label: str) -> bool:
    """Whether a tree is a CCG derivation, in which a phrase's label ends in its combinator."""
    return bool(_COMBINATOR.search(root_label))


def categorial_category(label: str, *, is_word: bool) -> str:
    r"""Return the Penn category that behaves as a CCG category does.

    >>> [categorial_category(label, is_word=True) for label in ("NP/N", r"{S\NP}/NP", "N/N")]
    ['DT', 'VB', 'JJ']
    """
    if label.endswith((":>T", ":<T")):  # raised, to take as an argument what would take it
        return "NP"
    category = _FEATURES_AND_MARKS.sub("", _COMBINATOR.sub("", label))
    result, slash, argument = _split(category)
    if not slash:
        return ("NN" if is_word else "NX") if category == "N" else penn_category(category)
    if result == argument:  # a modifier
        if not is_word:
            return "PP"
        return "JJ" if result in ("N", "NP") else "RB"
    modified, inner_slash, modifies = _split(result)
    if (inner_slash and modified == modifies) or result == "PP":  # it opens a modifier
        return "IN" if is_word else "PP"
    if result == "NP" or (argument == "N" and is_word):
        return "DT"
    if not category.lstrip("{").startswith("S"):
        return "NN" if is_word else "NX"
    if is_word:
        return "VB"
    return "S" if (result, slash) == ("S", "/") else "VP"


def _split(category: str) -> tuple[str, str, str]:
    """A category's result, outermost slash and argument, each without its own braces."""
    depth = 0
    for place, character in reversed(list(enumerate(category))):
        depth += (character == "}") - (character == "{")
        if character in "/\\" and not depth:
            return _unbraced(category[:place]), character, _unbraced(category[place + 1 :])
    return category, "", ""


def _unbraced(category: str) -> str:
    return category[1:-1] if category.startswith("{") else category
