"""Stems that are spelled otherwise before a clitic, as Spanish "cuenta" is in "cuéntame"."""

import re
from collections.abc import Mapping

from depparse.models.tokenizer.scan import Part


class Respelling:
    """A table from letters of a stem to those of the word alone. The longest entry wins."""

    def __init__(self, table: Mapping[str, str]) -> None:
        self.table = dict(table)
        self._cased = {
            case(written): case(alone)
            for written, alone in table.items()
            for case in (str.upper, str.capitalize, str.lower)
        }
        self._pattern = re.compile("|".join(map(re.escape, sorted(self._cased, key=len)[::-1])))

    def word(self, stem: str) -> str:
        return self._pattern.sub(lambda match: self._cased[match[0]], stem)

    def parts(self, parts: tuple[Part, ...]) -> tuple[Part, ...]:
        """The words of a multiword token, with the first as it is spelled alone."""
        (stem, start, end), *rest = parts
        return (self.word(stem), start, end), *rest
