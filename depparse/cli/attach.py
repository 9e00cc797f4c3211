"""`depparse attach`: PP attachment."""

import logging
from contextlib import redirect_stdout
from typing import Annotated

import typer

from depparse.cli.common import AsJson, Encoding, Output, print_json, print_table
from depparse.errors import InputError


def command(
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
    from depparse.extraction.attachment.files import read_attachments
    from depparse.formats.attachments import read_word_classes, write_tuples
    from depparse.formats.files import open_output
    from depparse.formats.outputs import check_output, output_format

    if test is None and (method or predict or as_json or classes):
        raise InputError("TEST is missing; without it, attach only writes out TRAIN's tuples")
    if predict and (as_json or len(method or ()) > 1):
        raise InputError("--predict takes one --method, and no --json")
    if train == test == "-":
        raise InputError("only one of TRAIN and TEST can be standard input")
    path = None
    if test is not None:
        from depparse.extraction.attachment.methods import classes_beside, methods

        path = None if classes == "none" else classes or classes_beside(train)
    check_output(output, [train, test, path])
    writes_tuples = test is None or predict
    formats = ["text", "tsv", "csv"] if writes_tuples else ["text", "json"]
    format = output_format(output, "json" if as_json else None, formats, flag="")
    tuples, labels = read_attachments(train, encoding=encoding)
    if test is not None:
        cases, gold = read_attachments(test, labelled=not predict, encoding=encoding)
        if path and not classes:
            logging.getLogger("depparse").info("using the word classes in %s", path)
        chosen = methods(
            method or (["stacked"] if predict else []),
            read_word_classes(path, encoding=encoding) if path else None,
        )
        given = {name: each.fit(tuples, labels).predict(cases) for name, each in chosen.items()}
        if not predict:
            correct = {name: int((answers == gold).sum()) for name, answers in given.items()}
            with open_output(output, styled=True) as out, redirect_stdout(out):
                _print_scores(correct, len(gold), format)
            return
        tuples, labels = cases, list(*given.values())
    with open_output(output) as out:
        write_tuples(tuples, labels, out, format)


def _print_scores(correct: dict[str, int], total: int, format: str) -> None:
    rows = [(name, n, total, 100 * n / total) for name, n in correct.items()]
    if format == "json":
        print_json({name: accuracy for name, _, _, accuracy in rows})
    else:
        print_table(["method", "correct", "of", "accuracy"], rows)
