"""Everyday sentences from raw text, cut into words by what is known of single forms.

Treebanks are mostly news, with few commands or second persons. A raw sentence becomes an example if
it has only words, commas and a final sign, and if none of its words is in doubt.
"""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache

from depparse import Sentence
from recipes.languages.tokenizers.conventions import Language
from recipes.places import DATA
from recipes.raw_text import read_text
from recipes.tokenizer_examples import Token, Tokens, tight, tokens_of, written

#: The tokens of a form, given the form before it in its sentence, or None if they are in doubt.
Analysis = Callable[[str, str], Tokens | None]

_FORM = re.compile(r"([^\W\d_]+(?:-[^\W\d_]+)*(?:-[mt]['\u2019]en\b|['\u2019])?|[,.?!¿¡])( ?)")
_LONGEST_SENTENCE = 90  # characters
_USUAL = 0.9  # the share of a form's uses that makes one reading its only one
_MOST_STAND_INS = 250  # examples for each word that stands in for a homograph


@cache
def text(code: str, source: str = "*") -> str:
    """A language's raw text, from one source or from all."""
    return read_text((DATA / "text-multi").glob(f"{code}-{source}.txt.gz"))


def plain_sentences(code: str) -> Iterator[list[tuple[str, str]]]:
    """Short sentences of nothing but words and commas, as forms and the space after each."""
    for line in text(code).splitlines():
        for sentence in re.split(r"(?<=[?!]) |(?<=[^\W\d]{5}\.) ", line):
            fits = 0 < len(sentence) <= _LONGEST_SENTENCE and "." not in sentence[:-1]
            if fits and sentence[-1] in ".?!" and sentence.lstrip("¿¡")[0].isupper():
                forms = _FORM.findall(sentence)
                if "".join(form + space for form, space in forms) == sentence:
                    yield forms


def in_case_of(form: str, words: Sequence[str]) -> tuple[str, ...]:
    """The words of a multiword token, with a first capital if its `form` has one."""
    return (words[0].capitalize(), *words[1:]) if words and form[0].isupper() else tuple(words)


def readings(treebank: Sequence[Sentence], language: Language) -> dict[str, tuple[str, ...] | None]:
    """The words of each form that the treebank or the lists have, or None if they vary."""
    counts: defaultdict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
    for sentence in treebank:
        for form, _, words in tokens_of(sentence):
            counts[form.lower().replace("\u2019", "'")][tuple(map(str.lower, words))] += 1
    found: dict[str, tuple[str, ...] | None] = {}
    for form, each in counts.items():
        [(words, count)] = each.most_common(1)
        found[form] = words if count >= _USUAL * each.total() else None
    found |= {token.form: token.words for token in written(language.contractions)}
    return found | {written(reading)[0].form: None for reading in language.homographs}


def sentences(
    code: str, known: dict[str, tuple[str, ...] | None], analyse: Analysis
) -> Iterator[Tokens]:
    """Raw sentences as tokens. `analyse` is asked about each form that is no known contraction."""

    def tokens_for(form: str, previous: str) -> Tokens | None:
        plain = form.lower().replace("\u2019", "'")
        words = known.get(plain, ())
        if words is None or (plain.endswith("'") and plain not in known):
            return None
        return [Token(form, True, in_case_of(form, words))] if words else analyse(form, previous)

    for forms in plain_sentences(code):
        sentence: Tokens = []
        for form, space in forms:
            tokens = tokens_for(form, sentence[-1].form if sentence else "")
            if tokens is None:
                break
            sentence += tokens if space else tight(tokens)
        else:
            yield [*sentence[:-1], sentence[-1]._replace(spaced=True)]


def homograph_examples(pool: Sequence[Tokens], language: Language) -> Iterator[Tokens]:
    """Sentences in which a homograph takes the place of words that have only one of its readings.

    French "je parle de mes amis" and "je vois mes amis" show where "des" is two words or one.
    """
    never_before = language.never_before.split()
    places = defaultdict(list)
    for sentence in random.Random(0).sample(pool, len(pool)):
        for at, token in enumerate(sentence):
            places[token.form.lower().replace("\u2019", "'")].append((sentence, at))
    for reading, stand_ins in language.homographs.items():
        [homograph] = written(reading)
        for stand_in in stand_ins.split():
            first, *rest = stand_in.split("_")
            for sentence, at in places[first][: _MOST_STAND_INS * (1 + 9 * len(rest))]:
                stop = at + 1 + len(rest)
                following = [token.form for token in sentence[at + 1 : stop]]
                if following != rest or (at and sentence[at - 1].form in never_before):
                    continue
                if rest == [","]:  # The comma only marks the place, and stays.
                    stop -= 1
                old = sentence[at].form
                [form] = in_case_of(old, [homograph.form])
                token = Token(form, sentence[stop - 1].spaced, in_case_of(old, homograph.words))
                yield [*sentence[:at], token, *sentence[stop:]]
