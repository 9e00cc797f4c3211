"""``depparse meaning``, whose records are the meanings of trees."""

import json
import logging
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from depparse.corpus.command import Command
from depparse.corpus.parsing import Parsing
from depparse.formats.tables.keys import KeyedSentence
from depparse.semantics import Meaning, meaning
from depparse.sentence import Sentence
from depparse.support.text_metrics import visible

_log = logging.getLogger("depparse")


def meaning_command(format: str, best: int | None) -> Command:
    """The command that writes "box", "fol" or "json"."""
    records, fold, suffix = {
        "box": (_boxes, _with_blank_lines, ".txt"),
        "fol": (_formulas, _with_gaps_reported, ".fol"),
        "json": (_objects, _json_lines, ".jsonl"),
    }[format]
    ranked = partial(records, best is not None)
    return Command("meaning", ranked, fold, suffix, {"best": best}, parsing=Parsing(best=best))


def _boxes(ranked: bool, block: Iterable[KeyedSentence]) -> Iterator[Any]:
    for each in block:
        found, title = meaning(each.sentence), visible(each.sentence.text)
        if ranked:
            title += "  (tree {rank}, probability {probability:.3g})".format(**_rank(each.sentence))
        lines = [title, str(found), *(f"not covered: {gap}" for gap in _gaps(found))]
        yield "\n".join(lines) + "\n"


def _with_blank_lines(boxes: Iterable[Any]) -> Iterator[str]:
    for number, box in enumerate(boxes):
        yield f"\n{box}" if number else box


def _formulas(ranked: bool, block: Iterable[KeyedSentence]) -> Iterator[Any]:
    for each in block:
        found = meaning(each.sentence)
        yield [found.to_fol(), _gaps(found)]


def _with_gaps_reported(rows: Iterable[Any]) -> Iterator[str]:
    for number, (formula, gaps) in enumerate(rows, 1):
        yield formula + "\n"
        if gaps:
            _log.info("formula %d does not cover %s", number, "; ".join(gaps))


def _objects(ranked: bool, block: Iterable[KeyedSentence]) -> Iterator[Any]:
    for each in block:
        rank = _rank(each.sentence) if ranked else {}
        yield [each.document, each.number, rank | meaning(each.sentence).to_dict()]


def _json_lines(rows: Iterable[Any]) -> Iterator[str]:
    for document, number, rest in rows:
        yield json.dumps({"doc": document, "sentence": number} | rest, ensure_ascii=False) + "\n"


def _gaps(found: Meaning) -> list[str]:
    return [visible(f'"{word.form}" (word {word.id}): {why}') for word, why in found.uncovered]


def _rank(tree: Sentence) -> dict[str, Any]:
    """A tree's rank and probability. One that was given without them is the only tree."""
    metadata = tree.metadata
    try:
        return {"rank": int(metadata["rank"]), "probability": float(metadata["probability"])}
    except (KeyError, ValueError):
        return {"rank": 1, "probability": 1.0}
