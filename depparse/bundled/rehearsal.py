"""A little openly licensed text in most bundled languages, which recipes/rehearsal.py makes."""

import zipfile
from pathlib import Path

REHEARSAL = Path(__file__).parent / "rehearsal.zip"


def rehearsal_text(code: str) -> str | None:
    """Return a language's running text, or None if there is none."""
    with zipfile.ZipFile(REHEARSAL) as archive:
        name = f"{code}.txt"
        return archive.read(name).decode() if name in archive.namelist() else None
