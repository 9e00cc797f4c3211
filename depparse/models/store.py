"""A trained model, its tokenizer and what is known about them, to an archive and back."""

import io
from importlib import import_module
from typing import IO, TYPE_CHECKING, Any, NamedTuple

from depparse.errors import ModelError
from depparse.formats.archive import Archive, Member, write_archive
from depparse.models.interface import Model
from depparse.support.types import PathLike

if TYPE_CHECKING:
    from depparse.models.tokenizer import Tokenizer

#: Each kind is a package under `depparse.models`, imported only when such a model is opened.
KINDS = ("linear", "neural")

_NOT_INFO = {"format", "format_version", "kind", "model", "tokenizer"}


class Parts(NamedTuple):
    """What a parser is made of. `info` is JSON: default decoder, calibration, provenance."""

    model: Model
    tokenizer: "Tokenizer | None"
    info: dict[str, Any]


def contents(parts: Parts) -> tuple[dict[str, Any], dict[str, Member]]:
    """Return the manifest and the other members of an archive."""
    settings, members = parts.model.store()
    manifest = {**parts.info, "kind": parts.model.kind, "model": settings, "tokenizer": None}
    if parts.tokenizer is not None:
        manifest["tokenizer"], tokenizer_members = parts.tokenizer.store()
        members = {**members, **tokenizer_members}
    return manifest, members


def pack(parts: Parts, target: PathLike | IO[bytes]) -> None:
    """Write an archive, whole or not at all."""
    write_archive(target, *contents(parts))


def packed(parts: Parts) -> bytes | None:
    """Return an archive's bytes, or None for a user's own classifier, which has no stored form."""
    buffer = io.BytesIO()
    try:
        pack(parts, buffer)
    except ModelError:
        return None
    return buffer.getvalue()


def unpack(archive: Archive) -> Parts:
    """Build what an archive holds. Anything but a sound dependency model is a `ModelError`."""
    manifest = archive.manifest
    kind = manifest["kind"]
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
        model = import_module(f"depparse.models.{kind}").load(manifest["model"], archive)
        tokenizer = None
        if manifest["tokenizer"] is not None:
            from depparse.models.tokenizer import load

            tokenizer = load(manifest["tokenizer"], archive)
    info = {key: value for key, value in manifest.items() if key not in _NOT_INFO}
    return Parts(model, tokenizer, info)
