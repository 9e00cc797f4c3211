import signal
import sys
import threading

import pytest

from depparse.support.interrupting import interruptibly


@pytest.mark.parametrize("words", [5, 2_000])
def test_results_and_errors_reach_the_caller(words):
    assert interruptibly(words, lambda: 7) == 7
    with pytest.raises(ZeroDivisionError):
        interruptibly(words, lambda: 1 / 0)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_signal_is_answered_before_the_work_ends():
    released, finished = threading.Event(), threading.Event()

    def work():
        # As in a kernel, the thread that receives the signal never runs its handler.
        signal.pthread_kill(threading.get_ident(), signal.SIGTERM)
        released.wait(60)
        finished.set()

    before = signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    try:
        with pytest.raises(SystemExit):
            interruptibly(2_000, work)
        assert not finished.is_set()
    finally:
        signal.signal(signal.SIGTERM, before)
        released.set()
    assert finished.wait(60)
