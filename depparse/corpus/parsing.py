"""Dependency parsing as a job for a corpus."""

import hashlib
import os
import pickle
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from depparse.bundled.models import ENGLISH
from depparse.corpus.job import Job
from depparse.corpus.reports import Report
from depparse.corpus.runs import named_file, run
from depparse.errors import InputError
from depparse.formats.conll import format_sentence
from depparse.formats.outputs import output_format
from depparse.formats.tables.words import WordTable
from depparse.formats.tables.writing import TABLE_FORMATS
from depparse.models import store
from depparse.parser import Parser
from depparse.pipeline.decoding import check_decoder
from depparse.sentence import Sentence
from depparse.support.checks import check_k
from depparse.support.limits import MAX_BEST_TREES
from depparse.support.types import PathLike

FORMATS = ("conllu", "conllx", *TABLE_FORMATS)


@dataclass(frozen=True)
class _Parsing:
    parser: Parser = field(repr=False)
    format: str
    decoder: str | None
    retag: bool
    confidence: bool
    keep_heads: bool
    best: int | None
    trace: bool
    enhanced: bool = field(repr=False)

    def __post_init__(self) -> None:
        if self.decoder is not None:
            check_decoder(self.decoder)
        if self.format not in FORMATS:
            choices = ", ".join(FORMATS)
            raise InputError(f"cannot write the format {self.format!r}; choose from {choices}")
        if self.format in TABLE_FORMATS and (self.trace or self.best is not None):
            raise InputError("a table has no place for what --trace and --best add")
        if self.format == "conllx" and (self.trace or self.confidence or self.best is not None):
            raise InputError("CoNLL-X has no place for what --trace, --confidence and --best add")
        if self.enhanced and self.format == "conllx":
            raise InputError("CoNLL-X has no column for what --enhanced adds")
        if self.trace and self.decoder not in (None, "arc-eager"):
            raise InputError(f"--trace shows the steps of arc-eager; {self.decoder} takes none")
        if self.trace and (self.confidence or self.keep_heads or self.enhanced or self.best):
            raise InputError(
                "--trace cannot go with --confidence, --keep-heads, --enhanced or --best"
            )
        if self.best is not None:
            check_k(self.best, MAX_BEST_TREES)
            if self.decoder == "arc-eager":
                raise InputError("arc-eager finds one tree only; for --best, use mst or eisner")

    def __call__(self, sentences: list[Sentence]) -> Iterator[str]:
        return (format_sentence(sentence, self.format) for sentence in self._parse(sentences))

    @property
    def table(self) -> WordTable:
        return WordTable(self.format, self.enhanced, self.confidence)

    def tabulate(
        self, places: list[tuple[str | int, str]], sentences: list[Sentence]
    ) -> Iterator[str]:
        table, parsed = self.table, self._parse(sentences)
        return (table.rows(*place, each) for place, each in zip(places, parsed, strict=True))

    def _parse(self, sentences: list[Sentence]) -> Iterator[Sentence]:
        if self.trace:
            from depparse.transitions import format_trace

            for sentence, steps in self.parser.trace(sentences, retag=self.retag):
                table = format_trace([word.form for word in sentence], steps)
                sentence.comments += [f"# {row}".rstrip() for row in table.split("\n")]
                yield sentence
        elif self.best is not None:
            for trees in self.parser.best(
                sentences,
                self.best,
                decoder=self.decoder,
                retag=self.retag,
                confidence=self.confidence,
                keep_heads=self.keep_heads,
                enhanced=self.enhanced,
            ):
                yield from trees
        else:
            yield from self.parser.stream(
                sentences,
                decoder=self.decoder,
                retag=self.retag,
                confidence=self.confidence,
                keep_heads=self.keep_heads,
                enhanced=self.enhanced,
            )

    def identity(self) -> str:
        parser = self.parser
        packed = store.packed(store.Parts(parser.model, parser.tokenizer, parser.info))
        digest = hashlib.sha256(packed or pickle.dumps(parser)).hexdigest()
        return f"{self!r}{' enhanced' * self.enhanced} {digest}"


def parse_files(
    parser: Parser,
    paths: PathLike | Sequence[PathLike] = (),
    output: PathLike | None = None,
    *,
    text: str | None = None,
    form: str = "auto",
    encoding: str | None = None,
    text_column: str | None = None,
    id_column: str | None = None,
    format: str | None = None,
    decoder: str | None = None,
    retag: bool = False,
    confidence: bool = False,
    keep_heads: bool = False,
    best: int | None = None,
    trace: bool = False,
    enhanced: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    resume: bool = False,
) -> Report:
    """Do what ``depparse parse`` does. `form` is its ``--from``, and `format` its ``--to``.

    Without `paths` or `text` it reads standard input, and without `output` it writes standard
    output. The default `format` is the one that the output's name says, or else CoNLL-U. A bad
    file in a folder raises nothing, nor does any with a folder as `output`: see `Report.failed`.
    """
    paths = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    format = format or output_format(named_file(output, resume or bool(scheduler)), None, FORMATS)
    parsing = _Parsing(
        parser, format, decoder, retag, confidence, keep_heads, best, trace, enhanced
    )
    job = Job(
        parsing,
        form,
        parser,
        encoding,
        suffix=f".{format}",
        identity=parsing.identity,
        text_column=text_column,
        id_column=id_column,
    )
    if format in TABLE_FORMATS:
        job = replace(job, header=parsing.table.header, tabulate=parsing.tabulate)
    model = ENGLISH if parser._bundled == "en" else getattr(parser, "_path", None)
    return run(
        job, paths, output, text=text, jobs=jobs, scheduler=scheduler, resume=resume, model=model
    )
