"""Parsed sentences from any input, for commands that go on to do something with them."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from depparse.corpus.blocks import blocks
from depparse.corpus.job import RAW_FORMS, Block, Job, Located, read_block
from depparse.corpus.reports import Failures
from depparse.errors import DepparseError
from depparse.formats.comments import add_sent_id
from depparse.formats.inputs import check_present, list_inputs
from depparse.formats.outputs import check_output
from depparse.support.types import PathLike

if TYPE_CHECKING:
    from depparse.parser import Parser


class Corpus:
    """A command's inputs, which yield a `Located` for each sentence, lazily and in order.

    A sentence that has heads is kept as it is. All others are parsed, and the model is loaded only
    then. Making a corpus checks that `output` replaces nothing that is read, `reads` included.
    Call `check` once the output is closed.
    """

    def __init__(
        self,
        paths: Sequence[PathLike] | None = None,
        output: PathLike | None = None,
        *,
        text: str | None = None,
        form: str = "auto",
        encoding: str | None = None,
        text_column: str | None = None,
        id_column: str | None = None,
        model: PathLike | None = None,
        reads: Sequence[PathLike | None] = (),
    ) -> None:
        self._model = model
        self._job = Job(
            lambda _: (),
            form,
            lambda: self.parser,
            encoding if text is None else None,
            text_column=text_column,
            id_column=id_column,
        )
        self.inputs = list_inputs(paths, text)
        check_present(self.inputs, takes_text=True)
        check_output(output, [*self.inputs, model, *reads])
        self._failures = Failures(self.inputs, output)
        self._count = self._in_document = 0

    @cached_property
    def parser(self) -> "Parser":
        from depparse.parser import load

        return load(self._model)

    def __iter__(self) -> Iterator[Located]:
        abandoned = self._failures.abandoned
        for block in blocks(self._job, self.inputs, abandoned, shared=len(self.inputs) > 1):
            if block.input not in abandoned:
                try:
                    yield from self._parsed(block)
                except DepparseError as error:
                    self._failures.add(block.input, error)

    def check(self) -> None:
        """Raise `DepparseError` if a bad file was passed over."""
        self._failures.report.check()

    def _parsed(self, block: Block) -> Iterator[Located]:
        """Yield the sentences before a block's first error, and then raise it."""
        found: list[Located] = []
        error = block.error
        try:
            for part, number, sentence in read_block(self._job, block):
                self._count += 1
                self._in_document = 1 if part.opens and number == 1 else self._in_document + 1
                if part.form in RAW_FORMS or sentence.words[0].head is None:
                    add_sent_id(sentence, self._count)
                found.append(Located(part.document, self._in_document, sentence))
        except DepparseError as fault:
            error = fault
        bare = [all(word.head is None for word in each.sentence.words) for each in found]
        todo = [each.sentence for each, is_bare in zip(found, bare, strict=True) if is_bare]
        parsed = self.parser.stream(todo) if todo else iter(())
        for each, is_bare in zip(found, bare, strict=True):
            yield each._replace(sentence=next(parsed)) if is_bare else each
        if error is not None:
            raise error
