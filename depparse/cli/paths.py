"""`depparse paths`: the dependency path between each pair of entities."""

from enum import StrEnum
from typing import Annotated

import typer

from depparse.cli.common import Encoding, ModelPath, Output
from depparse.errors import InputError, warn

app = typer.Typer()


class InputKind(StrEnum):
    auto = "auto"
    conllu = "conllu"
    marked = "marked"
    text = "text"
    lines = "lines"


class OutputKind(StrEnum):
    tsv = "tsv"
    jsonl = "jsonl"


@app.command()
def paths(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FILE]...",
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
        InputKind, typer.Option("--from", help="The kind of input; lines has one sentence a line.")
    ] = InputKind.auto,
    to: Annotated[
        OutputKind | None,
        typer.Option(help="The kind of output. Default: tsv, or jsonl if -o names such a file."),
    ] = None,
    model: ModelPath = None,
    output: Output = None,
    encoding: Encoding = None,
) -> None:
    """Write the dependency path between each pair of entities."""
    from depparse.corpus.inputs import check_apart, check_present, find, from_text
    from depparse.extraction.paths.rows import RowMaker
    from depparse.extraction.paths.table import write_rows
    from depparse.extraction.paths.terms import TermMatcher
    from depparse.formats.entities import read_terms
    from depparse.formats.files import open_output

    if text is not None and files:
        raise InputError("give --text or files, not both")
    if terms and tags:
        raise InputError("give --terms or --tags, not both")
    if ignore_case and not terms:
        raise InputError("--ignore-case needs --terms")
    matcher = None
    if terms:
        matcher = TermMatcher(read_terms(terms, encoding=encoding), ignore_case=ignore_case)
    maker = RowMaker(model, matcher, (tags or "").replace(",", " ").split(), collapsed)
    inputs = find(files or ["-"]) if text is None else [from_text(text)]
    check_present(inputs)
    check_apart(inputs + find([terms] if terms else []), [output] if output else [])
    kind = to or ("jsonl" if (output or "").removesuffix(".gz").endswith(".jsonl") else "tsv")
    encoding = encoding if text is None else None
    with open_output(output) as out:
        rows = (row for each in inputs for row in maker.rows(each.source, source, encoding))
        if not write_rows(rows, out, kind):
            warn("found no pairs: no marks, and no sentence with two of the terms or tags")
