"""Checks on the strings of a stored model, which end up in users' CoNLL files."""

import re
from collections.abc import Iterable

from depparse.formats.archive import Archive

_UNWRITABLE = re.compile("[\t\n\r\ud800-\udfff]")


def writable(value: object) -> bool:
    """Whether a value is a string that fits in one column."""
    return isinstance(value, str) and not _UNWRITABLE.search(value)


def check_fields(archive: Archive, values: Iterable[object], what: str) -> None:
    """Refuse the archive unless each value is a string that fits in one column."""
    archive.check(all(map(writable, values)), f"its {what} are not plain strings")
