"""Pictures written to a file or the terminal, a tree at a time where the medium allows."""

import shutil
import sys
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from depparse.formats.files import open_output
from depparse.render import pictures
from depparse.support.text_metrics import visible


def write(
    numbered: Iterable[tuple[int, pictures.Drawable]],
    path: str | None,
    medium: str,
    *,
    title: str,
    width: int | None,
) -> None:
    """Draw trees as "text", "svg", "html" or "tex". By default, text takes the terminal's width."""
    if width is None:
        width = pictures.COLUMNS if medium == "text" else pictures.PIXELS
        if medium == "text" and path is None and sys.stdout.isatty():
            width = shutil.get_terminal_size().columns
    # Input that is wrong from the start is refused before a page's opening is written.
    numbered = iter(numbered)
    numbered = chain(list(islice(numbered, 1)), numbered)
    pieces: Iterable[str]
    if medium == "svg":
        pieces = [pictures.svg((tree for _, tree in numbered), width=width), "\n"]
    elif medium == "tex":
        pieces = [pictures.tex(tree for _, tree in numbered)]
    elif medium == "html":
        pieces = pictures.html_pieces(numbered, title, width)
    else:
        pieces = _captioned(numbered, width)
    with open_output(path) as output:
        output.writelines(pieces)


def _captioned(numbered: Iterable[tuple[int, pictures.Drawable]], width: int) -> Iterator[str]:
    gap = ""
    for number, tree in numbered:
        heading = visible(f"{pictures.name_of(number, tree)}: {pictures.text_of(tree)}")
        yield f"{gap}{heading}\n{pictures.text(tree, width=width)}\n"
        gap = "\n"
