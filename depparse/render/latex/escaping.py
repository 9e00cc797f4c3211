"""Users' text as LaTeX that prints it."""

import re
import unicodedata

from depparse.support.text_metrics import visible

_ESCAPES = str.maketrans(
    {
        **{character: f"\\{character}" for character in "#$%_"},
        # After a line break, a bracket or a star would be read as its argument.
        **{character: f"{{{character}}}" for character in "[]*"},
        "&": r"\symbol{38}",  # tikz-dependency takes \& to separate words
        "{": r"\textbraceleft{}",
        "}": r"\textbraceright{}",
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "`": r"\textasciigrave{}",
        '"': r"\textquotedbl{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)
# Fonts join two of these into a dash or a quotation mark.
_BEFORE_ITS_TWIN = re.compile(r"([-',])(?=\1)")
# The letters and signs that pdfLaTeX prints with the T1 encoding, and no further package.
_PDFLATEX_PRINTS = re.compile("[ -~\xa0-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-žȘ-ț–—‘’‚“”„†‡•…‰‹›€™]")


def escape(text: str) -> str:
    """Return LaTeX that prints `text`, and can do nothing else."""
    return _BEFORE_ITS_TWIN.sub(r"\1\\/", _printed(text).translate(_ESCAPES))


def beyond_pdflatex(text: str) -> set[str]:
    """Return the characters of `text` that need XeLaTeX or LuaLaTeX, and a font that has them."""
    return set(_PDFLATEX_PRINTS.sub("", _printed(text)))


def _printed(text: str) -> str:
    return unicodedata.normalize("NFC", visible(text))
