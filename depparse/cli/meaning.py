"""``depparse meaning``: text or trees to discourse representation structures."""

import json
import logging
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal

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

if TYPE_CHECKING:
    from depparse.corpus.streaming import Corpus
    from depparse.semantics import Meaning

app = typer.Typer()

_log = logging.getLogger("depparse")
_ENDINGS = {".jsonl": "json", ".ndjson": "json", ".fol": "fol"}


@app.command()
def meaning(
    files: Files = None,
    text: InlineText = None,
    model: ModelPath = None,
    output: Output = None,
    form: InputForm = "auto",
    to: Annotated[
        Literal["box", "fol", "json"] | None,
        typer.Option(
            "--to",
            help="box (the default): nested boxes. fol: a first-order formula on each line, with "
            "what is not covered on standard error. json: an object on each line.",
        ),
    ] = None,
    best: Annotated[
        int | None,
        typer.Option("--best", metavar="K", min=1, help="A meaning for each of the K best trees."),
    ] = None,
    text_column: TextColumn = None,
    id_column: IdColumn = None,
    encoding: Encoding = None,
) -> None:
    """Build each sentence's meaning from its dependency tree."""
    from depparse.corpus.streaming import Corpus
    from depparse.formats.files import open_output
    from depparse.formats.outputs import output_format
    from depparse.support.text_metrics import visible

    corpus = Corpus(
        files,
        output,
        text=text,
        form=form,
        encoding=encoding,
        text_column=text_column,
        id_column=id_column,
        model=model,
    )
    format = output_format(output, to, ("box", "fol", "json"), own_endings=_ENDINGS)
    with open_output(output) as out:
        for line, (place, found) in enumerate(_meanings(corpus, best), 1):
            gaps = [visible(f'"{w.form}" (word {w.id}): {why}') for w, why in found.uncovered]
            if format == "json":
                out.write(json.dumps(place | found.to_dict(), ensure_ascii=False) + "\n")
            elif format == "fol":
                out.write(found.to_fol() + "\n")
                if gaps:
                    _log.info("formula %d does not cover %s", line, "; ".join(gaps))
            else:
                title = visible(found.sentence.text)
                if best:
                    title += f"  (tree {place['rank']}, probability {place['probability']:.3g})"
                lines = [title, str(found), *(f"not covered: {gap}" for gap in gaps)]
                out.write("\n" * (line > 1) + "\n".join(lines) + "\n")
    corpus.check()


def _meanings(corpus: "Corpus", best: int | None) -> Iterator[tuple[dict[str, Any], "Meaning"]]:
    from depparse.semantics import meanings

    for document, number, sentence in corpus:
        place = {"doc": document, "sentence": number}
        if best is None:
            # Only words that were cut from text have offsets. A given tree is taken as it is.
            parser = corpus.parser if sentence[0].start is not None else None
            yield place, meanings.meaning(sentence, parser)
            continue
        ranked = meanings.best_meanings(sentence, corpus.parser, best)
        for rank, (probability, found) in enumerate(ranked, 1):
            yield place | {"rank": rank, "probability": probability}, found
