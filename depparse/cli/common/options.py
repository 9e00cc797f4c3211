"""Arguments and options that several commands share."""

from typing import Annotated, Literal

import typer

Output = Annotated[
    str | None,
    typer.Option("-o", "--output", metavar="FILE", help="Write here, not to standard output."),
]
Encoding = Annotated[
    str | None,
    typer.Option(
        "--encoding", metavar="NAME", help="The input's encoding, if it is not UTF-8 or UTF-16."
    ),
]
ModelPath = Annotated[
    str | None,
    typer.Option(
        "-m",
        "--model",
        metavar="MODEL",
        help="A model file, or a language. Default: en.",
    ),
]
InlineText = Annotated[
    str | None, typer.Option("--text", metavar="TEXT", help="Parse this, not files.")
]
OutputOrFolder = Annotated[
    str | None,
    typer.Option(
        "-o",
        "--output",
        metavar="PATH",
        help="Write here, not to standard output. A folder (out/) gets a file for each input.",
    ),
]
Jobs = Annotated[
    int, typer.Option("-j", "--jobs", metavar="N", min=1, help="Use N cores, for the same output.")
]
Resume = Annotated[
    bool, typer.Option("--resume", help="Skip inputs whose file in -o FOLDER is up to date.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, not a table.")]
Files = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="FILE…", help="Files, compressed or not, and folders. Default: standard input."
    ),
]
InputForm = Annotated[
    Literal["auto", "text", "lines", "tokens", "conllu", "conllx", "csv", "tsv", "jsonl"],
    typer.Option(
        "--from",
        metavar="KIND",
        help="text: running text. lines: one raw sentence a line. tokens: one sentence a line, "
        "split at spaces. Or conllu, conllx, csv, tsv, jsonl. auto: as the content shows.",
    ),
]
TextColumn = Annotated[
    str | None,
    typer.Option(
        "--text-column",
        metavar="NAME",
        help="Read this column of CSV, TSV or JSON Lines, a document a row.",
    ),
]
IdColumn = Annotated[
    str | None,
    typer.Option(
        "--id-column",
        metavar="NAME",
        help="The column that names each row. Default: its position, from 0.",
    ),
]
