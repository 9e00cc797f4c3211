"""The tokenizers of the bundled multilingual model.

Each starts from weights that all the languages share, and learns from its own treebanks, from word
lists, from raw text, and from examples that are made of all three.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import cycle, islice
from pathlib import Path

from depparse import Sentence
from depparse.models import tokenizer
from depparse.models.tokenizer import Listed, Tokenizer
from recipes import raw_text
from recipes.languages.corpora import TWINS, corpus
from recipes.languages.tokenizers import chinese_examples, clitics, everyday, verbs, word_lists
from recipes.languages.tokenizers.conventions import LANGUAGES, Language
from recipes.languages.tokenizers.punctuation import Punctuator, UnspacedPunctuator
from recipes.languages.tokenizers.verbs import VERBS
from recipes.tokenizer_examples import Tokens, as_sentences

CREDIT = {
    "zh": "jieba's dictionary (Sun Junyi), MIT; OpenCC's variants (Carbo Kuo et al.), Apache 2.0",
    "ja": "UniDic 2.1.2, (c) 2011-2013 The UniDic Consortium, BSD 3-Clause",
    "th": "PyThaiNLP's words, syllables and Thai National Corpus counts, CC0 1.0",
    "he": "the vocabulary of paraphrase-multilingual-MiniLM-L12-v2, Apache 2.0",
}
WORD_LISTS: dict[str, Callable[[], dict[str, Listed]]] = {
    "he": lambda: word_lists.subwords("\u05d0", "\u05ea"),
    "ja": word_lists.japanese,
    "th": word_lists.thai,
    "zh": word_lists.chinese,
}
# Curly quotes are otherwise read as straight ones, which do not say whether they open or close.
_CORNER_QUOTES = {"“": "「", "”": "」"}
VARIANTS: dict[str, Callable[[], dict[str, str]]] = {
    # With a space on each side, only its shape says whether a guillemet opens or closes.
    "fr": lambda: {"«": "\u3008", "»": "\u3009"},
    "ja": lambda: _CORNER_QUOTES,
    "zh": lambda: word_lists.simplified() | _CORNER_QUOTES,
}
HYPHENATING = {"fr": clitics.French, "pt": clitics.Portuguese}
UNCASED = {*WORD_LISTS, "ar", "fa", "hi", "ko"}
# The other Chinese treebank is the same text, once its characters are read as simplified. The
# Italian tweets are not cut into sentences.
LEFT_OUT = {*TWINS, "it_twittiro"}
# The languages of edited text from which the shared weights are learned, and the words of each.
SHARING = "da de es fi fr nl no pt ro ru sv"
SHARED_WORDS = 20_000
# Kinds of listed words. They mean the same in every language that has no other word list.
TITLE, NUMBERING, OTHER, MONTH = range(1, 5)
CLITIC_KINDS = {
    verbs.INFINITIVE: 5,
    verbs.GERUND: 6,
    verbs.COMMAND: 7,
    verbs.IRREGULAR: 8,
    clitics.PLAIN: 9,
}


@cache
def treebank(code: str, hold_out: bool) -> list[Sentence]:
    sentences, held_out = corpus(code)
    own = [each for each in sentences if Path(each.source or "").parent.name not in LEFT_OUT]
    return own if hold_out else own + held_out


@cache
def conventions(code: str) -> Language:
    """What is listed for a language, and the abbreviations that its raw text shows."""
    language = LANGUAGES.get(code, Language())
    listed = f"{language.titles} {language.numbering} {language.others}".lower().split()
    found = {} if code in UNCASED else raw_text.abbreviations(everyday.text(code))

    def before(*followers: str) -> str:
        new = (word for word in found if found[word] in followers and word.lower() not in listed)
        return "".join(f" {word}" for word in new)

    return language._replace(
        titles=language.titles + before("name"),
        numbering=language.numbering + before("number"),
        others=language.others + before("other"),
    )


def listed(language: Language) -> dict[str, Listed]:
    lists = {
        OTHER: language.others,
        NUMBERING: language.numbering,
        TITLE: language.titles,
        MONTH: language.months,
    }
    return {word: Listed(kind) for kind, words in lists.items() for word in words.split()}


def punctuation_examples(
    code: str, sentences: list[Sentence], more: Sequence[Tokens] = (), share: float = 1
) -> list[list[Tokens]]:
    """Paragraphs that are made of a treebank's `sentences`, and of `more`."""
    language = conventions(code)
    words = set() if code in UNCASED else raw_text.common_words(everyday.text(code))
    make = (UnspacedPunctuator if language.title_marks else Punctuator)(sentences, language, words)
    make.plain += [each for each in more if len(each) > 3 and each[0].form.isalpha()]
    if len(make.plain) < 30:
        return []
    contractions = language.contractions.split()
    count = round(share * min(6 * len(contractions), 250))
    made = [make.holding(each, end=0) for each in islice(cycle(contractions), count)]
    return [*made, *make.paragraphs(share)]


def word_examples(code: str, sentences: list[Sentence]) -> tuple[list[Tokens], dict[str, Listed]]:
    """Everyday sentences that show how a language's words are cut, and words to list."""
    if code == "zh":
        return chinese_examples.everyday_sentences(sentences), {}
    if code not in VERBS and code not in HYPHENATING:
        return [], {}
    language = conventions(code)
    known = everyday.readings(sentences, language)
    if code in VERBS:
        single = {form for form, words in known.items() if words == ()}
        analyser: clitics.Clitics = clitics.Enclitics(VERBS[code], everyday.text(code), single)
    else:
        analyser = HYPHENATING[code]()
    pool = list(everyday.sentences(code, known, analyser.analyse))
    made = [*analyser.examples(pool), *everyday.homograph_examples(pool, language)]
    return made, {word: Listed(CLITIC_KINDS[kind]) for word, kind in analyser.listed.items()}


@cache
def shared() -> Tokenizer | None:
    sentences: list[Sentence] = []
    made_up: list[list[Tokens]] = []
    words: dict[str, Listed] = {}
    for code in SHARING.split():
        own = treebank(code, True)
        step = -(-sum(map(len, own)) // SHARED_WORDS)
        sentences += [each for number, each in enumerate(own) if number // 10 % step == 0]
        made_up += punctuation_examples(code, own, share=0.3)
        words |= listed(conventions(code))
    return tokenizer.train(sentences, words=words, examples=as_sentences(made_up), rarest=25)


def train(code: str, taught: Sequence[Tokens] = (), *, hold_out: bool = False) -> Tokenizer:
    """Learn from all of a language's train and dev files, or `hold_out` the part to tune on.

    `taught` are more sentences, which the teacher has cut into words.
    """
    sentences = treebank(code, hold_out)
    language = LANGUAGES.get(code, Language())
    made, words = word_examples(code, sentences)
    word_paragraphs = [[each] for each in (*made, *taught)]
    if code == "zh":
        word_paragraphs += chinese_examples.examples(sentences)
    trained = tokenizer.train(
        sentences,
        prefixes=[] if language.split_stops else language.titles.split(),
        words=WORD_LISTS[code]() if code in WORD_LISTS else words | listed(conventions(code)),
        variants=VARIANTS.get(code, dict)(),
        examples=as_sentences(punctuation_examples(code, sentences, made[::10])),
        word_examples=as_sentences(word_paragraphs),
        raw_text=() if code in UNCASED else raw_text.word_runs(everyday.text(code)),
        respelling=VERBS[code].respelling if code in VERBS else None,
        prior=shared(),
        rarest=2,
    )
    assert trained is not None
    return trained
