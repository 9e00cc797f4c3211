"""When each element of a page changes.

Everything that any step shows is drawn once. An element lists the steps at which its state changes,
and the style sheet says how each state looks. So the page's script holds none of the user's text.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping

#: The element is there; the step is about it; the step builds on it; the step has taken it away.
STANDING, ACTIVE, USED, REMOVED = "standing", "active", "used", "removed"
#: The state of an element before any other is set.
ABSENT = ""


class Timelines:
    """The states of elements, each of which is known by a key."""

    def __init__(self) -> None:
        self._changes: defaultdict[Hashable, dict[int, str]] = defaultdict(dict)
        self._states: Mapping[Hashable, str] = {}

    def change(self, key: Hashable, step: int, state: str) -> None:
        """Give an element a state from this step on."""
        self._changes[key][step] = state

    def show(self, step: int, states: Mapping[Hashable, str]) -> None:
        """Give the next step's states all at once. Elements that are not named are absent."""
        for key in {**self._states, **states}:
            if states.get(key, ABSENT) != self._states.get(key, ABSENT):
                self.change(key, step, states.get(key, ABSENT))
        self._states = states

    def attribute(self, key: Hashable) -> str:
        """Return an element's timeline as markup, with a space before it."""
        changes = sorted(self._changes.get(key, {}).items())
        listed = " ".join(f"{step}:{state}" for step, state in changes)
        return f' data-steps="{listed}"' if changes else ""


def only_at(step: int) -> str:
    """Return the timeline of an element that belongs to one step."""
    return f' data-steps="{step}:{ACTIVE} {step + 1}:{ABSENT}"'
