"""A discourse representation structure as nested boxes, for a terminal."""

from depparse.semantics.drs import EQUALS, IMPLIES, NOT, OR, Atom, Box, Complex
from depparse.support.text_metrics import cells, pad, visible

_BETWEEN = {IMPLIES: " ⇒ ", OR: " ∨ "}


def draw(box: Box) -> list[str]:
    """The lines of a box, all of one width: its referents, a rule, and its conditions."""
    heading = " ".join(box.referents)
    body = [line for condition in box.conditions for line in _condition(condition)]
    width = max(map(cells, [heading, *body]))
    rule = "─" * (width + 2)
    first, *rest = (f"│ {pad(line, width)} │" for line in (heading, *body))
    return [f"┌{rule}┐", first, f"├{rule}┤", *rest, f"└{rule}┘"]


def _condition(condition: Atom | Complex) -> list[str]:
    if isinstance(condition, Atom):
        if condition.fixed and condition.predicate == EQUALS:
            return [" = ".join(condition.arguments)]
        return [f"{visible(condition.predicate)}({','.join(condition.arguments)})"]
    opening = "¬ " if condition.operator == NOT else "".join(f"{p}: " for p in condition.arguments)
    columns = []
    for place, box in enumerate(condition.boxes):
        sign = _BETWEEN[condition.operator] if place else opening
        columns += [[" " * len(sign)] * 2 + [sign], draw(box)]
    widths = [cells(column[0]) for column in columns]
    return [
        "".join(
            column[row] if row < len(column) else " " * width
            for column, width in zip(columns, widths, strict=True)
        )
        for row in range(max(map(len, columns)))
    ]
