"""From what a caller hands a parser to batches of checked sentences that the parser may change."""

import re
import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, cast

from depparse.errors import InputError, LimitError
from depparse.formats.conll import _PROJECTIVE_ARC
from depparse.sentence import Sentence
from depparse.support.limits import MAX_SENTENCE_WORDS

if TYPE_CHECKING:
    import conllu

# Enough for a model to group sentences by length, and few enough to keep memory flat.
BATCH_WORDS = 8192

_SENT_ID = re.compile(r"#\s*sent_id\b")
_TEXT = re.compile(r"#\s*text\s*=")
_UNWRITABLE = re.compile("[\t\n\r\ud800-\udfff]")
_EXPECTED = "give text as one string, or a list of sentences, each a list of words or a Sentence"


def own_copies(source: Iterable[Iterable[str] | Sentence]) -> Iterator[Sentence]:
    """Return an iterator of new sentences, without the enhanced graph of an earlier analysis."""
    if isinstance(source, Sentence) or _is_tokenlist(source):
        source = [cast(Sentence, source)]
    if isinstance(source, bytes) or not isinstance(source, Iterable):
        raise InputError(f"cannot parse a {type(source).__name__}: {_EXPECTED}")
    return (_own_copy(item, number) for number, item in enumerate(source, 1))


def _is_tokenlist(value: object) -> bool:
    """Whoever holds a `conllu.TokenList` has imported that package."""
    return isinstance(value, getattr(sys.modules.get("conllu"), "TokenList", ()))


def _own_copy(item: Iterable[str] | Sentence, number: int) -> Sentence:
    if _is_tokenlist(item):
        item = Sentence.from_tokenlist(cast("conllu.TokenList", item))
    if isinstance(item, Sentence):
        sentence = item.copy()
        sentence.empty_nodes.clear()
        for word in sentence.words:
            word.deps = "_"
            # So go CoNLL-X's last two columns, which its reader keeps in MISC.
            if "PHead=" in word.misc and _PROJECTIVE_ARC.fullmatch(word.misc):
                word.misc = "_"
    elif isinstance(item, str) or not isinstance(item, Iterable):
        raise InputError(f"item {number} is a {type(item).__name__}, not a sentence: {_EXPECTED}")
    else:
        sentence = Sentence.from_words(item)

    forms = [word.form for word in sentence.words]
    if not forms:
        raise InputError(f"sentence {number} has no words", sentence.source, sentence.line)
    try:
        plain = all(forms) and "".join(forms).isprintable()
    except TypeError:
        plain = False
    if not plain:
        for position, form in enumerate(forms, 1):
            if not isinstance(form, str) or not form or _UNWRITABLE.search(form):
                cause = (
                    f"sentence {number}: word {position} is {form!r:.60}; a word must be a string "
                    "of valid Unicode, not empty, and without tabs or line breaks"
                )
                raise InputError(cause, sentence.source, sentence.line)
    return sentence


def check_length(sentence: Sentence) -> None:
    """Refuse a sentence that is too long to parse or to train on."""
    if len(sentence.words) > MAX_SENTENCE_WORDS:
        cause = f"it has {len(sentence):,} words, past the limit of {MAX_SENTENCE_WORDS:,}"
        raise sentence.error(cause, kind=LimitError)


def batches(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    """Check lengths, add missing ``sent_id`` and ``text`` comments, and group the sentences.

    The sentences before a faulty one are handed on before its error is raised.
    """
    batch: list[Sentence] = []
    words = 0
    try:
        for number, sentence in enumerate(sentences, 1):
            check_length(sentence)
            _complete_comments(sentence, number)
            batch.append(sentence)
            words += len(sentence.words)
            if words >= BATCH_WORDS:
                yield batch
                batch, words = [], 0
    except InputError:
        if batch:
            yield batch
        raise
    if batch:
        yield batch


def _complete_comments(sentence: Sentence, number: int) -> None:
    comments = sentence.comments
    has_id, text_at = False, None
    for position, comment in enumerate(comments):
        if _TEXT.match(comment):
            text_at = position
        elif _SENT_ID.match(comment):
            has_id = True
    if text_at is None:
        text_at = len(comments)
        comments.append(f"# text = {sentence.text}")
    if not has_id:
        comments.insert(text_at, f"# sent_id = {number}")
