import csv
import io
import json
import random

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
    "blank rows": saved([[], ["", "", ""], *ROWS[:2], ["", "", ""], *ROWS[2:], []]),
    "other case and order": saved([[" Text ", "ID"], *EXPECTED]),
    "joined files": saved(ROWS[:2]) + "\ufeff" + saved([ROWS[0], *ROWS[2:]]),
    "no last line end": saved().rstrip(),
    "JSON Lines": "\n".join(json.dumps(dict(zip(ROWS[0], row, strict=True))) for row in ROWS[1:]),
}
SAVED["JSON Lines with remarks"] = f"// of May\n```json\n{SAVED['JSON Lines']}\n```\n"


@pytest.mark.parametrize("form", SAVED)
def test_tables_as_people_save_them(form):
    assert read(SAVED[form]) == EXPECTED


@pytest.mark.parametrize("separator", ",;\t")
def test_random_tables_agree_with_the_csv_module(separator):
    chance = random.Random(0)
    for _ in range(400):
        # In TSV, lines that each have all their tabs are rows, whatever quotes they hold.
        signs = 'ab ,;"' + (chance.choice(["\t", "\n\r"]) if separator == "\t" else "\t\n\r")
        texts = ["".join(chance.choices(signs, k=chance.randrange(8))) for _ in range(4)]
        rows = [["id", "text"], *([f"r{n}", text] for n, text in enumerate(texts))]
        assert read(saved(rows, delimiter=separator)) == [(text, n) for n, text in rows[1:]]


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


def test_a_long_cell_is_read():
    text = "Birds sing.\r\n" * 20_000
    assert read(saved([["id", "text"], ["a", text], ["b", "End"]])) == [(text, "a"), ("End", "b")]


@pytest.mark.parametrize("content", ["id,text\n", "id\ttext", "Title\n\nid;text\n;\n", ""])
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
