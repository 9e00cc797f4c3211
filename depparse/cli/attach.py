"""`depparse attach`: PP attachment."""

import logging
from contextlib import redirect_stdout
from typing import Annotated

import typer

from depparse.cli.common import AsJson, Encoding, Output, print_json, print_table
from depparse.errors import InputError

app = typer.Typer()


@app.command()
def attach(
    train: Annotated[
        str,
        typer.Argument(
            metavar="TRAIN",
            help="Lines of '[id] verb noun preposition noun V|N', or a treebank in CoNLL or "
            "brackets. Given alone, its tuples are written out.",
        ),
    ],
    test: Annotated[
        str | None, typer.Argument(metavar="[TEST]", help="Tuples or a treebank to score on.")
    ] = None,
    method: Annotated[
        list[str] | None,
        typer.Option(
            metavar="M",
            help="noun, to-verb, of-noun, memorize, preposition, backoff, backoff-normalized, "
            "neighbors or stacked. May be repeated. Default: all.",
        ),
    ] = None,
    classes: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="Word classes as bit strings, or 'none'. Default: a file named bitstrings "
            "beside TRAIN, if there is one.",
        ),
    ] = None,
    predict: Annotated[
        bool,
        typer.Option(
            "--predict",
            help="Write TEST's tuples, which need no labels, with the labels that one method "
            "gives them (default: stacked).",
        ),
    ] = False,
    as_json: AsJson = False,
    output: Output = None,
    encoding: Encoding = None,
) -> None:
    """Decide whether prepositional phrases attach to the verb or the noun."""
    from depparse.corpus.inputs import check_apart, find
    from depparse.extraction.attachment.files import read_attachments
    from depparse.formats.attachments import format_tuple, read_word_classes
    from depparse.formats.files import open_output

    if test is None and (method or predict or as_json or classes):
        raise InputError("TEST is missing; without it, attach only writes out TRAIN's tuples")
    if predict and (as_json or len(method or ()) > 1):
        raise InputError("--predict takes one --method, and no --json")
    if train == test == "-":
        raise InputError("only one of TRAIN and TEST can be standard input")
    if output:
        check_apart(find(filter(None, (train, test, classes))), [output])
    tuples, labels = read_attachments(train, encoding=encoding)
    with open_output(output) as out:
        if test is None:
            out.writelines(map(format_tuple, tuples, labels))
            return
        from depparse.extraction.attachment.methods import classes_beside, methods

        cases, gold = read_attachments(test, labelled=not predict, encoding=encoding)
        path = None if classes == "none" else classes or classes_beside(train)
        if path and not classes:
            logging.getLogger("depparse").info("using the word classes in %s", path)
        chosen = methods(
            method or (["stacked"] if predict else []),
            read_word_classes(path, encoding=encoding) if path else None,
        )
        given = {name: each.fit(tuples, labels).predict(cases) for name, each in chosen.items()}
        if predict:
            out.writelines(map(format_tuple, cases, *given.values()))
            return
        correct = {name: int((answers == gold).sum()) for name, answers in given.items()}
        rows = [(name, n, len(gold), 100 * n / len(gold)) for name, n in correct.items()]
        with redirect_stdout(out):
            if as_json:
                print_json({name: accuracy for name, _, _, accuracy in rows})
            else:
                print_table(["method", "correct", "of", "accuracy"], rows)
