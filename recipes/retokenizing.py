"""Putting new tokenizers into a stored model, whose other members stay byte for byte the same."""

import io
import zipfile
from collections.abc import Mapping
from pathlib import Path

from depparse.formats.archive import write_archive
from depparse.formats.files import atomic_write
from depparse.models.tokenizer import Tokenizer


def replace_tokenizers(model: Path, tokenizers: Mapping[str, Tokenizer]) -> None:
    """`tokenizers` has one for each folder to change, such as "de/". A single model's is ""."""
    members = {
        folder + name: member
        for folder, tokenizer in tokenizers.items()
        for name, member in tokenizer.store()[1].items()
    }
    packed = io.BytesIO()
    write_archive(packed, {"kind": "tokenizers"}, members)
    with zipfile.ZipFile(packed) as new, zipfile.ZipFile(io.BytesIO(model.read_bytes())) as old:
        if missing := members.keys() - old.namelist():
            raise SystemExit(f"{model} has no {min(missing)} to replace")
        with atomic_write(model) as file, zipfile.ZipFile(file, "w") as result:
            for entry in old.infolist():
                source = new if entry.filename in members else old
                result.writestr(entry, source.read(entry.filename))
