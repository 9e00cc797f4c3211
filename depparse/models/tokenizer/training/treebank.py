"""A treebank as the running text that it came from, with the right answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from depparse.models.tokenizer.characters import fold
from depparse.models.tokenizer.reading import as_read
from depparse.sentence import Sentence, Word


@dataclass(slots=True)
class Token:
    form: str
    spaced: bool  # whitespace follows
    words: tuple[str, ...]  # empty unless this is a multiword token
    tags: tuple[str, ...]  # the UPOS of each word
    last: bool = False  # of its sentence
    apart: bool = False  # its words are tokens in the treebank, though no sign parts them


@dataclass
class Paragraph:
    tokens: list[Token] = field(default_factory=list)
    typos: set[str] = field(default_factory=set)  # folded forms that lack a space or an apostrophe


def paragraphs(sentences: Sequence[Sentence]) -> list[Paragraph]:
    """The paragraphs of those sentences that record their spacing."""
    marked = any("SpaceAfter=No" in misc for s in sentences for _, _, misc in _surface(s))
    result: list[Paragraph] = []
    for sentence in sentences:
        surface = list(_surface(sentence))
        spaces = _spaces_in_text(sentence, [form for form, _, _ in surface])
        if not surface or (spaces is None and not marked):
            continue
        stated = ["SpaceAfter=No" not in misc.split("|") for _, _, misc in surface]
        if spaces is None:
            spaces = stated
        else:  # The text of a sentence does not show what follows it.
            spaces[-1] = stated[-1] and (marked or any(spaces) or len(spaces) < 4)
        if not result or any(_opens_paragraph(comment) for comment in sentence.comments):
            result.append(Paragraph())
        for (form, words, _), spaced in zip(surface, spaces, strict=True):
            parts = tuple(_clean(word.form) for word in words) if len(words) > 1 else ()
            tags = tuple(word.upos for word in words)
            result[-1].tokens.append(Token(_clean(form), spaced, parts, tags))
        result[-1].tokens[-1].last = True
        result[-1].typos.update(_typos(sentence))
    return result


def _typos(sentence: Sentence) -> Iterator[str]:
    for word, following in pairwise(sentence):
        if "CorrectSpaceAfter=Yes" in word.misc or "Typo=Yes" in following.feats:
            yield fold(word.form + following.form)


def _clean(form: str) -> str:
    return " ".join(as_read(form)[0].split()) or "_"


def _opens_paragraph(comment: str) -> bool:
    return comment.lstrip("# ").startswith(("newpar", "newdoc"))


def _surface(sentence: Sentence) -> Iterator[tuple[str, list[Word], str]]:
    """Form, words and MISC of each token."""
    multiword = {
        token.first: token for token in sentence.multiword_tokens if token.last > token.first
    }
    covered = 0
    for word in sentence:
        if token := multiword.get(word.id):
            covered = token.last
            yield token.form, sentence.words[word.id - 1 : covered], token.misc
        elif word.id > covered:
            yield word.form, [word], word.misc


def _spaces_in_text(sentence: Sentence, forms: list[str]) -> list[bool] | None:
    """Whether a space follows each token in `# text`; None if that is missing or differs."""
    text = " ".join(sentence.metadata.get("text", "").split())
    spaces = []
    position = 0
    for form in forms:
        if not text.startswith(" ".join(form.split()), position):
            return None
        position += len(" ".join(form.split()))
        spaces.append(text.startswith(" ", position))
        position += spaces[-1]
    return spaces
