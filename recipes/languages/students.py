"""A student: one BiLSTM for a few languages, which learns from their treebanks and the teacher."""

from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import torch
from torch import Tensor

from depparse import Sentence
from depparse.models.neural.inputs import MarkedWordInputs, commonest_features
from depparse.models.neural.model import NeuralModel
from depparse.models.neural.training.encoders import WordEncoder
from depparse.models.neural.training.fitting import Schedule, clip, recorded
from depparse.models.neural.training.network import Sizes
from depparse.models.neural.training.pretrained import open_model, reduced_vectors, reduction
from recipes import informal
from recipes.languages.material import Material
from recipes.languages.multilingual import Corpus, SharedTraining
from recipes.languages.pruning import SPACE
from recipes.languages.teaching import labels

# An epoch reads a small treebank twice, and this much of the teacher's text as if it were more.
_SMALL_TREEBANK, _AS_TREEBANK = 40_000, 3_000
# The vectors of pieces are rounded to steps of this many deviations, and so zip to 3 bits a weight.
_STEP = 0.5
# The numbers in a word's hint, and one word in how many shows the way to them from its states.
_HINT_WIDTH, _SAMPLED = 128, 20
# So many words keep a network from learning them by heart, and it needs less of them hidden.
_HIDING = 0.75
_COMMAND_COPIES = 3


class Shape(NamedTuple):
    """The size of a student. `features` and `pieces` are rows of its tables, for each language."""

    width: int = 188
    features: int = 9_000
    feature_width: int = 64
    pieces: int = 12_000
    piece_width: int = 128
    #: The numbers that the heads give a word for its tag, and for its lemma.
    code: int = 64
    dropout: float = 0.12


def family_corpora(data: Material, family: str, work: Path) -> dict[str, Corpus]:
    """What a student reads of each of its languages, given the folder with the teacher's work."""
    states = {code: labels.states(work, code) for code in data.families[family]}
    sample = [torch.tensor(shard[::_SAMPLED]) for own in states.values() for shard in own]
    reduced = reduction(torch.cat(sample).float(), _HINT_WIDTH)
    corpora = {}
    for code, shards in states.items():
        (train, dev), labelled = data.trees(code), labels.labelled(work, data.texts, code)
        rows = torch.cat([reduced(torch.tensor(shard).float()).half() for shard in shards])
        trees, hints = zip(*_varied(labelled, rows), strict=True)
        words = sum(map(len, train))
        words *= 2 if words < _SMALL_TREEBANK else 1
        corpora[code] = Corpus(train, dev, words, trees, _AS_TREEBANK, hints)
    return corpora


def _varied(trees: list[Sentence], rows: Tensor) -> Iterator[tuple[Sentence, Tensor | None]]:
    """The trees with their hints: some retyped, and commands, which text has few of, repeated."""
    each_hints = torch.split(rows, list(map(len, trees)))
    for tree, hints in zip(informal.varied(trees), each_hints, strict=True):
        commands = any("Mood=Imp" in word.feats for word in tree)
        for _ in range(_COMMAND_COPIES if commands else 1):
            yield tree, hints if len(hints) == len(tree) else None


def schedule(corpora: Mapping[str, Corpus], epochs: int, rate: float) -> Schedule:
    """Each epoch reads all the teacher's trees, until the last few, which read fewer and fewer."""
    words = sum(len(tree) for corpus in corpora.values() for tree in corpus.labelled)
    batch = clip(words / 350, 1200, 6000)
    return Schedule(epochs, batch, rate, rate, 0.03, silver_share=20, muon_rate=rate)


def train(
    corpora: Mapping[str, Corpus],
    embeddings: str,
    shape: Shape,
    schedule: Schedule,
    checkpoint: Path,
) -> dict[str, NeuralModel]:
    """Train a student, going on from `checkpoint` if there is one, and cut each language's model.

    `embeddings` names a SentencePiece model, whose vectors the student reads but does not change.
    """
    counts = {
        code: Counter(word.form for tree in (*each.train, *each.labelled) for word in tree)
        for code, each in corpora.items()
    }
    seen: Counter[str] = Counter()
    for code, own in counts.items():
        seen += MarkedWordInputs([], [], code).feature_counts(own)
    known = commonest_features(seen, shape.features * len(corpora))
    forms = sum(counts.values(), Counter[str]())
    pieces, vectors = word_pieces(embeddings, forms, shape.pieces * len(corpora), shape.piece_width)

    torch.manual_seed(0)
    encoder = WordEncoder(len(known), shape.feature_width, shape.width, vectors, shape.dropout)
    encoder.hiding *= _HIDING
    inputs = [MarkedWordInputs(known, pieces, code) for code in corpora]
    sizes = Sizes(depth=2, arc=96, label=96, action=64, dropout=shape.dropout, draft=48)
    training = SharedTraining(corpora, encoder, inputs, sizes, code=shape.code)
    settings = {"encoder": "bilstm", "embeddings": Path(embeddings).name, "width": shape.width}
    settings |= recorded(sizes) | recorded(schedule)
    training.fit(schedule, settings | shape._asdict(), 0, checkpoint, checkpoint.exists())
    return training.models(settings)


def word_pieces(name: str, forms: Counter[str], limit: int, width: int) -> tuple[list[str], Tensor]:
    """The pieces that these forms use most, in WordPiece's spelling, and their vectors.

    Row 0 of the vectors is zero and stands for no piece.
    """
    model, tokenizer = open_model(name)
    vocabulary: dict[str, int] = tokenizer.get_vocab()
    rows: dict[str, int] = {}
    # The commonest pieces come first, so each is read in the case that it mostly has.
    for text in sorted(
        vocabulary.keys() - tokenizer.all_special_tokens, key=vocabulary.__getitem__
    ):
        piece = text[1:] if text.startswith(SPACE) else f"##{text}"
        rows.setdefault(piece.lower(), vocabulary[text])
    every = list(rows)
    ends = MarkedWordInputs([], every, "").windows(list(forms))[0].ids[:, -2:]
    uses: Counter[int] = Counter()
    for (first, last), count in zip(ends.tolist(), forms.values(), strict=True):
        uses[first] += count
        uses[last] += count
    del uses[0]
    pieces = [every[number - 1] for number, _ in uses.most_common(limit)]
    table = model.get_input_embeddings().weight.detach()
    vectors = reduced_vectors(table[[rows[piece] for piece in pieces]], width)
    return pieces, (vectors / _STEP).round() * _STEP
