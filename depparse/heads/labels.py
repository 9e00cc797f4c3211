"""Dependency labels and universal tags, read off Penn Treebank categories."""

from __future__ import annotations

from typing import NamedTuple

#: The category of a word that has no tag of its own, as in ``(VP eats (NP fish))``.
BARE_WORD = "_"


class Phrase(NamedTuple):
    """What labelling needs to know of a constituent."""

    written: str  # the category as the tree has it
    category: str  # as the Penn Treebank would have it
    functions: tuple[str, ...]
    head: int  # position of the head word, from 1
    tag: str  # of the head word
    is_word: bool
    is_textbook_noun: bool = False  # whether the head word's tag is N or the like, and not NN


def _table(**groups: str) -> dict[str, str]:
    return {key: value for value, keys in groups.items() for key in keys.split()}


_ADVERBIAL = frozenset({"ADV", "BNF", "DIR", "EXT", "LOC", "MNR", "PRP", "TMP", "VOC"})
_MODIFIER_OF_PHRASE = _table(
    VMOD="VP S SBAR SBARQ SINV SQ",
    NMOD="NP NX NML NAC WHNP",
    AMOD="ADJP ADVP QP WHADJP WHADVP",
    PMOD="PP WHPP",
)
_MODIFIER_OF_WORD = _table(NMOD="NOUN PROPN PRON NUM SYM X", AMOD="ADJ ADV", PMOD="ADP")
_UNIVERSAL = _table(
    ADJ="JJ JJR JJS AFX",
    ADP="IN RP",
    ADV="RB RBR RBS WRB",
    AUX="MD",
    CCONJ="CC",
    DET="DT PDT WDT",
    INTJ="UH",
    NOUN="NN NNS",
    NUM="CD",
    PART="POS TO",
    PRON="PRP PRP$ WP WP$ EX",
    PROPN="NNP NNPS",
    PUNCT=", : . `` '' -LRB- -RRB- HYPH NFP",
    SYM="$ # SYM",
    VERB="VB VBD VBG VBN VBP VBZ",
    X="FW LS ADD GW XX",
)
_UNIVERSAL_UNDER = {("SBAR", "IN"): "SCONJ", ("PP", "TO"): "ADP", ("WHNP", "WDT"): "PRON"}


def universal_tag(tag: str, parent: str) -> str:
    """Return the nearest universal tag to a Penn tag, or ``_`` for a tag of another set."""
    return _UNIVERSAL_UNDER.get((parent, tag)) or _UNIVERSAL.get(tag, "_")


def malt_label(parent: str, head: Phrase, child: Phrase) -> str:
    """Label the arc from ``head`` to its sister ``child``, after Nivre (2006)."""
    if child.is_word and _UNIVERSAL.get(child.tag) == "PUNCT":
        return "P"
    for function in ("SBJ", "PRD"):
        if function in child.functions:
            return function
    for function in child.functions:
        if function in _ADVERBIAL:
            return function
    if head.is_word and parent == "VP" and child.category == "NP":
        return "OBJ"
    if head.is_word and parent in ("VP", "SQ", "SINV") and child.category == "VP":
        return "VC"
    by_word = _MODIFIER_OF_WORD.get(_UNIVERSAL.get(head.tag, ""), "VMOD")
    return _MODIFIER_OF_PHRASE.get(parent, by_word)


def likely_subject(parent: str, children: list[Phrase], head: int) -> int | None:
    """Find a clause's subject by position, for trees that have no function tags."""
    if parent == "S" or (parent == "SQ" and children[head].category == "VP"):
        order = range(head - 1, -1, -1)
    elif parent in ("SQ", "SINV"):
        order = range(head + 1, len(children))
    else:
        return None
    return next((i for i in order if children[i].category == "NP"), None)
