"""The tokenizers of the bundled multilingual model.

Each starts from weights that all the languages share, and learns from its own treebanks, from word
lists, and from examples that are made of both.
"""

from collections.abc import Callable
from functools import cache
from itertools import cycle
from pathlib import Path

from depparse import Sentence
from depparse.models import tokenizer
from depparse.models.tokenizer import Listed, Tokenizer
from recipes.languages import chinese_examples, word_lists
from recipes.languages.conventions import LANGUAGES, Language
from recipes.languages.corpora import CORPORA, TWINS, corpus
from recipes.tokenizer_examples import Maker, Tokens, as_sentences

CREDIT = {
    "zh": "jieba's dictionary (Sun Junyi), MIT; OpenCC's variants (Carbo Kuo et al.), Apache 2.0",
    "ja": "UniDic 2.1.2, (c) 2011-2013 The UniDic Consortium, BSD 3-Clause",
    "th": "PyThaiNLP's words, syllables and Thai National Corpus counts, CC0 1.0",
    "he": "the vocabulary of paraphrase-multilingual-MiniLM-L12-v2, Apache 2.0",
}
CODES = [code for code in CORPORA if not code.endswith("+")]
WORD_LISTS: dict[str, Callable[[], dict[str, Listed]]] = {
    "he": lambda: word_lists.subwords("\u05d0", "\u05ea"),
    "ja": word_lists.japanese,
    "th": word_lists.thai,
    "zh": word_lists.chinese,
}
VARIANTS: dict[str, Callable[[], dict[str, str]]] = {
    # With a space on each side, only its shape says whether a guillemet opens or closes.
    "fr": lambda: {"«": "\u3008", "»": "\u3009"},
    "zh": word_lists.simplified,
}
# The other Chinese treebank is the same text, once its characters are read as simplified. The
# Italian tweets are not cut into sentences.
LEFT_OUT = {*TWINS, "it_twittiro"}
# The languages of edited text from which the shared weights are learned, and the words of each.
SHARING = "da de es fi fr nl no pt ro ru sv"
SHARED_WORDS = 20_000
# Kinds of listed words. They mean the same in every language that has no other word list.
TITLE, NUMBERING, OTHER, MONTH = range(1, 5)


@cache
def treebank(code: str, hold_out: bool) -> list[Sentence]:
    sentences, held_out = corpus(code)
    own = [each for each in sentences if Path(each.source or "").parent.name not in LEFT_OUT]
    return own if hold_out else own + held_out


def listed(language: Language) -> dict[str, Listed]:
    lists = {
        OTHER: language.others,
        NUMBERING: language.numbering,
        TITLE: language.titles,
        MONTH: language.months,
    }
    return {word: Listed(kind) for kind, words in lists.items() for word in words.split()}


def examples(code: str, sentences: list[Sentence], share: float = 1) -> list[Sentence]:
    language = LANGUAGES.get(code, Language())
    make = Maker(sentences, split_stops=language.split_stops)
    if len(make.plain) < 30:
        return []
    pick, short = make.pick, make.short

    def ordinal() -> list[Tokens]:
        number = short(f"{make.random.randint(1, 31)}.")
        return make.holding(
            f"{pick(language.ordinals).replace('#', number)}".replace("_", " "), end=0.1
        )

    def monarch() -> list[Tokens]:
        number = short(pick("II. III. IV. VI. VII. VIII. IX. XII. XIV. XVI."))
        return make.holding(f"{pick(make.names)} {number}", end=0)

    def date() -> list[Tokens]:
        day = short(f"{make.random.randint(1, 31)}.")
        return make.holding(f"{day} {pick(language.months)} {pick(['', '1987', '2016'])}")

    def other() -> list[Tokens]:
        return make.holding(
            f"{pick(['', '', make.number()])} {short(pick(language.others))}", end=0
        )

    def contraction() -> list[Tokens]:
        return make.holding(next(contractions), end=0)

    contractions = cycle(language.contractions.split())
    cased = len(make.names) > 20
    kinds: list[tuple[int, Callable[[], list[Tokens]]]] = [
        (40, lambda: make.enclosure(f'(…) "…" "…" “…” {language.quotes}')),
        (40 * cased, make.initials),
        (20 * cased, make.final_number),
        (20 * cased, lambda: make.holding(make.acronym(), end=1)),
        (30 * cased, make.emphasis),
        (
            3 * len(language.titles.split()),
            lambda: make.holding(f"{short(pick(language.titles))} {pick(make.names)}"),
        ),
        (
            4 * len(language.numbering.split()),
            lambda: make.holding(f"{short(pick(language.numbering))} {make.number()}"),
        ),
        (3 * len(language.others.split()), other),
        (60 * bool(language.ordinals), ordinal),
        (25 * bool(language.ordinals), monarch),
        (40 * bool(language.months), date),
        (30 * (code != "el"), lambda: [make.sentence("? ? !"), make.sentence()]),
        (min(6 * len(language.contractions.split()), 250), contraction),
    ]
    made = [kind() for count, kind in kinds for _ in range(round(share * count))]
    if code in ("ja", "zh"):
        made = [
            [[token._replace(spaced=False) for token in each] for each in paragraph]
            for paragraph in made
        ]
    if code == "zh":
        made += chinese_examples.examples(sentences)
    return as_sentences(made)


@cache
def shared() -> Tokenizer | None:
    sentences: list[Sentence] = []
    made_up: list[Sentence] = []
    words: dict[str, Listed] = {}
    for code in SHARING.split():
        own = treebank(code, True)
        step = -(-sum(map(len, own)) // SHARED_WORDS)
        sentences += [each for number, each in enumerate(own) if number // 10 % step == 0]
        made_up += examples(code, own, 0.3)
        words |= listed(LANGUAGES[code])
    return tokenizer.train(sentences, words=words, examples=made_up, rarest=25)


def train(code: str, *, hold_out: bool = False) -> Tokenizer:
    """Learn from all of a language's train and dev files, or `hold_out` the part to tune on."""
    sentences = treebank(code, hold_out)
    language = LANGUAGES.get(code, Language())
    titles = [] if language.split_stops else language.titles.split()
    trained = tokenizer.train(
        sentences,
        prefixes=titles,
        words=WORD_LISTS[code]() if code in WORD_LISTS else listed(language),
        variants=VARIANTS.get(code, dict)(),
        examples=examples(code, sentences),
        prior=shared(),
        rarest=2,
    )
    assert trained is not None
    return trained
