"""How versions 0.1.0 and 0.2.0 recorded a job, so that the shards that they finished still count.

They hashed one line: the version, the input's form and encoding, the repr of a private class that
held the options, and the digest of the model.
"""

import hashlib
import io
import os
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from depparse.support.types import PathLike

_SHARED_OPTIONS = {"form", "encoding", "text_column", "id_column"}
#: For each command: the class's repr, the options inside it, and the flags that followed it.
_COMMANDS = {
    "parse": (
        "_Parsing({})",
        ("format", "decoder", "retag", "confidence", "keep_heads", "best", "trace"),
        ("enhanced",),
    ),
    "grammar parse": (
        "_Answering(question=Question({}))",
        ("count", "inside", "best", "every", "chart", "algorithm", "trace", "format"),
        ("draw", "derivations"),
    ),
}


def released_digests(job: Mapping[str, Any], plain_form: str, model: PathLike | None) -> list[str]:
    """What those versions would have recorded for the job that `corpus.identity` describes."""
    if job["command"] not in _COMMANDS:
        return []
    template, names, flags = _COMMANDS[job["command"]]
    settings, options = job["settings"], job["options"]
    newer = [value for name, value in settings.items() if name not in names + flags]
    if any(newer) or any(job["reads"]) or options.keys() - _SHARED_OPTIONS:
        return []
    form = options.get("form", "auto" if plain_form == "text" else plain_form)
    if "text_column" in options:
        form += f" {options['text_column']!r} {options.get('id_column')!r}"
    shown = template.format(", ".join(f"{name}={settings[name]!r}" for name in names))
    shown += "".join(f" {flag}" for flag in flags if settings[flag])
    models = [("0.2.0", job["model"]), ("0.1.0", job["model"])]
    if model is not None and os.path.isfile(model):
        with suppress(OSError, zipfile.BadZipFile):  # a file of rules has the same digest today
            models.append(("0.1.0", hashlib.sha256(_repacked(model)).hexdigest()))
    lines = (
        f"{version} {form} {options.get('encoding')} {shown} {digest}" for version, digest in models
    )
    return [hashlib.sha256(line.encode("utf-8", "replace")).hexdigest() for line in lines]


def _repacked(model: PathLike) -> bytes:
    """Version 0.1.0 saved the model again: the same bytes, but a network's vocabulary first."""
    packed = io.BytesIO()
    with zipfile.ZipFile(model) as stored, zipfile.ZipFile(packed, "w") as archive:
        members = [(entry, stored.read(entry)) for entry in stored.infolist()]
        if "encoder.onnx" in stored.namelist():
            first = ("manifest.json", "vocabulary.json")
            members.sort(key=lambda member: member[0].filename not in first)
        for entry, data in members:
            archive.writestr(entry, data)
    return packed.getvalue()
