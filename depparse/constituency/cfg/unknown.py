"""Classes for words that a treebank never showed, from their shape and their ending."""

from __future__ import annotations

UNKNOWN = "<unk>"
_LONGEST_ENDING = 3


def word_classes(word: str, first: bool) -> tuple[str, ...]:
    """Return the classes of a word from coarse to fine; `first` says that it opens a sentence.

    The classes hold no list of suffixes, so they suit any language.

    >>> word_classes("Going", first=False)
    ('<unk>', '<unk-Cap>', '<unk-Cap-g>', '<unk-Cap-ng>', '<unk-Cap-ing>')
    """
    shape = _shape(word, first)
    classes = [UNKNOWN, f"<unk-{shape}>"]
    for size in range(1, min(_LONGEST_ENDING, len(word) - 2) + 1):
        if not word[-size:].isalpha():
            break
        classes.append(f"<unk-{shape}-{word[-size:].lower()}>")
    return tuple(classes)


def _shape(word: str, first: bool) -> str:
    digits = any(map(str.isdigit, word))
    if not any(map(str.isalpha, word)):
        return "number" if digits else "sign"
    if word[0].isupper():
        case = "CAPS" if word.isupper() else "First" if first else "Cap"
    else:
        case = "low"
    return case + "+digit" * digits + "+dash" * ("-" in word)
