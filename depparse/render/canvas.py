"""SVG elements, collected into a picture that needs no style sheet, script or font file."""

from collections.abc import Sequence
from typing import NamedTuple

from depparse.support.text_metrics import markup, pixels

MARGIN = 14


class Ink(NamedTuple):
    """How a kind of thing is drawn. Pages restyle it through `name`, which becomes its class."""

    name: str
    colour: str
    size: int

    def width(self, text: str) -> int:
        """The room to leave for this text."""
        return pixels(text, self.size)


WORD = Ink("word", "#1b1f24", 16)
TAG = Ink("tag", "#616b76", 11)
PHRASE = Ink("phrase", "#0b5cad", 13)
ARC = Ink("arc", "#46505b", 12)
CROSSING = Ink("crossing", "#0b5cad", 12)
WRONG_HEAD = Ink("wrong-head", "#c9252d", 12)
WRONG_LABEL = Ink("wrong-label", "#a35a00", 12)

_STROKES = {
    CROSSING: ' stroke-width="1.8"',
    WRONG_HEAD: ' stroke-width="1.8" stroke-dasharray="5 3"',
    WRONG_LABEL: ' stroke-width="1.8" stroke-dasharray="1.5 2.5"',
}


class Canvas:
    """A drawing of a known size. If `mirrored`, x runs from the right and text is not flipped."""

    def __init__(self, width: int, height: int, mirrored: bool) -> None:
        self.width, self.height, self.mirrored = width, height, mirrored
        self.elements: list[str] = []

    def point(self, x: float, y: float) -> str:
        """A point as path data."""
        return f"{self._x(x)} {_number(y)}"

    def text(self, x: float, y: float, text: str, ink: Ink, anchor: str = "middle") -> None:
        """Write text on the baseline `y`."""
        direction = ' direction="rtl"' if self.mirrored and ink is WORD else ""
        anchored = "" if anchor == "middle" else f' text-anchor="{anchor}"'
        self.elements.append(
            f'<text class="{ink.name}" x="{self._x(x)}" y="{_number(y)}" font-size="{ink.size}" '
            f'fill="{ink.colour}"{anchored}{direction}>{markup(text)}</text>'
        )

    def line(self, path: str, ink: Ink) -> None:
        """Stroke a path."""
        self.elements.append(
            f'<path class="{ink.name}" d="{path}" fill="none" stroke="{ink.colour}"'
            f"{_STROKES.get(ink, '')}/>"
        )

    def arrowhead(self, x: float, y: float, ink: Ink) -> None:
        """Draw a head that points down at a spot."""
        self.elements.append(
            f'<polygon class="{ink.name}" fill="{ink.colour}" points="{self.point(x, y)} '
            f'{self.point(x - 3.5, y - 7)} {self.point(x + 3.5, y - 7)}"/>'
        )

    def group(self, start: int, tooltip: str) -> None:
        """Give one tooltip to the elements from number `start` on."""
        self.elements[start:] = [
            f"<g><title>{markup(tooltip)}</title>{''.join(self.elements[start:])}</g>"
        ]

    def _x(self, x: float) -> str:
        return _number(self.width - x if self.mirrored else x)


def document(canvases: Sequence[Canvas], description: str) -> str:
    """Stack drawings into one SVG. It has its own paper, and so reads on a page of any colour."""
    inner = max((canvas.width for canvas in canvases), default=0)
    body, top = [], MARGIN
    for canvas in canvases:
        left = MARGIN + (inner - canvas.width if canvas.mirrored else 0)
        body += [f'<g transform="translate({left} {top})">', *canvas.elements, "</g>"]
        top += canvas.height + MARGIN
    width = inner + 2 * MARGIN
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{top}" '
        f'viewBox="0 0 {width} {top}" role="img" aria-label="{markup(description)}" '
        'font-family="Helvetica, Arial, sans-serif" text-anchor="middle" direction="ltr" '
        'stroke-width="1.1">'
    )
    paper = f'<rect class="paper" width="{width}" height="{top}" rx="8" fill="#fff"/>'
    return "\n".join([opening, paper, *body, "</svg>"])


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")
