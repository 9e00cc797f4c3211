"""The markers of list items and numbered headings, such as "1.", "(a)" and "iv)", as one token.

The same characters are also a number at the end of a sentence or of a bracket. What tells them
apart is the sentence break before a marker, so markers are sought after the breaks are scored.

Treebanks disagree about a plain number. It is joined to its signs in a list that starts its
paragraph, as in GUM's edited documents, and left apart in running text, as in EWT's e-mails.
"""

import re
from collections.abc import Iterator

import numpy as np

from depparse.models.tokenizer.kernels.codes import SPACE
from depparse.models.tokenizer.kernels.rows import END, FIRST, ODDS, START
from depparse.support.types import Ints

_LABEL = r"\d{1,3}(?:\.\d{1,2}){0,4}|[A-Za-z]|[ivx]{2,5}|[IVX]{2,5}"
_MARKER = re.compile(rf"\s(?P<marker>(?P<opened>\()?(?P<label>{_LABEL})(?(opened)\)|[.)]))(?=\s)")
_BRACKET_REACH = 300  # characters in which an opening bracket is sought


def find_markers(text: str, tokens: Ints) -> Iterator[tuple[int, int]]:
    """Yield the first row of each marker, and the row after it.

    `tokens` is the table of the tokens of `text`, of shape (rows, COLUMNS), with its ODDS filled.
    """
    matches = list(_MARKER.finditer(text))
    if not matches:
        return
    starts = np.ascontiguousarray(tokens[:, START])
    edges = starts[tokens[:, FIRST] == SPACE]
    last_label, last_end = "", -1
    for match in matches:
        start, end = match.span("marker")
        first, stop = starts.searchsorted([start, end]).tolist()
        if starts[first] != start or tokens[stop - 1, END] != end or tokens[stop, FIRST] == SPACE:
            continue
        passage = int(edges[edges.searchsorted(start) - 1])
        before = text[tokens[first - 1, START] : tokens[first - 1, END]]
        label = match["label"]
        in_order = last_end > passage and _follows(last_label, label)
        opens = not before or tokens[first - 1, ODDS] > 0 or tokens[first - 1, END] == last_end
        if label.isdecimal():
            is_marker = not before or (in_order and (opens or not before[-1].isalnum()))
        elif match["opened"]:
            is_marker = opens or in_order or label.islower() or before in (":", ";")
        elif match["marker"].endswith(")"):
            behind = text[max(passage, start - _BRACKET_REACH) : start]
            is_marker = behind.rfind("(") <= behind.rfind(")")
        else:
            is_marker = opens
        if is_marker:
            last_label, last_end = label, end
            yield first, stop


def _follows(previous: str, label: str) -> bool:
    if previous.isdecimal() and label.isdecimal():
        return int(label) == int(previous) + 1
    return len(previous) == len(label) == 1 and ord(label) == ord(previous) + 1
