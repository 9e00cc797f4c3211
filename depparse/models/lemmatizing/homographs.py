"""Forms that two verbs share under one tag, so that only the words before them tell which it is."""

from collections.abc import Sequence
from itertools import takewhile

from depparse.models.batch import Tag

_GOALS = ("に", "へ", "まで")
#: For each language and form, its lemma by the case marker in its clause. The first that fits wins.
HOMOGRAPHS: dict[str, dict[str, list[tuple[tuple[str, ...], str]]]] = {
    "ja": {
        "行っ": [(("を",), "行う"), (_GOALS, "行く")],
        "通っ": [(("を",), "通る"), (_GOALS, "通う")],
    },
}


def lemma_in_context(
    language: str, forms: Sequence[str], tags: Sequence[Tag], word: int
) -> str | None:
    """The lemma that the case markers since the last verb give a homograph, if they give one."""
    options = HOMOGRAPHS[language].get(forms[word])
    if not options:
        return None
    clause = takewhile(lambda before: tags[before][0] != "VERB", range(word - 1, -1, -1))
    found = {forms[before] for before in clause if tags[before][0] == "ADP"}
    return next((lemma for markers, lemma in options if found.intersection(markers)), None)
