"""The treebanks that the teacher learns from, and how much of each an epoch reads."""

from depparse import Sentence
from recipes.languages import corpora
from recipes.languages.corpora import CORPORA, read, scored_treebank, split, without
from recipes.languages.multilingual import Corpus

# The languages that get a student: thousands of words an epoch from the treebank that the language
# is scored on. That treebank sets the style in which the teacher labels the language.
SCORED = {
    "de": 18, "es": 34, "fi": 20, "fr": 32, "id": 14, "it": 8, "ja": 50,
    "ko": 34, "nl": 13, "pt": 50, "ru": 13, "sv": 12, "zh": 15,
}  # fmt: skip
# Other treebanks of those languages, and English speech. Each has a mark of its own. English is
# scored on its treebank's test file, so only the others give theirs too.
HELPING = {
    "en_childes": 4, "fi_ftb": 11, "fr_parisstories": 3, "fr_rhapsodie": 3,
    "id_csui": 5, "it_markit": 5, "it_twittiro": 3, "it_valico": 2, "ko_kaist": 5, "ko_ksl": 3,
    "nl_alpino2017": 3, "nl_lassysmall": 12, "ru_poetry": 2, "ru_taiga": 11,
    "sv_swell": 4, "zh_cfl": 2, "zh_gsd": 4, "zh_hk": 3, "zh_pud": 7,
}  # fmt: skip
# It holds the sentences of zh_gsdsimp in other characters, so it is divided as that one is.
_TWIN = "zh_gsd"


def teacher_corpora() -> dict[str, Corpus]:
    """A corpus for each language, by its code, and others that help to train.

    The languages without a student have the corpora that the shared encoder reads.
    """
    barred = corpora.barred_wordings()

    def corpus(train: list[Sentence], dev: list[Sentence], thousands: int) -> Corpus:
        return Corpus(without(barred, train), dev, 1000 * thousands)

    found = {code: corpus(*split([scored_treebank(code)]), SCORED[code]) for code in SCORED}
    for name, (thousands, _) in CORPORA.items():
        if name.rstrip("+") not in SCORED:
            found[name] = corpus(*corpora.corpus(name), thousands)
    return found | {name: corpus(helping(name), [], HELPING[name]) for name in HELPING}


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
