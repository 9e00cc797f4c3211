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

from depparse.corpus.blocks import blocks
from depparse.corpus.job import Block, Job, Result
from depparse.corpus.numbering import Numbering, id_prefix
from depparse.corpus.processes import in_processes, in_this_process
from depparse.corpus.progress import Progress
from depparse.corpus.reports import Failures, Report, named
from depparse.corpus.shards import Shard, plan
from depparse.errors import InputError, warn
from depparse.formats.files import open_output
from depparse.formats.inputs import Input, check_present, list_inputs
from depparse.formats.outputs import check_output
from depparse.support.types import PathLike

_log = logging.getLogger("depparse")


def run(
    job: Job,
    paths: Sequence[PathLike] = (),
    output: PathLike | None = None,
    *,
    text: str | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    resume: bool = False,
    model: PathLike | None = None,
) -> Report:
    """Do a job on files and folders, or on `text`, or else on standard input.

    `model` is the file of the model or grammar in use, which no output may replace.
    """
    if jobs < 1:
        raise InputError(f"--jobs must be 1 or more, not {jobs}")
    if scheduler is not None and jobs > 1:
        raise InputError("--jobs is for this machine; with --scheduler the workers set the pace")
    folder = _output_folder(paths, output, needed=resume or scheduler is not None)
    inputs = list_inputs(paths, text, skip=folder)
    runner = _Runner(job, jobs, scheduler)
    # A sentence's matrices are too small to share, and idle BLAS threads spin on the jobs' cores.
    with threadpool_limits(1):
        if folder is None:
            check_present(inputs, takes_text=True)
            check_output(output, [*inputs, model])
            runner.to_one_output(inputs, output)
        else:
            runner.to_shards(plan(inputs, folder, job, model), resume)
    return runner.report


def named_file(output: PathLike | None, sharded: bool) -> PathLike | None:
    """The output, unless it is a folder, whose name says nothing of a format."""
    return None if sharded or (output is not None and os.path.isdir(output)) else output


def _output_folder(paths: Sequence[PathLike], output: PathLike | None, needed: bool) -> str | None:
    name = "-" if output is None else os.fspath(output)
    if name == "-" or (os.path.exists(name) and not os.path.isdir(name)):
        if needed:
            raise InputError("--resume and --scheduler write one shard an input: give -o FOLDER")
        return None
    several = len(paths) > 1 or any(os.path.isdir(path) or "*" in str(path) for path in paths)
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
        failures = Failures(inputs, target, self.report)
        todo = blocks(self.job, inputs, failures.abandoned, shared=len(inputs) > 1)
        with open_output(target) as output, closing(self._work(todo)) as results:
            progress = Progress(len(inputs), wanted=not output.isatty())
            numbering = Numbering(self.job.header, id_prefix(inputs, self.job))
            for index, group in groupby(results, attrgetter("input")):
                try:
                    self._copy(_until_last(group), output, progress, numbering)
                except _InputFailed as failure:
                    failures.add(index, failure.args[0])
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
                        self._copy(_until_last(group), output, progress, Numbering(self.job.header))
                    report.written.append(str(shard.path))
                except _InputFailed as failure:
                    abandoned.add(index)
                    report.failed[shard.input.name] = error = named(failure.args[0], shard.input)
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

    def _copy(
        self, results: Iterable[Result], output: IO[str], progress: Progress, numbering: Numbering
    ) -> None:
        """Write one input's results."""
        sentences = words = 0
        try:
            for relative in results:
                result = numbering.settle(relative)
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


def _until_last(results: Iterable[Result]) -> Iterator[Result]:
    """Stop at an input's last result, so that its shard does not wait for the next input."""
    for result in results:
        yield result
        if result.last:
            return
