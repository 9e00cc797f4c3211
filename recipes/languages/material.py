"""What the teacher and the students learn from: the bundled languages' data, or a user's own."""

import argparse
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any, Protocol

import depparse
from depparse import Sentence
from depparse.bundled.languages import LANGUAGES
from depparse.bundled.models import FAMILIES
from depparse.models import tokenizer
from depparse.models.tokenizer import Tokenizer
from recipes import raw_text
from recipes.excerpts import Texts
from recipes.languages.corpora import (
    TREEBANKS,
    corpus,
    held_out_part,
    held_out_wordings,
    scored_treebank,
    sentence_wording,
    without,
)
from recipes.languages.multilingual import Corpus
from recipes.languages.teaching import corpora
from recipes.languages.tokenizers.training import CREDIT
from recipes.places import DATA

RAW_TEXT = DATA / "text-multi"


class Material(Protocol):
    """Each language goes by a code."""

    #: The languages that each student serves, by its name.
    families: dict[str, list[str]]
    #: The text of each source. A blank line ends a sentence.
    texts: Texts

    def teacher_corpora(self) -> dict[str, Corpus]:
        """A corpus for each language, and any others that help the teacher."""

    def trees(self, code: str) -> tuple[list[Sentence], list[Sentence]]:
        """The sentences to train on, and those to tune on."""

    def held_out(self, code: str) -> set[str]:
        """The wordings of the sentences that nothing may learn from."""

    def sources(self, code: str) -> list[str]:
        """The names of the texts to label."""

    def tokenizer(self, code: str) -> Tokenizer:
        """The tokenizer that cuts those texts, and that the student will have."""

    def info(self, code: str) -> dict[str, Any]:
        """The language, licence and credit of the student."""


def material(options: argparse.Namespace) -> Material:
    """The user's files if a stage was given any, and otherwise the bundled languages' data."""
    if bool(options.treebank) != bool(options.text):
        raise SystemExit("give both --treebank and --text, or neither")
    return Own(options.treebank, options.text) if options.treebank else Bundled()


class Own:
    """One treebank, and a file of raw text with a paragraph or a sentence on each line."""

    def __init__(self, treebank: Path, text: Path) -> None:
        self.families = {"own": ["own"]}
        self.texts = Texts(text.parent, {"own": lambda: _spaced(text.read_text("utf-8"))})
        self._train, self._dev = held_out_part(list(depparse.read(treebank)))
        if not self._dev:
            raise SystemExit(f"{treebank} has too few sentences to hold some out")

    def teacher_corpora(self) -> dict[str, Corpus]:
        return {"own": Corpus(self._train, self._dev, sum(map(len, self._train)))}

    def trees(self, code: str) -> tuple[list[Sentence], list[Sentence]]:
        return self._train, self._dev

    def held_out(self, code: str) -> set[str]:
        return set(map(sentence_wording, self._dev))

    def sources(self, code: str) -> list[str]:
        return ["own"]

    def tokenizer(self, code: str) -> Tokenizer:
        return self._tokenizer

    def info(self, code: str) -> dict[str, Any]:
        return {}

    @cached_property
    def _tokenizer(self) -> Tokenizer:
        trained = tokenizer.train(self._train)
        if trained is None:
            raise SystemExit("the treebank has no `# text` lines, from which to learn a tokenizer")
        return trained


class Bundled:
    """The languages that have a student."""

    def __init__(self) -> None:
        self.families = {name: list(codes) for name, codes in FAMILIES.items()}
        files = {path.name.partition(".")[0]: path for path in RAW_TEXT.glob("*.txt.gz")}
        made = {name: partial(_file_text, path) for name, path in files.items()}
        made |= {f"{code}-treebanks": partial(_treebank_text, code) for code in corpora.SCORED}
        self.texts = Texts(RAW_TEXT, made)
        self._names = sorted(made)

    def teacher_corpora(self) -> dict[str, Corpus]:
        return corpora.teacher_corpora()

    def trees(self, code: str) -> tuple[list[Sentence], list[Sentence]]:
        train, dev = corpus(code)
        return without(self.held_out(code), train), dev

    def held_out(self, code: str) -> set[str]:
        return held_out_wordings(code)

    def sources(self, code: str) -> list[str]:
        return [name for name in self._names if name.startswith(f"{code}-")]

    def tokenizer(self, code: str) -> Tokenizer:
        return _bundled_tokenizer(code)

    def info(self, code: str) -> dict[str, Any]:
        return bundled_info(code, [scored_treebank(code), *_others(code)])


def bundled_info(code: str, treebanks: list[str], **more: str) -> dict[str, Any]:
    """The language, licence and credit of a bundled model. `more` is further credit."""
    credit = {"treebanks": treebanks, **more}
    if code in CREDIT:
        credit["word_lists"] = CREDIT[code]
    return {"language": LANGUAGES[code].name, "license": "CC BY-SA 4.0", "credit": credit}


@cache
def _bundled_tokenizer(code: str) -> Tokenizer:
    found = depparse.load(code).tokenizer
    assert found is not None
    return found


def _spaced(text: str) -> str:
    return "\n\n".join(text.splitlines())


def _file_text(path: Path) -> str:
    return _spaced(raw_text.read_text([path]))


def _others(code: str) -> list[str]:
    names = sorted(path.name for path in TREEBANKS.glob(f"{code}_*"))
    return [name for name in names if name != scored_treebank(code)]


def _treebank_text(code: str) -> str:
    """The text of a language's other treebanks, which the teacher labels in the style wanted."""
    return "\n\n".join(each.text for name in _others(code) for each in corpora.helping(name))
