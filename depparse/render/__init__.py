"""Pictures of dependency and constituency trees: for the terminal, as SVG, and as a web page."""

from depparse.render.pictures import html, svg, text

__all__ = ["html", "svg", "text"]
