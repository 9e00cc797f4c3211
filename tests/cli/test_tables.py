"""A column of a table in, and a table of words out."""

import csv
import io
import json
from functools import partial

import pytest
from corpora import prose

import depparse
from depparse.corpus import parse_files
from depparse.corpus.command import Command
from depparse.corpus.commands import parse

TEXTS = {"r1": ' Ann said "go", and left.\r\n\r\nBob saw Rome.', "r 2": "", "r3": "Zoé won’t sing."}
COLUMNS = ("--text-column", "text", "--id-column", "id")


@pytest.fixture(scope="module")
def parser():
    return depparse.load()


@pytest.fixture
def reviews(tmp_path):
    with open(tmp_path / "reviews.csv", "w", newline="", encoding="utf-8-sig") as file:
        csv.writer(file, delimiter=";").writerows([("id", "text"), *TEXTS.items()])
    return tmp_path / "reviews.csv"


def rows(result, to="jsonl"):
    assert result.status == 0, result.err
    if to == "jsonl":
        return [json.loads(line) for line in result.out.splitlines()]
    return list(csv.DictReader(io.StringIO(result.out), delimiter="," if to == "csv" else "\t"))


def as_rows(columns):
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def test_each_row_is_a_document(run, parser, reviews):
    found = list(depparse.read(io.StringIO(run("parse", reviews, *COLUMNS).out)))
    assert [s.words for s in found] == [s.words for t in TEXTS.values() for s in parser.parse(t)]
    assert [(s.metadata.get("newdoc id"), s.metadata["sent_id"]) for s in found] == [
        ("r1", "1"),
        (None, "2"),
        ("r3", "3"),
    ]


@pytest.mark.parametrize("to", ["jsonl", "csv", "tsv"])
def test_the_table_is_the_librarys(run, parser, reviews, to):
    expected = as_rows(depparse.to_columns(parser.parse_many(TEXTS.values()), ids=TEXTS))
    if to != "jsonl":
        expected = [{name: str(value) for name, value in row.items()} for row in expected]
    assert rows(run("parse", reviews, *COLUMNS, "--to", to), to) == expected


@pytest.mark.parametrize("form", ["auto", "lines", "tokens"])
def test_offsets_index_the_cells_own_text(run, reviews, form):
    found = rows(run("parse", reviews, "--text-column", "text", "--to", "jsonl", "--from", form))
    assert {row["doc"] for row in found} == {0, 2}
    for row in found:
        assert [*TEXTS.values()][row["doc"]][row["start"] : row["end"]] == row["form"]


def test_documents_that_span_blocks_and_jobs_count_on(run, parser, monkeypatch, tmp_path):
    texts = [prose(length, seed=length) for length in (1, 23, 2, 0, 11, 1)]
    (tmp_path / "in").write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
    monkeypatch.setattr(parse, "Command", partial(Command, block_words=30))
    expected = as_rows(depparse.to_columns(parser.parse_many(texts)))
    for jobs in (1, 2):
        arguments = ("--text-column", "text", "--to", "jsonl", "--jobs", jobs)
        assert rows(run("parse", tmp_path / "in", *arguments)) == expected


def test_short_cells_share_a_call_of_the_model(parser, monkeypatch, tmp_path):
    (tmp_path / "in.csv").write_text("text\n" + "Birds sing.\n" * 200)
    calls, predict = [], type(parser.model).predict

    def counted(model, batch):
        calls.append(len(batch.edges) - 1)
        return predict(model, batch)

    monkeypatch.setattr(type(parser.model), "predict", counted)
    parse_files(parser, tmp_path / "in.csv", tmp_path / "out.csv", text_column="text")
    assert calls == [200]


def test_files_name_their_documents(run, reviews, tmp_path):
    (tmp_path / "b.csv").write_text("text\nHi\n")
    found = rows(run("parse", tmp_path, "--text-column", "text", "--to", "csv"), "csv")
    assert sorted({row["doc"] for row in found}) == ["b.csv:0", "reviews.csv:0", "reviews.csv:2"]
    (tmp_path / "a.txt").write_text("Hi")
    assert rows(run("parse", tmp_path / "a.txt", "--to", "jsonl"))[0]["doc"] == "a.txt"
    conllu = run("parse", reviews, *COLUMNS).out
    assert {row["doc"] for row in rows(run("parse", "--to", "jsonl", stdin=conllu))} == {"r1", "r3"}


def test_a_header_alone_gives_a_header_alone(run):
    result = run("parse", *COLUMNS, "--to", "tsv", stdin="id,text\n")
    assert (result.status, result.out.count("\n"), result.out[:4]) == (0, 1, "doc\t")
    assert rows(run("paths", stdin="id,text,label\n"), "tsv") == []


def test_no_word_or_id_is_a_formula(run):
    given = "id,text\n@a,=1+1 -2 +3a\n"
    found = rows(run("parse", *COLUMNS, "--from", "tokens", "--to", "csv", stdin=given), "csv")
    assert [(row["doc"], row["form"]) for row in found] == [
        ("'@a", "'=1+1"),
        ("'@a", "-2"),
        ("'@a", "'+3a"),
    ]


def test_headlines_in_a_cell_get_one_hint(run):
    headlines = "\n".join(f"Town Wins Cup for Year {n}" for n in range(20))
    given = f'id,text\na,Fine.\nb,"{headlines}"\nc,"{headlines}"\n'
    hint = run("parse", *COLUMNS, stdin=given).err
    assert (hint.count("--from lines"), "<stdin>:3: most lines" in hint) == (1, True)
    assert "--from lines" not in run("parse", *COLUMNS, "--from", "text", stdin=given).err


def test_options_add_columns(run):
    arguments = ("--text", "Ann sang and left.", "--enhanced", "--confidence")
    first, *_ = rows(run("parse", *arguments, "--to", "jsonl"))
    assert first["deps"] == "2:nsubj|4:nsubj"
    assert 0 < first["label_confidence"] <= first["confidence"] <= 1
    assert "\t2:nsubj|4:nsubj\t" in run("parse", *arguments).out


def test_resume_minds_the_columns(run, reviews, tmp_path):
    arguments = ("parse", reviews, "-o", tmp_path / "out", "--resume", "--to", "tsv")
    assert "1 written" in run(*arguments, *COLUMNS).err
    assert "1 skipped" in run(*arguments, *COLUMNS).err
    assert (tmp_path / "out/reviews.tsv").read_text().startswith("doc\t")
    assert "1 written" in run(*arguments, "--text-column", "id").err


def test_paths_reads_a_column(run, reviews):
    found = rows(run("paths", reviews, *COLUMNS, "--to", "jsonl"))
    assert [(row["id"], row["first"], row["second"]) for row in found] == [("r1", "Bob", "Rome")]


@pytest.mark.parametrize("columns", [(), COLUMNS])
def test_paths_reads_marked_cells_with_line_breaks_under_a_title(run, columns):
    given = 'Pairs of May\n\nid,text,label\n7,"<e1>Bob</e1> saw\n\n<e2>Rome</e2>.",yes\n'
    [row] = rows(run("paths", *columns, "--to", "jsonl", stdin=given))
    assert (row["id"], row["label"], row["text"]) == ("7", "yes", "Bob saw\n\nRome.")


def test_a_grammar_reads_a_column(run, data):
    arguments = ("grammar", "parse", "-g", data / "grammars/cake.pcfg", "--to", "conllu", *COLUMNS)
    result = run(*arguments, stdin="id\ttext\nx\tthe child ate the cake\n")
    [sentence] = depparse.read(io.StringIO(result.out))
    assert (sentence.metadata["newdoc id"], sentence.heads().count(0)) == ("x", 1)


def test_brackets_follow_their_rows_id(run, data):
    arguments = ("grammar", "parse", "-g", data / "grammars/cake.pcfg", *COLUMNS)
    given = "id,text\nx,\ny,the child ate the cake\n"
    named, bare = run(*arguments, stdin=given).out, run(*arguments[:-2], stdin=given).out
    assert named == f"# newdoc id = y\n{bare}"
    assert [str(tree) for tree in depparse.read_trees(io.StringIO(named))] == bare.splitlines()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--text-column body --to csv", "no column 'body'; the columns are 'id', 'text'"),
        ("--id-column id", "needs --text-column"),
        ("--from csv", "needs --text-column"),
        ("--text-column text --from conllu", "is for tables"),
        ("--text-column text --to csv --best 2", "no place"),
        ("--enhanced --to conllx", "no column"),
    ],
)
def test_mistakes_are_named(run, reviews, arguments, cause):
    result = run("parse", reviews, *arguments.split())
    assert (result.status, result.out) == (1, "")
    assert cause in result.err
