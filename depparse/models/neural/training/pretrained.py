"""What is taken from a Hugging Face model: the whole encoder, or only its word-piece vectors."""

import re
import sys
from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor

from depparse.errors import ModelError
from depparse.models.neural.inputs import SubwordInputs
from depparse.models.neural.training import pretrained_check
from depparse.models.neural.training.encoders import PretrainedEncoder
from depparse.models.neural.training.exporters import check_exportable

_LONGEST_WINDOW = 512


def open_model(name: str) -> tuple[Any, Any]:
    """Load a Hugging Face model and its tokenizer, by name or from a folder."""
    import transformers

    verbosity = transformers.logging.get_verbosity()
    transformers.logging.set_verbosity_error()  # it reports the pretraining heads that go unused
    bars = transformers.logging.is_progress_bar_enabled()
    if not sys.stderr.isatty():
        transformers.logging.disable_progress_bar()
    try:
        model, report = transformers.AutoModel.from_pretrained(
            name,
            attn_implementation="eager",
            output_loading_info=True,
            ignore_mismatched_sizes=True,  # they are then in the report, and refused by name
        )
        tokenizer = transformers.AutoTokenizer.from_pretrained(name)
    except Exception as error:  # each library that reads one of the files has errors of its own
        raise pretrained_check.loading_error(name, error) from error
    finally:
        transformers.logging.set_verbosity(verbosity)
        if bars:
            transformers.logging.enable_progress_bar()
    if not hasattr(tokenizer, "backend_tokenizer") or model.config.is_encoder_decoder:
        raise ModelError("not an encoder with a tokenizer.json, as BERT and RoBERTa are", name)
    pretrained_check.check_weights(name, model, report)
    pretrained_check.check_tokenizer(name, model, tokenizer)
    return model.float(), tokenizer


def encoder(name: str) -> tuple[PretrainedEncoder, SubwordInputs]:
    """Load an encoder and its subword tokenizer, and make sure that it can be exported."""
    model, tokenizer = open_model(name)
    if getattr(model, "pooler", None) is not None:
        model.pooler = None
    # RoBERTa keeps two of its positions for padding. XLNet has no limit, and says so with -1.
    positions = (getattr(model.config, "max_position_embeddings", None) or -1) - 2
    window = min(n for n in (positions, tokenizer.model_max_length, _LONGEST_WINDOW) if n > 0)
    unknown = tokenizer.unk_token_id or 0
    try:
        inputs = SubwordInputs(tokenizer.backend_tokenizer.to_str(), window, unknown)
        body = PretrainedEncoder(model)
    except (ValueError, IndexError, AttributeError, NotImplementedError) as error:
        raise ModelError(f"cannot use this model as an encoder: {error}", name) from error
    with torch.random.fork_rng():
        check_exportable(body, inputs, name)
    return body, inputs


def word_pieces(name: str, width: int) -> tuple[list[str], Tensor]:
    """Return a model's lower-case word pieces, and their vectors' first principal components.

    Row 0 of the vectors is zero and stands for no piece.
    """
    model, tokenizer = open_model(name)
    vocabulary: dict[str, int] = tokenizer.get_vocab()
    if not any(piece.startswith("##") for piece in vocabulary):
        raise ModelError("--embeddings needs a WordPiece vocabulary, such as BERT's", name)
    pieces = [
        piece
        for piece in sorted(vocabulary, key=vocabulary.__getitem__)
        if piece == piece.lower() and not re.fullmatch(r"\[.+\]", piece)
    ]
    vectors = model.get_input_embeddings().weight.detach()[[vocabulary[p] for p in pieces]]
    return pieces, reduced_vectors(vectors, width)


def reduced_vectors(vectors: Tensor, width: int) -> Tensor:
    """Return the vectors' first `width` principal components, after a row of zeros."""
    reduced = reduction(vectors, width)(vectors)
    return torch.cat([torch.zeros(1, reduced.shape[1]), reduced])


def reduction(sample: Tensor, width: int) -> Callable[[Tensor], Tensor]:
    """Return the way from vectors like these to `width` components, with a variance of 1 in all."""
    mean = sample.mean(0)
    centred = sample - mean
    variances, directions = torch.linalg.eigh(centred.T @ centred / len(sample))
    # Half-whitened: the first components mostly encode frequency, and would drown the others.
    projection = directions[:, -width:] / variances[-width:].clamp(min=1e-9) ** 0.25
    spread = (centred @ projection).std()
    return lambda vectors: ((vectors - mean) @ projection / spread).clamp(-5, 5)
