"""The kinds of file, and a file whose kind has been found."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from depparse.errors import InputError, warn
from depparse.formats.encodings import unify_line_ends
from depparse.formats.files import split_lines
from depparse.formats.kinds.shapes import is_line_list
from depparse.formats.tables.layout import Layout

LOOKED_AT = 32_768  # characters by which a text is judged
TABLES = ("csv", "tsv", "jsonl")
_EXTRACT = "save it as plain text (.txt)"
#: What each kind is called, and the way on for a command that reads running text.
KINDS = {
    "empty": ("empty", ""),
    "text": ("plain text", ""),
    "conll": ("CoNLL or Malt-TAB", ""),
    "conll2003": ("CoNLL-2003 columns", "run `depparse parse` on it first"),
    "brackets": ("trees in Penn brackets", "run `depparse convert` on it first"),
    "marked": ("text with marked entities", "give it to `depparse paths`"),
    "csv": ("a CSV table", "name the column to parse with --text-column"),
    "tsv": ("a TSV table", "name the column to parse with --text-column"),
    "jsonl": ("a JSON Lines table", "name the column to parse with --text-column"),
    "json": ("JSON", "save it as JSON Lines, one object a line, and give --text-column"),
    "html": ("HTML", "give --markup html to parse its visible text"),
    "xml": ("XML", _EXTRACT),
    "rtf": ("an RTF document", _EXTRACT),
    "pdf": ("a PDF document", _EXTRACT),
}


@dataclass
class Opened:
    """A file of a known kind. Its text can be read once, by `raw`, `pieces` or `lines`."""

    name: str
    kind: str
    raw: Iterator[str]  # with the line ends that the file has
    opening: str  # the start of the text
    layout: Layout  # of the text as a table
    doubt: str | None = None  # another kind that "text" may be
    suffix: str = ""  # the ending of its name, or of the table format that the user gave

    @property
    def pieces(self) -> Iterator[str]:
        return unify_line_ends(self.raw)

    @property
    def lines(self) -> Iterator[tuple[int, str]]:
        return split_lines(self.pieces, self.name)

    @property
    def way_to_conll(self) -> str:
        """How to get dependency trees from a file of this kind."""
        if self.kind in TABLES:
            return "run `depparse parse --text-column NAME` on it first"
        if self.kind in ("brackets", "conll2003", "marked"):
            return KINDS[self.kind][1]
        before = "" if self.kind == "text" else f"{_EXTRACT}, and "
        return f"{before}run `depparse parse` on it first"

    def refusal(self, advice: str) -> InputError:
        """An error that says what the file is, and then what to do."""
        what = KINDS[self.kind][0]
        if self.kind in TABLES and self.layout.first_row:
            has = "with the columns" if self.layout.has_header else "whose first row is"
            what += f" {has} {listed(self.layout.first_row)}"
        return InputError(f"this is {what}; {advice}", self.name)

    def check_text(self, form: str = "text") -> None:
        """Refuse what is not plain text, to be read in this `form`, and warn of what may not be."""
        if self.kind not in ("text", "empty"):
            raise self.refusal(f"{KINDS[self.kind][1]}, or parse it as it is with --from {form}")
        if self.doubt:
            what, advice = KINDS[self.doubt]
            doubt = f"{self.name}: read as text, but it may be {what}"
            warn(f"{doubt}; if so, {advice}; if not, --from {form} drops this warning")
        elif form == "text":
            warn_of_line_list(self.opening, self.name)


def warn_of_line_list(text: str, place: str) -> bool:
    """Warn if a text is a list such as of headlines, and return whether it is."""
    found = is_line_list(text[:LOOKED_AT].splitlines())
    if found:
        cause = "most lines end without a stop, so they run together as one sentence"
        warn(f"{place}: {cause}; if each is a sentence, give --from lines")
    return found


def listed(names: Sequence[str]) -> str:
    """Names for a message, of which a table may have any number and length."""
    shown = ", ".join(repr(name[:40]) for name in names[:50] if name)
    return shown + " …" * (len(names) > 50)
