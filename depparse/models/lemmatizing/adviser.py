"""The choice of a lemma among a model's guess and what a dictionary says.

The dictionary has one lemma for a form, and no parts of speech. So the word's tag decides whether
that reading will do. If it will not, the word's *relatives*, its other forms, are looked up.
"""

from collections.abc import Iterator
from functools import cached_property

from depparse.models.batch import Tag
from depparse.models.lemmatizing.compounds import Compounds
from depparse.models.lemmatizing.dictionary import Dictionary
from depparse.models.lemmatizing.inflections import Inflection
from depparse.models.lexicon import Lexicon
from depparse.support.folding import folded_form

_VERBS = ("VERB", "AUX")
_CONTENT = ("NOUN", "ADJ", *_VERBS)
_ANY_VERB: Tag = ("VERB", "_", "_")
_LONGEST_WORD = 60
_LONGEST_ACRONYM = 3
_SHORTEST_STEM = 3
# How many times in a row a form is turned into a relative.
_MOST_REWRITES = 3


class Adviser:
    """Gives lemmas as `Lexicon` does. The dictionary is opened for the first word."""

    def __init__(self, lexicon: Lexicon, language: Inflection) -> None:
        self._lexicon, self._language = lexicon, language

    def lemma(self, form: str, tag: Tag, script: str) -> str:
        """Return the lemma of a tagged word, for which the classifier chose `script`."""
        _ = self._dictionary  # Any word opens it, so that `Parser.warm_up` does.
        upos, plain = tag[0], folded_form(form)
        is_word = len(plain) <= _LONGEST_WORD and any(map(str.isalpha, plain))
        if not is_word or self._lexicon.was_given(plain, upos):
            return self._lexicon.lemma(form, tag, script)
        word = self._cased(plain.strip(self._language.loose_ends) or plain, upos)
        if irregular := self._language.irregular_lemma(word, upos):
            return irregular
        # The capital of a sentence's first word must not hide what the treebank shows.
        listed = self._lexicon.lists(form, upos)
        guess = self._lexicon.lemma(form if listed else word, tag, script)
        listed = listed or (word != form and self._lexicon.lists(word, upos))
        if upos in _CONTENT:
            return self._content_lemma(word, tag, guess, listed=listed)
        if listed or upos in ("X", "SYM"):
            return guess
        if upos == "PROPN":
            return self._name_lemma(word, tag, guess)
        return self._function_lemma(word, tag, guess)

    @cached_property
    def _dictionary(self) -> Dictionary:
        return Dictionary(self._language.dictionary)

    @cached_property
    def _compounds(self) -> Compounds:
        return Compounds(self._language, self._lexicon, self._dictionary)

    def _cased(self, form: str, upos: str) -> str:
        """The form as it is written in the middle of a sentence."""
        language, lower = self._language, self._language.lower(form)
        is_capital = upos == "NOUN" and language.capital_nouns
        usual = lower.capitalize() if is_capital else lower
        if usual == form or upos in ("PROPN", "X", "SYM", "NUM"):
            return form
        if form.isupper() and len(form) > 1:
            is_acronym = len(form) <= _LONGEST_ACRONYM and upos in ("NOUN", "ADJ")
            return usual if not is_acronym and self._dictionary.lemma(usual) else form
        if language.lower(form[1:]) != form[1:]:
            return form
        return form if upos in ("NOUN", "ADJ") and self._keeps_capital(form, upos) else usual

    def _keeps_capital(self, form: str, upos: str) -> bool:
        """Whether a noun or an adjective is a name, or is made from one."""
        first, hyphen, _ = form.partition("-")
        if small := self._dictionary.lemma(self._language.lower(first)):
            return small[0].isupper() and not self._language.capital_nouns
        if self._language.capital_nouns:
            return upos == "ADJ" and self._language.keeps_capital(form)
        return bool(hyphen or self._dictionary.lemma(form))

    def _function_lemma(self, word: str, tag: Tag, guess: str) -> str:
        """Treebanks have their own ways with function words and adverbs, so those come first."""
        knows, upos = self._lexicon.knows, tag[0]
        if knows(guess, upos) or (guess == word and not self._lexicon.inflects(tag)):
            return guess
        found = self._dictionary.lemma(word)
        if found and knows(found, upos):
            return found
        return guess if self._dictionary.lemma(guess) else word

    def _name_lemma(self, word: str, tag: Tag, guess: str) -> str:
        if sure := self._language.by_ending(word, tag):
            return sure
        if not self._lexicon.inflects(tag) or self._lexicon.knows(guess, "PROPN"):
            return guess
        found = self._dictionary.lemma(word)
        if not found or found[0] != word[0] or (found == word and self._dictionary.lemma(guess)):
            return guess
        return found

    def _content_lemma(self, word: str, tag: Tag, guess: str, *, listed: bool) -> str:
        if tag[0] == "VERB":
            guess = self._compounds.without_absent_particle(guess, word)
        whole = self._compounds.joined(guess)
        if listed and self._is_sound(word, tag, whole):
            return guess
        if tag[0] == "ADJ" and self._language.keeps_capital(word):
            return word
        whole = word if whole.lower() == word.lower() else _with_case_of(word, whole)
        lemma = self._known_lemma(word, tag, whole)
        if lemma is None and listed:
            return guess
        lemma = lemma or self._unlisted_lemma(word, tag, whole)
        return self._compounds.marked(self._language.as_in_treebank(lemma, word, tag), tag[0])

    def _is_sound(self, word: str, tag: Tag, lemma: str) -> bool:
        """Treebanks have slips: a form left as its own lemma, or a lemma that is no word."""
        if not self._language.fits(lemma, tag):
            return False
        if lemma.lower() == word.lower():
            return not self._lexicon.inflects(tag)
        return tag[0] != "VERB" or self._look_up(lemma) is not None

    def _known_lemma(self, word: str, tag: Tag, guess: str) -> str | None:
        """The likeliest lemma that the dictionary bears out."""
        found = self._look_up(word)
        if found and self._fits(found, tag):
            if found == word:
                return self._word_or_shorter(word, tag, guess)
            return found if found == guess else self._found_or_guess(word, tag, guess, found)
        likely = self._likely(word, tag, guess)
        if found and tag[0] not in _VERBS:
            # Such as a participle or a noun, which the dictionary files under its verb.
            if guess in likely and self._is_lemma(guess, tag[0]):
                return guess
            for each in (*likely, *self._language.relatives(word, tag)):
                if self._look_up(each) == found and self._fits(each, tag):
                    return each
        if guess in likely and self._lexicon.knows(guess, tag[0]):
            return guess
        related = self._through_relatives(word, tag)
        return related or next((each for each in likely if self._is_lemma(each, tag[0])), None)

    def _word_or_shorter(self, word: str, tag: Tag, guess: str) -> str:
        """The form is a headword, but it may be an inflected form of another one as well."""
        upos = tag[0]
        if not self._lexicon.inflects(tag) or (upos in _VERBS and self._has_forms(word, upos)):
            return word
        for each in (guess, word) if self._fits(guess, tag) else (word,):
            if self._lexicon.knows(each, upos) or self._has_forms(each, upos):
                return each
        return self._through_relatives(word, tag) or word

    def _found_or_guess(self, word: str, tag: Tag, guess: str, found: str) -> str:
        """The dictionary's lemma fits the tag, but the model may have seen a commoner word."""
        upos, lexicon = tag[0], self._lexicon
        if not lexicon.inflects(tag) and self._fits(word, tag):
            # The dictionary also files some derived nouns and adjectives under their bases.
            is_derived = upos not in _VERBS and not self._is_inflection(word, found, upos)
            if is_derived or self._is_lemma(word, upos):
                return word
        if upos in _VERBS or lexicon.knows(found, upos) or found in lexicon.by_rules(word, tag):
            return found
        is_common = guess != word and lexicon.knows(guess, upos) and self._fits(guess, tag)
        return guess if is_common and lexicon.is_usual(word, guess, upos) else found

    def _is_inflection(self, word: str, lemma: str, upos: str) -> bool:
        """Whether a change is short, as from "Bäume" to "Baum", or else one of the treebank's."""
        return 0 <= len(word) - len(lemma) <= 2 or self._lexicon.is_usual(word, lemma, upos)

    def _likely(self, word: str, tag: Tag, guess: str) -> list[str]:
        """The model's guess, and then what the treebank's endings for this tag make of the word."""
        inflects = self._lexicon.inflects(tag)
        lemmas = dict.fromkeys([guess, *self._lexicon.by_rules(word, tag)])
        return [each for each in lemmas if (each != word or not inflects) and self._fits(each, tag)]

    def _through_relatives(self, word: str, tag: Tag) -> str | None:
        """The first fitting lemma of another form of the word, the nearest forms first."""
        for relative in self._relatives(word, tag):
            found = self._look_up(relative)
            if not found or not self._fits(found, tag):
                continue
            # A headword without forms of its own is mostly an adverb that grew from the word.
            if found != relative or self._has_forms(found, tag[0]):
                return found
        return None

    def _relatives(self, word: str, tag: Tag) -> Iterator[str]:
        seen, forms = {word}, [word]
        for _ in range(_MOST_REWRITES):
            if tag[0] in _VERBS or "Degree" in tag[2]:
                # A participle or a comparative may be a headword, and so a step on the way.
                forms += filter(None, [self._look_up(form) for form in forms])
            rewritten = [each for form in forms for each in self._language.relatives(form, tag)]
            forms = [each for each in dict.fromkeys(rewritten) if each not in seen]
            seen.update(forms)
            yield from forms

    def _unlisted_lemma(self, word: str, tag: Tag, guess: str) -> str:
        """A real word of another class is better than an invented verb: the tag may be wrong."""
        if tag[0] in _VERBS:
            if self._look_up(word) == word:
                return word
            noun = self._through_relatives(word, ("NOUN", tag[1], tag[2]))
            if noun and not self._language.fits(noun, tag):
                return noun
        return self._compound_lemma(word, tag, guess) or self._new_lemma(word, tag, guess)

    def _compound_lemma(self, word: str, tag: Tag, guess: str) -> str | None:
        """Only the last part of a compound inflects, and so it is with a prefixed verb."""
        is_capital = self._language.capital_nouns and tag[0] == "NOUN"
        for start, last in self._compounds.cuts(word):
            ending = (guess.startswith(start) and guess[len(start) :]) or last
            parts = [each.capitalize() if is_capital else each for each in (last, ending)]
            # Most cuts are wrong, and this spares the search for their relatives.
            if not self._dictionary.has_start(parts[0][: max(_SHORTEST_STEM, len(last) // 2)]):
                continue
            lemma = self._known_lemma(parts[0], tag, parts[1])
            if lemma and lemma[0] == parts[0][0]:
                return start + _with_case_of(last, lemma)
        return None

    def _new_lemma(self, word: str, tag: Tag, guess: str) -> str:
        """For a word that nobody knows: the first guess that looks like a lemma, or the form."""
        lexicon, upos = self._lexicon, tag[0]
        if not lexicon.inflects(tag) and self._language.fits(word, tag):
            return word
        guesses = [self._language.by_ending(word, tag), self._dictionary.by_ending(word)]
        if guess == word or lexicon.is_usual(word, guess, upos):
            guesses.append(guess)
        guesses += lexicon.by_rules(word, tag)
        # An ending that is added with nothing cut off would suit any word, and so shows nothing.
        guesses = [each for each in guesses if each and (each == word or not each.startswith(word))]
        return next((each for each in guesses if each and self._language.fits(each, tag)), word)

    def _look_up(self, form: str) -> str | None:
        found = self._dictionary.lemma(form) if len(form) > 1 else None
        if not found:
            return None
        found = self._compounds.joined(self._compounds.without_absent_particle(found, form))
        return _with_case_of(form, found)

    def _fits(self, lemma: str, tag: Tag) -> bool:
        """Whether a lemma has the shape that a tag needs, and is no verb unless it should be."""
        upos, language = tag[0], self._language
        if not language.fits(lemma, tag):
            return False
        if (
            upos in _VERBS
            or not language.fits(lemma, _ANY_VERB)
            or self._lexicon.knows(lemma, upos)
        ):
            return True
        as_verb = self._count_forms(lemma, "VERB")
        return not as_verb or as_verb <= self._count_forms(lemma, upos)

    def _is_lemma(self, lemma: str, upos: str) -> bool:
        """A lemma may be listed as a form of another word, but then its own forms lead to it."""
        is_known = self._lexicon.knows(lemma, upos) or self._look_up(lemma) == lemma
        return is_known or self._has_forms(lemma, upos)

    def _has_forms(self, lemma: str, upos: str) -> bool:
        return lemma in self._lemmas_of_forms(lemma, upos)

    def _count_forms(self, lemma: str, upos: str) -> int:
        """How many of the forms that a lemma of this class would have, the dictionary gives it."""
        return list(self._lemmas_of_forms(lemma, upos)).count(lemma)

    def _lemmas_of_forms(self, lemma: str, upos: str) -> Iterator[str | None]:
        forms = self._lexicon.likely_forms(lemma, "VERB" if upos in _VERBS else upos)
        return map(self._dictionary.lemma, forms)


def _with_case_of(model: str, word: str) -> str:
    """`word` with its first letter in the case of `model`'s."""
    if model[:1].isupper() == word[:1].isupper():
        return word
    return word[:1].swapcase() + word[1:]
