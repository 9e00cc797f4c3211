"""The pruned multilingual encoder, which serves `--init` and the languages without a student."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import torch

from depparse import Sentence
from depparse.bundled.languages import LANGUAGES
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.training.fitting import Schedule, recorded
from depparse.models.neural.training.network import Sizes
from depparse.support.types import PathLike
from recipes.languages import finishing
from recipes.languages.corpora import CORPORA, barred_wordings, corpus, without
from recipes.languages.multilingual import Corpus, SharedTraining
from recipes.languages.pruning import pruned_encoder
from recipes.languages.teaching.corpora import SCORED
from recipes.languages.tokenizers import training as tokenizers

ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
# More layers would parse more slowly than UDPipe 1, and more subwords would not fit in 50 MB.
LAYERS, SUBWORDS = 8, 116_000
_SIZES = Sizes(depth=1, arc=256, label=128, action=96, dropout=0.1)


def train(
    corpora: Mapping[str, Corpus],
    encoder: str,
    schedule: Schedule,
    *,
    layers: int,
    subwords: int,
    checkpoint: PathLike | None = None,
    resume: bool = False,
) -> dict[str, NeuralModel]:
    """Prune a pretrained encoder, train it, and return a model for each corpus with dev trees."""
    forms = Counter(w.form for each in corpora.values() for tree in each.train for w in tree)
    with torch.random.fork_rng():
        torch.manual_seed(0)
        body, inputs = pruned_encoder(
            encoder, forms, layers=layers, subwords=subwords, marks=len(corpora)
        )
        training = SharedTraining(corpora, body, inputs, _SIZES)
        settings = {"encoder": encoder, "layers": layers, "subwords": subwords, "width": body.width}
        settings |= recorded(_SIZES) | recorded(schedule)
        training.fit(schedule, settings, 0, checkpoint, resume)
        return training.models(settings)


def build(
    output: Path,
    schedule: Schedule,
    labelled: Mapping[str, Sequence[Sentence]],
    checkpoint: Path,
) -> None:
    """Train the network, going on from `checkpoint` if there is one, and write all languages.

    `labelled` has the teacher's trees. A language with a student has its tokenizer in that file.
    """
    barred = barred_wordings()
    corpora = {}
    for name, (thousands, _) in CORPORA.items():
        trees, dev = corpus(name)
        corpora[name] = Corpus(
            without(barred, trees), dev, 1000 * thousands, labelled.get(name, ())
        )
    models = train(
        corpora,
        ENCODER,
        schedule,
        layers=LAYERS,
        subwords=SUBWORDS,
        checkpoint=checkpoint,
        resume=checkpoint.exists(),
    )
    parsers = {}
    for code, model in models.items():
        tokenizer = None if code in SCORED else tokenizers.train(code)
        trees = [tree for name in _styles(code) for tree in corpora[name].train]
        learned = corpora[code]._replace(train=trees)
        parsers[code] = finishing.finished(model, tokenizer, _info(code), learned)
    finishing.write(output, parsers)


def _styles(code: str) -> list[str]:
    return [name for name in CORPORA if name.rstrip("+") == code]


def _info(code: str) -> dict[str, Any]:
    treebanks = [treebank for name in _styles(code) for treebank in CORPORA[name][1].split()]
    credit = {"treebanks": treebanks, "pretrained_models": ENCODER}
    if code in tokenizers.CREDIT:
        credit["word_lists"] = tokenizers.CREDIT[code]
    return {"language": LANGUAGES[code].name, "license": "CC BY-SA 4.0", "credit": credit}
