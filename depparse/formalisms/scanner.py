"""A cursor in the text of a grammar, which knows its line when something is wrong."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from depparse.errors import InputError, LimitError
from depparse.support.limits import MAX_FORMALISM_DEPTH

#: A word in straight or curly quotes.
QUOTED = r"""'[^'\n]*'|"[^"\n]*"|‘[^’\n]*’|“[^”\n]*”"""

_SPACE = re.compile(r"\s*")
_SPACE_AND_COMMENTS = re.compile(r"(?:\s+|#.*)*+")
_compiled = cache(re.compile)


class Scanner:
    """Takes one pattern after another from `text`, which begins on line `line` of `source`."""

    def __init__(self, text: str, source: str | None, line: int = 1, comments: bool = True) -> None:
        self.text, self.source, self.position = text, source, 0
        self._gap = _SPACE_AND_COMMENTS if comments else _SPACE
        self._line, self._counted = line, 0
        self._depth = 0

    def peek(self, pattern: str, *, tight: bool = False) -> re.Match[str] | None:
        """Match what comes next: after any spaces and comments, or at once if `tight`."""
        return _compiled(pattern).match(self.text, self.position if tight else self._next())

    def take(self, pattern: str, *, tight: bool = False) -> re.Match[str] | None:
        """Match what comes next, and move past it."""
        if match := self.peek(pattern, tight=tight):
            self.position = match.end()
        return match

    def expect(self, pattern: str, wanted: str) -> re.Match[str]:
        """Move past what must come next."""
        if match := self.take(pattern):
            return match
        found = self.peek(r".{1,30}")
        raise self.error(f"expected {wanted}, found {repr(found[0]) if found else 'the end'}")

    def done(self) -> bool:
        """Whether nothing is left."""
        return self._next() == len(self.text)

    @property
    def line(self) -> int:
        """The line of what comes next, or at the end, of what came last."""
        position = self.position if self.done() else self._next()
        if position > self._counted:
            self._line += self.text.count("\n", self._counted, position)
            self._counted = position
        return self._line

    def error(self, cause: str, kind: type[InputError] = InputError) -> InputError:
        """Return an error at the cursor."""
        return kind(cause, self.source, self.line)

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Go one level of brackets down."""
        self._depth += 1
        if self._depth > MAX_FORMALISM_DEPTH:
            cause = f"brackets are nested over the limit of {MAX_FORMALISM_DEPTH} deep"
            raise self.error(cause, LimitError)
        yield
        self._depth -= 1

    def _next(self) -> int:
        gap = self._gap.match(self.text, self.position)
        return gap.end() if gap else self.position
