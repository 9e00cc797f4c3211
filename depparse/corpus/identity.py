"""What a shard was made with: the bytes of the model, and the values of the options."""

import hashlib
import json
import os
from functools import cached_property
from typing import Any

from depparse import __version__
from depparse.bundled.models import ENGLISH, ENGLISH_ENTITIES, MULTILINGUAL, STUDENTS
from depparse.corpus.command import OwnParser
from depparse.corpus.job import Job
from depparse.support.types import PathLike


class Identity:
    """Tells whether a job would write what an earlier one did, given the same input."""

    def __init__(self, job: Job) -> None:
        self._job = job

    @property
    def files(self) -> list[PathLike | None]:
        """All that the job reads besides its inputs."""
        return [self._model_file, *self._reads]

    @property
    def _reads(self) -> list[PathLike | None]:
        options, reads = self._job.options, list(self._job.command.reads)
        if options.lexicon is not None:
            reads.append(options.lexicon)
        if options.finds_entities:
            reads.append(ENGLISH_ENTITIES)
        return reads

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(json.dumps(self._description, sort_keys=True).encode()).hexdigest()

    def matches(self, recorded: object) -> bool:
        """Whether a shard's record, of this release or an earlier one, holds this job's digest."""
        return recorded == self.digest or recorded in self._released_digests

    @cached_property
    def _released_digests(self) -> list[str]:
        from depparse.compat.shards import released_digests

        return released_digests(self._description, self._job.command.plain_form, self._model_file)

    @cached_property
    def _description(self) -> dict[str, Any]:
        command = self._job.command
        return {
            "version": __version__,
            "command": command.name,
            "settings": dict(command.settings),
            "options": self._job.options.settings(),
            "model": self._model_digest(),
            # What came from a pipe is unknown, and so never counts as the same.
            "reads": [path and (file_digest(path) or os.urandom(16).hex()) for path in self._reads],
        }

    @property
    def _model_file(self) -> PathLike | None:
        parsing, model = self._job.command.parsing, self._job.options.model
        if isinstance(parsing, OwnParser):
            return parsing.file
        if model is None or isinstance(model, str | os.PathLike):
            return model
        return model._path

    def _model_digest(self) -> str:
        if isinstance(self._job.command.parsing, OwnParser):
            return self._job.command.parsing.digest()
        if self._job.options.detects_language:
            files = dict.fromkeys([ENGLISH, MULTILINGUAL, *STUDENTS.values()])
            return " ".join(["auto", *(str(file_digest(each)) for each in files)])
        return self._job.parser.digest


def file_digest(path: PathLike) -> str | None:
    if not os.path.isfile(path):  # reading a pipe would use it up
        return None
    try:
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
