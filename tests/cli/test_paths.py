import csv
import io
import json

import pytest
from bracket_damage import damaged
from handmade import sentence, with_heads

JOHN = f"{sentence('John/2/nsubj/PROPN saw/0/root/VERB Mary/2/obj/PROPN')}\n"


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
        "file": "<stdin>", "text": "John saw Mary", "doc": 0, "sentence": 1, "text_start": 0,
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


def test_marked_text(run):
    [row] = table(run("paths", stdin="x7\t<e2>Ras</e2> binds <e1>Raf</e1>.\tyes\n"))
    assert (row["id"], row["path"], row["label"]) == ("x7", "Raf -obj-> binds <-nsubj- Ras", "yes")


def test_terms_in_text_cut_tokens(run, tmp_path):
    terms = tmp_path / "terms.txt"
    terms.write_text("Id3\nE2A\n")
    given = "Id31 binds E2A.\nId3/HLH462 binds E2A."
    result = run("paths", "--terms", terms, "--from", "lines", "--text", given)
    assert column(result) == ["Id3 -nsubj-> binds <-obj- E2A"]


def test_the_bundled_parser(run):
    result = run("paths", "--text", "<e1>Protesters</e1> seized several <e2>stations</e2>.")
    assert column(result) == ["Protesters -nsubj-> seized <-obj- stations"]


@pytest.mark.parametrize("form", ["=1+1", "+A1", "-1+1", "@SUM(A1)", '"=1"'])
def test_no_cell_is_a_formula(run, form):
    conllu = f"# sent_id = {form}\n" + JOHN.replace("John", form).replace("nsubj", form)
    [row] = table(run("paths", stdin=conllu))
    assert not any(cell.startswith(tuple("=+-@")) for cell in row.values())
    assert row["first"].removeprefix("'") == form
    assert json.loads(run("paths", "--to", "jsonl", stdin=conllu).out)["first"] == form


def test_the_keys_lead_back_to_the_document(run, tmp_path):
    text = "It rained. Ann/Bo joined Acme."
    (tmp_path / "terms").write_text("Ann\nAcme\n")
    (tmp_path / "a.txt").write_text(text)
    [row] = table(run("paths", "--terms", tmp_path / "terms", tmp_path / "a.txt"))
    assert (row["doc"], row["sentence"]) == ("a.txt", "2")
    assert int(row["text_start"]) + int(row["second_start"]) == text.index("Acme")
    marked = "It rained. <e1>Ann</e1> left. So did <e2>Bo</e2>.\n" * 2
    rows = table(run("paths", stdin=marked))
    assert [(row["doc"], row["sentence"], row["text_start"]) for row in rows] == [
        ("1", "2", "0"),
        ("2", "2", "0"),
    ]


def test_given_trees_are_used_and_the_rest_are_parsed(run):
    odd = JOHN.replace("nsubj", "odd")
    bare = "".join(f"{n}\t{w}" + "\t_" * 8 + "\n" for n, w in enumerate(["Ann", "met", "Bo"], 1))
    paths = ["John -odd-> saw <-obj- Mary", "Ann -nsubj-> met <-obj- Bo"]
    assert column(run("paths", stdin=f"{odd}{bare}\n")) == paths
    assert column(run("paths", stdin=f"{bare}\n{odd}")) == paths[::-1]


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
def test_damaged_input_gives_rows_or_a_message(run, content):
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


@pytest.mark.parametrize("header", ["", "id,text,label\n"])
def test_square_marks(run, header):
    row = "7\tThe [E1]fire[/E1] came from a [E2]candle[/E2].\tcause\n"
    result = run(
        "paths", "--to", "jsonl", stdin=header + row.replace("\t", "," if header else "\t")
    )
    [found] = map(json.loads, result.out.splitlines())
    assert [found[key] for key in ("id", "first", "second", "label")] == [
        "7",
        "fire",
        "candle",
        "cause",
    ]
