"""Sentences and headings as items of a list, which edited prose and the treebanks seldom show."""

import random
from collections.abc import Iterable, Iterator

from depparse import Sentence, Word
from recipes.editing import renumbered

_SHARE_OF_SENTENCES, _SHARE_OF_HEADINGS = 0.02, 0.12
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")


def with_markers(trees: Iterable[Sentence]) -> Iterator[Sentence]:
    """Yield every tree, some of them after a marker that is annotated as in GUM."""
    chance = random.Random(0)
    for tree in trees:
        share = _SHARE_OF_HEADINGS if tree[-1].form.isalpha() else _SHARE_OF_SENTENCES
        if chance.random() < share and tree[0].form.isalpha():
            form = _marker(chance)
            marker = Word(-1, form, form, "X", "LS", head=tree.root.id, deprel="discourse")
            yield renumbered([marker, *tree])
        else:
            yield tree


def _marker(chance: random.Random) -> str:
    number = str(chance.randint(1, chance.choice([5, 9, 30])))
    if chance.random() < 0.25:
        parts = [str(chance.randint(1, 9)) for _ in range(chance.choice([1, 1, 2, 3]))]
        return ".".join([number, *parts]) + chance.choice(["", "", "."])
    letter, roman = chance.choice("abcdefghij"), chance.choice(_ROMAN)
    label = chance.choice([number, number, number, letter, letter.upper(), roman, roman.upper()])
    return chance.choice(["#.", "#.", "#)", "(#)"]).replace("#", label)
