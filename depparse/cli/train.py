"""``depparse train``: a treebank to a model."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from depparse.cli.common import Encoding, print_table


def command(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="TRAIN…",
            help="CoNLL-U, CoNLL-X or Malt-TAB files; or a UD folder, for its train and dev files.",
        ),
    ],
    output: Annotated[
        str, typer.Option("-o", "--output", metavar="MODEL", help="The model file to write.")
    ],
    dev: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Held-out trees, to choose the decoder and calibrate."),
    ] = None,
    kind: Annotated[
        Literal["linear", "neural"] | None,
        typer.Option(help="Default: linear, but neural with any of its own options."),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed repeats a run.")] = 0,
    epochs: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            help="Passes over the data. Default: fixed if linear, by its size if neural.",
        ),
    ] = None,
    classifier: Annotated[
        Literal["perceptron", "svm", "logistic"] | None,
        typer.Option(help="A linear model's action classifier. Default: perceptron."),
    ] = None,
    encoder: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Fine-tune this Hugging Face encoder, or a folder's."),
    ] = None,
    embeddings: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Use only the word-piece vectors of such a model."),
    ] = None,
    init: Annotated[
        str | None,
        typer.Option(metavar="MODEL", help="Start from this neural model or bundled language."),
    ] = None,
    adapt: Annotated[
        str | None,
        typer.Option(
            metavar="MODEL",
            help="Teach this neural model or bundled language a domain, and keep what it knew.",
        ),
    ] = None,
    teacher: Annotated[
        str | None, typer.Option(metavar="MODEL", help="Also learn from this model's parses.")
    ] = None,
    unlabelled: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE", help="Running text for --teacher or --adapt to parse. Repeatable."
        ),
    ] = None,
    lexicon: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="More lemmas: form, lemma and perhaps UPOS, with tabs."),
    ] = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Go on with a neural run, from MODEL.checkpoint.")
    ] = False,
    encoding: Encoding = None,
    folds: Annotated[
        int | None,
        typer.Option(metavar="K", min=2, help="Cross-validate over K folds, then train on all."),
    ] = None,
    license: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="The model's licence. Default: that of --init."),
    ] = None,
    description: Annotated[
        str | None, typer.Option(metavar="TEXT", help="What the model is for, as `info` shows it.")
    ] = None,
) -> None:
    """Train a tokenizer, tagger and parser on a treebank."""
    from depparse import training
    from depparse.formats.conll import read
    from depparse.formats.inputs import check_present, find
    from depparse.formats.kinds.detection import running_text
    from depparse.formats.outputs import check_model_output
    from depparse.parser import load
    from depparse.training.treebanks import training_files

    files, held_out = training_files(files)
    held_out = [dev] if dev else held_out
    raw = find(unlabelled or ())
    check_present([*find([*files, *held_out]), *raw])
    reads = [*files, *held_out, *raw, lexicon, init, adapt, teacher, encoder, embeddings]
    check_model_output(output, reads)
    chosen = training.chosen_kind(kind, encoder, embeddings, init, teacher, adapt)
    resumable = chosen == "neural" and adapt is None
    checkpoint = Path(f"{output}.checkpoint")
    master = load(teacher) if teacher else None
    old = load(adapt) if adapt else None
    reader = master or old
    text = (
        sentence
        for each in raw
        for sentence in (reader.tokenize(running_text(each.source, encoding)) if reader else ())
    )
    parser = training.train(
        (sentence for name in files for sentence in read(name, encoding=encoding)),
        (s for name in held_out for s in read(name, encoding=encoding)) if held_out else None,
        kind=chosen,
        seed=seed,
        epochs=epochs,
        classifier=classifier,
        encoder=encoder,
        embeddings=embeddings,
        init=init,
        teacher=master,
        unlabelled=text if unlabelled else None,
        lexicon=lexicon,
        checkpoint=checkpoint if resumable else None,
        resume=resume,
        adapt=old,
        folds=folds,
        license=license,
        description=description,
    )
    parser.save(output)
    if resumable:
        checkpoint.unlink(missing_ok=True)
    if folds:
        _print_folds(parser.info["folds"], parser.decoder)


def _print_folds(report: dict[str, Any], default: str) -> None:
    scores = dict(report["tags"])
    for decoder, own in report["decoders"].items():
        name = f"{decoder} (default)" if decoder == default else decoder
        scores |= {f"{metric}, {name}": score for metric, score in own.items()}
    rows = (
        [metric, *("" if value is None else value for value in score.values())]
        for metric, score in scores.items()
    )
    title = f"{report['count']} folds, with {report['scored_with']}"
    print_table(["Metric", "Mean", "Standard deviation"], rows, title)
