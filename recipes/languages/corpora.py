"""The treebanks of the bundled multilingual model, and how they are divided and weighted."""

from collections.abc import Sequence

import depparse
from depparse import Sentence
from depparse.training.distillation import wording
from recipes.places import DATA

TREEBANKS = DATA / "ud-open"


# A corpus: thousands of words that the shared encoder reads in each epoch, and its treebanks. One
# that is named by a code alone sets that language's style. It is scored on its first treebank,
# which also gives the words to tune on. One with a plus is annotated in another style, and only
# helps to train the network. Languages with a student of their own get fewer words.
CORPORA = {
    "ar": (22, "ar_pud"),
    "cs": (26, "cs_cltt cs_cac"),
    "da": (9, "da_ddt"),
    "de": (5, "de_gsd"),
    "el": (10, "el_gud"),
    "es": (5, "es_gsd"),
    "fa": (16, "fa_perdt"),
    "fa+": (4, "fa_seraji"),
    "fi": (5, "fi_tdt"),
    "fi+": (2, "fi_ftb"),
    "fr": (4, "fr_gsd"),
    "fr+": (2, "fr_rhapsodie fr_parisstories"),
    "he": (16, "he_iahltwiki he_iahltknesset"),
    "hi": (24, "hi_pud"),
    "hr": (20, "hr_set"),
    "id": (12, "id_gsd"),
    "id+": (3, "id_csui"),
    "it": (4, "it_parlamint it_markit it_twittiro"),
    "ja": (20, "ja_gsd"),
    "ko": (18, "ko_gsd"),
    "la": (16, "la_circse la_llct"),
    "lt": (28, "lt_alksnis"),
    "lv": (30, "lv_lvtb"),
    "nl": (4, "nl_alpino nl_lassysmall"),
    "no": (18, "no_bokmaal"),
    "no+": (4, "no_nynorsk"),
    "pl": (18, "pl_pud"),
    "pl+": (5, "pl_mpdt"),
    "pt": (4, "pt_bosque"),
    "ro": (16, "ro_rrt ro_simonero"),
    "ru": (5, "ru_gsd"),
    "ru+": (4, "ru_taiga"),
    "sk": (11, "sk_snk"),
    "sl": (26, "sl_ssj"),
    "sl+": (5, "sl_sst"),
    "sr": (10, "sr_set"),
    "sv": (5, "sv_talbanken"),
    "th": (18, "th_tud"),
    "tr": (11, "tr_boun"),
    "tr+": (10, "tr_kenet tr_penn tr_framenet"),
    "tr++": (10, "tr_pud tr_gb"),
    "tr+++": (2, "tr_atis tr_tourism"),
    "uk": (15, "uk_parlamint"),
    "zh": (15, "zh_gsdsimp zh_gsd"),
}
CODES = [name for name in CORPORA if not name.endswith("+")]
# No language is scored on the test files of these, so they are learned from too.
LEARNED_WHOLE = {"cs_cac", "sl_sst", "tr_gb", "tr_kenet", "tr_penn"}
# These hold the same sentences as their corpus's first treebank, in other characters.
TWINS = {"zh_gsd"}
# The XPOS tags of these corpora are mixed, or of no use to a language, so none are learned.
MIXED_XPOS = {"la", "fr+", "pl+", "sl+", "tr+", "tr++", "tr+++"}
# The share of a treebank that is held out, and the most words that this may be.
HELD_OUT_SHARE, MOST_HELD_OUT = 0.08, 2_500
BLOCK = 10


def read(treebank: str, part: str) -> list[Sentence]:
    """One part of a treebank, or nothing if it has no such file."""
    path = TREEBANKS / treebank / f"{treebank}-ud-{part}.conllu.gz"
    return list(depparse.read(path)) if path.exists() else []


def held_out_part(sentences: Sequence[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
    """Sentences to train on, and runs of them from all through the file to tune on.

    Many files are sorted by genre, so their last sentences would not do.
    """
    every = round(max(1 / HELD_OUT_SHARE, sum(map(len, sentences)) / MOST_HELD_OUT))
    train: list[Sentence] = []
    dev: list[Sentence] = []
    for position, sentence in enumerate(sentences):
        (dev if position // BLOCK % every == every // 2 else train).append(sentence)
    return train, dev


def split(treebanks: Sequence[str]) -> tuple[list[Sentence], list[Sentence]]:
    """Sentences to train on, and some of the first treebank to tune on. None is of a test file."""
    train, dev = held_out_part(_learnable(treebanks[0]))
    for treebank in treebanks[1:]:
        sentences = _learnable(treebank)
        train += held_out_part(sentences)[0] if treebank in TWINS else sentences
    return train, dev


def corpus(name: str) -> tuple[list[Sentence], list[Sentence]]:
    """The sentences to train on and to tune on, for one of `CORPORA`."""
    treebanks = CORPORA[name][1].split()
    if name.endswith("+"):
        train, dev = [sentence for each in treebanks for sentence in _learnable(each)], []
    else:
        train, dev = split(treebanks)
    if name in MIXED_XPOS:
        for sentence in train + dev:
            for word in sentence:
                word.xpos = "_"
    return train, dev


def scored_treebank(code: str) -> str:
    return CORPORA[code][1].split()[0]


def held_out_wordings(code: str) -> set[str]:
    """Those of the sentences on which a language is tuned or scored, which nothing may learn."""
    treebank = scored_treebank(code)
    return set(map(sentence_wording, [*split([treebank])[1], *read(treebank, "test")]))


def sentence_wording(sentence: Sentence) -> str:
    return wording(word.form for word in sentence)


def without(barred: set[str], sentences: Sequence[Sentence]) -> list[Sentence]:
    """The sentences whose wording is not `barred`."""
    return [each for each in sentences if sentence_wording(each) not in barred]


def _learnable(treebank: str) -> list[Sentence]:
    sentences = read(treebank, "train") + read(treebank, "dev")
    if treebank in LEARNED_WHOLE:
        sentences += read(treebank, "test")
    if not sentences:
        raise SystemExit(f"{TREEBANKS / treebank} is missing: see benchmarks/README.md")
    return sentences
