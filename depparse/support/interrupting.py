"""Long compiled calls that a signal can cut short."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

R = TypeVar("R")

# Below this many words, the slowest cubic kernel ends within about half a second.
_LONG_SENTENCE = 300


def interruptibly(words: int, work: Callable[[], R]) -> R:
    """Return ``work()``, a kernel's run over a sentence, while still answering Ctrl-C and SIGTERM.

    Python handles a signal only in the main thread, and never inside compiled code. So a long run
    gets a thread of its own. If it is abandoned, it ends by itself or with the process.
    """
    if words < _LONG_SENTENCE or threading.current_thread() is not threading.main_thread():
        return work()
    future: Future[R] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    # A signal may reach another thread, and then it does not wake this one.
    while not wait([future], timeout=0.1).done:
        pass
    return future.result()
