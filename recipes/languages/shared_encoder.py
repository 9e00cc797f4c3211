"""The pruned multilingual encoder, which serves `--init` and the languages without a student."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

import torch

from depparse import Parser, Sentence
from depparse.formats.archive import read_archive
from depparse.models import store
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.training.fitting import Schedule, recorded
from depparse.models.neural.training.network import Network, Sizes
from depparse.models.neural.training.warm.recovery import graph_weights, load_weights
from depparse.support.types import PathLike
from recipes.languages import finishing
from recipes.languages.corpora import CODES, CORPORA, corpus, held_out_wordings, without
from recipes.languages.material import bundled_info
from recipes.languages.multilingual import Corpus, SharedTraining
from recipes.languages.pruning import pruned_encoder
from recipes.languages.tokenizers import training as tokenizers

ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
# More layers would parse more slowly than UDPipe 1, and more subwords would not fit in 50 MB.
LAYERS, SUBWORDS = 8, 110_000
_SIZES = Sizes(depth=1, arc=256, label=128, action=96, dropout=0.1)
_TABLE = "model.embeddings.word_embeddings"


def train(
    corpora: Mapping[str, Corpus],
    encoder: str,
    schedule: Schedule,
    *,
    layers: int,
    subwords: int,
    init: Path | None = None,
    checkpoint: PathLike | None = None,
    resume: bool = False,
) -> dict[str, NeuralModel]:
    """Prune a pretrained encoder, train it, and return a model for each corpus with dev trees.

    `init` is a file that was made in this way, and whose layers are trained further.
    """
    forms = Counter(w.form for each in corpora.values() for tree in each.train for w in tree)
    with torch.random.fork_rng():
        torch.manual_seed(0)
        body, inputs = pruned_encoder(
            encoder, forms, layers=layers, subwords=subwords, marks=len(corpora)
        )
        training = SharedTraining(corpora, body, inputs, _SIZES)
        if init:
            _take_layers(training.network, init, list(corpora))
            for code, parser in _stored(init).items():
                assert isinstance(parser.model, NeuralModel)
                training.take_last_layers(code, parser.model)
        settings = {"encoder": encoder, "layers": layers, "subwords": subwords, "width": body.width}
        settings |= recorded(_SIZES) | recorded(schedule)
        training.fit(schedule, settings, 0, checkpoint, resume)
        return training.models(settings)


@cache
def _stored(path: Path) -> dict[str, Parser]:
    common: dict[str, bytes] = {}
    return {
        code: Parser(*store.unpack(read_archive(path, folder=code, common=common)))
        for code in read_archive(path).manifest["languages"]
    }


@torch.no_grad()
def _take_layers(network: Network, path: Path, corpora: list[str]) -> None:
    """Copy all that does not depend on the choice of subwords or classes, and the marks."""
    archive = read_archive(path)
    weights = graph_weights(archive.data("encoder.onnx"))
    load_weights(network.encoder, weights, but=(_TABLE,))
    load_weights(network.heads, graph_weights(archive.data("heads.onnx")))
    load_weights(network.breaks, graph_weights(archive.data("breaks.onnx")))
    old, new = weights[f"{_TABLE}.marks"], network.encoder.get_parameter(f"{_TABLE}.marks")
    first_mark = len(weights[f"{_TABLE}.codes"]) - len(old)
    for number, name in enumerate(corpora):
        member = f"{name.rstrip('+')}/vocabulary.json"
        if member in archive:
            new[number] = old[archive.json(member)["inputs"]["mark"] - first_mark]
        else:
            new[number] = old.mean(0)


def build(
    output: Path,
    schedule: Schedule,
    labelled: Mapping[str, Sequence[Sentence]],
    init: Path | None,
    checkpoint: Path,
) -> None:
    """Train the network, going on from `checkpoint` if there is one, and write all languages.

    `labelled` has the teacher's trees. A language keeps the tokenizer that it has in `init`.
    """
    barred = {wording for code in CODES for wording in held_out_wordings(code)}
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
        init=init,
        checkpoint=checkpoint,
        resume=checkpoint.exists(),
    )
    parsers, earlier = {}, _stored(init) if init else {}
    for code, model in models.items():
        tokenizer = earlier[code].tokenizer if code in earlier else tokenizers.train(code)
        trees = [tree for name in _styles(code) for tree in corpora[name].train]
        learned = corpora[code]._replace(train=trees)
        treebanks = [each for name in _styles(code) for each in CORPORA[name][1].split()]
        info = bundled_info(code, treebanks, pretrained_models=ENCODER)
        parsers[code] = finishing.finished(model, tokenizer, info, learned)
    finishing.write(output, parsers)


def _styles(code: str) -> list[str]:
    return [name for name in CORPORA if name.rstrip("+") == code]
