"""How words are written inside a sentence, which tells a name from the start of a sentence."""

import re
from collections import Counter

from depparse.models.tokenizer.characters import fold
from depparse.models.tokenizer.treebank import Paragraph

#: For each folded word, "a" if it is mostly in lower case and "A" if not.
Habits = dict[str, str]

_LETTERS = re.compile(r"[^\W\d_]{1,40}")


def context(chunk: str, following: str, habits: Habits) -> str:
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
    return "S" if habits.get(fold(letters[0])) == "a" else "A"


def learn(paragraphs: list[Paragraph]) -> Habits:
    lower: Counter[str] = Counter()
    seen: Counter[str] = Counter()
    for paragraph in paragraphs:
        for index, token in enumerate(paragraph.tokens):
            if index and index - 1 not in paragraph.ends and token.outline[0] in "Aa":
                seen[token.folded] += 1
                lower[token.folded] += token.outline[0] == "a"
    # A word seen once counts as unknown, so that training meets unknown words too.
    return {word: "a" if 2 * lower[word] > n else "A" for word, n in seen.items() if n > 1}
