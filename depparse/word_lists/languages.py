"""The function words of each language, by its code.

A new kind of word is a field of `FunctionWords`. A language whose lists grow long gets a module
beside `english`.
"""

from typing import NamedTuple

from depparse.word_lists import english
from depparse.word_lists.english import words


class FunctionWords(NamedTuple):
    """The words that keep a clause from being stated, in lower case."""

    conditionals: frozenset[str] = frozenset()
    #: A word with the feature ``Polarity=Neg`` need not be listed.
    negations: frozenset[str] = frozenset()


FUNCTION_WORDS = {
    "cs": FunctionWords(conditionals=words("pokud")),
    "da": FunctionWords(conditionals=words("hvis")),
    "de": FunctionWords(conditionals=words("wenn falls")),
    "en": FunctionWords(
        conditionals=english.CONDITIONALS | english.OTHER_CONDITIONALS,
        negations=english.NEGATIVE_WORDS,
    ),
    "es": FunctionWords(conditionals=words("si")),
    "fi": FunctionWords(conditionals=words("jos")),
    "fr": FunctionWords(conditionals=words("si")),
    "it": FunctionWords(conditionals=words("se")),
    "nl": FunctionWords(conditionals=words("indien")),
    "no": FunctionWords(conditionals=words("hvis")),
    "pt": FunctionWords(conditionals=words("se")),
    "ro": FunctionWords(conditionals=words("dacă")),
    "ru": FunctionWords(conditionals=words("если")),
    "uk": FunctionWords(conditionals=words("якщо")),
    "zh": FunctionWords(conditionals=words("如果")),
}
#: A sentence does not say what language it is in, so the rules look in all the lists at once.
ANY_LANGUAGE = FunctionWords(
    *(frozenset().union(*lists) for lists in zip(*FUNCTION_WORDS.values(), strict=True))
)
