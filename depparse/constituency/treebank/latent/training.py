"""From trees to a latent model."""

from __future__ import annotations

import logging

import numpy as np

from depparse.constituency.treebank.latent import lexicon
from depparse.constituency.treebank.latent.backbone import read_off
from depparse.constituency.treebank.latent.model import LatentModel
from depparse.constituency.treebank.latent.split_merge import Treebank, refine
from depparse.constituency.treebank.latent.tagger import Tagger
from depparse.constituency.treebank.transforms import binarize, normalize
from depparse.errors import InputError
from depparse.support.limits import MAX_LATENT_CYCLES, MAX_LATENT_PRODUCT
from depparse.tree import Tree


def train(
    trees: list[Tree], dev: list[Tree] | None, *, seed: int, cycles: int = 4, product: int = 1
) -> LatentModel:
    """Learn ``product`` grammars from different random starts, each in ``cycles`` cycles.

    Nothing is tuned, so `dev` plays no part.
    """
    if not 1 <= cycles <= MAX_LATENT_CYCLES:
        raise InputError(f"cycles must be from 1 to {MAX_LATENT_CYCLES}, not {cycles}")
    if not 1 <= product <= MAX_LATENT_PRODUCT:
        raise InputError(f"product must be from 1 to {MAX_LATENT_PRODUCT}, not {product}")
    backbone, forest = read_off([binarize(normalize(tree)) for tree in trees])
    sentences = [tree.words() for tree in trees]
    words = [word for sentence in sentences for word in sentence]
    tags = forest.symbols[forest.leaves].tolist()
    tagger = Tagger.train(sentences, np.array(tags), backbone.tags, seed % 2**32)
    classes = lexicon.Classes.of(words, tags)
    rows, shares = classes.rows(words, tags), lexicon.shares(words, tags)
    treebank = Treebank(backbone, forest, len(classes.names), rows, shares)
    pruners, grammars = [], []
    for number in range(product):
        if product > 1:
            logging.getLogger("depparse").info(f"latent grammar {number + 1} of {product}")
        *earlier, last = refine(treebank, cycles, np.random.default_rng([seed % 2**32, number]))
        grammars.append(last)
        if number == 0:
            pruners = earlier[1::2]
    return LatentModel(backbone, tagger, classes, pruners, grammars)
