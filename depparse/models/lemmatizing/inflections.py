"""What the choice of a lemma needs to know of a language, beside its dictionary."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache

from depparse.models.batch import Tag

_MOST_TAGS = 10_000


@dataclass(frozen=True)
class Inflection:
    """One language's facts. Each pattern is sought at the end of a word.

    A *kind* of word is a UPOS, or "*" for any, and then perhaps a colon and a part of its FEATS.
    "VERB" covers AUX.

    Args:
        dictionary: simplemma's code for the language.
        shapes: For a kind, the pattern that its lemmas have.
        rewrites: A line for each way to make another form of the same word: a kind, a pattern, and
            its replacements, with "0" for nothing.
        endings: Such lines that give the lemma of a word that the dictionary lacks.
        conventions: Such lines that turn the dictionary's lemmas into the treebank's.
        irregular: For a UPOS, items such as ``åt=äta``: forms that the dictionary files under
            another word, and pronouns that a small treebank lacks. Commas part several forms.
        capital_nouns: Nouns have a capital.
        capital_adjectives: The pattern of the adjectives that keep a capital.
        lower_case: Capitals, and their small letters where those are not Unicode's.
        optional_letters: Letters that writers may leave out, and what they write in their place.
            A lemma has one only if its form does.
        loose_ends: Characters at the ends of a form that its lemma does without.
        compounding: Compounds are written as one word.
        compound_mark: What the treebank puts between the parts of a compound's lemma.
        links: Endings of a compound's first part, each with the ending that the word has alone.
        suffixes: The pattern of the suffixes that only look like the last part of a compound.
        particles: The first parts of verbs, after which the treebank puts that mark too.
    """

    dictionary: str
    shapes: Mapping[str, str] = field(default_factory=dict)
    rewrites: str = ""
    endings: str = ""
    conventions: str = ""
    irregular: Mapping[str, str] = field(default_factory=dict)
    capital_nouns: bool = False
    capital_adjectives: str | None = None
    lower_case: tuple[str, str] = ("", "")
    optional_letters: tuple[str, str] = ("", "")
    loose_ends: str = ""
    compounding: bool = False
    compound_mark: str = ""
    links: tuple[tuple[str, str], ...] = ()
    suffixes: str = ""
    particles: str = ""

    def lower(self, form: str) -> str:
        """The form in small letters."""
        return (form.translate(self._lowering) if self._lowering else form).lower()

    def keeps_capital(self, adjective: str) -> bool:
        """Whether an adjective with a capital has it anywhere in a sentence."""
        pattern = self.capital_adjectives
        return bool(pattern and adjective.istitle() and re.search(f"{pattern}$", adjective))

    def as_in_treebank(self, lemma: str, form: str, tag: Tag) -> str:
        """A lemma of the dictionary as the treebank would write it for this form."""
        if self.conventions:
            lemma = next(_rewritten(self.conventions, lemma, tag), lemma)
        for letter, plain in zip(*self.optional_letters, strict=True):
            if letter not in form:
                lemma = lemma.replace(letter, plain)
        return lemma

    def fits(self, lemma: str, tag: Tag) -> bool:
        """Whether this looks like the lemma of a word with that tag."""
        shape = self._shape_of(tag)
        return shape is None or shape.match(lemma) is not None

    def is_suffix(self, part: str) -> bool:
        """Whether the end of a word is one of `suffixes`."""
        return re.fullmatch(self.suffixes, part) is not None

    def irregular_lemma(self, form: str, upos: str) -> str | None:
        """The lemma that `irregular` gives a form, if any."""
        return self._irregular.get((form, _word_class(upos)))

    def relatives(self, form: str, tag: Tag) -> Iterator[str]:
        """Yield what may be other forms of a word with this tag."""
        return _rewritten(self.rewrites, form, tag)

    def by_ending(self, form: str, tag: Tag) -> str | None:
        """The lemma that `endings` gives a form, if any."""
        return next(_rewritten(self.endings, form, tag), None)

    @cached_property
    def _lowering(self) -> dict[int, int]:
        return str.maketrans(*self.lower_case)

    @cached_property
    def _shape_of(self) -> Callable[[Tag], re.Pattern[str] | None]:
        """Gives one pattern that demands all the shapes of a tag, if it has any."""

        @lru_cache(_MOST_TAGS)
        def shape_of(tag: Tag) -> re.Pattern[str] | None:
            own = [shape for kind, shape in self.shapes.items() if _is_of(kind, tag)]
            return re.compile("".join(f"(?=.*(?:{shape})$)" for shape in own)) if own else None

        return shape_of

    @cached_property
    def _irregular(self) -> dict[tuple[str, str], str]:
        return {
            (form, upos): lemma
            for upos, items in self.irregular.items()
            for forms, _, lemma in (item.partition("=") for item in items.split())
            for form in forms.split(",")
        }


def _rewritten(table: str, word: str, tag: Tag) -> Iterator[str]:
    for pattern, replacements in _rows_of(table, tag):
        if match := pattern.search(word):
            stem, groups = word[: match.start()], match.groups("")
            for new in replacements:
                if rewritten := stem + new.format("", *groups):
                    yield rewritten


@lru_cache(_MOST_TAGS)
def _rows_of(table: str, tag: Tag) -> list[tuple[re.Pattern[str], list[str]]]:
    return [(pattern, news) for kind, pattern, news in _rows(table) if _is_of(kind, tag)]


@cache
def _rows(table: str) -> list[tuple[str, re.Pattern[str], list[str]]]:
    rows = (line.split() for line in table.splitlines() if line.strip())
    return [
        (kind, re.compile(f"(?:{pattern})$"), list(map(_template, news)))
        for kind, pattern, *news in rows
    ]


def _template(replacement: str) -> str:
    """A replacement as a format string, which is many times faster than `Match.expand`."""
    return "" if replacement == "0" else re.sub(r"\\(\d)", r"{\1}", replacement)


def _is_of(kind: str, tag: Tag) -> bool:
    upos, _, feature = kind.partition(":")
    return upos in ("*", _word_class(tag[0])) and feature in tag[2]


def _word_class(upos: str) -> str:
    return "VERB" if upos == "AUX" else upos
