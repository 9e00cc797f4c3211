"""What every attachment score agrees on: which input is taken, and which words and labels count."""

import os
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias, cast

from depparse.errors import InputError
from depparse.formats.conll import read
from depparse.formats.files import Source, source_name
from depparse.sentence import Sentence, Word, base_relation

#: A CoNLL-U, CoNLL-X or Malt-TAB file, or sentences.
Treebank: TypeAlias = Source | Sentence | Iterable[Sentence]

_PENN_PUNCTUATION = frozenset({"``", "''", ",", ":", "."})


def load_treebank(treebank: Treebank, role: str, encoding: str | None = None) -> list[Sentence]:
    """Return the sentences, of which there must be some. `role` names them in errors."""
    name = None
    if isinstance(treebank, str | os.PathLike) or hasattr(treebank, "read"):
        name = source_name(cast(Source, treebank))
        sentences = list(read(cast(Source, treebank), encoding=encoding))
    else:
        sentences = [treebank] if isinstance(treebank, Sentence) else list(treebank)
    for sentence in sentences:
        if not isinstance(sentence, Sentence):
            found = type(sentence).__name__
            raise InputError(f"the {role} must be a path or Sentence objects, but holds a {found}")
    if not any(sentences):
        raise InputError(f"the {role} has no sentences", name)
    return [sentence for sentence in sentences if sentence]


def check_heads(sentence: Sentence, *, complete: bool) -> None:
    """Refuse cycles and heads out of range, and with `complete` unset heads too."""
    if not complete and any(word.head is None for word in sentence):
        sentence = sentence.copy()
        for word in sentence:
            word.head = word.head or 0
    sentence.heads()


def is_labelled(gold: Iterable[Sentence]) -> bool:
    """Whether any arc has a relation. Three-column Malt-TAB has none."""
    return any(word.deprel != "_" for sentence in gold for word in sentence)


def relation(word: Word, subtypes: bool) -> str:
    """The label that is scored: ``nsubj`` for ``nsubj:pass``, unless `subtypes` count."""
    return word.deprel if subtypes else base_relation(word.deprel)


def punctuation_test(gold: Sequence[Sentence]) -> Callable[[Word], bool]:
    """Return the test for punctuation that is customary for this kind of treebank."""
    if any(word.upos == "PUNCT" for sentence in gold for word in sentence):
        return lambda word: word.upos == "PUNCT"
    if any(word.xpos in _PENN_PUNCTUATION for sentence in gold for word in sentence):
        return lambda word: word.xpos in _PENN_PUNCTUATION
    # The rule of the CoNLL-X shared task.
    return lambda word: all(unicodedata.category(each)[0] == "P" for each in word.form)
