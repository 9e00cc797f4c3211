"""How words are written inside a sentence, which tells a name from the start of a sentence."""

import re

from depparse.models.tokenizer.characters import fold

#: For each folded word, "a" if it is mostly in lower case and "A" if not.
Truecasing = dict[str, str]

_LETTERS = re.compile(r"[^\W\d_]{1,40}")


def context(chunk: str, following: str, truecasing: Truecasing) -> str:
    """All that the cutting of a chunk may know of the next one. Only a full stop needs any."""
    if chunk[-1] != ".":
        return ""
    if not following:
        return "¶"
    letters = _LETTERS.match(following)
    if letters is None:
        return "9" if following[0].isdigit() else "*"
    if not following[0].isupper():
        return "a"
    if following[1:2] == ".":
        return "."  # an initial
    return "S" if truecasing.get(fold(letters[0])) == "a" else "A"
