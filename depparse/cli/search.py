"""`depparse search`: find a Semgrex pattern."""

import os
import sys
from typing import Annotated, Literal

import typer

from depparse.cli.common.shared import corpus_command
from depparse.corpus.command import Command
from depparse.corpus.options import RunOptions


@corpus_command()
def command(
    options: RunOptions,
    pattern: Annotated[
        str,
        typer.Argument(
            metavar="PATTERN",
            help="A Semgrex pattern in single quotes, such as '{lemma:buy} >obj {}=thing'.",
        ),
    ],
    count: Annotated[
        bool,
        typer.Option("--count", help="Print only how many words match the pattern's first node."),
    ] = False,
    enhanced: Annotated[
        bool,
        typer.Option(
            "--enhanced", help="Search the enhanced graph: DEPS, or else one made from the tree."
        ),
    ] = False,
    to: Annotated[
        Literal["text", "conllu", "tsv", "csv", "jsonl", "html"] | None,
        typer.Option(
            "--to",
            help="Marked sentences, CoNLL-U, a table with a column for each name, or a page of "
            "trees. Default: as the name after -o ends, else text.",
        ),
    ] = None,
) -> Command:
    """Find a Semgrex pattern in CoNLL files, or in text, which is parsed first."""
    from depparse.corpus.commands.search import search_command
    from depparse.errors import InputError
    from depparse.extraction.patterns.pattern import Pattern
    from depparse.formats.tables.writing import TABLE_FORMATS

    if count and to:
        raise InputError("give --count or --to, not both")
    compiled = Pattern(pattern)
    if count:
        format = options.output_format(None, ["count"], flag="")
    else:
        format = options.output_format(to, ("text", "conllu", *TABLE_FORMATS, "html"))
    is_terminal = options.output in (None, "-") and sys.stdout.isatty()
    colour = format == "text" and is_terminal and not os.environ.get("NO_COLOR")
    has_ids = options.id_column is not None
    return search_command(compiled, format, enhanced=enhanced, has_ids=has_ids, colour=colour)
