"""`depparse paths`: the dependency path between each pair of entities."""

from typing import Annotated, Literal

import typer

from depparse.cli.common import Encoding, IdColumn, ModelPath, Output, TextColumn
from depparse.errors import InputError, warn

app = typer.Typer()


@app.command()
def paths(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE…",
            help="CoNLL-U, lines with <e1>…</e1> and <e2>…</e2> marks, or plain text; "
            "or folders of these. Default: standard input.",
        ),
    ] = None,
    text: Annotated[str | None, typer.Option(metavar="T", help="Read this, not a file.")] = None,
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
    source: Annotated[
        Literal["auto", "conllu", "marked", "text", "lines", "csv", "tsv", "jsonl"],
        typer.Option(
            "--from",
            metavar="KIND",
            help="conllu, marked, text, lines (one sentence a line), csv, tsv or jsonl. "
            "auto: as the content shows.",
        ),
    ] = "auto",
    text_column: TextColumn = None,
    id_column: IdColumn = None,
    to: Annotated[
        Literal["tsv", "csv", "jsonl"] | None,
        typer.Option(help="The output format. Default: as the name after -o ends, else tsv."),
    ] = None,
    model: ModelPath = None,
    output: Output = None,
    encoding: Encoding = None,
) -> None:
    """Write the dependency path between each pair of entities."""
    from depparse.corpus.job import check_columns
    from depparse.corpus.reports import Failures
    from depparse.extraction.paths.rows import RowMaker
    from depparse.extraction.paths.table import Row
    from depparse.extraction.paths.terms import TermMatcher
    from depparse.formats.entities import read_terms
    from depparse.formats.files import open_output
    from depparse.formats.inputs import check_present, list_inputs
    from depparse.formats.outputs import check_output, output_format
    from depparse.formats.tables.writing import TABLE_FORMATS, write_table

    check_columns(source, text_column, id_column)
    if terms and tags:
        raise InputError("give --terms or --tags, not both")
    if ignore_case and not terms:
        raise InputError("--ignore-case needs --terms")
    inputs = list_inputs(files, text)
    check_present(inputs, takes_text=True)
    check_output(output, [*inputs, terms, model])
    format = output_format(output, to, TABLE_FORMATS)
    matcher = None
    if terms:
        matcher = TermMatcher(read_terms(terms, encoding=encoding), ignore_case=ignore_case)
    wanted = (tags or "").replace(",", " ").split()
    maker = RowMaker(model, matcher, wanted, collapsed, text_column, id_column)
    encoding = encoding if text is None else None
    failures = Failures(inputs, output)
    rows = failures.each(lambda it: maker.rows(it.source, source, encoding, inline=it.is_inline))
    with open_output(output) as out:
        if not write_table(rows, Row._fields, out, format):
            warn("found no pairs: no marks, and no sentence with two of the terms or tags")
    failures.report.check()
