"""The training and dev files of a treebank's folder, as Universal Dependencies names them."""

import os
import re
from collections.abc import Iterable

from depparse.errors import InputError, warn

# A release also holds each part as raw text, and a large training set comes in pieces: train-a.
_PART = re.compile(
    r"(?:[^.].*[-_.])?(train|dev|test)(?:-\w+(?:-\d+)?)?\.conll[ux]?(?:\.(?:gz|bz2|xz))?",
    re.IGNORECASE,
)


def training_files(names: Iterable[str]) -> tuple[list[str], list[str]]:
    """Return the files to train on and to tune on. A folder's test files are never among them.

    A file, or a folder in which nothing is named for a part, is left as it is, to be trained on.
    """
    train: list[str] = []
    dev: list[str] = []
    for name in names:
        parts: dict[str, list[str]] = {}
        for entry in sorted(os.listdir(name)) if os.path.isdir(name) else ():
            if found := _PART.fullmatch(entry):
                parts.setdefault(found[1].lower(), []).append(os.path.join(name, entry))
        if not parts:
            train.append(name)
        elif "train" in parts:
            train += parts["train"]
            dev += parts.get("dev", [])
        elif "dev" in parts:
            warn(f"{name}: there is no train file, so the dev file is trained on")
            train += parts["dev"]
        else:
            raise InputError("it holds only a test file; to train on that, name the file", name)
    return train, dev
