"""Parsed sentences as a table with one row a word."""

from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

from depparse.entities import entity_tags
from depparse.formats.columns import COLUMNS, CONFIDENCES, confidences
from depparse.formats.tables.writing import SEPARATORS, format_cell, format_header, json_value
from depparse.sentence import Sentence

_json_cell = lru_cache(maxsize=4096)(json_value)


@dataclass(frozen=True)
class WordTable:
    """Writes "csv", "tsv" or "jsonl". The options add columns after `COLUMNS`."""

    format: str
    enhanced: bool = False
    confidence: bool = False
    entities: bool = False
    has_language: bool = False

    @cached_property
    def columns(self) -> tuple[str, ...]:
        added = ("deps",) * self.enhanced + tuple(CONFIDENCES) * self.confidence
        return COLUMNS + added + ("ner",) * self.entities + ("language",) * self.has_language

    @property
    def header(self) -> str:
        return format_header(self.columns, self.format)

    @cached_property
    def _template(self) -> str:
        if self.format == "jsonl":
            return "{" + ", ".join(f'"{name}": %s' for name in self.columns) + "}\n"
        return SEPARATORS[self.format].join(["%s"] * len(self.columns)) + "\n"

    def rows(
        self, document: str | int, number: str, sentence: Sentence, language: str | None = None
    ) -> str:
        """The lines for one sentence. `number` is written as it stands."""
        is_json = self.format == "jsonl"
        cell = _json_cell if is_json else partial(format_cell, separator=SEPARATORS[self.format])
        name, unset, template = cell(document), cell(None), self._template
        tags = iter(entity_tags(sentence) if self.entities else ())
        lines = []
        for w in sentence.words:
            row: tuple[object, ...] = (
                name, number, w.id, cell(w.form), cell(w.lemma), cell(w.upos), cell(w.xpos),
                cell(w.feats), unset if w.head is None else w.head, cell(w.deprel),
                unset if w.start is None else w.start, unset if w.end is None else w.end,
            )  # fmt: skip
            if self.enhanced:
                row += (cell(w.deps),)
            if self.confidence:
                row += tuple(value or unset for value in confidences(w.misc))
            if self.entities:
                row += (cell(next(tags)),)
            if self.has_language:
                row += (cell(language),)
            lines.append(template % row)
        return "".join(lines)
