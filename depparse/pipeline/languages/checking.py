"""A warning for a document that is clearly in another language than the model's.

The detector is slow to load, so it is asked only about prose in which many words are new to the
model. Names, lists, code and quotations are not such prose.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import filterfalse, islice

from depparse.bundled.languages import LANGUAGES
from depparse.context import opens_document
from depparse.errors import InputError, warn
from depparse.models.batch import Batch
from depparse.models.interface import Model
from depparse.pipeline.languages.detection import guess_language
from depparse.sentence import Sentence

_LEAST_WORDS = 4
# The rest of a document that began in an earlier batch may be no more than a closing quotation.
_LEAST_LATER_WORDS, _OPENING_CHARACTERS = 150, 200
# The share of new words, among those in lower case, from which the detector is asked. A small
# treebank lacks many long words of its own language, but hardly any of the short ones.
_MANY_WORDS, _NEW_TO_LARGE, _NEW_TO_SMALL, _NEW_SHORT_TO_SMALL = 50_000, 0.25, 0.4, 0.2
_SHORT_WORD = 4
# So many searches of the string of known words take about as long as making a set of them.
_SEARCHES = 100
_CLEAR, _CLEAR_IF_SHORT, _SHORT_TEXT = 0.7, 0.9, 15
# One sentence is too little for the detector to tell these from each other.
_KIN = (
    {"da", "no", "sv"},
    {"cs", "sk", "sl", "sr", "hr"},
    {"es", "pt", "gl", "ca"},
    {"ru", "uk", "be"},
)
# Either model parses both.
_ALIKE = {"hr", "sr"}
_LEAST_WORDS_OF_KIN = 20
_QUOTES, _STOPS, _LONGEST_QUOTATION = frozenset("\"'“”„«»‘’"), frozenset(".!?"), 25


class KnownWords:
    """The lemmas and inflected forms that a network's lexicon lists, in lower case.

    A set of them takes 10 MB, so the first few words are sought in one long string.
    """

    def __init__(self, model: Model) -> None:
        tables = {}
        if model.kind == "neural":
            tables = model.store()[1].get("vocabulary.json", {}).get("tagset", {})
        lemmas = (tables.get("words") or {}).values()
        self._text = "\t".join(["", *lemmas, *tables.get("lexicon", ()), ""]).lower()
        self._searches_left = _SEARCHES

    @cached_property
    def _all(self) -> frozenset[str]:
        return frozenset(self._text.split("\t"))

    def __len__(self) -> int:
        return len(self._all)

    def new_among(self, forms: list[str]) -> list[str]:
        """Return the forms that are words in lower case, and are not listed."""
        self._searches_left -= len(forms)
        if self._searches_left >= 0:
            return [form for form in _in_lower_case(forms) if f"\t{form}\t" not in self._text]
        return list(_in_lower_case(filterfalse(self._all.__contains__, forms)))


@dataclass
class LanguageCheck:
    """Looks at each batch of one call, and warns once at most of each language."""

    language: str
    known: Callable[[], KnownWords]
    _warned: set[str] = field(default_factory=set)

    def __call__(self, sentences: Sequence[Sentence], batch: Batch) -> None:
        """Look at some sentences, whose forms `batch` holds."""
        for first, stop in _documents(sentences):
            forms = batch.forms[batch.edges[first] : batch.edges[stop]]
            if not self._has_many_new(forms) or not self._has_many_new(_unquoted(forms)):
                continue
            words = [form for form in forms if form.isalpha()]
            goes_on = not first and (sentences[0].start or 0) > _OPENING_CHARACTERS
            least = _LEAST_LATER_WORDS if goes_on else _LEAST_WORDS
            if len(words) >= least and _is_prose(words, forms):
                self._ask(sentences[first:stop], len(words))

    def _has_many_new(self, forms: list[str]) -> bool:
        known = self.known()
        new = known.new_among(forms)
        # Once there are so many words that the new ones are few by any measure, counting stops.
        words = list(islice(_in_lower_case(forms), int(len(new) / _NEW_TO_LARGE) + 1))
        if len(new) <= _NEW_TO_LARGE * len(words):
            return False
        if len(known) > _MANY_WORDS:
            return True
        short, new_short = (sum(len(w) <= _SHORT_WORD for w in each) for each in (words, new))
        return len(new) > _NEW_TO_SMALL * len(words) and new_short >= _NEW_SHORT_TO_SMALL * short

    def _ask(self, document: Sequence[Sentence], words: int) -> None:
        code, probability, *_ = guess_language(" ".join(each.text for each in document))
        is_kin = any({code, self.language} <= group for group in _KIN)
        is_clear = probability >= (_CLEAR_IF_SHORT if words < _SHORT_TEXT else _CLEAR)
        if (
            not is_clear
            or (is_kin and words < _LEAST_WORDS_OF_KIN)
            or {code, self.language} == _ALIKE
        ):
            return
        if code != self.language and code not in self._warned:
            self._warned.add(code)
            warn(str(InputError(_warning(code, self.language), document[0].source)))


def _documents(sentences: Sequence[Sentence]) -> Iterator[tuple[int, int]]:
    """Yield each document's first position, and the position after its last.

    A new document shows by its ``# newdoc``, or by offsets that start again.
    """
    first = end = 0
    for position, sentence in enumerate(sentences):
        start = sentence.words[0].start
        if position and ((start is not None and start < end) or opens_document(sentence)):
            yield first, position
            first = position
        end = sentence.words[-1].end or 0
    if sentences:
        yield first, len(sentences)


def _in_lower_case(forms: Iterable[str]) -> Iterator[str]:
    return (form for form in filter(str.isalpha, forms) if form == form.lower())


def _unquoted(forms: list[str]) -> list[str]:
    """The words outside short quotations, unless there are next to none. A colon opens one too."""
    outside: list[str] = []
    quoted: list[str] = []
    closers: Collection[str] = ()
    for form in forms:
        if form in closers or len(quoted) > _LONGEST_QUOTATION:
            outside += quoted if len(quoted) > _LONGEST_QUOTATION else []
            quoted, closers = [], ()
        elif form.isalpha():
            (quoted if closers else outside).append(form)
        elif form in _QUOTES:
            closers = _QUOTES
        elif form == ":" and not closers:
            closers = _STOPS
    return outside if len(outside) > 1 else forms


def _is_prose(words: list[str], forms: list[str]) -> bool:
    """Code and lists have many signs. Names have capitals, but for short words such as "van"."""
    lower = [word for word in words if word == word.lower()]
    longer = [word for word in lower if len(word) > 3 or not word.isascii()]
    has_few_signs = len(words) >= 0.7 * (len(forms) - 1)
    return has_few_signs and len(lower) >= 0.4 * len(words) and len(longer) >= 0.15 * len(words)


def _warning(found: str, own: str) -> str:
    cause = f"but the model is for {LANGUAGES[own].name}"
    if found not in LANGUAGES:
        return (
            f"a document seems to be in the language {found!r}, {cause}; no bundled model is for "
            "that language, so train one on a treebank of it"
        )
    return (
        f"a document seems to be in {LANGUAGES[found].name}, {cause}; use -m {found} or "
        f'depparse.load("{found}"), or -m auto for documents in several languages'
    )
