"""What only the writer of a whole output knows: the numbers of sentences, and repeated ids."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from warnings import catch_warnings

from depparse.corpus.command import Record
from depparse.corpus.job import Result
from depparse.corpus.naming import REMEMBERED_IDS
from depparse.corpus.options import RunOptions
from depparse.errors import DepparseError, InputError
from depparse.formats.inputs import Input
from depparse.formats.kinds.detection import detect
from depparse.formats.tables.keys import PLACEHOLDER

_GIVEN_ID = re.compile(r"\n# *+sent_id *+= *+([^\0\n]++)(?=\n)")
_NUMERIC_ID = re.compile(r"(?m)^# *+sent_id *+= *+[0-9]++\s*?$")


@dataclass
class Numbering:
    """Fills in the placeholders of the results that go to one output, in their order."""

    prefix: str = ""  # of the ids that are made here
    earlier: Counter[str] = field(default_factory=Counter)  # sentences, in each scope
    input: int = 0
    given: set[str] = field(default_factory=set)
    repeated: bool = False

    def filled(self, result: Result) -> Result:
        if result.input != self.input:
            self.input, self.earlier["input"] = result.input, 0
        text = "".join(record for record in result.records if isinstance(record, str))
        warnings = [*map(self._text, result.warnings), *self._repeats(text)]
        records = list(map(self._record, result.records))
        error = result.error
        if isinstance(error, InputError):
            error = type(error)(self._text(error.cause), error.source, error.line)
        if result.last_number is not None:
            self.earlier["document"] = int(self._text(str(result.last_number)))
        self.earlier.update(output=result.sentences, input=result.sentences)
        return result._replace(records=records, warnings=warnings, error=error)

    def _record(self, record: Record) -> Record:
        if isinstance(record, str):
            return self._text(record)
        return [self._cell(c) if isinstance(c, str) and "\0" in c else c for c in record]

    def _cell(self, cell: str) -> str | int:
        """A sentence's number in its document is a number, and its other names are text."""
        whole = PLACEHOLDER.fullmatch(cell)
        return int(self._number(whole)) if whole and whole[1] == "document" else self._text(cell)

    def _text(self, text: str) -> str:
        return PLACEHOLDER.sub(self._number, text)

    def _number(self, match: re.Match[str]) -> str:
        scope = match[1]
        number = str(self.earlier[scope] + int(match[2]))
        if scope != "output":
            return number
        sent_id = self.prefix + number
        while sent_id in self.given:
            sent_id = f"s{sent_id}"
        return sent_id

    def _repeats(self, text: str) -> list[str]:
        """Note the input's own ids, and warn of the first that comes twice."""
        warnings = []
        for name in _GIVEN_ID.findall("\n" + text):
            if name in self.given and not self.repeated:
                self.repeated = True
                warnings.append(
                    f"the output repeats sent_id = {name}, and perhaps others, which the UD "
                    "validator rejects; ids are kept as given, so write each file to its own "
                    "output with -o FOLDER/"
                )
            if len(self.given) < REMEMBERED_IDS:
                self.given.add(name)
        return warnings


def id_prefix(inputs: Sequence[Input], options: RunOptions) -> str:
    """ "s" if a later file numbers its own sentences, which plain numbers might then repeat."""
    if options.form not in ("auto", "conllu") or options.text_column is not None:
        return ""
    for each in inputs[1:]:
        if os.path.isfile(each.name):  # a pipe can be read only once
            with suppress(DepparseError), catch_warnings(action="ignore"):  # its turn will come
                if _NUMERIC_ID.search(detect(each.source, options.encoding).opening):
                    return "s"
    return ""
