"""What is to be done to a corpus, and the doing of one block of it."""

import re
import threading
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, NamedTuple

from depparse.errors import DepparseError, DepparseWarning, InputError
from depparse.formats.comments import add_sent_id
from depparse.formats.conll import parse_lines
from depparse.formats.conll_layouts import PlusSentence
from depparse.formats.kinds.opened import TABLES
from depparse.sentence import Sentence, Word

if TYPE_CHECKING:
    from depparse.models.tokenizer import Passage, Tokenizer
    from depparse.parser import Parser

RAW_FORMS = ("text", "lines", "tokens")
FORMS = ("auto", *RAW_FORMS, "conllu", "conllx", *TABLES)

_GRAMMAR_VERDICT = re.compile(r"# no_parse$|# fallback = ")
# Tokenizers write a no-break space for a space inside a word.
_TOKEN = re.compile(r"[^\s\ufeff]+(?:[\u00a0\u202f][^\s\ufeff]+)*")
_collector = threading.local()


def check_columns(form: str, text_column: str | None, id_column: str | None) -> None:
    """Refuse options for tables that do not go together."""
    if text_column is None and (id_column is not None or form in TABLES):
        given = "--id-column" if id_column is not None else f"--from {form}"
        raise InputError(f"{given} needs --text-column, to name the column to parse")
    if text_column is not None and form in ("conllu", "conllx"):
        raise InputError(f"--text-column is for tables, and cannot go with --from {form}")


class Located(NamedTuple):
    """A sentence, its document, and its number in that document, from 1.

    A document is named by its row's id, its ``# newdoc id`` or its file, or else by its position.
    """

    document: str | int
    number: int
    sentence: Sentence


@dataclass(frozen=True)
class Job:
    """How to read a corpus and what to write for it. It is pickled once for each worker.

    `render` turns sentences into output, and must not depend on how they are grouped. `parser`
    lends its tokenizer to raw text, and may be a function that loads it. `identity` returns a text
    that changes whenever the output would, and is called only when shards are written.
    """

    render: Callable[[list[Sentence]], Iterable[str]]
    form: str = "auto"
    parser: "Parser | Callable[[], Parser] | None" = None
    encoding: str | None = None
    block_words: int = 6_500  # roughly: within one of the parser's batches, and well under a second
    suffix: str = ".conllu"  # of output shards
    identity: Callable[[], str] | None = None
    text_column: str | None = None
    id_column: str | None = None
    plain: str = "text"  # the form of what turns out to be plain text, and of a table's cells
    escaped: bool = False  # whether the words of bracketed trees keep escapes such as ``-LCB-``
    #: Changes the words of each sentence that the tokenizer has made.
    resplit: Callable[[Sentence], None] | None = None
    header: str = ""  # the first line of each output
    #: In place of `render`, for output that gives each sentence's document and number.
    tabulate: Callable[[list[tuple[str | int, str]], list[Sentence]], Iterable[str]] | None = None

    def __post_init__(self) -> None:
        if self.form not in FORMS:
            raise InputError(f"unknown input form {self.form!r}; choose from {', '.join(FORMS)}")
        check_columns(self.form, self.text_column, self.id_column)

    def loaded(self) -> "Parser | None":
        return self.parser() if callable(self.parser) else self.parser

    def tokenizer(self, source: str) -> "Tokenizer":
        parser = self.loaded()
        if parser is None or parser.tokenizer is None:
            raise InputError(
                "this is read as raw text, but the model needs tokens, as its treebank had no "
                "text to learn from; give it CoNLL, or words between spaces with --from tokens",
                source,
            )
        return parser.tokenizer


@dataclass(slots=True)
class Part:
    """What a block holds of one document: passages of running text, or else numbered lines."""

    form: str
    document: str | int
    named: bool = False  # it is to open with ``# newdoc id``
    opens: bool = True  # it is the start of its document
    passages: list["Passage"] = field(default_factory=list)
    lines: list[tuple[int, str]] = field(default_factory=list)
    offsets: list[int] = field(default_factory=list)  # of raw lines, in their document
    header: tuple[int, str] | None = None  # the earlier line that names CoNLL's columns
    next_header: tuple[int, str] | None = None  # the same for the next part

    def continued(self) -> "Part":
        """An empty part for the rest of the document."""
        empty: dict[str, Any] = {"passages": [], "lines": [], "offsets": []}
        return replace(self, opens=False, header=self.next_header, **empty)


@dataclass
class Block:
    """Whole sentences of one input, not yet analysed. Every input has at least one block."""

    input: int
    source: str
    parts: list[Part] = field(default_factory=list)
    error: DepparseError | None = None  # what stopped the reading, after this block's contents
    last: bool = False


class Result(NamedTuple):
    """A block's output, up to its first error.

    A worker cannot know how many sentences came before its block. So it writes their numbers within
    the block between NULs, which no input holds, and `numbering` settles them. A number after ``+``
    counts on from the sentences of the same document.
    """

    input: int
    last: bool
    text: str = ""
    sentences: int = 0
    words: int = 0
    warnings: tuple[str, ...] = ()
    error: DepparseError | None = None
    latest: str = "\0+0\0"  # the last sentence's number in its document


def work(job: Job, block: Block) -> Result:
    """Analyse and render a block. Errors and collected warnings travel in the result."""
    messages: list[str] = []
    sentences: list[Sentence] = []
    places: list[tuple[str | int, str]] = []
    output: list[str] = []
    error = block.error
    _collector.messages = messages
    try:
        try:
            for part, number, sentence in read_block(job, block):
                if part.form not in RAW_FORMS:
                    _reopen(sentence)
                sentences.append(sentence)
                places.append((part.document, str(number) if part.opens else f"\0+{number}\0"))
                add_sent_id(sentence, f"\0{len(sentences)}\0")
        except DepparseError as fault:
            error = fault
        try:
            if sentences:
                texts = job.tabulate(places, sentences) if job.tabulate else job.render(sentences)
                for text in texts:
                    output.append(text)  # one by one, to keep what came before an error
        except DepparseError as fault:
            error = fault
    finally:
        _collector.messages = None
    words = sum(map(len, sentences))
    result = Result(
        block.input, block.last, "".join(output), len(sentences), words, tuple(messages), error
    )
    return result._replace(latest=places[-1][1]) if places else result


def _reopen(sentence: Sentence) -> None:
    """Make a sentence of a CoNLL file ready for a new analysis, which may fill any column."""
    sentence.comments = [line for line in sentence.comments if not _GRAMMAR_VERDICT.match(line)]
    if isinstance(sentence, PlusSentence):
        sentence.columns = sentence.columns.widened()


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


def read_block(job: Job, block: Block) -> Iterator[tuple[Part, int, Sentence]]:
    """Yield a block's unparsed sentences, each with its part and its number in that part."""
    tokenized = _tokenized(job, block)
    for part in block.parts:
        if part.form == "text":
            sentences: Iterable[Sentence] = chain.from_iterable(
                islice(tokenized, len(part.passages))
            )
        else:
            sentences = _sentences(job, part, block.source)
        for number, sentence in enumerate(sentences, 1):
            if job.resplit and part.form in ("text", "lines"):
                job.resplit(sentence)
            if number == 1 and part.named and part.opens:
                sentence.comments.insert(0, f"# newdoc id = {part.document}")
            yield part, number, sentence


def _tokenized(job: Job, block: Block) -> Iterator[list[Sentence]]:
    """The sentences of each passage. The passages of all the parts are scanned together."""
    passages = [passage for part in block.parts for passage in part.passages]
    tokenizer, parser = job.tokenizer(block.source), job.loaded()
    assert parser is not None
    model = parser.model
    yield from tokenizer.sentences_of(passages, rescore=model.rescore_breaks, doubt=model.doubt)


def _sentences(job: Job, part: Part, source: str) -> Iterator[Sentence]:
    if part.form in RAW_FORMS:
        for (number, line), offset in zip(part.lines, part.offsets, strict=True):
            try:
                sentence = (
                    _split(line) if part.form == "tokens" else job.tokenizer(source).line(line)
                )
            except InputError as error:
                raise type(error)(error.cause, source, number) from None
            for word in sentence.words:
                if word.start is not None and word.end is not None:
                    word.start, word.end = word.start + offset, word.end + offset
            sentence.source, sentence.line = source, number
            yield sentence
    elif part.lines:
        yield from parse_lines(part.lines, source, part.form, header=part.header)


def _split(line: str) -> Sentence:
    return Sentence(
        [
            Word(n, unicodedata.normalize("NFC", token[0]), start=token.start(), end=token.end())
            for n, token in enumerate(_TOKEN.finditer(line), 1)
        ]
    )
