"""Checks on the strings of a stored model, which end up in users' CoNLL files."""

import re
from collections.abc import Iterable

from depparse.formats.archive import Archive

_UNWRITABLE = re.compile("[\t\n\r\ud800-\udfff]")


def check_fields(archive: Archive, values: Iterable[object], what: str) -> None:
    """Refuse the archive unless each value is a string that fits in one column."""
    fit = all(isinstance(value, str) and not _UNWRITABLE.search(value) for value in values)
    archive.check(fit, f"its {what} are not plain strings")
