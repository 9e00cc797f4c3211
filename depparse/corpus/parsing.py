"""Dependency parsing as a job for a corpus."""

import hashlib
import io
import os
import pickle
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from depparse.corpus.job import Job
from depparse.corpus.runs import Report, run
from depparse.decoders.k_best import check_count
from depparse.errors import InputError, ModelError
from depparse.formats.conll import format_sentence
from depparse.models import store
from depparse.parser import Parser
from depparse.pipeline.decoding import check_decoder
from depparse.sentence import Sentence
from depparse.support.types import PathLike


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

    def __post_init__(self) -> None:
        if self.decoder is not None:
            check_decoder(self.decoder)
        if self.format not in ("conllu", "conllx"):
            raise InputError(f"cannot write the format {self.format!r}; choose conllu or conllx")
        if self.format == "conllx" and (self.trace or self.confidence or self.best is not None):
            raise InputError("CoNLL-X has no place for what --trace, --confidence and --best add")
        if self.trace and self.decoder not in (None, "arc-eager"):
            raise InputError(f"--trace shows the steps of arc-eager; {self.decoder} takes none")
        if self.trace and (self.confidence or self.keep_heads or self.best is not None):
            raise InputError("--trace cannot go with --confidence, --keep-heads or --best")
        if self.best is not None:
            check_count(self.best)
            if self.decoder == "arc-eager":
                raise InputError("arc-eager finds one tree only; for --best, use mst or eisner")

    def __call__(self, sentences: list[Sentence]) -> Iterator[str]:
        return (format_sentence(sentence, self.format) for sentence in self._parse(sentences))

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
            ):
                yield from trees
        else:
            yield from self.parser.stream(
                sentences,
                decoder=self.decoder,
                retag=self.retag,
                confidence=self.confidence,
                keep_heads=self.keep_heads,
            )

    def identity(self) -> str:
        packed = io.BytesIO()
        parser = self.parser
        try:
            store.pack(store.Parts(parser.model, parser.tokenizer, parser.info), packed)
        except ModelError:  # a user's own classifier, which has no stored form
            pickle.dump(parser, packed)
        return f"{self!r} {hashlib.sha256(packed.getbuffer()).hexdigest()}"


def parse_files(
    parser: Parser,
    paths: PathLike | Sequence[PathLike] = (),
    output: PathLike | None = None,
    *,
    text: str | None = None,
    form: str = "auto",
    encoding: str | None = None,
    format: str = "conllu",
    decoder: str | None = None,
    retag: bool = False,
    confidence: bool = False,
    keep_heads: bool = False,
    best: int | None = None,
    trace: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    resume: bool = False,
) -> Report:
    """Do what ``depparse parse`` does. `form` is its ``--from``, and `format` its ``--to``.

    Without `paths` or `text` it reads standard input, and without `output` it writes standard
    output. With a folder as `output`, a bad file raises nothing: see `Report.failed`.
    """
    parsing = _Parsing(parser, format, decoder, retag, confidence, keep_heads, best, trace)
    job = Job(parsing, form, parser, encoding, suffix=f".{format}", identity=parsing.identity)
    paths = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    return run(job, paths, output, text=text, jobs=jobs, scheduler=scheduler, resume=resume)
