"""The one network that all the bundled languages but English share, and its file."""

import logging
from pathlib import Path

import depparse
from depparse import training
from depparse.bundled.languages import LANGUAGES
from depparse.bundled.models import write_languages
from depparse.models import store
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.training.fitting import Schedule
from recipes.languages import multilingual
from recipes.languages.corpora import CORPORA, corpus
from recipes.languages.tokenizers import training as tokenizers

ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
# More layers would parse more slowly than UDPipe 1, and more subwords would not fit in 50 MB.
LAYERS, SUBWORDS = 8, 104_000
SCHEDULE = Schedule(epochs=6, batch_words=400, encoder_rate=2e-4, head_rate=2e-3, weight_decay=0.01)


def treebanks(code: str) -> list[str]:
    return [
        name for key in (code, f"{code}+") if key in CORPORA for name in CORPORA[key][1].split()
    ]


def language_parser(
    code: str, model: NeuralModel, corpora: dict[str, multilingual.Corpus]
) -> depparse.Parser:
    """Give a language's network its tokenizer, and choose its decoder on the held-out words."""
    train = [
        sentence for key in (code, f"{code}+") if key in corpora for sentence in corpora[key].train
    ]
    credit = {"treebanks": treebanks(code), "pretrained_models": ENCODER}
    if code in tokenizers.CREDIT:
        credit["word_lists"] = tokenizers.CREDIT[code]
    info = {
        "depparse": depparse.__version__,
        "language": LANGUAGES[code].name,
        "license": "CC BY-SA 4.0",
        "credit": credit,
        "training": training.summary(train) | {"seed": 0},
    }
    parser = depparse.Parser(model, tokenizers.train(code), info)
    training.tune(parser, corpora[code].dev)
    return parser


def build(output: Path, checkpoint: Path) -> None:
    """Train the network, going on from `checkpoint` if there is one, and write all languages."""
    corpora = {
        name: multilingual.Corpus(*corpus(name), 1000 * thousands)
        for name, (thousands, _) in CORPORA.items()
    }
    models = multilingual.train(
        corpora,
        ENCODER,
        SCHEDULE,
        layers=LAYERS,
        subwords=SUBWORDS,
        checkpoint=checkpoint,
        resume=checkpoint.exists(),
    )
    contents = {}
    for code, model in models.items():
        logging.getLogger("depparse").info("finishing %s", LANGUAGES[code].name)
        parser = language_parser(code, model, corpora)
        contents[code] = store.contents(store.Parts(parser.model, parser.tokenizer, parser.info))
    write_languages(output, contents)
    checkpoint.unlink()
