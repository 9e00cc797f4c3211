"""`depparse search`: find a Semgrex pattern."""

import os
import sys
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
def search(
    pattern: Annotated[
        str,
        typer.Argument(
            metavar="PATTERN",
            help="A Semgrex pattern in single quotes, such as '{lemma:buy} >obj {}=thing'.",
        ),
    ],
    files: Files = None,
    text: InlineText = None,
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
    form: InputForm = "auto",
    text_column: TextColumn = None,
    id_column: IdColumn = None,
    model: ModelPath = None,
    output: Output = None,
    encoding: Encoding = None,
) -> None:
    """Find a Semgrex pattern in CoNLL files, or in text, which is parsed first."""
    from depparse.corpus.streaming import Corpus
    from depparse.errors import InputError
    from depparse.extraction.patterns import results
    from depparse.extraction.patterns.pattern import Pattern
    from depparse.formats.conll import write
    from depparse.formats.files import open_output
    from depparse.formats.outputs import output_format
    from depparse.formats.tables.writing import TABLE_FORMATS, write_table

    if count and to:
        raise InputError("give --count or --to, not both")
    compiled = Pattern(pattern)
    corpus = Corpus(
        files, output, text=text, form=form, encoding=encoding,
        text_column=text_column, id_column=id_column, model=model,
    )  # fmt: skip
    formats = ("text",) if count else ("text", "conllu", *TABLE_FORMATS, "html")
    format = output_format(output, to, formats, flag="" if count else "--to")
    hits = results.find_hits(compiled, corpus, enhanced, id_column is not None)
    is_terminal = output in (None, "-") and sys.stdout.isatty()
    colour = format == "text" and is_terminal and not os.environ.get("NO_COLOR")
    with open_output(output, styled=colour) as out:
        if count:
            print(sum(len({match.word.id for match in hit.matches}) for hit in hits), file=out)
        elif format == "text":
            out.writelines(results.lines(hits, colour))
        elif format == "conllu":
            write(results.commented(hits), out)
        elif format == "html":
            from depparse.extraction.patterns.page import page_pieces

            out.writelines(page_pieces(hits, pattern))
        else:
            write_table(results.rows(hits), results.columns(compiled.names), out, format)
    corpus.check()
