"""A trained model, its tokenizer and what is known about them, to an archive and back."""

import io
import json
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import IO, Any, NamedTuple

from depparse.errors import ModelError
from depparse.formats.archive import Archive, Member, write_archive
from depparse.models.interface import Model
from depparse.models.lemmatizing.user_lexicon import UserLexicon
from depparse.models.schema import read
from depparse.models.tokenizer import Tokenizer
from depparse.models.tokenizer import load as load_tokenizer
from depparse.support.types import PathLike

#: Each kind is a package under `depparse.models`, imported only when such a model is opened.
KINDS = ("linear", "neural")
_LEXICON = "user-lexicon.json"


class _Manifest(NamedTuple):
    """The settings of the model and of its tokenizer. Whatever else a manifest holds is `info`."""

    format: str
    format_version: int
    kind: str
    model: dict[str, Any]
    tokenizer: dict[str, Any] | None


class Parts(NamedTuple):
    """What a parser is made of. `info` is JSON: default decoder, calibration, provenance."""

    model: Model
    tokenizer: Tokenizer | None
    info: dict[str, Any]
    lexicon: UserLexicon | None = None


def contents(parts: Parts) -> tuple[dict[str, Any], dict[str, Member]]:
    """Return the manifest and the other members of an archive."""
    settings, members = parts.model.store()
    manifest = {**parts.info, "kind": parts.model.kind, "model": settings, "tokenizer": None}
    manifest["format_version"] = parts.model.format_version
    if parts.tokenizer is not None:
        manifest["tokenizer"], tokenizer_members = parts.tokenizer.store()
        members = {**members, **tokenizer_members}
    if parts.lexicon is not None:
        members = {**members, _LEXICON: parts.lexicon.entries}
    return manifest, members


def pack(parts: Parts, target: PathLike | IO[bytes]) -> None:
    """Write an archive, whole or not at all. An `info` that would not come back is refused."""
    for key, value in parts.info.items():
        _check_storable(key, value)
    write_archive(target, *contents(parts))


def _check_storable(key: str, value: object) -> None:
    place = f"cannot save info[{key!r:.60}]"
    if key in _Manifest._fields:
        raise ModelError(f"{place}: the model's file uses that name itself; choose another")
    try:
        json.dumps(value, ensure_ascii=False).encode()
        _check_keys({key: value})
    except (TypeError, ValueError, RecursionError) as error:
        raise ModelError(f"{place}, which is not JSON: {error}") from None


def _check_keys(value: object) -> None:
    """`json` would turn any other key into a string."""
    if isinstance(value, dict):
        if not all(isinstance(key, str) for key in value):
            raise TypeError("its keys must be strings")
        value = list(value.values())
    if isinstance(value, list | tuple):
        for item in value:
            _check_keys(item)


def inherited(info: Mapping[str, Any]) -> dict[str, Any]:
    """Return the language, licence and credit of the model that this one was trained from."""
    training = info.get("training")
    origin = training.get("init") if isinstance(training, dict) else None
    return origin if isinstance(origin, dict) else {}


def packed(parts: Parts) -> bytes | None:
    """Return an archive's bytes, or None for a user's own classifier, which has no stored form."""
    buffer = io.BytesIO()
    try:
        write_archive(buffer, *contents(parts))
    except ModelError:
        return None
    return buffer.getvalue()


def unpack(
    archive: Archive,
    load_tokenizer: Callable[[dict[str, Any], Archive], Tokenizer] = load_tokenizer,
) -> Parts:
    """Build what an archive holds. Anything but a sound dependency model is a `ModelError`."""
    kind = archive.manifest["kind"]
    if kind not in KINDS:
        advice = (
            "use it with `depparse grammar parse -g`"
            if "grammar" in kind
            else (f"this depparse knows {' and '.join(KINDS)} ones")
        )
        raise ModelError(
            f"not a dependency model: its kind is {kind[:40]!r}; {advice}", archive.name
        )
    with archive.reading():
        manifest = read(_Manifest, archive.manifest, "manifest")
        model = import_module(f"depparse.models.{kind}").load(manifest.model, archive)
        settings = manifest.tokenizer
        tokenizer = None if settings is None else load_tokenizer(settings, archive)
        lexicon = UserLexicon.load(archive.json(_LEXICON)) if _LEXICON in archive else None
    info = {key: value for key, value in archive.manifest.items() if key not in _Manifest._fields}
    return Parts(model, tokenizer, info, lexicon)
