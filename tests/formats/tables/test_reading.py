import csv
import io
import json
import random
import warnings

import pytest

from depparse import DepparseWarning, InputError
from depparse.formats.kinds.detection import detect
from depparse.formats.tables.reading import read_column

ROWS = [
    ["id", "text", "price"],
    ["r1", 'Late, "again"; café shut.', "1,50"],
    ["007", "", "2"],
    ["r3", " One.\r\n\r\nTwo.\tThree.\n", "3"],
]
EXPECTED = [(text, name) for name, text, _ in ROWS[1:]]


def saved(rows=ROWS, **dialect):
    file = io.StringIO()
    csv.writer(file, **dialect).writerows(rows)
    return file.getvalue()


def read(content, text="text", name="id", **options):
    raw = content if isinstance(content, bytes) else content.encode()
    cells = read_column(detect(io.BytesIO(raw), **options), text, name)
    return [(cell.text, cell.document) for cell in cells]


SAVED = {
    "commas": saved(),
    "semicolons": saved(delimiter=";"),
    "bars": saved(delimiter="|"),
    "tabs in UTF-16": saved(delimiter="\t").encode("utf-16"),
    "byte-order mark": saved().encode("utf-8-sig"),
    "all quoted": saved(quoting=csv.QUOTE_ALL),
    "Excel's note": "sep=;\r\n" + saved(delimiter=";"),
    "title": "Reviews, May\n\n" + saved(delimiter=";"),
    "padded title that is a column's name": "text,,\n,,\n" + saved(),
    "blank rows": saved([[], ["", "", ""], *ROWS[:2], [], [" "], *ROWS[2:], []]),
    "title as wide as the table": "Reviews,of,May\n\n" + saved(),
    "title with commas": "Reviews, May, London\n" + saved(),
    "title with quotes": '"Best" reviews\n' + saved(),
    "spaces around quotes": saved(quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "other case and order": saved([[" Text ", "ID"], *EXPECTED]),
    "joined files": saved(ROWS[:2]) + "\ufeff" + saved([ROWS[0], *ROWS[2:]]),
    "no last line end": saved().rstrip(),
    "JSON Lines": "\n".join(json.dumps(dict(zip(ROWS[0], row, strict=True))) for row in ROWS[1:]),
}
SAVED["JSON Lines with remarks"] = f"// of May\n```json\n{SAVED['JSON Lines']}\n```\n"


@pytest.mark.parametrize("form", SAVED)
def test_tables_as_people_save_them(form):
    assert read(SAVED[form]) == EXPECTED


def by_csv_writer(rows, separator, chance):
    dialect = chance.choice(["excel", "excel-tab", "unix"])
    quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
    if dialect == "unix" and any("\r" in cell for row in rows for cell in row):
        quoting = csv.QUOTE_ALL  # some versions of Python would leave the CR bare
    return saved(rows, dialect=dialect, delimiter=separator, quoting=quoting)


def by_pandas(rows, separator, chance):
    frame = pytest.importorskip("pandas").DataFrame(rows[1:], columns=rows[0])
    return frame.to_csv(sep=separator, index=chance.random() < 0.5, lineterminator="\r\n")


def by_spreadsheet(rows, separator, chance):
    """With a byte-order mark or in UTF-16, and perhaps with a note, a title and spare columns."""
    spare = [""] * chance.choice([0, 0, 2]) if ["text"] not in rows[1:] else []
    rows = [row + spare for row in rows]
    blank = [""] * len(rows[0])
    title = chance.choice([[], [["Reviews of May", *blank[1:]], blank]])
    note = chance.choice(["", f"sep={separator}\r\n"])
    text = note + saved(title + rows, delimiter=separator)
    return text.encode(chance.choice(["utf-8-sig", "utf-16"]))


@pytest.mark.filterwarnings("ignore:.*could be a row")
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("write", [by_csv_writer, by_pandas, by_spreadsheet])
def test_random_tables_come_back_cell_for_cell(write, separator):
    chance = random.Random(0)
    pieces = [*'ab é,;|\t\n\r""#', "\r\n", "text", "Dogs bark.", "1", "\u2028", "\\"]
    for _ in range(250):
        names = ["text", *chance.sample(["id", "stars", "the note"], chance.randrange(4))]
        chance.shuffle(names)
        rows = [
            ["".join(chance.choices(pieces, k=chance.randrange(5))) for _ in names]
            for _ in range(chance.randint(1, 5))
        ]
        # The header again is no row, and nor is a line of spaces, as in pandas.
        rows = [row for row in rows if (row != names if row[1:] else not row[0].isspace())]
        content = write([names, *rows], separator, chance)
        raw = content if isinstance(content, bytes) else content.encode()
        kind = chance.choice([None, "tsv" if separator == "\t" else "csv"])
        cells = list(read_column(detect(io.BytesIO(raw), kind=kind), "text", others=names))
        assert [list(cell.others) for cell in cells] == rows, content
        assert [cell.document for cell in cells] == list(range(len(rows)))


def test_a_tsv_file_need_not_escape_its_quotes():
    texts = ['"Late" again', '"It came', 'it was 6"', 'He said "go".']
    for rows in ([f"{t}\tx" for t in texts], [f"x\t{t}" for t in texts]):
        header = "text\tid" if rows[0].endswith("x") else "id\ttext"
        assert read("\n".join([header, *rows])) == [(text, "x") for text in texts]


def test_a_single_column_keeps_its_commas():
    assert read('text\n"Late, again."\nFine, thanks.\n', name=None) == [
        ("Late, again.", 0),
        ("Fine, thanks.", 1),
    ]


def test_a_single_column_may_have_a_title_but_its_rows_are_no_header():
    assert read("Reviews\ntext\nFine.\n", name=None) == [("Fine.", 0)]
    with pytest.raises(InputError, match="the columns are 'type'"):
        read("type\ntext\nimage\n", name=None, kind="csv")


def test_a_long_cell_is_read():
    text = "Birds sing.\r\n" * 20_000
    assert read(saved([["id", "text"], ["a", text], ["b", "End"]])) == [(text, "a"), ("End", "b")]


@pytest.mark.parametrize("content", ["id,text\n", "id\ttext", "Title\n\nid;text\n\n", ""])
def test_a_header_alone_gives_no_rows(content):
    assert read(content) == []


def test_json_rows_may_lack_a_text_and_have_numbers_for_ids():
    content = '{"id": 1}\n{"id": 2.50, "text": null}\n\n{"id": 0, "text": "Hi"}\n{"text": "Ho"}'
    with pytest.warns(DepparseWarning, match=":5: a row with no id"):
        assert read(content) == [("", "1"), ("", "2.50"), ("Hi", "0"), ("Ho", 3)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id;body\n1;Hi\n", "no column 'text'; the columns are 'id', 'body'"),
        ("key,text\n1,Hi\n", ":1: there is no column 'id'; the columns are 'key', 'text'"),
        ('{"id": 1, "body": "Hi"}', "no column 'text'; the columns are 'id', 'body'"),
        ("Late again.\tbad\t0\n", "the first row must name the columns"),
        ("id,type,message\n1,text,See you.\n2,image,\n", "the columns are 'id', 'type', 'message'"),
        ("name\ttype\nann\ttext\nbob\timage\n", "no column 'text'; the columns are 'name', 'type'"),
        ('id,body\n1,"One\ntext\nTwo"\n2,"a;text;b"\n', "no column 'text'; the columns are 'id'"),
        ("id,text,text\n1,a,b\n", "two columns are named"),
        ("id,text\n1,Late, again\n", ":2: expected 2 columns, found 3"),
        ('id,text\n1,Hi\n2,"Late\n3,Ho\n', ":3: a quote that opens in this row is never closed"),
        ('id,text\n1,"Late\n2,"Ho"\n', ":2: text follows a closing quote"),
        ('{"id": 1, "text": "Hi"}\n{"id"\n', ":2: the line is not JSON"),
        ('{"id": 1, "text": ["Hi"]}', ":1: the text is .*, not a string"),
        ('[{"id": 1, "text": "Hi"}]', "save it as JSON Lines"),
        ("Birds sing.", "this is plain text; --text-column needs a table"),
    ],
)
def test_faults_are_named(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_an_empty_cell_keeps_its_position_in_a_single_column():
    content = saved([["text"], ["One"], [""], ["Three"]]) + "\n"
    assert read(content, name=None) == [("One", 0), ("", 1), ("Three", 2)]


def test_a_cut_emoji_does_not_stop_the_run():
    with pytest.warns(DepparseWarning, match="1: half a character") as caught:
        cells = read('{"text": "Hi \\ud83d"}\n' * 2, name=None)
    assert (cells, len(caught)) == ([("Hi \ufffd", 0), ("Hi \ufffd", 1)], 1)


def test_a_quoted_tsv_cell_may_hold_what_looks_like_a_row():
    with warnings.catch_warnings(action="error"):
        assert read('id\ttext\ne1\t"Dogs bark.\n\tCats sleep."') == [
            ("Dogs bark.\n\tCats sleep.", "e1")
        ]
    with pytest.warns(DepparseWarning, match=":2: a quoted cell runs to line 3"):
        assert read('id\ttext\ne1\t"Dogs\ne2\tCats"') == [("Dogs\ne2\tCats", "e1")]


@pytest.mark.parametrize(
    ("row", "text"), [("Dogs\tbark.", "Dogs\tbark."), ('"Hello, world",', "Hello, world")]
)
def test_the_suffix_or_the_given_kind_settles_the_format(row, text, tmp_path):
    assert read(f"text\n{row}", name=None, kind="csv") == [(text, 0)]
    (tmp_path / "a.csv").write_text(f"text\n{row}")
    assert [cell.text for cell in read_column(detect(tmp_path / "a.csv"), "text")] == [text]


@pytest.mark.parametrize("separator", ",\t")
def test_a_row_of_empty_cells_keeps_its_position(separator):
    content = "text,stars\nGood.,1\n,\n\nBad.,2".replace(",", separator)
    assert read(content, name=None) == [("Good.", 0), ("", 1), ("Bad.", 2)]


def test_a_short_row_is_named():
    with pytest.warns(DepparseWarning, match=":2: the row is short: expected 3 columns, found 2"):
        read("id,text,stars\n1,Good phone\nbut slow,4")


@pytest.mark.parametrize("rows_above", [1, 5_000])
@pytest.mark.parametrize("first", ["{}", '{"id": 1}'])
def test_any_json_row_may_be_the_first_with_a_key(first, rows_above):
    content = f"{first}\n" * rows_above + '{"réponse": "Oui."}'
    assert read(content, "réponse", None, kind="jsonl")[rows_above:] == [("Oui.", rows_above)]


@pytest.mark.parametrize("name", ["column {}", "question\n{}"])
def test_a_long_header_is_read(name):
    names = [name.format(n) for n in range(5_000)]
    assert read(saved([[*names, "text", "id"], [*names, "Hi", "a"]])) == [("Hi", "a")]


def test_other_columns_are_handed_over():
    content = b'{"text": "Ann", "spans": [[0, 3]], "year": 2020}\n{"text": "Bob"}'
    cells = read_column(detect(io.BytesIO(content)), "text", others=["year", "spans"])
    assert [cell.others for cell in cells] == [(2020, [[0, 3]]), (None, None)]
    with pytest.raises(InputError, match="no column 'year'"):
        list(read_column(detect(io.BytesIO(b"id,text\n1,Hi")), "text", others=["year"]))


@pytest.mark.parametrize("header", ["text", "id\ttext"])
def test_quotes_cost_linear_time(header):
    """At this size, quadratic time would be hours."""
    start = "a\t" * header.count("\t")
    text = "Birds sing.\n" * 100_000
    assert read(f'{header}\n{start}"{text}"\n', name=None) == [(text, 0)]
    unclosed = f'{header}\n{start}"Dogs bark.\n' + f"{start}Birds sing.\n" * 50_000
    cells = read(unclosed, name=None)
    assert (len(cells), cells[0]) == (50_001, ('"Dogs bark.', 0))


def test_an_unclosed_quote_in_a_large_file_is_named():
    with pytest.raises(InputError, match=":3: a quote that opens in this row is not closed within"):
        read('id,text\n1,Hi\n2,"Late\n' + f"3,{'word ' * 200}\n" * 14_000)
