"""Chinese word segmentation as a task of the teacher: it parses a sentence's characters.

The teacher cuts words better than a tokenizer that has seen only the small treebank. So it cuts the
text that it labels, and the student's tokenizer learns from those cuts too.
"""

import re
from collections.abc import Iterable
from itertools import accumulate, pairwise
from pathlib import Path

from depparse import Sentence, Word
from depparse.models.batch import grouped
from recipes.excerpts import Excerpt, Texts, load_excerpts
from recipes.languages.teaching.teacher import Teacher
from recipes.tokenizer_examples import Token, Tokens

#: The name of the teacher's corpus of characters, in the style that Chinese is scored on.
CORPUS = "zh-characters"
# A run of Latin letters and digits is never cut, and so counts as one character.
_CHARACTER = re.compile(r"[0-9A-Za-z]+|\S")
_FIRST, _LATER = "B", "I"
# Each further shard makes the tokenizer larger.
_TAUGHT_SHARDS = 8
# Characters, for each of which the teacher's states take memory.
_CUT_AT_ONCE = 100_000


def spelled_out(tree: Sentence) -> Sentence:
    """A tree of characters. A word's first has its arc, and the others depend on that one."""
    characters = [_CHARACTER.findall(word.form) for word in tree]
    first_ids = [0, *accumulate(map(len, characters), initial=1)]
    words = []
    for word, own in zip(tree, characters, strict=True):
        first, head = first_ids[word.id], first_ids[word.head or 0]
        words.append(Word(first, own[0], own[0], word.upos, _FIRST, "_", head, word.deprel))
        for number, form in enumerate(own[1:], first + 1):
            words.append(Word(number, form, form, word.upos, _LATER, "_", first, "flat"))
    return Sentence(words)


def recut(teacher: Teacher, excerpts: Iterable[Excerpt], texts: Texts) -> list[Excerpt]:
    """The same sentences, in the words that the teacher finds."""
    spelled = [each._replace(spans=_character_spans(each, texts)) for each in excerpts]
    groups = grouped([each.forms(texts) for each in spelled], len, _CUT_AT_ONCE)
    trees = (tree for group in groups for tree in teacher.label(CORPUS, group)[0])
    return [joined(each, tree) for each, tree in zip(spelled, trees, strict=True)]


def joined(characters: Excerpt, tree: Sentence) -> Excerpt:
    """Join characters into the words that their tree marks. No word holds a space."""
    spans: list[tuple[int, int]] = []
    for (start, end), character in zip(characters.spans, tree, strict=True):
        if character.xpos == _LATER and spans and spans[-1][1] == start:
            start = spans.pop()[0]
        spans.append((start, end))
    return characters._replace(spans=tuple(spans))


def taught_words(work: Path, texts: Texts) -> list[Tokens]:
    """The sentences of the first labelled shards, as examples for a tokenizer."""
    paths = sorted(work.glob("labels/zh-*.zip"))[:_TAUGHT_SHARDS]
    return [_tokens(each, texts) for path in paths for each in load_excerpts(path, texts)]


def _tokens(excerpt: Excerpt, texts: Texts) -> Tokens:
    spaced = [end < start for (_, end), (start, _) in pairwise(excerpt.spans)]
    return list(map(Token, excerpt.forms(texts), [*spaced, False]))


def _character_spans(excerpt: Excerpt, texts: Texts) -> tuple[tuple[int, int], ...]:
    start, end = excerpt.spans[0][0], excerpt.spans[-1][1]
    return tuple(each.span() for each in _CHARACTER.finditer(texts[excerpt.source], start, end))
