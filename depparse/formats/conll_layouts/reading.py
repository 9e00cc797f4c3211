"""From numbered lines to sentences, in whichever columns the lines are."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator

from depparse.errors import InputError, LimitError, warn
from depparse.formats.conll_layouts import layouts, sheets
from depparse.formats.conll_layouts.layouts import Layout, Row
from depparse.formats.conll_layouts.plus import (
    COLUMNS,
    Columns,
    PlusSentence,
    names_columns,
    read_columns,
)
from depparse.sentence import EmptyNode, MultiwordToken, Sentence, Word
from depparse.support.limits import MAX_SENTENCE_LINES

Line = tuple[int, str]

_WIDTHS = {format: layouts.widths_of(format) for format in layouts.FORMATS}
_SPACES = re.compile(r"[ \t]+")
_RANGE = re.compile(r"([1-9][0-9]{0,8})-([1-9][0-9]{0,8})")
_MALT_HASH_WORD = re.compile(r"#\S*(\t[^\t]+\t[0-9]+(\t[^\t]+)?| +[#$A-Z]+ +[0-9]+( +\S+)?)")
_LONE_HASH_WORD = re.compile(r'"?#[^\s=]*')
_IDENTITY_COMMENT = re.compile(r"#\s*(text|sent_id)\s*=")
_TEXT_COMMENT = re.compile(r"#\s*text\w*\s*=")
_FIRST_ROW = re.compile(r" *(1|0\.1|1-[0-9]+)(\t.*\t|( +\S+){9} *$)")
_QUOTED_CELL = re.compile(r'\t"[^\t]')


class SentenceReader:
    """Reads one file, and remembers its columns from sentence to sentence.

    A fault raises `InputError`, and one that can be mended gets a warning. With `on_fault`, that is
    called with each fault instead, and a sentence that cannot be read is left out.
    """

    def __init__(
        self, name: str | None, format: str, on_fault: Callable[[InputError], None] | None = None
    ) -> None:
        self._name, self._format, self._on_fault = name, format, on_fault
        self._widths: Collection[int] = _WIDTHS[format]
        self._width: int | None = None  # once a word or a declaration has shown it
        self._plus: Columns | None = None
        self._layout: Layout | None = None
        self._has_header_row = False
        self._warned: set[str] = set()
        # These describe the sentence in hand.
        self._comments: list[str] = []
        self._padding = ""
        self._quoted = self._damaged = False

    def declare(self, line: str) -> None:
        """Take the columns that a line names."""
        columns = read_columns(line)
        self._plus = None if columns.is_standard else columns
        self._width = len(columns.names)
        self._widths = (self._width,)
        self._has_header_row = "global.columns" not in line

    def sentences(self, lines: Iterable[Line]) -> Iterator[Sentence]:
        """Yield the sentences in numbered lines."""
        block: list[Line] = []
        number, room = 0, MAX_SENTENCE_LINES
        for numbered in lines:
            number, line = numbered
            # Most lines start with a digit, which spares them the rarer tests.
            if line[:1].isdigit() or not _is_blank(line):
                block.append(numbered)
                if len(block) > room:
                    cause = f"the sentence is longer than the limit of {MAX_SENTENCE_LINES:,} lines"
                    raise LimitError(cause, self._name, number)
            elif block:
                if sentence := self._sentence(block):
                    yield sentence
                block, room = [], MAX_SENTENCE_LINES - len(self._comments)
        if sentence := self._sentence(block):
            yield sentence
        if self._comments:
            self._refuse("the file ends in comments that no sentence follows", number)

    def _refuse(self, cause: str, number: int | None) -> None:
        error = InputError(cause, self._name, number)
        if self._on_fault is None:
            raise error from None
        self._on_fault(error)

    def _mend(self, kind: str, cause: str, number: int) -> None:
        """Report a fault that reading goes past. One warning serves for all faults of a kind."""
        if self._on_fault is not None:
            self._refuse(cause, number)
        elif kind not in self._warned:
            self._warned.add(kind)
            advice = "`depparse check` lists all such lines"
            warn(str(InputError(f"{cause} ({advice})", self._name, number)))

    def _sentence(self, block: list[Line]) -> Sentence | None:
        """Read the lines between two blank ones. Comments by themselves wait for a sentence."""
        self._padding, self._quoted, self._damaged = "", False, False
        numbers, rows = self._rows(block)
        if not rows and not self._damaged:
            return None
        comments, self._comments = self._comments, []
        if self._damaged:
            return None
        sentence = Sentence([], comments, source=self._name, line=numbers[0])
        if self._plus is not None:
            sentence = PlusSentence([], comments, [], [], self._name, numbers[0], self._plus)
        elif self._width != len(COLUMNS):
            rows = self._standard_rows(numbers, rows)
        if not rows or not self._add_rows(sentence, numbers, rows):
            return None
        self._tidy(sentence)
        return sentence

    def _rows(self, block: list[Line]) -> tuple[list[int], list[Row]]:
        """Take the comments, and return the other lines' numbers and cells."""
        numbers: list[int] = []
        rows: list[Row] = []
        first_row = next((number for number, raw in block if _FIRST_ROW.match(raw)), 0)
        for number, raw in block:
            line = raw.strip(" \t")
            try:
                if not line[0].isdigit() and self._take_comment(raw, line, inside=bool(rows)):
                    continue
                if number < first_row and self._take_wrapped_text(line, number):
                    continue
                if not rows and raw[-1] in " \t":
                    self._padding = " \t"
                cells = line.split("\t")
                if len(cells) not in self._widths or " \t" in line or "\t " in line or "" in cells:
                    cells = self._loose_cells(raw, number)
                elif raw[-1] == "\t" and self._width is None:
                    cells = self._loose_cells(raw, number)  # the last cells may be empty
                elif '"' in line:
                    cells = sheets.sheet_cells(line, self._widths) or cells
                    self._quoted = self._quoted or bool(_QUOTED_CELL.search(line))
            except InputError as error:
                self._refuse(error.cause, number)
                self._damaged = True
                continue
            if self._width is None:
                self._width = len(cells)
                self._widths = layouts.widths_beside(self._width)
            numbers.append(number)
            rows.append(cells)
        return numbers, rows

    def _take_comment(self, raw: str, line: str, *, inside: bool) -> bool:
        """Take a line if it is a comment or names the columns."""
        if not inside and names_columns(line):
            self.declare(line)
            if self._plus or line[0] != "#":
                return True
        if not line.startswith(("#", '"#')) or self._is_hash_word(line):
            return False
        if inside:
            raise InputError("a comment inside a sentence; is a blank line missing?")
        self._comments.append(sheets.sheet_comment(line) if line[0] == '"' else raw.lstrip(" \t"))
        if self._comments[-1][0] != "#":  # its quote is never closed
            self._comments.pop()
            return False
        return True

    def _is_hash_word(self, line: str) -> bool:
        """Where lines do not start with an ID, one that starts with # may be a word's."""
        if self._plus is None:
            may_be_malt = 3 in self._widths or 4 in self._widths
            return may_be_malt and bool(_MALT_HASH_WORD.fullmatch(line))
        if self._plus.places[0] == 0:
            return False
        if self._width == 1:
            return bool(_LONE_HASH_WORD.fullmatch(line))
        return line.count("\t") + 1 == self._width

    def _take_wrapped_text(self, line: str, number: int) -> bool:
        """Take a line above the first word as the rest of a ``# text`` that holds a line break."""
        if not self._comments or not _TEXT_COMMENT.match(self._comments[-1]):
            return False
        if line.count("\t") > 1 or (self._plus and self._plus.places[0] != 0):
            return False
        self._comments[-1] = f"{self._comments[-1].rstrip()} {line}"
        self._mend("text", "the text goes on over a line break, which is read as a space", number)
        return True

    def _loose_cells(self, raw: str, number: int) -> Row:
        """Split a line that has empty cells, or something else beside or in place of its tabs."""
        line, widths = raw.strip(" \t"), self._widths
        if cells := sheets.sheet_cells(line, widths):
            self._padding = ",; \t"
            return cells
        cells = line.split("\t")
        spaced = _SPACES.split(line)
        # Where tabs give all the columns, or one too few, a space is more likely part of a word.
        if len(spaced) in widths and len(cells) not in widths:
            is_usual = len(spaced) in (3, 4, 6, 8, 10) or spaced[0] == "1"
            if self._width is not None or (len(cells) < 3 and is_usual):
                return spaced
        # Empty cells at the end of the line were stripped with its padding.
        written = raw.rstrip(" ").count("\t", len(raw) - len(raw.lstrip(" \t"))) + 1
        if written == self._width or (not self._width and written == 10 and cells[0].isdigit()):
            cells += [""] * (written - len(cells))
        if len(cells) not in widths:
            raise InputError(f"expected {self._expected()}, found {len(cells)}")
        return [self._filled(cells, place, number) for place in range(len(cells))]

    def _filled(self, cells: Row, place: int, number: int) -> str:
        """A cell without the spaces around it, or ``_`` for an empty one."""
        if cell := cells[place].strip(" "):
            return cell
        names = self._plus.names if self._plus else COLUMNS if len(cells) == len(COLUMNS) else ()
        name = names[place] if names else f"column {place + 1}"
        is_form = name.upper() == "FORM" if names else place == 1 and len(cells) > 4
        if is_form and cells[place]:
            self._mend("space", "the word is only a space", number)
            return cells[place]
        if cells[place] and cells[place - 1] == cells[place]:  # such a word's lemma
            return cells[place]
        self._mend("empty", f"{name} is empty, and is read as _", number)
        return "_"

    def _expected(self) -> str:
        if self._width is not None:
            return f"{self._width} tab-separated columns"
        if self._format == "auto":
            return "10 (CoNLL-U, CoNLL-X) or 3 to 4 (Malt-TAB) tab-separated columns"
        return f"{4 if self._format == 'malt' else len(COLUMNS)} tab-separated columns"

    def _standard_rows(self, numbers: list[int], rows: list[Row]) -> list[Row]:
        """Return the rows in the ten standard columns, or no rows if they fit no layout."""
        for number, row in zip(numbers, rows, strict=True):
            if len(row) != len(rows[0]):
                cause = f"expected {len(rows[0])} columns, as the first word has, found {len(row)}"
                self._refuse(cause, number)
                return []
        # Only a sentence with heads can show where they are.
        layout = self._layout
        if layout is None:
            try:
                layout = layouts.find_layout(rows, self._format)
            except InputError as error:
                self._refuse(error.cause, numbers[0])
                return []
        rows = layouts.standard_rows(layout, rows)
        if any(row[COLUMNS.index("HEAD")] != "_" for row in rows):
            self._layout = layout
        return rows

    def _add_rows(self, sentence: Sentence, numbers: list[int], rows: list[Row]) -> bool:
        """Add the words, multiword tokens and empty nodes. False if their IDs are wrong."""
        words = sentence.words
        for number, row in zip(numbers, rows, strict=True):
            if isinstance(sentence, PlusSentence):
                row = sentence.standard_row(row)
            identifier, form, lemma, upos, xpos, feats, head, deprel, deps, misc = row
            next_id = len(words) + 1
            if identifier != str(next_id):
                try:
                    _add_token_or_node(sentence, row)
                except InputError as error:
                    self._refuse(error.cause, number)
                    return False
                continue
            parent = None
            if head.isascii() and head.isdigit() and len(head) < 10:
                parent = int(head)
            elif head != "_":
                self._refuse(f"HEAD is {head[:40]!r}, not a word number or _", number)
            if deps.isdigit():
                deps, misc = "_", f"PHead={deps}|PDeprel={misc}"
            words.append(Word(next_id, form, lemma, upos, xpos, feats, parent, deprel, deps, misc))
        if not words:
            self._refuse("the sentence has no words", sentence.line)
            return False
        tokens = sentence.multiword_tokens
        if tokens and tokens[-1].last > len(words):
            cause = f"the range {tokens[-1].first}-{tokens[-1].last} runs past the last word"
            located = sentence.error(cause, tokens[-1].first)
            self._refuse(located.cause, (located.line or 2) - 1)
            return False
        return True

    def _tidy(self, sentence: Sentence) -> None:
        """Take away the padding and the quotes that an editor or a spreadsheet added."""
        is_padded = any(comment.endswith("\t\t") for comment in sentence.comments)
        # A free comment may validly end in a space. That is kept, unless the words' lines do too.
        sentence.comments = [
            comment.rstrip(" \t")
            if self._padding or comment.endswith("\t\t") or _IDENTITY_COMMENT.match(comment)
            else comment
            for comment in sentence.comments
        ]
        if "," in self._padding:
            sentence.comments = [
                sheets.PADDING_CELLS.sub("", comment) for comment in sentence.comments
            ]
        if self._quoted:
            sheets.unquote_cells(sentence, is_sheet=is_padded or self._has_header_row)


def _is_blank(line: str) -> bool:
    line = line.strip(" \t")
    return not line or line.isspace() or line == "\x1a" or sheets.is_empty_row(line)


def _add_token_or_node(sentence: Sentence, columns: list[str]) -> None:
    identifier, last_id = columns[0], len(sentence.words)
    tokens, nodes = sentence.multiword_tokens, sentence.empty_nodes
    if span := _RANGE.fullmatch(identifier):
        first, last = int(span[1]), int(span[2])
        if first != last_id + 1:
            raise InputError(f"the range {identifier} must come just before word {first}")
        if last < first:
            raise InputError(f"the range {identifier} runs backwards")
        if tokens and tokens[-1].last >= first:
            raise InputError(f"the range {identifier} overlaps the one before it")
        tokens.append(MultiwordToken(first, last, columns[1], columns[9], tuple(columns[2:9])))
        return
    index = nodes[-1].index + 1 if nodes and nodes[-1].after == last_id else 1
    if identifier != f"{last_id}.{index}":
        hint = "; is a blank line missing?" if identifier == "1" else ""
        expected = f"{last_id}.{index}" if "." in identifier else last_id + 1
        raise InputError(f"ID is {identifier[:40]!r} where {expected} was expected{hint}")
    if tokens and tokens[-1].first > last_id:
        raise InputError(f"the empty node {identifier} comes between a range and its first word")
    nodes.append(EmptyNode(last_id, index, tuple(columns[1:])))
