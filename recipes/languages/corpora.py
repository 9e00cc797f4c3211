"""The treebanks of the bundled multilingual model, and how they are divided and weighted."""

from collections.abc import Sequence

import depparse
from depparse import Sentence
from recipes.places import DATA

TREEBANKS = DATA / "ud-open"


# A corpus: thousands of words read in each epoch, and its treebanks. One that is named by a code
# alone sets that language's style, and its first treebank gives the words to tune on. One with a
# plus is annotated in another style, and only helps to train the network.
CORPORA = {
    "cs": (10, "cs_cltt"),
    "da": (9, "da_ddt"),
    "de": (19, "de_gsd"),
    "el": (10, "el_gud"),
    "es": (25, "es_gsd"),
    "fa": (12, "fa_perdt"),
    "fa+": (3, "fa_seraji"),
    "fi": (20, "fi_tdt"),
    "fi+": (8, "fi_ftb"),
    "fr": (25, "fr_gsd"),
    "fr+": (3, "fr_rhapsodie fr_parisstories"),
    "he": (14, "he_iahltwiki he_iahltknesset"),
    "id": (16, "id_gsd"),
    "id+": (5, "id_csui"),
    "it": (17, "it_parlamint it_markit it_twittiro"),
    "ja": (34, "ja_gsd"),
    "ko": (28, "ko_gsd"),
    "la": (14, "la_circse la_llct"),
    "nl": (30, "nl_alpino nl_lassysmall"),
    "no": (18, "no_bokmaal"),
    "pt": (28, "pt_bosque"),
    "ro": (14, "ro_rrt ro_simonero"),
    "ru": (16, "ru_gsd"),
    "ru+": (11, "ru_taiga"),
    "sk": (11, "sk_snk"),
    "sr": (11, "sr_set"),
    "sv": (15, "sv_talbanken"),
    "th": (12, "th_tud"),
    "tr": (11, "tr_boun"),
    "tr+": (3, "tr_kenet"),
    "uk": (13, "uk_parlamint"),
    "zh": (23, "zh_gsdsimp zh_gsd"),
}
# These hold the same sentences as their corpus's first treebank, in other characters.
TWINS = {"zh_gsd"}
# The treebanks of these corpora have different XPOS tags, so none are learned.
MIXED_XPOS = {"la", "fr+"}
# The share of a treebank that is held out, and the most words that this may be.
HELD_OUT_SHARE, MOST_HELD_OUT = 0.08, 2_500
BLOCK = 10


def read(treebank: str, part: str) -> list[Sentence]:
    """One part of a treebank, or nothing if it has no such file."""
    path = TREEBANKS / treebank / f"{treebank}-ud-{part}.conllu.gz"
    return list(depparse.read(path)) if path.exists() else []


def split(treebanks: Sequence[str]) -> tuple[list[Sentence], list[Sentence]]:
    """Sentences to train on, and some of the first treebank to tune on. None is of a test file."""
    train: list[Sentence] = []
    dev: list[Sentence] = []
    every = 0
    for number, treebank in enumerate(treebanks):
        sentences = _learnable(treebank)
        if number == 0:
            every = round(max(1 / HELD_OUT_SHARE, sum(map(len, sentences)) / MOST_HELD_OUT))
        for position, sentence in enumerate(sentences):
            # Runs of sentences from all through the file, as many files are sorted by genre.
            held_out = position // BLOCK % every == every // 2
            if held_out and number == 0:
                dev.append(sentence)
            elif not (held_out and treebank in TWINS):
                train.append(sentence)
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


def _learnable(treebank: str) -> list[Sentence]:
    sentences = read(treebank, "train") + read(treebank, "dev")
    if not sentences:
        raise SystemExit(f"{TREEBANKS / treebank} is missing: see benchmarks/README.md")
    return sentences
