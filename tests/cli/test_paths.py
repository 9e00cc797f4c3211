import csv
import io
import json
from itertools import islice

import pytest
from bracket_damage import damaged
from handmade import sentence, with_heads
from relation_corpus import VerbParser

from depparse.extraction.paths import parsing
from depparse.extraction.paths.rows import RowMaker

JOHN = f"{sentence('John/2/nsubj/PROPN saw/0/root/VERB Mary/2/obj/PROPN')}\n"


@pytest.fixture
def verb_parser(monkeypatch):
    parser = VerbParser()
    monkeypatch.setattr(parsing, "_load", lambda *_: parser)


def table(result):
    assert result.status == 0, result.err
    return list(csv.DictReader(io.StringIO(result.out), delimiter="\t"))


def column(result, name="path"):
    return [row[name] for row in table(result)]


def test_a_row_for_each_pair_of_nouns(run):
    assert json.loads(run("paths", "--to", "jsonl", stdin=JOHN).out) == {
        "id": "1", "first": "John", "second": "Mary", "path": "John -nsubj-> saw <-obj- Mary",
        "length": 2, "ancestor": "saw", "words": ["John", "saw", "Mary"],
        "relations": ["nsubj", "obj"], "directions": ["up", "down"],
        "first_word": 1, "second_word": 3,
        "first_start": 0, "first_end": 4, "second_start": 9, "second_end": 13,
        "first_type": None, "second_type": None, "label": None,
        "file": "<stdin>", "text": "John saw Mary",
    }  # fmt: skip
    assert len(table(run("paths", "--tags", "PROPN,VERB", stdin=JOHN))) == 3


def test_terms_in_a_treebank(run, data, tmp_path):
    terms = tmp_path / "terms.txt"
    terms.write_text("dog\tanimal\nkitchen\nKitchen Table\tthing\n")
    arguments = ("paths", data / "sample.conllu", "--terms", terms, "--collapsed")
    [row] = table(run(*arguments, "--ignore-case"))
    assert row["path"] == "dog -nsubj-> sleeps <-under- table"
    assert (row["second"], row["second_type"]) == ("kitchen table", "thing")
    assert column(run(*arguments), "second") == ["kitchen"]


def test_converted_trees(run, data):
    converted = run("convert", data / "sample.mrg").out
    assert "cake <-of- oats" in column(run("paths", "--collapsed", stdin=converted))
    assert "depparse convert" in run("paths", data / "sample.mrg").err


def test_marked_text(run, verb_parser):
    [row] = table(run("paths", stdin="x7\t<e2>Ras</e2> binds <e1>Raf</e1>.\tyes\n"))
    assert (row["id"], row["path"], row["label"]) == ("x7", "Raf -obj-> binds <-nsubj- Ras", "yes")


def test_terms_in_text_cut_tokens(run, verb_parser, tmp_path):
    terms = tmp_path / "terms.txt"
    terms.write_text("Id3\nE2A\n")
    result = run("paths", "--terms", terms, "--text", "Id31 binds E2A. Id3/HLH462 binds E2A.")
    assert column(result) == ["Id3 -nsubj-> binds <-obj- E2A"]


def test_the_bundled_parser(run):
    result = run("paths", "--text", "<e1>Protesters</e1> seized several <e2>stations</e2>.")
    assert column(result) == ["Protesters -nsubj-> seized <-obj- stations"]


@pytest.mark.parametrize("form", ["=1+1", "+1", "-1+1", "@SUM(A1)", '"=1"'])
def test_no_cell_is_a_formula(run, form):
    conllu = f"# sent_id = {form}\n" + JOHN.replace("John", form).replace("nsubj", form)
    [row] = table(run("paths", stdin=conllu))
    assert not any(cell.startswith(tuple("=+-@")) for cell in row.values())
    assert row["first"].removeprefix("'") == form
    assert json.loads(run("paths", "--to", "jsonl", stdin=conllu).out)["first"] == form


def test_rows_come_before_the_input_ends():
    source = io.StringIO(JOHN * 20_000)
    assert len(list(islice(RowMaker().rows(source, "auto", None), 5))) == 5
    assert source.tell() < len(JOHN) * 2_000


def test_output_is_whole_or_absent(run, tmp_path):
    output = tmp_path / "rows.jsonl"
    result = run("paths", "-o", output, stdin=JOHN + JOHN.replace("\t0\t", "\t1\t"))
    assert result.status == 1
    assert result.err.startswith("<stdin>:5: ")
    assert not output.exists()
    run("paths", "-o", output, stdin=JOHN)
    assert json.loads(output.read_text())["length"] == 2
    assert "would replace" in run("paths", output, "-o", output).err


def test_no_pairs_is_a_warning(run):
    result = run("paths", stdin=JOHN.replace("PROPN", "X"))
    assert table(result) == []
    assert "no pairs" in result.err


def test_a_sentence_past_the_limit(run):
    assert "limit of 2,000" in run("paths", stdin=str(with_heads(range(2001)))).err


@pytest.mark.filterwarnings("ignore::depparse.DepparseWarning")
@pytest.mark.parametrize(
    "content", [JOHN, "<e1>A</e1>/<e2>b c</e2> binds.\n"], ids=["conll", "marks"]
)
def test_damaged_input_gives_rows_or_a_message(run, verb_parser, content):
    results = [run("paths", "--collapsed", stdin=f.read()) for f in damaged(content.encode(), 60)]
    assert {result.status for result in results} == {0, 1}
    assert all("<stdin>:" in result.err for result in results if result.status)


@pytest.mark.parametrize("cafe", ["caf\u00e9", "cafe\u0301"])
def test_an_accent_may_be_written_either_way(run, tmp_path, cafe):
    marked = run("paths", "--text", f"The <e1>storm</e1> hit the <e2>{cafe}</e2>.")
    (tmp_path / "terms").write_text(f"storm\n{cafe}\n", "utf-8")
    listed = run("paths", "--terms", tmp_path / "terms", "--text", "The storm hit the caf\u00e9.")
    for result in (marked, listed):
        assert "\tstorm -nsubj-> hit <-obj- caf\u00e9\t" in result.out
