"""What a check finds, and the files that it looks at."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from depparse.errors import InputError
from depparse.sentence import Sentence

_FAULTS = ("format", "id", "head", "cycle", "root", "text")


@dataclass(frozen=True, slots=True)
class Finding:
    """A fault or a likely slip. It prints as ``source:line: severity: message``.

    The `kind` of a fault is format, id, head, cycle, root or text. That of a slip is tag, label,
    feature, spacing, repeated, shared or empty. `source` and `line` are None for a sentence that
    was not read from a file.
    """

    source: str | None
    line: int | None
    severity: str
    kind: str
    message: str

    @classmethod
    def of(cls, kind: str, error: InputError) -> Finding:
        """Make a finding with an error's place and cause."""
        severity = "fault" if kind in _FAULTS else "slip"
        return cls(error.source, error.line, severity, kind, error.cause)

    @property
    def is_fault(self) -> bool:
        """Whether this is surely wrong, and not only suspect."""
        return self.severity == "fault"

    def __str__(self) -> str:
        return str(InputError(f"{self.severity}: {self.message}", self.source, self.line))


class File(NamedTuple):
    """The sentences of one file, or of one list, with its name for messages."""

    name: str
    sentences: list[Sentence]


def place_of(sentence: Sentence, position: int) -> str:
    """Where a sentence is in its file, given its position there from 0."""
    return f"sentence {position + 1}" if sentence.line is None else f"line {sentence.line}"
