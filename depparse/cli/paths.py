"""`depparse paths`: the dependency path between each pair of entities."""

from typing import Annotated, Literal

import typer

from depparse.cli.common import TableFormat
from depparse.cli.common.shared import FLAGS, corpus_command
from depparse.corpus.command import Command, table
from depparse.corpus.options import RunOptions
from depparse.errors import InputError

_NO_PAIRS = "found no pairs: no marks, and no sentence with two of the entities, terms or tags"
_Form = Annotated[
    Literal["auto", "text", "lines", "tokens", "marked", "conllu", "conllx", "csv", "tsv", "jsonl"],
    typer.Option(
        "--from",
        metavar="KIND",
        help="marked: lines with <e1>…</e1> and <e2>…</e2>. Or as for parse: text, lines, tokens, "
        "conllu, conllx, csv, tsv, jsonl. auto: as the content shows.",
    ),
]


@corpus_command(FLAGS | {"form": _Form})
def command(
    options: RunOptions,
    terms: Annotated[
        str | None,
        typer.Option(
            "--terms",
            metavar="FILE",
            help="Pair these entities: one term a line, then perhaps TAB and a type.",
        ),
    ] = None,
    ignore_case: Annotated[
        bool, typer.Option("--ignore-case", help="Match the terms in any case.")
    ] = False,
    tags: Annotated[
        str | None,
        typer.Option(
            "--tags",
            metavar="TAGS",
            help="Without marks or terms, pair the words with these tags. Default: NOUN,PROPN.",
        ),
    ] = None,
    collapsed: Annotated[
        bool,
        typer.Option(
            "--collapsed",
            help="Fold prepositions and conjunctions into the edges, and let conjuncts share "
            "their heads and subjects.",
        ),
    ] = False,
    to: TableFormat = None,
) -> Command:
    """Write the dependency path between each pair of entities."""
    from depparse.extraction.paths.rows import COLUMNS, RowMaker
    from depparse.extraction.paths.terms import TermMatcher
    from depparse.formats.entities import read_terms
    from depparse.formats.tables.writing import TABLE_FORMATS

    if terms and tags:
        raise InputError("give --terms or --tags, not both")
    if options.has_entities and (terms or tags):
        raise InputError("the entities are paired, so --terms and --tags do not apply")
    if ignore_case and not terms:
        raise InputError("--ignore-case needs --terms")
    options.check_output_spares([terms])
    format = options.output_format(to, TABLE_FORMATS)
    matcher = None
    if terms:
        matcher = TermMatcher(read_terms(terms, encoding=options.encoding), ignore_case=ignore_case)
    maker = RowMaker(
        matcher, (tags or "").replace(",", " ").split(), collapsed, options.has_entities
    )
    return Command(
        "paths",
        maker.rows,
        table(COLUMNS, format, if_empty=_NO_PAIRS),
        suffix=f".{format}",
        settings={"ignore_case": ignore_case, "tags": tags, "collapsed": collapsed},
        reads=[terms],
        prepare=maker.cut_at_terms,
        kinds=("conll", "marked"),
        reads_any_conll=True,
    )
