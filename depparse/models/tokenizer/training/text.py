"""Paragraphs laid out as the arrays that the kernels read, with the right answers filled in."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np

from depparse.models.tokenizer.characters import fold
from depparse.models.tokenizer.kernels.codes import (
    BOUND,
    CUT,
    MARK,
    SHAPE,
    encode,
    is_dense,
    is_letter,
    same_run,
)
from depparse.models.tokenizer.training.treebank import Paragraph, Token
from depparse.support.types import Ints

_DENSE = 0.02  # the share of its gaps that makes a script one to segment
_FEWEST_DENSE_CUTS = 20
_STOPS = tuple(".!?。\uff01\uff1f؟।")


@dataclass
class Text:
    chars: Ints
    gaps: Ints
    tokens: list[Token]
    starts: Ints  # of the tokens


def lay_out(passages: Sequence[Sequence[Token]], variants: dict[int, int]) -> Text:
    texts = ["".join(token.form + " " * token.spaced for token in each) for each in passages]
    chars, edges = encode(texts, variants)
    gaps = np.zeros(len(chars), np.int8)
    starts = []
    for tokens, edge in zip(passages, edges, strict=False):
        at = edge + 1
        for token in tokens:
            starts.append(at)
            if token.words and is_side_by_side(token):
                gaps[[at + end for end in accumulate(map(len, token.words[:-1]))]] = BOUND
            at += len(token.form) + token.spaced
    gaps[starts] = CUT
    return Text(chars, gaps, [token for each in passages for token in each], np.array(starts))


def is_side_by_side(token: Token) -> bool:
    """Whether a multiword token is its words, written with no space."""
    return fold("".join(token.words)) == fold(token.form) and " " not in token.form


def running(paragraphs: Sequence[Paragraph]) -> list[list[Token]]:
    """The paragraphs as passages, run together if they hold too few breaks to learn from."""
    sentences = sum(token.last for paragraph in paragraphs for token in paragraph.tokens)
    few = len(paragraphs) >= 0.5 * sentences
    passages: list[list[Token]] = []
    for paragraph in paragraphs:
        if not passages or not (few or passages[-1][-1].form.endswith(_STOPS)):
            passages.append([])
        passages[-1] += paragraph.tokens[:-1]
        passages[-1].append(replace(paragraph.tokens[-1], spaced=True))
    # A script without spaces may have one between sentences or not, whichever its treebank shows.
    tokens = [token for passage in passages for token in passage]
    if 2 * sum(token.spaced for token in tokens) < len(tokens):
        for number, token in enumerate(token for token in tokens if token.last):
            token.spaced = number % 2 == 0 or not token.form.endswith(_STOPS)
    return passages


def dense_scripts(text: Text) -> tuple[int, bool]:
    """The classes of letters whose runs often hold several words, and if those are one token."""
    classes = (text.chars & SHAPE).tolist()
    gaps: Counter[int] = Counter()
    cuts: Counter[tuple[int, int]] = Counter()
    triples = Counter(zip(classes, classes[1:], text.gaps[1:].tolist(), strict=False))
    for (left, right, gap), count in triples.items():
        if is_letter(right) and right != MARK and same_run(left, right):
            gaps[right | 32] += count
            cuts[right | 32, gap] += count
    dense = [
        kind
        for kind, count in gaps.items()
        if cuts[kind, CUT] + cuts[kind, BOUND] > max(_DENSE * count, _FEWEST_DENSE_CUTS)
    ]
    bound = sum(cuts[kind, BOUND] - cuts[kind, CUT] for kind in dense) > 0
    return sum(1 << (kind - ord("a")) for kind in dense), bound


def fuse(passages: list[list[Token]], text: Text, dense: int) -> list[list[Token]]:
    """The passages with tokens that part inside a run, as "can|not" may, made one for a rule."""
    classes = (text.chars & SHAPE).tolist()
    starts = iter(text.starts.tolist())
    result = []
    for passage in passages:
        fused: list[Token] = []
        for (previous, token), at in zip(pairwise([passage[0], *passage]), starts, strict=False):
            left, right = classes[at - 1], classes[at]
            inside = is_letter(right) and same_run(left, right) and not is_dense(right, dense)
            if fused and inside and not (previous.words or token.words or previous.last):
                words = (*(fused[-1].words or [fused[-1].form]), token.form)
                fused[-1] = Token("".join(words), token.spaced, words, (), token.last, apart=True)
            else:
                fused.append(token)
        result.append(fused)
    return result
