"""From what a user names as a model, a path or a language, to its archive."""

import json
import os
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from depparse.bundled.languages import code_of, is_auto, listing
from depparse.errors import ModelError
from depparse.formats.archive import Archive, Member, read_archive, write_archive
from depparse.support.types import PathLike

ENGLISH = Path(__file__).parent / "english.depparse"
ENGLISH_ENTITIES = Path(__file__).parent / "english-entities.depparse"
MULTILINGUAL = Path(__file__).parent / "multilingual.depparse"
#: The languages that each small network serves. They are parsed by that, and not by the encoder.
FAMILIES = {
    "germanic": ("de", "nl", "sv"),
    "romance": ("es", "fr", "it", "pt"),
    "finnish-russian": ("fi", "ru"),
    "japanese-korean": ("ja", "ko"),
    "chinese-indonesian": ("zh", "id"),
}
STUDENTS = {
    code: Path(__file__).parent / "students" / f"{family}.depparse"
    for family, codes in FAMILIES.items()
    for code in codes
}
#: Written by benchmarks/languages.py.
SCORES = Path(__file__).parent / "scores.json"
METRICS = ("Words", "Sentences", "UPOS", "Lemmas", "LAS")
WEAK_LAS = 60


def bundled_code(model: PathLike | None) -> str | None:
    """The bundled language that `model` names, or None for a file. A file of that name wins."""
    if model is None:
        return "en"
    if not isinstance(model, str) or (os.path.exists(model) and not os.path.isdir(model)):
        return None
    if is_auto(model):
        cause = "this needs one model; name a language, such as the one that detect_language gives"
        raise ModelError(cause, model)
    code = code_of(model)
    if code is None and re.fullmatch(r"[^\W\d_]+([ _-][^\W\d_]+)?", model):
        cause = "cannot read the model: it is no file, and no bundled language. The languages are"
        raise ModelError(f"{cause} {listing()}", model)
    return code


def read_model(model: PathLike | None) -> Archive:
    """Read the archive of a file or a bundled language, by default English."""
    code = bundled_code(model)
    return read_archive(model) if code is None and model is not None else read_bundled(code or "en")


def read_bundled(code: str, *, student: bool = True) -> Archive:
    """Read a bundled language, whatever files the working folder holds.

    Without `student`, a language that has one is read from the shared encoder like the others.
    """
    if code == "en":
        return read_archive(ENGLISH)
    path = STUDENTS.get(code, MULTILINGUAL) if student else MULTILINGUAL
    archive = read_archive(path, folder=code, common=_network(path))
    archive.manifest["model"]["language"] = code
    return archive


@cache
def _network(path: Path) -> dict[str, bytes]:
    """The members that all the languages of an archive share, once the first has been read."""
    return {}


def write_languages(
    path: PathLike, models: Mapping[str, tuple[dict[str, Any], dict[str, Member]]]
) -> None:
    """Write each language's manifest and members as a folder, and what all share just once."""
    first, *others = (members for _, members in models.values())
    shared = {
        name: member
        for name, member in first.items()
        if isinstance(member, bytes) and all(member == each.get(name) for each in others)
    }
    folders = {
        f"{code}/{name}": member
        for code, (manifest, members) in models.items()
        for name, member in {"manifest.json": manifest, **members}.items()
        if name not in shared
    }
    index = {"kind": "multilingual", "languages": list(models)}
    write_archive(path, index, shared | folders, compact=True)


def summaries() -> list[dict[str, Any]]:
    """For each language, its training words and its scores on a test set, from raw text."""
    rows: list[dict[str, Any]] = json.loads(SCORES.read_text("utf-8"))
    return [row | {"weak": row["scores"]["LAS"] < WEAK_LAS} for row in rows]
