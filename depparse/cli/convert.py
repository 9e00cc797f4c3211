"""``depparse convert``: constituency trees to dependencies."""

from typing import Annotated, Literal

import typer

from depparse.cli.common import Encoding, Output

app = typer.Typer()


@app.command()
def convert(
    trees: Annotated[
        list[str] | None,
        typer.Argument(metavar="[TREES]...", help="Files or folders of Penn brackets."),
    ] = None,
    rules: Annotated[str, typer.Option(metavar="collins|FILE", help="The head rules.")] = "collins",
    labels: Annotated[
        Literal["malt", "collins", "none"],
        typer.Option(help="Relations such as SBJ, triples such as S/VP/NP, or no labels."),
    ] = "malt",
    to: Annotated[Literal["conllu", "conllx"], typer.Option(help="The output format.")] = "conllu",
    output: Output = None,
    encoding: Encoding = None,
) -> None:
    """Convert constituency trees to dependency trees with head rules."""
    from depparse.corpus.inputs import check_apart, find
    from depparse.formats.conll import write
    from depparse.heads import load_rules
    from depparse.heads.files import convert_files, tree_files

    if output and output != "-":
        check_apart(find(f for given in trees or ["-"] for f in tree_files(given)), [output])
    sentences = convert_files(trees or ["-"], load_rules(rules, encoding), labels, encoding)
    write(sentences, output, format=to)
