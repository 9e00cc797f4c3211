"""Made-up paragraphs that show a tokenizer what small treebanks hardly do, in any language.

They are a treebank's own sentences with quotes, emphasis, abbreviations or initials put in.
"""

import random
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from depparse import MultiwordToken, Sentence, Word


class Token(NamedTuple):
    form: str
    spaced: bool = True
    words: tuple[str, ...] = ()


Tokens = list[Token]


def written(text: str) -> Tokens:
    """Tokens from a text in which ``|`` parts those with no space, and ``du=de+le`` has words."""
    tokens = []
    for chunk in text.split():
        pieces = chunk.split("|")
        for number, piece in enumerate(pieces, 1):
            form, _, words = piece.partition("=")
            parts = tuple(words.split("+")) if words else ()
            tokens.append(Token(form, number == len(pieces), parts))
    return tokens


def tokens_of(sentence: Sentence) -> Tokens:
    tokens = []
    for token in sentence.tokens:
        words = sentence[token.first - 1 : token.last] if isinstance(token, MultiwordToken) else []
        spaced = "SpaceAfter=No" not in token.misc
        tokens.append(Token(token.form, spaced, tuple(word.form for word in words)))
    return [*tokens[:-1], tokens[-1]._replace(spaced=True)]


def tight(tokens: Tokens) -> Tokens:
    """The same with no space after them."""
    return [*tokens[:-1], tokens[-1]._replace(spaced=False)]


def enclosed(opening: str, tokens: Tokens, closing: str) -> Tokens:
    """A mark with ``_`` beside it is parted from the tokens by a space."""
    if opening[0] != "_" == opening[-1]:
        return [Token(opening[:-1]), *tokens, Token(closing[1:])]
    return [Token(opening, False), *tight(tokens), Token(closing)]


def as_sentences(paragraphs: Iterable[Sequence[Tokens]]) -> list[Sentence]:
    sentences = []
    for paragraph in paragraphs:
        for number, tokens in enumerate(paragraph):
            sentence = Sentence([], [] if number else ["# newpar"])
            for form, spaced, words in tokens:
                first, misc = len(sentence) + 1, "_" if spaced else "SpaceAfter=No"
                if words:
                    sentence.words += [Word(n, word) for n, word in enumerate(words, first)]
                    sentence.multiword_tokens.append(
                        MultiwordToken(first, len(sentence), form, misc)
                    )
                else:
                    sentence.words.append(Word(first, form, misc=misc))
            sentences.append(sentence)
    return sentences


class Maker:
    """Draws on the short, plain, well punctuated sentences of a treebank."""

    def __init__(self, treebank: Sequence[Sentence], *, split_stops: bool = False) -> None:
        self.random = random.Random(0)
        self.split_stops = split_stops  # the treebank writes "Dr." as two tokens
        self.plain = [
            tokens
            for tokens in map(tokens_of, treebank)
            if 4 <= len(tokens) <= 22
            and tokens[-1].form in (".", "?", "!", "。")
            and tokens[0].form[0].isalpha()
            and not tokens[0].form[0].islower()
            and all(re.fullmatch(r"[\w,'\u2019、\uff0c-]+", token.form) for token in tokens[:-1])
        ]
        forms = {word.form for each in treebank for word in each if word.upos == "PROPN"}
        if not forms:
            forms = {word.form.title() for each in treebank for word in each if word.upos == "NOUN"}
        self.names = sorted(form for form in forms if form.isalpha() and form.istitle())

    def pick(self, choices: str | Sequence[str]) -> str:
        return self.random.choice(choices.split() if isinstance(choices, str) else choices)

    def sentence(self, stops: str = "") -> Tokens:
        """Any sentence, made to end in one of `stops` if there are some."""
        tokens = self.random.choice(self.plain)
        return [*tight(tokens[:-1]), Token(self.pick(stops))] if stops else tokens

    def number(self) -> str:
        return str(self.random.randint(1, self.random.choice([9, 9, 30, 99, 999, 2020])))

    def short(self, abbreviation: str) -> str:
        """An abbreviation in the notation of `written`."""
        return abbreviation[:-1] + "|." if self.split_stops else abbreviation

    def holding(self, phrase: str, *, end: float = 0.25) -> list[Tokens]:
        """A paragraph whose first sentence has `phrase` inside it, or at its `end`."""
        tokens, inserted = self.sentence(), written(phrase)
        places = [at for at in range(1, len(tokens) - 1) if tokens[at - 1].spaced]
        places = [at for at in places if not tokens[at].form[0].isupper()]
        if not places or self.random.random() < end:
            body = [*tokens[:-2], tokens[-2]._replace(spaced=True)]
            stop = phrase.endswith(".")
            return [body + (inserted if stop else [*tight(inserted), tokens[-1]]), self.sentence()]
        at = self.random.choice(places)
        return [tokens[:at] + inserted + tokens[at:]]

    def enclosure(self, pairs: str) -> list[Tokens]:
        """Sentences in quotes, brackets or marks of emphasis, among others that are not."""
        opening, closing = self.pick(pairs).split("…")
        inner = enclosed(opening, self.sentence(), closing)
        if self.random.random() < 0.3:
            return [inner, enclosed(opening, self.sentence(), closing), self.sentence()]
        return [self.sentence(), inner, self.sentence()]

    def emphasis(self) -> list[Tokens]:
        mark = self.pick("** ** ** * * _ _ __ *** ~~ == `")
        if self.random.random() < 0.7:
            return self.enclosure(f"{mark}…{mark}")
        tokens = self.sentence()
        at = self.random.randrange(len(tokens) - 1)
        *word, closing = enclosed(mark, tokens[at : at + 1], mark)
        marked = [*word, closing._replace(spaced=tokens[at].spaced)]
        fits = (not at or tokens[at - 1].spaced) and (tokens[at].spaced or at == len(tokens) - 2)
        return [tokens[:at] + marked + tokens[at + 1 :] if fits else tokens, self.sentence()]

    def acronym(self) -> str:
        return "".join(self.pick(self.names)[0] for _ in range(self.random.choice([2, 3, 3, 4])))

    def initials(self) -> list[Tokens]:
        letters = [self.pick(self.names)[0] + "." for _ in range(self.random.choice([1, 1, 2]))]
        given = self.pick(self.names) if self.random.random() < 0.4 else ""
        return self.holding(f"{given} {' '.join(map(self.short, letters))} {self.pick(self.names)}")

    def final_number(self) -> list[Tokens]:
        """A year that ends a sentence is no ordinal."""
        return self.holding(str(self.random.randint(1500, 2030)), end=1)
