"""What is to be done to a corpus, and the doing of one block of it."""

import re
import threading
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from depparse.errors import DepparseError, DepparseWarning, InputError
from depparse.formats.conll import parse_lines
from depparse.sentence import Sentence

if TYPE_CHECKING:
    from depparse.models.tokenizer import Passage, Tokenizer
    from depparse.parser import Parser

RAW_FORMS = ("text", "lines", "tokens")
FORMS = ("auto", *RAW_FORMS, "conllu", "conllx")

# A worker cannot know how many sentences came before its block, so it writes their numbers within
# the block between NULs, which no input holds, and `Result.numbered` replaces them.
_RELATIVE = re.compile("\0([0-9]+)\0")
_SENT_ID = re.compile(r"#\s*sent_id\s*=")
# Tokenizers write a no-break space for a space inside a word.
_TOKEN = re.compile(r"[^\s\ufeff]+(?:[\u00a0\u202f][^\s\ufeff]+)*")
_collector = threading.local()


@dataclass(frozen=True)
class Job:
    """How to read a corpus and what to write for it. It is pickled once for each worker.

    `render` turns sentences into output, and must not depend on how they are grouped. `parser`
    lends its tokenizer to raw text. `identity` returns a text that changes whenever the output
    would, and is called only when shards are written.
    """

    render: Callable[[list[Sentence]], Iterable[str]]
    form: str = "auto"
    parser: "Parser | None" = None
    encoding: str | None = None
    block_words: int = 6_500  # roughly: within one of the parser's batches, and well under a second
    suffix: str = ".conllu"  # of output shards
    identity: Callable[[], str] | None = None

    def __post_init__(self) -> None:
        if self.form not in FORMS:
            raise InputError(f"unknown input form {self.form!r}; choose from {', '.join(FORMS)}")

    def tokenizer(self, source: str) -> "Tokenizer":
        if self.parser is None or self.parser.tokenizer is None:
            raise InputError(
                "this is read as raw text, but the model needs tokens, as its treebank had no "
                "text to learn from; give it CoNLL, or words between spaces with --from tokens",
                source,
            )
        return self.parser.tokenizer


@dataclass
class Block:
    """Whole sentences of one input, not yet analysed. Every input has at least one block."""

    input: int
    source: str
    form: str = "tokens"
    lines: list[tuple[int, str]] = field(default_factory=list)
    passages: list["Passage"] = field(default_factory=list)
    error: DepparseError | None = None  # what stopped the reading, after this block's contents
    last: bool = False
    document: str | None = None  # the name of a document that starts here


class Result(NamedTuple):
    """A block's output, up to its first error."""

    input: int
    last: bool
    text: str = ""
    sentences: int = 0
    words: int = 0
    warnings: tuple[str, ...] = ()
    error: DepparseError | None = None

    def numbered(self, before: int) -> "Result":
        """Settle the sentence numbers, given how many sentences came `before` the block."""

        def settle(text: str) -> str:
            return _RELATIVE.sub(lambda match: str(before + int(match[1])), text)

        error = self.error
        if isinstance(error, InputError):
            error = type(error)(settle(error.cause), error.source, error.line)
        messages = tuple(map(settle, self.warnings))
        return self._replace(text=settle(self.text), warnings=messages, error=error)


def work(job: Job, block: Block) -> Result:
    """Analyse and render a block. Errors and collected warnings travel in the result."""
    messages: list[str] = []
    sentences: list[Sentence] = []
    output: list[str] = []
    error = block.error
    _collector.messages = messages
    try:
        try:
            for sentence in _sentences(job, block):
                sentences.append(sentence)
                _give_id(sentence, f"\0{len(sentences)}\0")
        except DepparseError as fault:
            error = fault
        if sentences and block.document and block.form in RAW_FORMS:
            name = "".join(each if each.isprintable() else "?" for each in block.document)
            sentences[0].comments.insert(0, f"# newdoc id = {unicodedata.normalize('NFC', name)}")
        try:
            for text in job.render(sentences) if sentences else ():
                output.append(text)  # one by one, to keep what came before an error
        except DepparseError as fault:
            error = fault
    finally:
        _collector.messages = None
    words = sum(map(len, sentences))
    return Result(
        block.input, block.last, "".join(output), len(sentences), words, tuple(messages), error
    )


def collect_warnings() -> None:
    """From now on, put the library's warnings into the result of the block that caused them."""
    show = warnings.showwarning

    def collect(message: Warning | str, category: type[Warning], *rest: Any, **more: Any) -> None:
        messages = getattr(_collector, "messages", None)
        if messages is not None and category is DepparseWarning:
            messages.append(str(message))
        else:
            show(message, category, *rest, **more)

    warnings.simplefilter("always", DepparseWarning)
    if show.__module__ != __name__:
        warnings.showwarning = collect


def _give_id(sentence: Sentence, number: str) -> None:
    comments = sentence.comments
    if not any(map(_SENT_ID.match, comments)):
        before_text = bool(comments) and comments[-1].startswith("# text")
        comments.insert(len(comments) - before_text, f"# sent_id = {number}")


def _sentences(job: Job, block: Block) -> Iterator[Sentence]:
    if block.form == "text":
        rescore = job.parser.model.rescore_breaks if job.parser else None
        for passage in block.passages:
            yield from job.tokenizer(block.source).sentences(passage, rescore=rescore)
    elif block.form in ("lines", "tokens"):
        for number, line in block.lines:
            if block.form == "tokens":
                sentence = Sentence.from_words(_TOKEN.findall(unicodedata.normalize("NFC", line)))
            else:
                try:
                    sentence = job.tokenizer(block.source).line(line)
                except InputError as error:
                    raise type(error)(error.cause, block.source, number) from None
            sentence.source, sentence.line = block.source, number
            yield sentence
    else:
        yield from parse_lines(block.lines, block.source, block.form)
