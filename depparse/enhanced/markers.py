"""The prepositions and conjunctions in the labels of enhanced dependencies, as in `obl:with`."""

import unicodedata

from depparse.tree_index import IndexedTree
from depparse.word_lists.english import COMMONEST_WORDS, ENHANCED_LABELS, MARKER_SPELLINGS

_PENN_TAGS = frozenset({
    "CC", "CD", "DT", "PDT", "EX", "FW", "IN", "JJ", "JJR", "JJS", "LS", "MD", "NN", "NNS", "NNP",
    "NNPS", "POS", "PRP", "PRP$", "RB", "RBR", "RBS", "RP", "SYM", "TO", "UH", "VB", "VBD", "VBG",
    "VBN", "VBP", "VBZ", "WDT", "WP", "WP$", "WRB", "ADD", "AFX", "GW", "HYPH", "NFP", "XX",
    "-LRB-", "-RRB-", "-LSB-", "-RSB-", ".", ",", ":", "$", "#", "``", "''",
})  # fmt: skip
_MARKER_RELATIONS = {
    "nmod": ("case",), "obl": ("case",), "acl": ("mark", "case"), "advcl": ("mark", "case"),
}  # fmt: skip
#: The relations whose labels may get a marker.
MARKED = frozenset({"conj", *_MARKER_RELATIONS})


def is_english(tree: IndexedTree) -> bool:
    """Tell English by its Penn tags or, where there is no XPOS, by its commonest words.

    Those of a name or a title, as in "avec The Cure", do not count.
    """
    if tags := {word.xpos for word in tree.words} - {"_"}:
        return tags <= _PENN_TAGS
    return any(
        (word.form.lower() if word.id == 1 else word.form) in COMMONEST_WORDS
        and word.upos not in ("PROPN", "X")
        for word in tree.words
    )


def marked_label(tree: IndexedTree, node: int, label: str, english: bool) -> str:
    """Add a word's preposition or conjunction to a label, if the label takes one."""
    relation, _, subtype = label.partition(":")
    if relation == "conj":
        markers = tree.coordinator(node)
    elif relation in _MARKER_RELATIONS and subtype not in ("poss", "relcl", "agent"):
        kinds = _MARKER_RELATIONS[relation]
        markers = [child for child in tree.children[node] if tree.labels[child] in kinds]
    else:
        return label
    if not english:
        name = "_".join(_name(tree, marker) for marker in markers)
        return f"{label}:{name}" if _is_well_formed(name) and ":" not in subtype else label
    if len(markers) == 1 and not tree.children[markers[0]]:  # most often it is one plain word
        plain = f"{label}:{tree.words[markers[0]].form}"
        if plain in ENHANCED_LABELS and tree.words[markers[0]].feats == "_":
            return plain
    if not markers and relation == "advcl":
        adverbs = tree.labelled(node, "advmod")
        markers = [n for n in adverbs if tree.words[n].form.lower() in ("when", "where")]
    return registered_label(label, *[_english_name(tree, marker) for marker in markers])


def registered_label(label: str, *names: str) -> str:
    """Add the longest run of English markers that is registered: of equals, the last."""
    for length in range(min(len(names), 3), 0, -1):
        for first in range(len(names) - length, -1, -1):
            marked = f"{label}:{'_'.join(names[first : first + length])}"
            if marked in ENHANCED_LABELS:
                return marked
    return label


def _name(tree: IndexedTree, marker: int) -> str:
    """A marker's lemma; or, for a fixed expression such as "à partir de", its forms."""
    lemma = tree.words[marker].lemma
    if lemma == "_" or tree.labelled(marker, "fixed"):
        return tree.spelling([marker])
    return lemma.lower()


def _english_name(tree: IndexedTree, marker: int) -> str:
    """A marker's form, which keeps "including" apart from "include"; for a typo, its lemma."""
    spelling, feats = tree.spelling([marker]), tree.words[marker].feats
    if spelling in MARKER_SPELLINGS:
        return MARKER_SPELLINGS[spelling]
    return _name(tree, marker) if "Typo=Yes" in feats or "Abbr=Yes" in feats else spelling


def _is_well_formed(name: str) -> bool:
    """Is it lower-case or caseless letters, with single underscores between them?"""
    kinds = {unicodedata.category(letter) for letter in name if letter != "_"}
    return all(name.split("_")) and kinds <= {"Ll", "Lm", "Lo", "Mn", "Mc", "Me"}
