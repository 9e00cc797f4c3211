"""The prepositions and conjunctions in the labels of enhanced dependencies, as in `obl:with`."""

import unicodedata

from depparse.tree_index import IndexedTree

# The markers that the UD project has registered for English, under the relations that they extend.
# Its validator refuses any other. The register is `edeprels.json` in UniversalDependencies/tools.
_REGISTERED = {
    "nmod obl": """
        a_la aboard above according_to across along alongside amid amidst among amongst around
        as_far_as as_of aside astride atop barring because_of below beneath beside circa
        depending depending_on depending_upon down except_on following for_post from_across
        from_among from_behind from_below from_out_of from_outside from_over in_case_of
        including_before including_in nearby next_to nigh notwithstanding off off_of on_board
        onto opposite out_of outside per post re regardless round sans than_in throughout thru
        underneath unlike unto up up_to versus_per via within x
        """,
    "acl advcl nmod obl": """
        about after against along_with as as_to at before behind between beyond from in
        including_for inside instead_of into like of on over past prior_to since than to toward
        towards under until upon with
        """,
    "advcl": """
        albeit as_though because because_to cause for_if if_to iff in_case in_order in_order_to
        in_that including_by insofar_as lest like_by of_whether provided so_as_to so_that
        than_if the unless whereas while whither
        """,
    "advcl nmod obl": """
        as_for as_in as_opposed_to besides by despite due_to during except except_for excluding
        given in_between out save through till versus whilst without
        """,
    "acl advcl": """
        about_whether although as_if as_with except_that except_where for_to if in_order_for
        on_whether once such_that that when where whether
        """,
    "conj": """
        and and_or and_yet et intersection let_alone nor not not_to_mention or plus plus_minus
        setdiff union yet
        """,
    "acl": "but_to including_whether of_if of_why than_to whereby why",
    "nmod": "colon from_after pro than_for times",
    "acl nmod obl": "concerning including near regarding",
    "acl advcl conj nmod obl": "but for",
    "conj nmod obl": "minus slash",
    "acl advcl conj": "so though",
    "advcl conj": "as_well_as",
    "advcl conj obl": "rather_than",
    "acl advcl nmod": "such_as",
    "obl": "to_before",
}
_ENGLISH_LABELS = frozenset(
    f"{relation}:{marker}"
    for relations, markers in _REGISTERED.items()
    for relation in relations.split()
    for marker in markers.split()
)
_SPELLINGS = {
    "&": "and", "'n": "and", "n": "and", "/": "slash", "+": "plus", "@": "at", "vs": "versus",
    "vs.": "versus", "v.": "versus", "v": "versus", "w/": "with", "w/o": "without", "-": "to",
    "\u2013": "to", "--": "to", "'til": "till", "til": "till",
    "b/c": "because", "+/-": "plus_minus",
}  # fmt: skip
_PENN_TAGS = frozenset({
    "CC", "CD", "DT", "PDT", "EX", "FW", "IN", "JJ", "JJR", "JJS", "LS", "MD", "NN", "NNS", "NNP",
    "NNPS", "POS", "PRP", "PRP$", "RB", "RBR", "RBS", "RP", "SYM", "TO", "UH", "VB", "VBD", "VBG",
    "VBN", "VBP", "VBZ", "WDT", "WP", "WP$", "WRB", "ADD", "AFX", "GW", "HYPH", "NFP", "XX",
    "-LRB-", "-RRB-", "-LSB-", "-RSB-", ".", ",", ":", "$", "#", "``", "''",
})  # fmt: skip
_ENGLISH_WORDS = frozenset({"the", "and", "with", "that", "this", "from", "you", "it", "which"})
_MARKER_RELATIONS = {
    "nmod": ("case",), "obl": ("case",), "acl": ("mark", "case"), "advcl": ("mark", "case"),
}  # fmt: skip
#: The relations whose labels may get a marker.
MARKED = ("conj", *_MARKER_RELATIONS)


def is_english(tree: IndexedTree) -> bool:
    """Tell English by its Penn tags or, where there is no XPOS, by its commonest words."""
    if tags := {word.xpos for word in tree.words} - {"_"}:
        return tags <= _PENN_TAGS
    return any(word.form.lower() in _ENGLISH_WORDS for word in tree.words)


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
        if plain in _ENGLISH_LABELS and tree.words[markers[0]].feats == "_":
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
            if marked in _ENGLISH_LABELS:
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
    if spelling in _SPELLINGS:
        return _SPELLINGS[spelling]
    return _name(tree, marker) if "Typo=Yes" in feats or "Abbr=Yes" in feats else spelling


def _is_well_formed(name: str) -> bool:
    """Is it lower-case or caseless letters, with single underscores between them?"""
    kinds = {unicodedata.category(letter) for letter in name if letter != "_"}
    return all(name.split("_")) and kinds <= {"Ll", "Lm", "Lo", "Mn", "Mc", "Me"}
