"""What only the writer of a whole output knows: sentence numbers, repeated ids, and headers."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from warnings import catch_warnings

from depparse.corpus.job import Job, Result
from depparse.errors import DepparseError, InputError
from depparse.formats.conll_layouts import Declarations
from depparse.formats.inputs import Input
from depparse.formats.kinds.detection import detect

_RELATIVE = re.compile("\0(\\+?)([0-9]+)\0")
_GIVEN_ID = re.compile(r"\n# *+sent_id *+= *+([^\0\n]++)(?=\n)")
_NUMERIC_ID = re.compile(r"(?m)^# *+sent_id *+= *+[0-9]++\s*?$")
_REMEMBERED_IDS = 200_000  # so that memory stays flat


@dataclass
class Numbering:
    """Settles the results that go to one output, in their order."""

    header: str = ""
    prefix: str = ""  # of the ids that are made here
    sentences: int = 0
    in_document: int = 0
    given: set[str] = field(default_factory=set)
    repeated: bool = False
    declarations: Declarations = field(default_factory=Declarations)

    def settle(self, result: Result) -> Result:
        warnings = [*map(self._settled, result.warnings), *self._repeats(result.text)]
        text = self.declarations.thinned(self._settled(result.text))
        error = result.error
        if isinstance(error, InputError):
            error = type(error)(self._settled(error.cause), error.source, error.line)
        if text or error is None:  # an unreadable input fails before any header
            text, self.header = self.header + text, ""
        self.in_document = int(self._settled(result.latest))
        self.sentences += result.sentences
        return result._replace(text=text, warnings=tuple(warnings), error=error)

    def _settled(self, text: str) -> str:
        return _RELATIVE.sub(self._number, text)

    def _number(self, match: re.Match[str]) -> str:
        if match[1]:
            return str(self.in_document + int(match[2]))
        made = f"{self.prefix}{self.sentences + int(match[2])}"
        while made in self.given:
            made = f"s{made}"
        return made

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
            if len(self.given) < _REMEMBERED_IDS:
                self.given.add(name)
        return warnings


def id_prefix(inputs: Sequence[Input], job: Job) -> str:
    """ "s" if a later file numbers its own sentences, which plain numbers might then repeat."""
    if job.form not in ("auto", "conllu") or job.text_column is not None:
        return ""
    for each in inputs[1:]:
        if os.path.isfile(each.name):  # a pipe can be read only once
            with suppress(DepparseError), catch_warnings(action="ignore"):  # its turn will come
                if _NUMERIC_ID.search(detect(each.source, job.encoding).opening):
                    return "s"
    return ""
