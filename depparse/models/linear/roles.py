"""Rough word classes, by which features find the next verb, a noun's preposition and the like.

Universal parts of speech have fixed roles. Any other tag gets one from its behaviour in the trees.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from depparse.sentence import Sentence

# Features select ranges of these, and stored models hold the numbers: keep the order.
BOUNDARY, OTHER, VERB, AUXILIARY, PUNCTUATION, CONJUNCTION, MARKER, NOUN, MODIFIER = range(9)
UNIVERSAL = {
    "VERB": VERB, "AUX": AUXILIARY, "PUNCT": PUNCTUATION, "CCONJ": CONJUNCTION,
    "ADP": MARKER, "SCONJ": MARKER, "PART": MARKER, "NOUN": NOUN, "PROPN": NOUN,
    "DET": MODIFIER, "ADJ": MODIFIER, "NUM": MODIFIER, "ADV": MODIFIER,
    "PRON": OTHER, "INTJ": OTHER, "SYM": OTHER, "X": OTHER,
}  # fmt: skip


def learn_roles(sentences: Sequence[Sentence]) -> dict[str, int]:
    """Return a role for each part of speech that is not universal: UPOS, or else XPOS."""
    uses: dict[str, list[tuple[str, bool, bool]]] = defaultdict(list)
    for sentence in sentences:
        heads = {word.head for word in sentence}
        for number, word in enumerate(sentence, 1):
            tag = word.xpos if word.upos == "_" else word.upos
            if tag not in UNIVERSAL and tag != "_":
                uses[tag].append((word.form.lower(), word.head == 0, number in heads))
    root_rate = len(sentences) / sum(map(len, sentences))
    return {tag: _role(uses[tag], root_rate) for tag in sorted(uses)}


def _role(uses: Iterable[tuple[str, bool, bool]], root_rate: float) -> int:
    forms, is_root, has_dependents = zip(*uses, strict=True)
    if sum(any(map(str.isalnum, form)) for form in forms) < len(forms) / 2:
        return PUNCTUATION
    if sum(is_root) > 1.5 * root_rate * len(forms):
        return VERB
    if sum(has_dependents) < len(forms) / 3:
        return MODIFIER
    is_closed_class = len(set(forms)) < 2 * len(forms) ** 0.5
    return MARKER if is_closed_class else NOUN
