"""A multilingual encoder made small: fewer layers, and fewer subwords at four bits a weight.

Nearly all of such an encoder is its table of subwords. The table is shrunk before fine-tuning and
then frozen, so the layers learn to read it as it is stored.
"""

import json
import unicodedata
from collections import Counter
from collections.abc import Collection
from typing import Any

import torch
from torch import Tensor, nn

from depparse.errors import ModelError
from depparse.models.neural.inputs import SubwordInputs
from depparse.models.neural.training.encoders import PretrainedEncoder
from depparse.models.neural.training.pretrained import open_model
from depparse.models.neural.training.warm.packed import PackedEmbedding

#: What SentencePiece puts before a subword that opens a word.
SPACE = "▁"
# Attention is quadratic, and few sentences are longer.
_WINDOW = 256
# A script counts as one of the languages' if it has this share of the letters in their words.
_LEAST_SCRIPT_SHARE = 0.001


def packed_embedding(vectors: Tensor, marks: int) -> PackedEmbedding:
    """Quantise `vectors`, whose last rows are those of the marks."""
    packed = PackedEmbedding(len(vectors), vectors.shape[1], marks)
    packed.scales = vectors.square().mean(1, keepdim=True).sqrt().clamp(min=1e-6)
    points = (vectors / packed.scales).view(-1, 2)
    packed.pairs = _k_means(points[:: 1 + len(points) // 100_000], 256)
    # In place: small results between the large tables of distances would fragment the heap.
    for part, codes in zip(points.split(4096), packed.codes.view(-1).split(4096), strict=True):
        codes.copy_(_nearest(part, packed.pairs))
    return packed


def _nearest(points: Tensor, centres: Tensor) -> Tensor:
    distances = torch.addmm(centres.square().sum(1), points, centres.T, alpha=-2)
    return torch.from_numpy(distances.numpy().argmin(1))


def _k_means(points: Tensor, k: int) -> Tensor:
    from sklearn.cluster import KMeans

    found = KMeans(k, n_init=1, max_iter=40, random_state=0).fit(points.numpy())
    return torch.from_numpy(found.cluster_centers_).float()


def pruned_encoder(
    name: str, forms: Counter[str], *, layers: int, subwords: int, marks: int
) -> tuple[PretrainedEncoder, list[SubwordInputs]]:
    """Load the lowest `layers` of a BERT encoder, with the subwords that matter most to `forms`.

    Inputs come with it for each of the `marks`.
    """
    model, tokenizer = open_model(name)
    description = json.loads(tokenizer.backend_tokenizer.to_str())
    if description["model"]["type"] != "Unigram" or model.config.model_type != "bert":
        raise ModelError("only a BERT encoder with a SentencePiece vocabulary can be pruned", name)
    vocabulary = description["model"]["vocab"]
    encoded = tokenizer.backend_tokenizer.encode_batch([f" {form}" for form in forms])
    uses: Counter[int] = Counter()
    for each, count in zip(encoded, forms.values(), strict=True):
        uses.update(dict.fromkeys(each.ids, count))
    used = {number for number, count in uses.items() if count > 1}
    # The special ids come first and keep their numbers, which the description names in many places.
    special = max(tokenizer.cls_token_id, tokenizer.sep_token_id, tokenizer.unk_token_id) + 1
    kept = choose_subwords(vocabulary, used | set(range(special)), _scripts(forms), subwords)
    description["model"]["vocab"] = [vocabulary[number] for number in kept]
    description["added_tokens"] = [t for t in description["added_tokens"] if t["id"] < special]

    vectors = model.get_input_embeddings().weight.detach()[kept + [tokenizer.cls_token_id] * marks]
    model.pooler = None
    model.encoder.layer = model.encoder.layer[:layers]
    positions = model.embeddings.position_embeddings.weight.detach()[:_WINDOW]
    model.embeddings.position_embeddings = nn.Embedding.from_pretrained(positions.clone(), False)
    model.config.update({"num_hidden_layers": layers, "max_position_embeddings": len(positions)})
    model.config.vocab_size = len(vectors)
    encoder = PretrainedEncoder(model)
    model.set_input_embeddings(packed_embedding(vectors, marks))
    stored = json.dumps(description, ensure_ascii=False, separators=(",", ":"))
    unknown, space = tokenizer.unk_token_id, kept.index(tokenizer.convert_tokens_to_ids(SPACE))
    return encoder, [
        SubwordInputs(stored, len(positions), unknown, len(kept) + mark, space)
        for mark in range(marks)
    ]


def choose_subwords(
    vocabulary: list[Any], used: set[int], scripts: set[str], limit: int
) -> list[int]:
    """Choose among (subword, log-probability) pairs, and return their numbers in order.

    Every single character stays, so that no text becomes unreadable, and so does all that is
    `used`. The commonest subwords in those scripts fill the rest of the `limit`.
    """
    kept = used | {number for number, (text, _) in enumerate(vocabulary) if len(text) == 1}
    for number in sorted(range(len(vocabulary)), key=lambda number: -vocabulary[number][1]):
        if len(kept) >= limit:
            break
        if all(_script(letter) in scripts for letter in vocabulary[number][0] if letter.isalpha()):
            kept.add(number)
    return sorted(kept)


def _script(letter: str) -> str:
    return unicodedata.name(letter, "").partition(" ")[0]


def _scripts(forms: Collection[str]) -> set[str]:
    counts: Counter[str] = Counter()
    for letter, count in Counter("".join(forms)).items():
        counts[_script(letter)] += count * letter.isalpha()
    return {name for name, count in counts.items() if count >= _LEAST_SCRIPT_SHARE * counts.total()}
