"""A row of `depparse paths`."""

from typing import NamedTuple


class Row(NamedTuple):
    """One pair. Word numbers count from 1, and character offsets are into `text`."""

    id: str | None
    first: str
    second: str
    path: str
    length: int
    ancestor: str
    words: tuple[str, ...]
    relations: tuple[str, ...]
    directions: tuple[str, ...]
    first_word: int
    second_word: int
    first_start: int | None
    first_end: int | None
    second_start: int | None
    second_end: int | None
    first_type: str | None
    second_type: str | None
    label: str | None
    file: str
    text: str | None
