"""``depparse grammar``: constituency parsing, and learning and transforming grammars."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from depparse.cli.common import (
    Encoding,
    Files,
    IdColumn,
    InlineText,
    Jobs,
    Output,
    OutputOrFolder,
    Resume,
    TextColumn,
)
from depparse.support.limits import MAX_LISTED_PARSES

app = typer.Typer(help="Parse to constituency trees; learn and transform grammars.")

_Rules = Annotated[
    str,
    typer.Argument(
        metavar="GRAMMAR", help="Rules in NLTK's format, or a grammar learned with --kind plain."
    ),
]


@app.command()
def parse(
    files: Files = None,
    text: InlineText = None,
    grammar: Annotated[
        str | None,
        typer.Option(
            "-g",
            "--grammar",
            metavar="GRAMMAR",
            help="Rules in NLTK's format; a .fcfg, .tsg, .tag or .lex (CCG) file; or a learned "
            "grammar. Default: the bundled English one.",
        ),
    ] = None,
    output: OutputOrFolder = None,
    form: Annotated[
        Literal["text", "lines", "tokens", "conllu", "conllx", "csv", "tsv", "jsonl"] | None,
        typer.Option(
            "--from",
            metavar="KIND",
            help="text: running English text. lines: one raw sentence a line. tokens: one sentence "
            "a line, split at spaces. Or conllu, conllx, csv, tsv, jsonl. Default: as the content "
            "shows; plain text is tokens for a file of rules.",
        ),
    ] = None,
    text_column: TextColumn = None,
    id_column: IdColumn = None,
    to: Annotated[
        Literal["brackets", "conllu", "conllx"] | None,
        typer.Option(
            help="One tree a line, or dependencies by Collins' head rules. Default: as the name "
            "after -o ends, else brackets."
        ),
    ] = None,
    encoding: Encoding = None,
    count: Annotated[bool, typer.Option("--count", help="Write the number of parses.")] = False,
    inside: Annotated[
        bool, typer.Option("--inside", help="Write the sentence's probability.")
    ] = False,
    best: Annotated[
        int | None,
        typer.Option(
            metavar="K",
            min=1,
            max=MAX_LISTED_PARSES,
            help="Write the K best trees, each after its probability, then a blank line.",
        ),
    ] = None,
    every: Annotated[bool, typer.Option("--all", help="Like --best, with every parse.")] = False,
    algorithm: Annotated[
        Literal["cky", "earley", "shift-reduce", "recursive-descent", "breadth-first"],
        typer.Option(
            metavar="NAME",
            help="cky, earley, shift-reduce, recursive-descent (depth-first), or breadth-first "
            "recursive descent.",
        ),
    ] = "cky",
    trace: Annotated[
        bool, typer.Option("--trace", help="Show each move of shift-reduce or recursive descent.")
    ] = False,
    chart: Annotated[
        bool,
        typer.Option("--chart", help="Show the CKY chart: best scores, or sums with --inside."),
    ] = False,
    draw: Annotated[
        bool, typer.Option("--draw", help="Also draw each tree, with the meaning of each phrase.")
    ] = False,
    derivations: Annotated[
        bool, typer.Option("--derivations", help="For .tsg and .tag: write derivation trees.")
    ] = False,
    jobs: Jobs = 1,
    resume: Resume = False,
) -> None:
    """Parse sentences to constituency trees, or count their parses."""
    from depparse.constituency import load as load_grammar
    from depparse.corpus.grammars import FORMATS, Question, parse_with_grammar
    from depparse.corpus.runs import named_file
    from depparse.formats.outputs import output_format

    format = output_format(named_file(output, resume), to, FORMATS)
    question = Question(
        count, inside, best, every, chart, algorithm, trace, format, draw, derivations
    )
    parse_with_grammar(
        load_grammar(grammar, encoding),
        question,
        files or [],
        output,
        text=text,
        form=form,
        encoding=encoding,
        text_column=text_column,
        id_column=id_column,
        jobs=jobs,
        resume=resume,
        path=grammar,
    ).check()


@app.command()
def learn(
    trees: Annotated[
        list[str], typer.Argument(metavar="TREES…", help="Files or folders of Penn brackets.")
    ],
    output: Annotated[
        str, typer.Option("-o", "--output", metavar="GRAMMAR", help="Where to save the grammar.")
    ],
    dev: Annotated[
        str | None, typer.Option(metavar="FILE", help="Held-out trees to report F1 on.")
    ] = None,
    kind: Annotated[
        Literal["plain", "markov", "lexicalized", "latent", "neural"],
        typer.Option(help="From the simplest to the most accurate. neural needs PyTorch."),
    ] = "latent",
    rerank: Annotated[
        bool, typer.Option("--rerank", help="Also learn to choose among the best parses.")
    ] = False,
    product: Annotated[
        int | None, typer.Option(metavar="N", help="latent: parse with the product of N grammars.")
    ] = None,
    cycles: Annotated[
        int | None, typer.Option(metavar="N", help="latent: the number of split-merge cycles.")
    ] = None,
    horizontal: Annotated[
        int | None, typer.Option(metavar="N", help="markov: the siblings that a rule remembers.")
    ] = None,
    rare: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="plain: words seen up to N times stand in for unknown ones; 0 allows none.",
        ),
    ] = None,
    epochs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="neural: passes over the data.")
    ] = None,
    encoder: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="neural: fine-tune this Hugging Face encoder, or a folder's."
        ),
    ] = None,
    embeddings: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="neural: use only such a model's word-piece vectors."),
    ] = None,
    init: Annotated[
        str | None,
        typer.Option(
            metavar="MODEL",
            help="neural: start from the encoder of this dependency model or bundled language.",
        ),
    ] = None,
    silver: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="neural: trees that a better parser made. Repeatable."),
    ] = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="neural: go on from GRAMMAR.checkpoint.")
    ] = False,
    seed: Annotated[int, typer.Option(metavar="N", help="The random seed.")] = 0,
    encoding: Encoding = None,
) -> None:
    """Learn a grammar from a treebank."""
    from depparse import constituency, load
    from depparse.formats.outputs import check_output

    if output == "-":
        raise typer.BadParameter("a learned grammar is a zip file; name a file for -o")
    check_output(output, [*trees, dev, init, encoder, embeddings, *(silver or ())])
    checkpoint = Path(f"{output}.checkpoint") if kind == "neural" else None
    given = {
        "product": product, "cycles": cycles, "horizontal": horizontal, "rare": rare,
        "epochs": epochs, "encoder": encoder, "embeddings": embeddings, "silver": silver or None,
        "checkpoint": checkpoint, "resume": resume or None, "init": load(init) if init else None,
    }  # fmt: skip
    options = {name: value for name, value in given.items() if value is not None}
    constituency.learn(
        trees, dev=dev, kind=kind, seed=seed, rerank=rerank, encoding=encoding, **options
    ).save(output)
    if checkpoint:
        checkpoint.unlink(missing_ok=True)


@app.command()
def rules(grammar: _Rules, output: Output = None, encoding: Encoding = None) -> None:
    """Write a grammar's rules in NLTK's format, one a line."""
    from depparse.corpus.grammars import rules_for

    rules_for(grammar, output, encoding).write(output)


@app.command()
def cnf(grammar: _Rules, output: Output = None, encoding: Encoding = None) -> None:
    """Convert a grammar to Chomsky normal form. Each sentence keeps its probability."""
    from depparse.corpus.grammars import rules_for

    rules_for(grammar, output, encoding).to_cnf().write(output)


@app.command()
def em(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="GRAMMAR FILE…",
            help="The grammar to start from, unless -g names it; then files with one sentence a "
            "line, split at spaces. Default: standard input.",
        ),
    ] = None,
    grammar: Annotated[
        str | None,
        typer.Option("-g", "--grammar", metavar="GRAMMAR", help="The grammar to start from."),
    ] = None,
    output: Output = None,
    iterations: Annotated[int, typer.Option(metavar="N", min=1, help="The most rounds.")] = 20,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="Disturb the first weights at random.")
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Fit a grammar's weights to plain sentences, by inside-outside EM."""
    from depparse.constituency import reestimate
    from depparse.corpus.grammars import rules_for, token_lines

    paths = [*filter(None, [grammar]), *(files or [])]
    if not paths:
        raise typer.BadParameter("name the grammar to start from")
    start = rules_for(paths[0], output, encoding)
    sentences = token_lines(paths[1:], output, encoding)
    reestimate(start, sentences, iterations=iterations, seed=seed).grammar.write(output)
