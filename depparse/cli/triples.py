"""`depparse triples`: who did what."""

from typing import Annotated, Literal

import typer

from depparse.cli.common import (
    Encoding,
    Files,
    IdColumn,
    InlineText,
    InputForm,
    ModelPath,
    Output,
    TextColumn,
)

app = typer.Typer()


@app.command()
def triples(
    files: Files = None,
    text: InlineText = None,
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
    to: Annotated[
        Literal["tsv", "csv", "jsonl"] | None,
        typer.Option("--to", help="Default: as the name after -o ends, else tsv."),
    ] = None,
    form: InputForm = "auto",
    text_column: TextColumn = None,
    id_column: IdColumn = None,
    model: ModelPath = None,
    output: Output = None,
    encoding: Encoding = None,
) -> None:
    """Write a table of subjects, relations and objects, from text or CoNLL-U."""
    from depparse.corpus.streaming import Corpus
    from depparse.extraction.triples.rows import COLUMNS, rows
    from depparse.extraction.triples.rules import RULES, read_rules
    from depparse.formats.files import open_output
    from depparse.formats.outputs import output_format
    from depparse.formats.tables.writing import TABLE_FORMATS, write_table

    corpus = Corpus(
        files, output, text=text, form=form, encoding=encoding,
        text_column=text_column, id_column=id_column, model=model, reads=[rules],
    )  # fmt: skip
    format = output_format(output, to, TABLE_FORMATS)
    all_rules = [*(read_rules(rules) if rules else ()), *RULES]
    with open_output(output) as out:
        write_table(rows(corpus, all_rules, asserted, format == "jsonl"), COLUMNS, out, format)
    corpus.check()
