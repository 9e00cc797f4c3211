"""The entries of a CKY chart, as a trace or a page tells them."""

from typing import NamedTuple, TypeAlias

#: A symbol with the start and the end of its words.
Place: TypeAlias = tuple[str, int, int]


class Way(NamedTuple):
    """One way to build an entry: a line that tells it, and the entries that it joins."""

    text: str
    parts: list[Place]


class Entry(NamedTuple):
    """A symbol over ``words[start:end]``. In a chart of best scores, the first way is the best."""

    place: Place
    #: Its probability, or its number of parses. Empty if the chart tells only what is possible.
    value: str
    ways: list[Way]
    has_more_ways: bool

    @property
    def name(self) -> str:
        """The symbol with its value."""
        return f"{self.place[0]} {self.value}".rstrip()


#: The entries of each span, by its start and end, in the order in which they are filled.
Cells: TypeAlias = dict[tuple[int, int], list[Entry]]
