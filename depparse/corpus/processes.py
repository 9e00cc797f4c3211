"""Working through blocks on this machine, in one process or several, with results in order.

The standard library's pools would not do: their workers outlive a parent that is killed, finish
their tasks after Ctrl-C, and do not say with which status one died.
"""

import gc
import multiprocessing
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, cast

from threadpoolctl import threadpool_limits

from depparse.corpus.blocks import Block
from depparse.corpus.job import Job, Result, collect_warnings, work
from depparse.errors import DepparseError

_AHEAD = 4  # blocks a worker that may be finished before an earlier, slower one


def in_this_process(job: Job, blocks: Iterable[Block]) -> Generator[Result, None, None]:
    with _sparing_collector() as freeze_once:
        for block in blocks:
            with warnings.catch_warnings():
                collect_warnings()
                result = work(job, block)
            freeze_once()
            yield result


@contextmanager
def _sparing_collector() -> Iterator[Callable[[], None]]:
    """Give a function to call after each block, by when the model and numba are loaded.

    Its first call hides them from the garbage collector, which would walk them every few blocks.
    """
    if gc.get_freeze_count():  # the caller has frozen its own objects, which must stay so
        yield lambda: None
        return
    try:
        yield cache(gc.freeze)
    finally:
        gc.unfreeze()


def in_processes(job: Job, blocks: Iterable[Block], count: int) -> Generator[Result, None, None]:
    """Each worker has a pipe of its own, so that its death is seen and blocks nobody else."""
    workers: dict[Connection, BaseProcess] = {}
    idle: list[Connection] = []
    busy: dict[Connection, int] = {}
    finished: dict[int, Result] = {}
    unread = iter(blocks)
    upcoming = next(unread, None)
    sent = yielded = 0
    try:
        while upcoming is not None or yielded < sent:
            has_worker = idle or len(workers) < count
            if upcoming is not None and has_worker and sent - yielded < _AHEAD * count:
                connection = idle.pop() if idle else _start(job, workers)
                with suppress(OSError):  # a dead worker is reported when its answer is due
                    connection.send(upcoming)
                busy[connection] = sent
                sent += 1
                upcoming = next(unread, None)
            elif yielded in finished:
                yield finished.pop(yielded)
                yielded += 1
            else:
                for connection in cast(list[Connection], wait(list(busy))):
                    finished[busy.pop(connection)] = _receive(connection, workers[connection])
                    idle.append(connection)
    finally:
        for connection, process in workers.items():
            process.kill()
            process.join()
            connection.close()


def _start(job: Job, workers: dict[Connection, BaseProcess]) -> Connection:
    # Forking shares the model's memory and saves loading it, but is unsafe beside other threads.
    forking = sys.platform == "linux" and threading.active_count() == 1
    context: Any = multiprocessing.get_context("fork" if forking else "spawn")
    ours, theirs = multiprocessing.Pipe()
    inherited = [ours, *workers] if forking else []
    process = context.Process(target=_serve, args=(job, theirs, inherited), daemon=True)
    process.start()
    workers[ours] = process
    theirs.close()
    return ours


def _receive(connection: Connection, process: BaseProcess) -> Result:
    try:
        answer: Result | Exception = connection.recv()
    except (EOFError, OSError):
        process.join()
        raise DepparseError(
            f"a worker process died with status {process.exitcode}; "
            "if memory ran out, try fewer --jobs"
        ) from None
    if isinstance(answer, Exception):
        raise answer
    return answer


def _serve(job: Job, connection: Connection, inherited: list[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl-C, and stops its workers
    for other in inherited:  # left open, they would hide the parent's death
        other.close()
    collect_warnings()
    with threadpool_limits(1), _sparing_collector() as freeze_once, suppress(EOFError, OSError):
        while True:
            block = connection.recv()
            try:
                answer: Result | Exception = work(job, block)
            except Exception as error:
                answer = error
            connection.send(answer)
            freeze_once()
