"""`depparse triples`: who did what."""

from functools import partial
from typing import Annotated

import typer

from depparse.cli.common import TableFormat
from depparse.cli.common.shared import corpus_command
from depparse.corpus.command import Command, table
from depparse.corpus.options import RunOptions


@corpus_command()
def command(
    options: RunOptions,
    rules: Annotated[
        str | None,
        typer.Option(
            "--rules", metavar="FILE", help="Use these rules too: a name, ':' and a pattern a line."
        ),
    ] = None,
    asserted: Annotated[
        bool,
        typer.Option(
            "--asserted", help="Leave out what is only reported, conditional or questioned."
        ),
    ] = False,
    to: TableFormat = None,
) -> Command:
    """Write a table of subjects, relations and objects, from text or CoNLL-U."""
    from depparse.extraction.triples.rows import COLUMNS, rows
    from depparse.extraction.triples.rules import RULES, read_rules
    from depparse.formats.tables.writing import TABLE_FORMATS

    format = options.output_format(to, TABLE_FORMATS)
    all_rules = [*(read_rules(rules) if rules else ()), *RULES]
    return Command(
        "triples",
        partial(rows, rules=all_rules, asserted=asserted, as_json=format == "jsonl"),
        table(COLUMNS, format),
        suffix=f".{format}",
        settings={"asserted": asserted},
        reads=[rules],
    )
