"""A whole run: from the inputs, through workers, to one output or a folder of shards."""

import logging
import os
from collections import deque
from collections.abc import Container, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter
from typing import IO

from threadpoolctl import threadpool_limits

from depparse import __version__
from depparse.corpus import inputs as sources
from depparse.corpus.blocks import blocks
from depparse.corpus.inputs import Input
from depparse.corpus.job import Block, Job, Result
from depparse.corpus.processes import in_processes, in_this_process
from depparse.corpus.progress import Progress
from depparse.corpus.shards import Shard, plan
from depparse.errors import DepparseError, InputError, warn
from depparse.formats.files import check_writable, open_output
from depparse.support.types import PathLike

_log = logging.getLogger("depparse")


@dataclass
class Report:
    """What a run did. `failed` holds the error of each input that gave no shard."""

    sentences: int = 0
    words: int = 0
    written: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    failed: dict[str, DepparseError] = field(default_factory=dict)

    def check(self) -> None:
        """Raise `DepparseError` if any input failed."""
        if self.failed:
            total = len(self.written) + len(self.skipped) + len(self.failed)
            raise DepparseError(
                f"{len(self.failed):,} of {total:,} files failed; "
                "mend them and run again with --resume"
            )


def run(
    job: Job,
    paths: Sequence[PathLike] = (),
    output: PathLike | None = None,
    *,
    text: str | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    resume: bool = False,
) -> Report:
    """Do a job on files and folders, or on `text`, or else on standard input.

    One output stops at the first error. A folder of shards goes on, and reports the failures.
    """
    if jobs < 1:
        raise InputError(f"--jobs must be 1 or more, not {jobs}")
    if text is not None and paths:
        raise InputError("give files or --text, not both")
    if scheduler is not None and jobs > 1:
        raise InputError("--jobs is for this machine; with --scheduler the workers set the pace")
    folder = _output_folder(paths, output, needed=resume or scheduler is not None)
    inputs = sources.find(paths or ["-"], folder) if text is None else [sources.from_text(text)]
    runner = _Runner(job, jobs, scheduler)
    # A sentence's matrices are too small to share, and idle BLAS threads spin on the jobs' cores.
    with threadpool_limits(1):
        if folder is None:
            runner.to_one_output(inputs, output)
        else:
            # A job that cannot say what it is never counts as done before.
            identity = job.identity() if job.identity else os.urandom(16).hex()
            settings = f"{__version__} {job.form} {job.encoding} {identity}"
            runner.to_shards(plan(inputs, folder, job.suffix, settings), resume)
    return runner.report


def _output_folder(paths: Sequence[PathLike], output: PathLike | None, needed: bool) -> str | None:
    name = "-" if output is None else os.fspath(output)
    if name == "-" or (os.path.exists(name) and not os.path.isdir(name)):
        if needed:
            raise InputError("--resume and --scheduler write one shard an input: give -o FOLDER")
        return None
    several = len(paths) > 1 or any(map(os.path.isdir, paths))
    like_the_input = several and not os.path.splitext(name)[1]
    is_folder = os.path.isdir(name) or name.endswith(("/", os.sep)) or like_the_input
    return name if needed or is_folder else None


class _InputFailed(Exception):
    """Sets an input's own error apart from an error of the output, which ends any run."""


@dataclass
class _Runner:
    job: Job
    jobs: int
    scheduler: str | None
    report: Report = field(default_factory=Report)
    warned: deque[str] = field(default_factory=lambda: deque(maxlen=100))

    def to_one_output(self, inputs: list[Input], target: PathLike | None) -> None:
        sources.check_present(inputs)
        if target is not None and target != "-":
            check_writable(target)
            sources.check_apart(inputs, [target])
        with (
            open_output(target) as output,
            closing(self._work(_as_documents(blocks(self.job, inputs), inputs))) as results,
        ):
            progress = Progress(len(inputs), wanted=not output.isatty())
            try:
                self._copy(results, output, progress)
            except _InputFailed as failure:
                raise failure.args[0] from None
        if target is not None and target != "-":
            self.report.written.append(os.fspath(target))

    def to_shards(self, shards: list[Shard], resume: bool) -> None:
        report = self.report
        due = []
        for shard in shards:
            if resume and shard.is_finished():
                report.skipped.append(str(shard.path))
            else:
                due.append(shard)
        progress = Progress(len(due))
        abandoned: set[int] = set()
        with closing(self._work(self._shard_blocks(due, abandoned))) as results:
            for index, group in groupby(results, attrgetter("input")) if due else ():
                shard = due[index]
                try:
                    with shard.writing() as output:
                        self._copy(_until_last(group), output, progress)
                    report.written.append(str(shard.path))
                except _InputFailed as failure:
                    abandoned.add(index)
                    report.failed[shard.input.name] = error = _named(failure.args[0], shard.input)
                    _log.error("%s", error)
        _log.info(
            "shards: %d written, %d skipped as finished, %d failed",
            len(report.written), len(report.skipped), len(report.failed),
        )  # fmt: skip

    def _shard_blocks(self, shards: list[Shard], abandoned: Container[int]) -> Iterator[Block]:
        def inputs() -> Iterator[Input]:
            for shard in shards:
                shard.note_input()
                yield shard.input

        return blocks(self.job, inputs(), abandoned)

    def _work(self, todo: Iterable[Block]) -> Generator[Result, None, None]:
        if self.scheduler is not None:
            from depparse.corpus.cluster import on_cluster

            return on_cluster(self.job, todo, self.scheduler)
        if self.jobs > 1:
            return in_processes(self.job, todo, self.jobs)
        return in_this_process(self.job, todo)

    def _copy(self, results: Iterable[Result], output: IO[str], progress: Progress) -> None:
        """Write results, numbering their sentences from 1."""
        sentences = words = 0
        try:
            for relative in results:
                result = relative.numbered(sentences)
                self._warn(result.warnings, progress)
                output.write(result.text)
                output.flush()
                if result.error is not None:
                    raise _InputFailed(result.error)
                sentences += result.sentences
                words += result.words
                progress.advance(result.words, result.input)
        finally:
            progress.clear()
        self.report.sentences += sentences
        self.report.words += words

    def _warn(self, messages: Iterable[str], progress: Progress) -> None:
        """Pass on a block's warnings, but not one that every block repeats."""
        for message in messages:
            if message not in self.warned:
                progress.clear()
                warn(message)
                self.warned.append(message)


def _as_documents(todo: Iterable[Block], inputs: Sequence[Input]) -> Iterator[Block]:
    """Where several files share one output, name each in its first block."""
    opens = len(inputs) > 1
    for block in todo:
        if opens and (path := inputs[block.input].relative):
            block.document = path.as_posix().removesuffix(".gz")
        opens = block.last
        yield block


def _until_last(results: Iterable[Result]) -> Iterator[Result]:
    """Stop at an input's last result, so that its shard does not wait for the next input."""
    for result in results:
        yield result
        if result.last:
            return


def _named(error: DepparseError, culprit: Input) -> DepparseError:
    if isinstance(error, InputError) and error.source == culprit.name:
        return error
    return InputError(str(error), culprit.name)
