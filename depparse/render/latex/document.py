"""A whole LaTeX document, with a page for each tree that is just large enough to hold it."""

from collections.abc import Iterable

from depparse.errors import warn
from depparse.render.derivations import with_meanings
from depparse.render.latex.escaping import beyond_pdflatex
from depparse.render.latex.trees import dependency, forest
from depparse.sentence import Sentence
from depparse.tree import Tree

_PACKAGES = {"dependency": "tikz-dependency", "forest": "forest"}
_LATIN_FONT = r"""\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}"""
_UNICODE_FONT = r"""\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  %% pdfLaTeX lacks these characters, and prints their numbers. Use XeLaTeX or LuaLaTeX.
%s
\else
  \usepackage{fontspec}
  %% Name a font that has all the characters of the words.
  \IfFontExistsTF{DejaVu Sans}{\setmainfont{DejaVu Sans}}{}
\fi"""


def document(trees: Iterable[Sentence | Tree]) -> str:
    """Return a document that compiles as it is. Each environment can also be copied from it."""
    pictures, kinds = [], set()
    for tree in trees:
        if isinstance(tree, Tree):
            pictures.append(forest(with_meanings(tree)))
            kinds.add("forest")
        else:
            pictures.append(dependency(tree))
            kinds.add("dependency")
    body = "\n\n".join(pictures)
    lines = [
        r"\documentclass[border=6pt]{standalone}",
        _font(sorted(beyond_pdflatex(body.replace("\n", "")))),
        *(rf"\usepackage{{{_PACKAGES[kind]}}}" for kind in sorted(kinds)),
        rf"\standaloneenv{{{','.join(sorted(kinds))}}}",
        r"\begin{document}",
        "",
        body,
        "",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _font(unusual: list[str]) -> str:
    if not unusual:
        return _LATIN_FONT
    warn(
        f"pdfLaTeX cannot print {' '.join(unusual[:5])}; compile with XeLaTeX or LuaLaTeX, and "
        r"name a font with such characters in \setmainfont"
    )
    numbers = (f"{ord(character):04X}" for character in unusual)
    return _UNICODE_FONT % "\n".join(
        rf"  \DeclareUnicodeCharacter{{{number}}}{{{{\tiny[U+{number}]}}}}" for number in numbers
    )
