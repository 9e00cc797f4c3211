"""Moves as textbooks and students write them: ``SH``, ``left-arc``, ``RA(obj)``, ``LA_nsubj``."""

import re
from collections.abc import Iterable

from depparse.errors import InputError
from depparse.transitions.actions import Step

_SPELLINGS = {
    "SHIFT": "shift|sh|s",
    "REDUCE": "reduce|red|re|rd",
    "LEFT-ARC": "left[-_ ]?arc|arc[-_ ]?left|left|l[-_]?arc|la",
    "RIGHT-ARC": "right[-_ ]?arc|arc[-_ ]?right|right|r[-_]?arc|ra",
}
_LABEL = r"(?:\s*\(\s*(?P<enclosed>[^()]*?)\s*\)|[-_:\s]+(?P<trailing>\S+))?"
_MOVES = {
    move: re.compile(f"(?:{spellings}){_LABEL if move.endswith('ARC') else ''}", re.IGNORECASE)
    for move, spellings in _SPELLINGS.items()
}
_BEFORE_ARC = re.compile(r"\b(left|right) (?=arc\b)", re.IGNORECASE)
_ITEM = re.compile(r"[^\s,;(]+(?:\s*\([^()]*\))?|\(")


def read_move(written: str) -> Step:
    """Return a move's usual name, and the label that is written with it, if any.

    >>> read_move("sh"), read_move("LeftArc(nsubj:pass)")
    (('SHIFT', None), ('LEFT-ARC', 'nsubj:pass'))
    """
    for move, pattern in _MOVES.items():
        if found := pattern.fullmatch(str(written).strip()):
            labels = found.groupdict()
            return move, labels.get("enclosed") or labels.get("trailing")
    raise InputError(
        f"{written!r} is not a move; write SHIFT, REDUCE, LEFT-ARC or RIGHT-ARC, "
        "or SH, RE, LA or RA"
    )


def listed_steps(steps: str | Iterable[str | Step]) -> Iterable[Step]:
    """Return (move, label) pairs. One string is split at spaces, commas and semicolons."""
    if isinstance(steps, str):
        steps = _ITEM.findall(_BEFORE_ARC.sub(r"\1-", steps))
    return ((step, None) if isinstance(step, str) else step for step in steps)
