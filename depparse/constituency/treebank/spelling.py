"""Punctuation as a treebank spells it, for text that spells it another way."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence

from depparse.tree import unescape

_OPENING, _CLOSING = "“", "”"
_ALIKE = (
    (_OPENING, "``", '"'),
    (_CLOSING, "''", '"'),
    ("‘", "`", "'"),
    ("’", "'"),
    ("—", "--", "–"),
    ("…", "..."),
    ("{", "-LCB-"),
    ("}", "-RCB-"),
    ("[", "-LSB-", "("),
    ("]", "-RSB-", ")"),
    *((f"{a}’{b}", f"{a}'{b}") for a, b in [("n", "t"), *(("", b) for b in ("s", "m", "d"))]),
    *((f"’{ending}", f"'{ending}") for ending in ("re", "ve", "ll")),
)


def spellings(vocabulary: Container[str]) -> dict[str, str]:
    """Map each mark that a treebank lacks to an equivalent that it has."""
    table: dict[str, str] = {}
    for marks in _ALIKE:
        if known := next((mark for mark in marks if mark in vocabulary), None):
            table |= {mark: known for mark in marks if mark not in vocabulary and mark not in "()'"}
    return table


def respell(words: Sequence[str], table: Mapping[str, str]) -> list[str]:
    """Apply `spellings`. Straight quotes open and close in turn, but a last word closes."""
    spelled = []
    inside = False
    for position, word in enumerate(words, 1):
        if word == '"' and word in table:
            inside = not inside and position < len(words)
            word = _OPENING if inside else _CLOSING
        spelled.append(table.get(word) or unescape(word))
    return spelled
