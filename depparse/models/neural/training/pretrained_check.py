"""Faults of a Hugging Face model that `transformers` passes over, or for which it names no file."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from depparse.errors import ModelError

_WEIGHTS = ("model*.safetensors", "pytorch_model*.bin")
_TOKENIZER = ("tokenizer.json", "vocab.*", "merges.txt", "*.model")
_LFS_POINTER = b"version https://git-lfs"
# Given no files, `transformers` makes a tokenizer of its special tokens and a piece or two.
_FEWEST_PIECES = 10


def loading_error(name: str, error: Exception) -> ModelError:
    """Explain why a model did not load, by the file at fault if that can be told."""
    if broken := _broken_file(name, (*_WEIGHTS, *_TOKENIZER, "*.json")):
        return broken
    is_of_weights = type(error).__name__ in ("SafetensorError", "UnpicklingError", "EOFError")
    is_of_weights |= "PytorchStreamReader" in str(error)
    source = _file(name, _WEIGHTS) if is_of_weights else name
    return ModelError(f"cannot load the pretrained model: {error}", source)


def check_weights(name: str, model: Any, report: Mapping[str, Any]) -> None:
    """Refuse a model of which some weights were made up at random, as its files lack them."""
    if mismatched := sorted(report["mismatched_keys"]):
        first = mismatched[0] if isinstance(mismatched[0], str) else mismatched[0][0]
        raise ModelError(
            f"its sizes, such as vocab_size and hidden_size, do not fit the stored weight {first}",
            _file(name, ["config.json"]),
        )
    # The pooler is not used, and a model that was trained on masked words has none.
    used = [key for key, _ in model.named_parameters() if not key.startswith("pooler.")]
    absent = {key.removeprefix(f"{model.base_model_prefix}.") for key in report["missing_keys"]}
    if missing := [key for key in used if key in absent]:
        cause = f"{len(missing)} of {len(used)} weights are missing, such as {missing[0]}"
        if unexpected := sorted(report["unexpected_keys"]):
            cause += f"; the file has other names, such as {unexpected[0]}"
        raise ModelError(cause, _file(name, _WEIGHTS))


def check_tokenizer(name: str, model: Any, tokenizer: Any) -> None:
    """Refuse a tokenizer that knows no words, or that gives an id for which there is no vector."""
    vocabulary: dict[str, int] = tokenizer.get_vocab()
    rows = len(model.get_input_embeddings().weight)
    pieces = vocabulary.keys() - set(tokenizer.all_special_tokens)
    if len(pieces) < _FEWEST_PIECES and len(vocabulary) < rows:
        raise _broken_file(name, _TOKENIZER) or ModelError(
            "its tokenizer has no vocabulary, so every word would be unknown; "
            "put the model's tokenizer.json or vocab.txt beside its weights",
            name,
        )
    last = max(*vocabulary.values(), *tokenizer("")["input_ids"])
    if last >= rows:
        token = tokenizer.convert_ids_to_tokens(last)
        raise ModelError(
            f"the token {token!r} has the id {last:,}, but the model has {rows:,} embeddings; "
            "use the model's own tokenizer, or call resize_token_embeddings before saving it",
            _file(name, _TOKENIZER),
        )


def _files(name: str, patterns: Sequence[str]) -> Iterator[Path]:
    """A model on the hub has no folder, and so gives none."""
    for pattern in patterns:
        yield from filter(Path.is_file, sorted(Path(name).glob(pattern)))


def _file(name: str, patterns: Sequence[str]) -> str:
    return str(next(_files(name, patterns), name))


def _broken_file(name: str, patterns: Sequence[str]) -> ModelError | None:
    for path in _files(name, patterns):
        try:
            with path.open("rb") as file:
                if file.read(len(_LFS_POINTER)) == _LFS_POINTER:
                    cause = "this is a Git LFS pointer, not the file itself; run `git lfs pull`"
                    return ModelError(cause, str(path))
            if path.suffix == ".json":
                json.loads(path.read_bytes())
        except (OSError, ValueError) as error:
            return ModelError(f"cannot be read: {error}", str(path))
    return None
