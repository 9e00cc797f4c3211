"""MASC's and CRAFT's trees in one set of labels. docs/english-grammar.md gives the reasons."""

import re
from collections.abc import Iterator
from pathlib import Path

import depparse
from depparse import Tree
from depparse.constituency.treebank.transforms import rooted
from depparse.tree import split_label

PENN_TAGS = """CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM
TO UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB $ `` '' , . : -LRB- -RRB-"""
TAGS = {*PENN_TAGS.split(), "HYPH", "AFX", "ADD", "NFP", "GW", "XX"}
OTHER_TAGS = {"-LSB-": "-LRB-", "-RSB-": "-RRB-", "PRO$": "PRP$", "BES": "VBZ", "HVS": "VBZ"}
OTHER_TAGS |= {"SU": "."}
PENN_PHRASES = """S SBAR SBARQ SINV SQ ADJP ADVP CONJP FRAG INTJ LST NAC NP PP PRN PRT QP RRC UCP VP
WHADJP WHADVP WHNP WHPP X"""
#: Any other bracket is removed: CRAFT's HEADING, CAPTION and TITLE, and MASC's slips.
PHRASES = {*PENN_PHRASES.split(), "ROOT", "NML", "EDITED", "REF", "CIT"}
_LOST_APOSTROPHE = re.compile(r"^RSQUO|(?<=^n)\?(?=t$)")
_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_NEEDLESS_SPACE = re.compile(
    r" (?=(?:n['’]t|['’](?:s|m|d|re|ll|ve)|[,.;:?!)\]”])(?: |$))|(?<=[(\[“]) "
)


def read(path: Path) -> Iterator[Tree]:
    """Yield a file's trees, in the common labels."""
    for number, tree in enumerate(map(rooted, depparse.read_trees(path))):
        leaves = [node for node in tree.subtrees() if node.is_preterminal]
        _tag_quotes(leaves)
        for leaf in leaves:
            tag = split_label(leaf.label)[0]
            leaf.label = tag if tag in TAGS else OTHER_TAGS.get(tag, "XX")
            # Half stay as they are, since MASC's own sentences are parsed too.
            if number % 2:
                leaf.children = [_LOST_APOSTROPHE.sub("'", str(leaf[0]))]
        yield tree.fold(_known_phrases)[0]


def text(path: Path) -> str:
    """The words of a file's trees, spaced much as they were written, with a paragraph for each."""
    paragraphs = []
    for tree in depparse.read_trees(path):
        words = [_BRACKETS.get(word, word) for word, tag in tree.tagged() if tag != "-NONE-"]
        line = " ".join(_LOST_APOSTROPHE.sub("'", word) for word in words)
        paragraphs.append(_NEEDLESS_SPACE.sub("", line))
    return "\n\n".join(paragraphs) + "\n"


def _tag_quotes(leaves: list[Tree]) -> None:
    """MASC has one tag for both quotes. They open and close in turn; an odd one may do either."""
    places = [place for place, leaf in enumerate(leaves) if leaf.label in ('"', "'")]
    closing = False
    if len(places) % 2 and places[0] > 0:
        last = places[0] == len(leaves) - 1
        after_stop = leaves[places[0] - 1].label in (",", ".")
        closing = last or leaves[places[0] + 1].label == "." or after_stop
        closing &= last or not (after_stop and leaves[places[0] - 2].label.startswith("VB"))
    for place in places:
        leaves[place].label = "''" if closing else "``"
        closing = not closing


def _known_phrases(node: Tree, below: list[list[Tree]]) -> list[Tree]:
    if node.is_preterminal:
        return [node]
    children = [child for some in below for child in some]
    return [Tree(node.label, children)] if split_label(node.label)[0] in PHRASES else children
