"""Working through blocks on a Dask cluster, with results in order.

Workers are sent text and return records, so they need no access to the files, and a block that Dask
runs again after losing a worker is still written once.
"""

import logging
import pickle
import uuid
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from depparse import __version__
from depparse.corpus.blocks import Block
from depparse.corpus.job import Job, Result, collect_warnings, work
from depparse.errors import DepparseError, require

distributed = require("distributed", "cluster")

_CONNECT_SECONDS = 10
_PATIENCE_SECONDS = 5
_AHEAD = 4  # blocks in flight for each worker thread
_log = logging.getLogger("depparse")


class _Holder(distributed.WorkerPlugin):  # type: ignore[misc, name-defined]
    """Carries the job, model and all, to each worker once, whenever that worker joins."""

    def __init__(self, job: Job) -> None:
        self._pickled = pickle.dumps(job)
        self._version = __version__
        self.job: Job | None = None

    def setup(self, worker: object) -> None:
        if self._version != __version__:
            raise DepparseError(f"it has depparse {__version__}, and the client {self._version}")
        self.job = pickle.loads(self._pickled)
        self._pickled = b""
        collect_warnings()


def parse_block(name: str, pickled: bytes) -> bytes:
    """The task. Dask would look through lists and tuples for other tasks, but not through bytes."""
    job = getattr(distributed.get_worker().plugins.get(name), "job", None)
    if job is None:
        raise DepparseError("a worker could not load the model; see its log")
    return pickle.dumps(work(job, pickle.loads(pickled)))


def on_cluster(job: Job, blocks: Iterable[Block], address: str) -> Generator[Result, None, None]:
    # Dask logs a traceback for each lost connection; the errors below say it in one line.
    with distributed.utils.silence_logging_cmgr(logging.CRITICAL):
        yield from _results(job, blocks, address)


def _results(job: Job, blocks: Iterable[Block], address: str) -> Generator[Result, None, None]:
    name = f"depparse-{uuid.uuid4().hex}"
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DepparseError(f"{address}: cannot reach the Dask scheduler: {error}") from None
    try:
        try:
            client.register_plugin(_Holder(job), name=name)
        except Exception as error:  # whatever a worker's environment lacks
            raise DepparseError(f"{address}: a worker cannot load the model: {error}") from error
        pending: deque[tuple[Any, int, bool]] = deque()
        window = _window(client)
        for number, block in enumerate(blocks, 1):
            task = client.submit(parse_block, name, pickle.dumps(block), key=(name, number))
            pending.append((task, block.input, block.last))
            if number % window == 0:  # workers come and go
                window = _window(client)
            while len(pending) >= window:
                yield _result(client, *pending.popleft())
        while pending:
            yield _result(client, *pending.popleft())
    except (CancelledError, OSError, distributed.client.ClosedClientError) as error:
        raise DepparseError(
            f"{address}: lost the Dask scheduler; --resume keeps the finished shards"
        ) from error
    finally:
        with suppress(Exception):
            if client.status == "running":
                client.unregister_worker_plugin(name)
        client.close()


def _threads(client: Any) -> int:
    return sum(client.nthreads().values())


def _window(client: Any) -> int:
    return _AHEAD * max(_threads(client), 2)


def _result(client: Any, task: Any, index: int, last: bool) -> Result:
    told = False
    while True:
        try:
            result: Result = pickle.loads(task.result(timeout=_PATIENCE_SECONDS))
        except TimeoutError:
            if not told and not _threads(client):
                _log.info("waiting for a Dask worker to join")
                told = True
        except distributed.KilledWorker:
            return Result(index, last, error=DepparseError("each worker that took it died"))
        else:
            return result
