"""``depparse meaning``: text or trees to discourse representation structures."""

from typing import Annotated, Literal

import typer

from depparse.cli.common.shared import corpus_command, flags_without
from depparse.corpus.command import Command
from depparse.corpus.options import RunOptions

_ENDINGS = {".jsonl": "json", ".ndjson": "json", ".fol": "fol"}


@corpus_command(flags_without("entities", "entities_column"))
def command(
    options: RunOptions,
    to: Annotated[
        Literal["box", "fol", "json"] | None,
        typer.Option(
            "--to",
            help="box (the default): nested boxes. fol: a first-order formula on each line, with "
            "what is not covered on standard error. json: an object on each line.",
        ),
    ] = None,
    best: Annotated[
        int | None,
        typer.Option(
            "--best",
            metavar="K",
            min=1,
            help="A meaning for each of the K best trees, where no tree is given.",
        ),
    ] = None,
) -> Command:
    """Build each sentence's meaning from its dependency tree."""
    from depparse.corpus.commands.meaning import meaning_command

    format = options.output_format(to, ("box", "fol", "json"), own_endings=_ENDINGS)
    return meaning_command(format, best)
