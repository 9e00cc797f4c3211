"""A bundled model for each document, as ``-m auto`` picks it."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from depparse.bundled.languages import LANGUAGES
from depparse.errors import warn
from depparse.pipeline.languages.detection import UNDETERMINED, guess_language

_MOST_NAMED = 5


class Choice(NamedTuple):
    """A document's language, which may be "und", and the bundled one whose model parses it."""

    language: str
    model: str


@dataclass
class Chooser:
    """Chooses for the documents of one run, and counts those that it has no model for."""

    documents: int = 0
    unsure: int = 0
    lacking: Counter[str] = field(default_factory=Counter)
    first: str = ""  # the first document of either kind

    def choose(self, text: str, name: str) -> Choice:
        """Choose by a document's text. `name` is what a warning calls it."""
        guess = guess_language(text)
        self.documents += 1
        if guess.is_sure and guess.code in LANGUAGES:
            return Choice(guess.code, guess.code)
        if guess.is_sure:
            self.lacking[guess.code] += 1
        else:
            self.unsure += 1
        self.first = self.first or name
        return Choice(UNDETERMINED, guess.nearest)

    def warning(self) -> str | None:
        """What to say at the end of the run, if anything."""
        causes = [f"{self.unsure:,} too short or unclear to tell"] if self.unsure else []
        if self.lacking:
            codes = ", ".join(code for code, _ in self.lacking.most_common(_MOST_NAMED))
            causes.append(f"{self.lacking.total():,} in a language that is not bundled ({codes})")
        if not causes:
            return None
        return (
            f"-m auto found no language for {self.unsure + self.lacking.total():,} of "
            f"{self.documents:,} documents: {', and '.join(causes)}. They are marked "
            f"{UNDETERMINED!r}, and parsed as the nearest bundled language; "
            f"the first is {self.first}"
        )


def model_for(text: str) -> str:
    """The bundled language for a single text, with a warning if that is only the nearest."""
    chooser = Chooser()
    choice = chooser.choose(text, "the text")
    if message := chooser.warning():
        warn(message)
    return choice.model
