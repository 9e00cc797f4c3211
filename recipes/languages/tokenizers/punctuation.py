"""Examples of full stops, dashes and quotes that end a sentence, and of those that do not."""

import re
from collections.abc import Callable, Iterator, Sequence, Set

from depparse import Sentence
from recipes.languages.tokenizers.conventions import Language
from recipes.tokenizer_examples import Maker, Token, Tokens, enclosed, tight, written

Kinds = list[tuple[int, Callable[[], list[Tokens]]]]

_VOWELS = "aeiouyàáâäåæèéêëìíîïòóôöøùúûüýăıαεηιουωάέήίόύώаеёиоуыэюяіїє"
_CLIPPED = re.compile(f"[{_VOWELS}]*[^{_VOWELS}]+(?:[{_VOWELS}]+[^{_VOWELS}]{{1,2}})?")


class Punctuator(Maker):
    """Makes paragraphs for one language. Each method makes one of its kind."""

    def __init__(self, treebank: Sequence[Sentence], language: Language, words: Set[str]) -> None:
        """`words` are those of the language's raw text, in small letters."""
        super().__init__(treebank, split_stops=language.split_stops)
        self.language = language

        def forms(*tags: str) -> list[str]:
            found = {word.form for each in treebank for word in each if word.upos in tags}
            return sorted(form for form in found if form.isalpha() and len(form) > 1)

        self.nouns = forms("NOUN")
        self.verbs = [form for form in forms("VERB") if form.islower()]
        self.short_words = [form for form in forms("NOUN", "ADV", "VERB") if len(form) < 6]
        self.words = words | {word.form.lower() for each in treebank for word in each}

    def paragraphs(self, share: float) -> Iterator[list[Tokens]]:
        """All the examples, or a `share` of each kind."""
        for count, kind in self.kinds():
            for _ in range(round(share * count)):
                yield kind()

    def kinds(self) -> Kinds:
        language = self.language
        cased = 2 * sum(each[0].form[0].isupper() for each in self.plain) > len(self.plain)
        has_ordinals = bool(language.ordinals)
        return [
            (40, lambda: self.enclosure(f'(…) "…" "…" “…” {language.quotes}')),
            (30 * (not language.asks_with_semicolon), self.question),
            (80 * cased, self.initials),
            (20 * cased, self.final_number),
            (20 * cased, lambda: self.holding(self.acronym(), end=1)),
            (30 * cased, self.emphasis),
            (150 * cased, self.dialogue),
            (40 * cased, self.speech),
            (40 * cased, self.numbered_items),
            (180 * cased, self.unlisted),
            (120 * cased + 150 * language.small_titles, self.not_abbreviated),
            (3 * len(language.titles.split()), self.title),
            (4 * len(language.numbering.split()), self.numbering),
            (3 * len(language.others.split()), self.other),
            (25 * len(language.compounds.split()), self.compound),
            (100 * has_ordinals, self.ordinal),
            (25 * has_ordinals, self.monarch),
            (40 * bool(language.months), self.date),
            (20 * cased + 80 * has_ordinals, self.final_small_number),
            (30 * len(language.elided.split()), self.elision),
        ]

    def question(self) -> list[Tokens]:
        return [self.sentence("? ? !"), self.sentence()]

    def title(self) -> list[Tokens]:
        return self.holding(
            f"{self.short(self.pick(self.language.titles))} {self.pick(self.names)}"
        )

    def numbering(self) -> list[Tokens]:
        return self.holding(f"{self.short(self.pick(self.language.numbering))} {self.number()}")

    def other(self) -> list[Tokens]:
        short = self.short(self.pick(self.language.others))
        return self.holding(f"{self.pick(['', '', self.number()])} {short}", end=0)

    def compound(self) -> list[Tokens]:
        """A compound whose last part is abbreviated, as streets are."""
        first = self.pick(self.pick([self.names, self.nouns])).capitalize()
        short = self.short(first + self.pick(self.language.compounds))
        number = self.pick([self.number()] * 4 + [""])
        return self.holding(f"{short} {number}", end=0.25 * bool(number))

    def clipped(self) -> str:
        """The start of a noun, which is no word itself."""
        while True:
            match = _CLIPPED.match(self.pick(self.nouns).lower())
            if match and len(match[0]) > 1 and match[0] not in self.words:
                return match[0]

    def unlisted(self) -> list[Tokens]:
        """An abbreviation that no list has. After a number, it may look like a word."""
        short = self.short(f"{self.clipped()}.")
        unit = self.short(f"{self.pick([self.clipped(), self.pick(self.short_words)[:3]])}.")
        measure = f"{self.number()} {unit}"
        phrases = [short, measure, measure, f"{self.pick([short, short.title()])} {self.number()}"]
        if self.language.small_titles:
            phrases += [f"{short} {self.pick(self.names)}"] * 2
        return self.holding(self.pick(phrases), end=0)

    def not_abbreviated(self) -> list[Tokens]:
        """A short word that ends its sentence, often before a name."""
        word = self.pick(self.pick([self.short_words, self.short_words, self.names]))
        first, second = self.holding(word, end=1)
        if self.random.random() < 0.5:
            second = [Token(self.pick(self.names)), Token(self.pick(self.verbs)), *second[1:]]
        return [first, second]

    def initials(self) -> list[Tokens]:
        """One or two initials before a name, with a space between them or none."""
        letters = [self.pick(self.names)[0] + "." for _ in range(self.random.choice([1, 2, 2]))]
        parted = self.language.parts_initials or self.split_stops
        between = self.pick([" ", "|" if parted else ""])
        given = self.pick(self.names) if self.random.random() < 0.25 else ""
        gap = self.pick([" ", " ", " ", "|" if self.language.parts_initials else " "])
        initials = between.join(map(self.short, letters))
        return self.holding(f"{given} {initials}{gap}{self.pick(self.names)}")

    def ordinal(self) -> list[Tokens]:
        phrase = self.pick(self.language.ordinals).replace("@", self.pick(self.nouns))
        number = self.short(f"{self.random.randint(1, 31)}.")
        return self.holding(phrase.replace("#", number).replace("_", " "), end=0.1)

    def monarch(self) -> list[Tokens]:
        number = self.short(self.pick("II. III. IV. VI. VII. VIII. IX. XII. XIV. XVI."))
        return self.holding(f"{self.pick(self.names)} {number}", end=0)

    def date(self) -> list[Tokens]:
        day = self.short(f"{self.random.randint(1, 31)}.")
        year = self.pick(["", "1987", "2016"])
        return self.holding(f"{day} {self.pick(self.language.months)} {year}")

    def final_small_number(self) -> list[Tokens]:
        """A number that could be an ordinal, but that no noun follows."""
        number = self.random.randint(1, self.random.choice([12, 31, 99]))
        first, second = self.holding(f"{self.pick(self.nouns)} {number}", end=1)
        while second[0].form in self.nouns or second[0].form in self.names:
            second = self.sentence()
        return [first, second]

    def numbered_items(self) -> list[Tokens]:
        """The number of an item belongs to the sentence after it."""
        style = "#." if self.language.ordinals and not self.split_stops else "#|."
        style = self.pick([style, style, "#|)"])
        start = self.random.choice([1, 1, 2, 5])
        return [
            written(style.replace("#", str(number))) + self.sentence(".")
            for number in range(start, start + 2)
        ]

    def elision(self) -> list[Tokens]:
        """A word that has lost its vowel and leans on the one before, as German "es" does."""
        tokens = self.sentence()
        at = self.random.choice([0, 1, self.random.randrange(len(tokens) - 1)])
        if not tokens[at].form.isalpha() or tokens[at].words:
            return [tokens]
        clitic = self.pick(self.language.elided).replace("'", self.pick("' \u2019"))
        return [[*tight(tokens[: at + 1]), Token(clitic, tokens[at].spaced), *tokens[at + 1 :]]]

    def utterance(self, stops: str) -> Tokens:
        """A sentence or its first words, with one of `stops` or, for "_", with none."""
        tokens = self.sentence()[:-1][: self.random.choice([1, 2, 3, 30, 30])]
        while not tokens[-1].form[-1].isalnum() and len(tokens) > 1:
            tokens = tokens[:-1]
        stop = self.pick(stops)
        if stop == "_":
            return [*tokens[:-1], tokens[-1]._replace(spaced=True)]
        opening = {"?": "¿", "!": "¡"}.get(stop) if self.language.inverts_marks else None
        return [Token(opening, False)] * bool(opening) + [*tight(tokens), Token(stop)]

    def tag(self) -> Tokens:
        """Such as "said Anna", with no full stop."""
        speaker = self.pick([self.pick(self.names), self.pick(self.nouns), ""])
        return written(f"{self.pick(self.verbs)} {speaker}")

    def dialogue(self) -> list[Tokens]:
        """Speech that dashes open and part from its tag, with spaces beside them or none."""
        spaced = self.random.random() < (0.25 if self.language.inverts_marks else 0.7)
        dash = Token(self.pick("— — — \u2013 \u2013 ― -" if spaced else "— — — — \u2013 ―"), spaced)
        stop = Token(".")
        if self.random.random() < 0.3:
            return [[dash, *self.utterance(". ? !")] for _ in range(2)]
        speech = [dash, *self.utterance("? ! , ," if spaced else "? ! _ _"), dash, *self.tag()]
        choice = self.random.random()
        if choice < 0.5:
            return [[*tight(speech), stop], self.pick([[], [dash]]) + self.sentence()]
        sign = Token("," if choice < 0.8 else ".")
        closing = [sign, dash] if spaced else [dash, sign]
        rest = self.sentence()
        if sign.form == ",":
            small = rest[0]._replace(form=rest[0].form.lower(), words=())
            return [tight(speech) + closing + [small, *rest[1:]]] if not rest[0].words else [rest]
        return (
            [[*tight(speech), stop], [dash, *rest]] if spaced else [tight(speech) + closing, rest]
        )

    def speech(self) -> list[Tokens]:
        """A question or a cry in quotes, and its tag."""
        opening, closing = self.pick(f'"…" {self.language.quotes}').split("…")
        quoted = enclosed(opening, self.utterance("? !"), closing)
        link = self.pick([quoted, [*tight(quoted), Token(",")], [*quoted, Token("—")]])
        return [[*link, *tight(self.tag()), Token(".")], self.sentence()]


class UnspacedPunctuator(Punctuator):
    """For Chinese and Japanese, in which no space or capital shows where a sentence starts."""

    _QUESTION, _CRY, _COMMA, _STOP = "\uff1f\uff01\uff0c\uff0e"

    def paragraphs(self, share: float) -> Iterator[list[Tokens]]:
        for paragraph in super().paragraphs(share):
            yield [[token._replace(spaced=False) for token in each] for each in paragraph]

    def kinds(self) -> Kinds:
        return [
            (60, lambda: self.enclosure(f'\uff08…\uff09 "…" {self.language.quotes}')),
            (60, lambda: [self.utterance(f"{self._QUESTION} {self._CRY} ? !"), self.sentence()]),
            (200 + 700 * bool(self.language.leads), self.speech),
            (120, self.speech_before_tag),
            (150, self.title),
            (150, self.western_stops),
        ]

    def quoted(self) -> Tokens:
        opening, closing = self.pick(self.language.quotes).split("…")
        return enclosed(opening, self.utterance(f"。 {self._QUESTION} {self._CRY}"), closing)

    def phrase(self, patterns: str) -> Tokens:
        speaker = self.pick(self.pick([self.language.speakers, self.language.speakers, self.nouns]))
        return written(self.pick(patterns).replace("@", speaker))

    def speech(self) -> list[Tokens]:
        """A closing quote ends a sentence, unless a tag follows it."""
        has_lead = self.language.leads and self.random.random() < 0.6
        lead = self.phrase(self.language.leads) if has_lead else []
        return [lead + self.quoted(), self.pick([self.quoted(), *[self.sentence()] * 4])]

    def speech_before_tag(self) -> list[Tokens]:
        return [self.quoted() + self.phrase(self.language.tags), self.sentence()]

    def title(self) -> list[Tokens]:
        """The title of a work may hold a question or a cry."""
        opening, closing = self.pick(self.language.title_marks).split("…")
        inner = [*self.sentence()[:-1][: self.random.randint(1, 4)]]
        inner.append(Token(self.pick([self._QUESTION, self._CRY, self._CRY, "!", "?"])))
        inner += self.sentence()[:-1][: self.random.choice([0, 1, 1, 2, 3])]
        tokens = self.sentence()
        places = [at for at, token in enumerate(tokens[:-1]) if token.form in self.nouns] or [0]
        at = self.random.choice(places)
        return [tokens[:at] + enclosed(opening, inner, closing) + tokens[at + 1 :], self.sentence()]

    def western_stops(self) -> list[Tokens]:
        """Technical writing has a dot for the full stop, and a Western comma."""
        signs = {"。": self.pick([self._STOP] * 3 + ["."]), "、": self._COMMA}
        return [
            [
                token._replace(form=signs.get(token.form, token.form))
                for token in self.sentence("。")
            ]
            for _ in range(2)
        ]
