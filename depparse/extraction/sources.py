"""Telling what kind of file an input is, without reading it twice."""

import re
from collections.abc import Iterator
from itertools import chain

from depparse.formats.entities import MARK
from depparse.formats.files import Source, read_pieces

_FIRST_CONTENT = re.compile(r"^[ \t]*+([^#\s].*)\n", re.MULTILINE)
# A first word's row of CoNLL-U or CoNLL-X, or of Malt-TAB.
_CONLL_ROW = re.compile(
    r"[\d.-]+ *(\t[^\t]*){6,}|(1|1-\d+)(\s+\S+){5}\s+(\d+|_)(\s+\S+){3}"
    r"|[^\t]+\t[^\t]+\t\d+(\t[^\t]+)?"
)
_TREE_OPENING = re.compile(r"\(\s*([A-Z][A-Z0-9=-]*\s*)?(\(|$)")
_CONLL_COMMENT = re.compile(r"\s*# *(sent_id|text *=|newdoc|newpar|global\.)")
_LOOKAHEAD = 1 << 16


def sniff(source: Source, encoding: str | None) -> tuple[str, Iterator[str]]:
    """Return "conllu", "marked", "brackets" or "text", and all of the file's text in pieces."""
    pieces = read_pieces(source, encoding)
    opening = ""
    for piece in pieces:
        opening += piece
        if len(opening) > _LOOKAHEAD or _FIRST_CONTENT.search(opening[:_LOOKAHEAD]):
            break
    content = _FIRST_CONTENT.search(opening[:_LOOKAHEAD] + "\n")
    line = content[1].strip() if content else ""
    if MARK.search(line):
        kind = "marked"
    elif _CONLL_ROW.fullmatch(line) or _CONLL_COMMENT.match(opening):
        kind = "conllu"
    elif MARK.search(opening):
        kind = "marked"
    else:
        kind = "brackets" if _TREE_OPENING.match(line) else "text"
    return kind, chain([opening], pieces)
