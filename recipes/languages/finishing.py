"""From trained networks to a file of parsers, each with its tokenizer, decoder and calibration."""

import logging
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import depparse
from depparse import Parser, training
from depparse.bundled.models import write_languages
from depparse.models import store
from depparse.models.neural.model import NeuralModel
from depparse.models.tokenizer import Tokenizer
from recipes.languages.multilingual import Corpus

# Over all the languages, hybrid is best. One language's few held-out trees differ by chance, so
# another decoder must lead on them by this much LAS.
_CLEAR_LEAD = 1.0


def finished(
    model: NeuralModel,
    tokenizer: Tokenizer | None,
    info: dict[str, Any],
    corpus: Corpus,
) -> Parser:
    """Describe a model, and choose its decoder and its calibration on the held-out trees."""
    logging.getLogger("depparse").info("finishing %s", info.get("language", "the model"))
    amounts = training.summary(corpus.train) | {"seed": 0}
    if corpus.labelled:
        amounts["model_labelled_words"] = sum(map(len, corpus.labelled))
    parser = Parser(model, tokenizer, {"depparse": depparse.__version__, **info})
    parser.info["training"] = amounts
    training.tune(parser, corpus.dev)
    las = {name: scores["LAS"] for name, scores in parser.info["dev"]["decoders"].items()}
    if max(las.values()) < las["hybrid"] + _CLEAR_LEAD:
        parser.info["decoder"] = "hybrid"
    return parser


def write(path: Path, parsers: Mapping[str, Parser]) -> None:
    """Write the languages that share a network as one file."""
    parts = {code: store.Parts(p.model, p.tokenizer, p.info) for code, p in parsers.items()}
    write_languages(path, {code: store.contents(each) for code, each in parts.items()})
