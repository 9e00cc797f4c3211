"""The pipeline that users hold: tokenizer, model and decoder behind one object."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias

from depparse.bundled.models import bundled_code, read_bundled, read_model
from depparse.decoders.k_best import check_count
from depparse.errors import InputError, ModelError, warn
from depparse.formats.archive import Archive, read_archive
from depparse.models import store
from depparse.models.interface import Model, Scorer
from depparse.pipeline.annotating import Analyst, Constraints
from depparse.pipeline.batching import batches, own_copies
from depparse.pipeline.calibration import Calibration, stored_calibrations
from depparse.pipeline.decoding import DECODERS, Analysis, annotate
from depparse.pipeline.documents import checked_texts, parse_documents
from depparse.sentence import Sentence
from depparse.support.types import PathLike

if TYPE_CHECKING:
    from depparse.models.tokenizer import Tokenizer

__all__ = ["Parser", "load"]

_Source: TypeAlias = str | Iterable[Iterable[str] | Sentence]


def load(path: PathLike | None = None) -> Parser:
    """Open a model file, or a bundled language by its ISO code or English name; by default English.

    A file wins over a language of the same name. A bad file or name raises `ModelError`.
    """
    parser = _unpack(read_model(path))
    parser._bundled = bundled_code(path)
    return parser


def _unpack(archive: Archive) -> Parser:
    parser = Parser(*store.unpack(archive))
    with archive.reading():
        archive.check(parser.decoder in DECODERS, "its default decoder is unknown")
        stored_calibrations(parser.info)
    return parser


class Parser:
    """Tokenizes, tags and parses. Get one from `depparse.load` or `depparse.train`.

    A parser can be shared between threads, pickled, and used after a fork. `info` is JSON that says
    what the model is and what it was trained on. The constructor, `model` and `tokenizer` are for
    the library's own use, and may change.
    """

    def __init__(self, model: Model, tokenizer: Tokenizer | None, info: dict[str, Any]) -> None:
        self.model = model
        self.tokenizer = tokenizer
        self.info = info
        self._bundled: str | None = None
        self._packed: bytes | None = None

    def __repr__(self) -> str:
        return f"<depparse.Parser: {self.model.kind}, decoder {self.decoder}>"

    @property
    def decoder(self) -> str:
        """The decoder that is used when none is named."""
        return str(self.info.get("decoder", "mst"))

    def parse(
        self,
        source: _Source,
        *,
        decoder: str | None = None,
        retag: bool = False,
        confidence: bool = False,
        keep_heads: bool = False,
        constraints: Constraints = (),
    ) -> list[Sentence]:
        """Parse running text, or sentences given as lists of words or as `Sentence` objects.

        The input is never changed. A `Sentence` keeps its tokens, comments, MISC and given tags,
        and loses DEPS and empty nodes. ``# sent_id`` and ``# text`` are added where missing.

        Args:
            decoder: "mst", "eisner" or "arc-eager"; by default, the one that was best on dev.
            retag: Predict all tags and lemmas, not only the unset ones.
            confidence: Add to MISC `Confidence`, the probability that the head is right, and
                `LabelConfidence`, that both head and label are.
            keep_heads: Keep the heads and labels that the input has, and fill in the rest.
            constraints: `Require` and `Forbid` objects from `depparse.constraints`, or a function
                that returns those for each tagged sentence.
        """
        return list(
            self.stream(
                source,
                decoder=decoder,
                retag=retag,
                confidence=confidence,
                keep_heads=keep_heads,
                constraints=constraints,
            )
        )

    def stream(
        self,
        source: _Source,
        *,
        decoder: str | None = None,
        retag: bool = False,
        confidence: bool = False,
        keep_heads: bool = False,
        constraints: Constraints = (),
    ) -> Iterator[Sentence]:
        """Like `parse`, but lazily: it reads some thousands of words ahead of what it yields."""
        analyst = Analyst(
            self.model.relations,
            self._decoders(decoder),
            self._calibrations() if confidence else {},
            confidence=confidence,
            keep_heads=keep_heads,
            constraints=constraints,
        )
        return (parsed for both in self._batches(source, retag) for parsed in analyst.parse(*both))

    def parse_many(
        self,
        texts: Iterable[str | float | None],
        *,
        decoder: str | None = None,
        retag: bool = False,
        confidence: bool = False,
        keep_heads: bool = False,
        constraints: Constraints = (),
    ) -> Iterator[list[Sentence]]:
        """Yield for each text what `parse` gives for it: lazily, in order, and batched together.

        `texts` may be a pandas or polars column. Empty text, None and NaN give ``[]``.
        """
        analyst = Analyst(
            self.model.relations,
            self._decoders(decoder),
            self._calibrations() if confidence else {},
            confidence=confidence,
            keep_heads=keep_heads,
            constraints=constraints,
        )

        def parse(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
            for batch in batches(sentences):
                yield from analyst.parse(batch, self.model.score(batch, retag=retag))

        return parse_documents(checked_texts(texts), self.tokenize, parse)

    def best(
        self,
        source: _Source,
        k: int,
        *,
        decoder: str | None = None,
        retag: bool = False,
        confidence: bool = False,
        keep_heads: bool = False,
        constraints: Constraints = (),
    ) -> Iterator[list[Sentence]]:
        """Yield for each sentence its `k` best trees, best first; fewer if there are no more.

        Each has the comments ``# rank`` and ``# probability``, and from the second on, ``-2``,
        ``-3``... after its ``sent_id``. Arc-eager ranks no trees: where it is the model's default,
        "mst" is used. The other arguments are those of `parse`.
        """
        check_count(k)
        if decoder == "arc-eager":
            raise InputError("arc-eager finds one tree only; for the k best, use mst or eisner")
        analyst = Analyst(
            self.model.relations,
            [name for name in self._decoders(decoder) if name != "arc-eager"] or ["mst"],
            self._calibrations(),
            confidence=confidence,
            keep_heads=keep_heads,
            constraints=constraints,
        )
        return (analyst.rank(*pair, k) for pair in self._scored(source, retag=retag))

    def trace(
        self, source: _Source, *, retag: bool = False
    ) -> Iterator[tuple[Sentence, list[tuple[str, str | None]]]]:
        """Yield each arc-eager parse with its steps, for `depparse.transitions.format_trace`."""
        for sentence, scorer in self._scored(source, retag=retag):
            heads, deprels, steps = scorer.arc_eager()
            yield annotate(sentence, Analysis(heads, deprels)), steps()

    def tokenize(self, text: str | Iterable[str], *, lines: bool = False) -> Iterator[Sentence]:
        """Split text into unparsed sentences, lazily.

        `text` is a string, or its pieces in order, such as an open file. With `lines`, each line of
        the string, or each piece, is one sentence, and blank ones are skipped.
        """
        if self.tokenizer is None:
            raise ModelError(
                "this model has no tokenizer, as its treebank had no text, so it needs tokens: "
                "give it lists of words, a CoNLL file, or --from tokens"
            )
        if not lines:
            pieces = [text] if isinstance(text, str) else text
            return self.tokenizer.split(pieces, rescore=self.model.rescore_breaks)
        each = io.StringIO(text, newline=None) if isinstance(text, str) else text
        return (self.tokenizer.line(line) for line in each if line.strip())

    def save(self, path: PathLike) -> None:
        """Write the model to one file, which appears whole or not at all."""
        store.pack(store.Parts(self.model, self.tokenizer, self.info), path)

    def __reduce__(self) -> tuple[Callable[..., Parser], tuple[Any, ...]]:
        if not self._bundled and self._packed is None:
            buffer = io.BytesIO()
            try:
                store.pack(store.Parts(self.model, self.tokenizer, {}), buffer)
            except ModelError:  # a user's own classifier, which only pickle can carry
                return Parser, (self.model, self.tokenizer, self.info)
            self._packed = buffer.getvalue()
        return _unpickle, (self._bundled or self._packed, self.info)

    def _batches(
        self, source: _Source, retag: bool
    ) -> Iterator[tuple[list[Sentence], list[Scorer]]]:
        sentences = self.tokenize(source) if isinstance(source, str) else own_copies(source)
        return ((batch, self.model.score(batch, retag=retag)) for batch in batches(sentences))

    def _scored(self, source: _Source, *, retag: bool) -> Iterator[tuple[Sentence, Scorer]]:
        """Run the model once: yield a tagged copy of each sentence, and its scorer."""
        return (pair for both in self._batches(source, retag) for pair in zip(*both, strict=True))

    def _decoders(self, named: str | None) -> list[str]:
        """The decoders to try in turn: constraints may force crossing arcs on a default Eisner."""
        if named is not None:
            return [named]
        return ["eisner", "mst"] if self.decoder == "eisner" else [self.decoder]

    def _calibrations(self) -> dict[str, Calibration]:
        stored = stored_calibrations(self.info)
        if not stored:
            warn("this model's probabilities are not calibrated; train it with dev data for that")
        return {name: stored.get(name, Calibration()) for name in DECODERS}


@lru_cache(maxsize=2)
def _opened(source: bytes | str) -> Parser:
    """An engine may unpickle a parser for every task; each process opens the model once."""
    return _unpack(
        read_bundled(source) if isinstance(source, str) else read_archive(io.BytesIO(source))
    )


def _unpickle(source: bytes | str | None, info: dict[str, Any]) -> Parser:
    """`source` is an archive, or a bundled language. Version 0.1 wrote None for English."""
    source = source or "en"
    shared = _opened(source)
    parser = Parser(shared.model, shared.tokenizer, info)
    parser._bundled, parser._packed = (source, None) if isinstance(source, str) else (None, source)
    return parser
