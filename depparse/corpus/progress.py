"""One line of progress on standard error, where that is a terminal and the run is long."""

import sys
import time

_QUIET_SECONDS = 0.5
_INTERVAL_SECONDS = 0.2


class Progress:
    def __init__(self, files: int, *, wanted: bool = True) -> None:
        self._files = files
        self._wanted = wanted and sys.stderr.isatty()
        self._start = time.monotonic()
        self._due = self._start + _QUIET_SECONDS
        self._words = 0
        self._width = 0

    def advance(self, words: int, file: int) -> None:
        self._words += words
        now = time.monotonic()
        if self._wanted and now >= self._due:
            self._due = now + _INTERVAL_SECONDS
            line = f"{self._words:,} words, {self._words / (now - self._start):,.0f} a second"
            self._show(line + (f", file {file + 1:,} of {self._files:,}" * (self._files > 1)))

    def clear(self) -> None:
        """Make way for a message."""
        if self._width:
            self._show("")

    def _show(self, line: str) -> None:
        print(line.ljust(self._width), end="\r", file=sys.stderr, flush=True)
        self._width = len(line)
