"""Spelling the three strings of a triple from the words of a tree."""

from __future__ import annotations

from depparse.extraction.triples.clauses import Clauses
from depparse.extraction.triples.triple import TriplePart
from depparse.phrases import Layout

#: What a part is spelled from, in order: runs of word ids, and words that the sentence lacks.
Pieces = list[list[int] | str]


def part_of(layout: Layout, pieces: Pieces) -> TriplePart:
    """Join pieces, with a space between each two."""
    spelled, ids = [], []
    for piece in filter(None, pieces):
        if isinstance(piece, str):
            spelled.append(piece)
        else:
            spelled.append(layout.spell(piece))
            ids += piece
    text = " ".join(spelled).replace(" \0", "")
    if not ids:
        return TriplePart(text)
    words = tuple([layout.words[node - 1] for node in ids])
    return TriplePart(text, words, layout.offsets(min(ids))[0], layout.offsets(max(ids))[1])


def resolved(tree: Clauses, ids: list[int]) -> Pieces:
    """Put its noun in the place of a relative pronoun, as in "some of which" and "whose dog"."""
    for pronoun, noun in tree.antecedents.items():
        if pronoun in ids and noun not in ids:
            at, lemma = ids.index(pronoun), tree.words[pronoun].form.lower()
            before = "in" if lemma in ("where", "when") else ""
            after = "\0's" if lemma == "whose" else ""  # NUL takes away the space before it
            return [ids[:at], before, tree.noun_phrase(noun, pronoun), after, ids[at + 1 :]]
    return [ids]


def without_contracted(layout: Layout, pieces: Pieces, relation: TriplePart) -> Pieces:
    """Leave out the "le" of "au", if the relation has its "à" and so spells the whole token."""
    taken = {layout.spans[word.id - 1] for word in relation.words}
    return [
        piece if isinstance(piece, str) else [n for n in piece if layout.spans[n - 1] not in taken]
        for piece in pieces
    ]
