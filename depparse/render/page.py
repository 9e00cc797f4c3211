"""The frame of an HTML page that stands alone: one file, with nothing to fetch."""

from collections.abc import Iterable, Iterator
from importlib.resources import files

from depparse.support.text_metrics import markup


def page(title: str, body: Iterable[str], style: str = "") -> Iterator[str]:
    """Yield a page in pieces. `body` is markup, and `style` adds to the shared style sheet."""
    shared = files("depparse.render").joinpath("page.css").read_text(encoding="utf-8")
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{markup(title)}</title>\n<style>\n{shared}{style}</style>\n</head>\n"
        f"<body>\n<h1>{markup(title)}</h1>\n"
    )
    for piece in body:
        yield piece + "\n"
    yield "</body>\n</html>\n"
