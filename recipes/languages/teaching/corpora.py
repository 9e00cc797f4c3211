"""The treebanks that the teacher learns from, and how much of each an epoch reads."""

from depparse import Sentence
from recipes.languages.corpora import held_out_wordings, read, scored_treebank, split, without
from recipes.languages.multilingual import Corpus
from recipes.languages.teaching import characters

# The languages that get a student: thousands of words an epoch from the treebank that the language
# is scored on. That treebank sets the style in which the teacher labels the language.
SCORED = {
    "de": 14, "es": 30, "fi": 18, "fr": 28, "id": 20, "it": 8, "ja": 50,
    "ko": 36, "nl": 13, "pt": 50, "ru": 12, "sv": 11, "zh": 13,
}  # fmt: skip
# Other treebanks of those languages and of their relatives. Each has a mark of its own. No
# language with a student is scored on them, but Danish, Norwegian and English are, so only the
# treebanks of the students' languages give their test files too.
HELPING = {
    "da_ddt": 3, "en_childes": 4, "fi_ftb": 11, "fr_parisstories": 3, "fr_rhapsodie": 3,
    "id_csui": 5, "it_markit": 5, "it_twittiro": 3, "it_valico": 2, "ko_kaist": 5, "ko_ksl": 3,
    "nl_alpino2017": 3, "nl_lassysmall": 12, "no_bokmaal": 7, "ru_poetry": 2, "ru_taiga": 11,
    "sv_swell": 4, "zh_cfl": 2, "zh_gsd": 4, "zh_hk": 3, "zh_pud": 7,
}  # fmt: skip
# It holds the sentences of zh_gsdsimp in other characters, so it is divided as that one is.
_TWIN = "zh_gsd"


def teacher_corpora() -> dict[str, Corpus]:
    """A corpus for each language's scored treebank, by its code, and for each other treebank.

    Chinese has corpora of characters too.
    """
    parts = {code: split([scored_treebank(code)]) for code in SCORED}
    barred = {wording for code in SCORED for wording in held_out_wordings(code)}

    def corpus(train: list[Sentence], dev: list[Sentence], thousands: int) -> Corpus:
        return Corpus(without(barred, train), dev, 1000 * thousands)

    corpora = {code: corpus(*parts[code], thousands) for code, thousands in SCORED.items()}
    corpora |= {name: corpus(helping(name), [], HELPING[name]) for name in HELPING}
    for name in "zh", "zh_gsd", "zh_pud":
        train, dev, words, *_ = corpora[name]
        train, dev = (list(map(characters.spelled_out, part)) for part in (train, dev))
        corpora[f"{name}-characters"] = Corpus(train, dev, 2 * words)
    return corpora


def helping(treebank: str) -> list[Sentence]:
    """The sentences that may be learned from, of a treebank that no student is scored on."""
    if treebank == _TWIN:
        return split([treebank])[0]
    sentences = read(treebank, "train") + read(treebank, "dev")
    if treebank.partition("_")[0] in SCORED:
        sentences += read(treebank, "test")
    for sentence in sentences:
        for word in sentence:
            word.xpos = "_"  # the teacher never labels in these styles, and their tags are many
    return sentences
