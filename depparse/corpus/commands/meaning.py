"""``depparse meaning``, whose records are the meanings of trees."""

import json
import logging
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from depparse.corpus.command import Command
from depparse.corpus.parsing import Parsing
from depparse.formats.tables.keys import KeyedSentence
from depparse.semantics import meaning
from depparse.sentence import Sentence
from depparse.support.text_metrics import visible

_log = logging.getLogger("depparse")


def meaning_command(format: str, best: int | None) -> Command:
    """The command that writes "box", "fol" or "json"."""
    return Command(
        "meaning",
        partial(_rows, format, best is not None),
        partial(_lines, format),
        suffix={"box": ".txt", "fol": ".fol", "json": ".jsonl"}[format],
        settings={"best": best},
        parsing=Parsing(best=best),
    )


def _rows(format: str, ranked: bool, block: Iterable[KeyedSentence]) -> Iterator[list[Any]]:
    """For each tree: its keys, its meaning in the format, and the words that are not covered."""
    for each in block:
        found, rank = meaning(each.sentence), _rank(each.sentence) if ranked else {}
        gaps = [visible(f'"{word.form}" (word {word.id}): {why}') for word, why in found.uncovered]
        shown: object
        if format == "json":
            shown = rank | found.to_dict() | ({"language": each.language} if each.language else {})
        elif format == "fol":
            shown = found.to_fol()
        else:
            title = visible(each.sentence.text)
            if ranked:
                title += f"  (tree {rank['rank']}, probability {rank['probability']:.3g})"
            shown = "\n".join([title, str(found), *(f"not covered: {gap}" for gap in gaps)])
        yield [each.document, each.number, shown, gaps]


def _lines(format: str, rows: Iterable[list[Any]]) -> Iterator[str]:
    for line, (document, number, shown, gaps) in enumerate(rows, 1):
        if format == "json":
            shown = json.dumps({"doc": document, "sentence": number} | shown, ensure_ascii=False)
        yield f"\n{shown}\n" if format == "box" and line > 1 else f"{shown}\n"
        if format == "fol" and gaps:
            _log.info("formula %d does not cover %s", line, "; ".join(gaps))


def _rank(tree: Sentence) -> dict[str, Any]:
    """A tree's rank and probability. One that was given without them is the only tree."""
    metadata = tree.metadata
    try:
        return {"rank": int(metadata["rank"]), "probability": float(metadata["probability"])}
    except (KeyError, ValueError):
        return {"rank": 1, "probability": 1.0}
