"""Mend the teacher's trees of the sentences that were made to have a known structure.

They were made because parsers take their verbs for nouns, and the teacher sometimes does so too.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from depparse import Sentence, Word
from recipes.english.templates import GENERATED
from recipes.excerpts import Excerpt

T = TypeVar("T", bound=Hashable)
Tag = tuple[str, str, str]
#: Each word's head, relation and Penn tag.
Shape = tuple[tuple[int | None, str, str], ...]

_IMPERATIVE = ("VERB", "VB", "Mood=Imp|VerbForm=Fin")
_TAGS_OF_SLOT = {
    "N": ["NN"], "S": ["NNS"], "A": ["JJ"], "P": ["NNP"],
    "I": ["VBZ"], "T": ["VBZ"], "J": ["VB", "VBP"], "U": ["VB", "VBP"],
}  # fmt: skip


def corrected(
    labelled: Iterable[tuple[Excerpt, Sentence]], templates: Mapping[str, str]
) -> Iterator[Sentence]:
    """Yield the trees that are worth learning. `templates` has each made sentence's template."""
    template_of = {text.replace(" ", ""): template for text, template in templates.items()}
    alike = defaultdict(list)
    for excerpt, tree in labelled:
        if excerpt.capital:  # a command that was cut out of a longer sentence
            if tree[0].head == 0:
                _retag(tree[0], _IMPERATIVE)
                yield tree
        elif excerpt.source != GENERATED:
            yield tree
        elif template := template_of.get("".join(word.form for word in tree)):
            alike[template].append(tree)
    for template, trees in alike.items():
        if shapes := [_shape(tree) for tree in trees if _fits(tree, template)]:
            yield from _reshaped(trees, _commonest(shapes))


def _fits(tree: Sentence, template: str) -> bool:
    slots = re.findall(r"\w+|\S", template)
    return len(slots) == len(tree) and all(
        word.xpos in _TAGS_OF_SLOT.get(slot, [word.xpos])
        for word, slot in zip(tree, slots, strict=True)
    )


def _reshaped(trees: Sequence[Sentence], shape: Shape) -> Iterator[Sentence]:
    """Give every sentence of one template the analysis that some of them have."""
    right = [tree for tree in trees if _shape(tree) == shape]
    tags = [_commonest(map(_tag, column)) for column in zip(*right, strict=True)]
    # Determiners share a place, but not their features.
    of_form = {(word.form, word.xpos): _tag(word) for tree in right for word in tree}
    for tree in trees:
        if len(tree) == len(shape):
            for word, (head, deprel, xpos), tag in zip(tree, shape, tags, strict=True):
                word.head, word.deprel = head, deprel
                if word.xpos != xpos:
                    _retag(word, of_form.get((word.form, xpos), tag))
            yield tree


def _shape(tree: Sentence) -> Shape:
    return tuple((word.head, word.deprel, word.xpos) for word in tree)


def _tag(word: Word) -> Tag:
    return word.upos, word.xpos, word.feats


def _retag(word: Word, tag: Tag) -> None:
    if word.xpos != tag[1]:
        word.lemma = "_"
    word.upos, word.xpos, word.feats = tag


def _commonest(values: Iterable[T]) -> T:
    return Counter(values).most_common(1)[0][0]
