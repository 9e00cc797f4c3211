"""How version 0.1.0 recorded a job's settings, so that the shards that it finished still count."""

import hashlib
import io
import zipfile

from depparse.support.types import PathLike

VERSION = "0.1.0"


def identities(identity: str, model: PathLike) -> list[str]:
    """What it may have called a job that is now `identity`: its options, then a model's digest."""
    try:
        digest = hashlib.sha256(_repacked(model)).hexdigest()
    except (OSError, zipfile.BadZipFile):  # a file of rules, whose digest is the same today
        return [identity]
    return [f"{identity.rpartition(' ')[0]} {digest}"]


def _repacked(model: PathLike) -> bytes:
    """It saved the model again: to the same bytes, but with a network's vocabulary first."""
    packed = io.BytesIO()
    with zipfile.ZipFile(model) as stored, zipfile.ZipFile(packed, "w") as archive:
        members = [(entry, stored.read(entry)) for entry in stored.infolist()]
        if "encoder.onnx" in stored.namelist():
            first = ("manifest.json", "vocabulary.json")
            members.sort(key=lambda member: member[0].filename not in first)
        for entry, data in members:
            archive.writestr(entry, data)
    return packed.getvalue()
