"""In every command, `doc`, `sentence` and the offsets lead back to one place in the input."""

import csv
import gzip
import io
import json
import os
import random
import unicodedata
from dataclasses import replace
from functools import cache

import pytest

import depparse
from depparse.corpus import runs
from depparse.formats.inputs import document_names, find

NAMES = ["Ann Lee", "Zoe\u0308", "Bo", "Rene\u0301 Day"]
VERBS = ["joined", "didn't join", "sold"]
FIRMS = ["Acme", "Initech", "the cafe\u0301"]
IDS = ["-5", "a\u200db", "م\u200cی", "e\u0301", 'say "hi"', "a\u00a0b", "007", "x:1"]
FORMS = ["files", "folders", "lines", "tokens", "csv", "tsv", "jsonl", "positions"]
TREE = "1\tAnn\tAnn\tPROPN\t_\t_\t2\tnsubj\t_\t_\n2\tate\teat\tVERB\t_\t_\t0\troot\t_\t_\n\n"


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    """Make a few sentences span several blocks, and open each model once."""
    whole = runs.run
    monkeypatch.setattr(runs, "run", lambda c, options: whole(replace(c, block_words=12), options))
    monkeypatch.setattr("depparse.parser.load", loaded)


@cache
def loaded(*arguments, load=depparse.load, **options):
    return load(*arguments, **options)


def plain(text):
    return unicodedata.normalize("NFC", " ".join(text.split()))


def some_text(rng, by_line):
    spaces = [" ", " ", "  ", "   "] + ["\n", " \n "] * (not by_line)
    sentences = []
    for _ in range(rng.randint(1, 3)):
        words = " ".join(map(rng.choice, (NAMES, VERBS, FIRMS))).split()
        words = ["It", "rained"] if rng.random() < 0.3 else words
        sentences.append("".join(word + rng.choice(spaces) for word in words).rstrip() + ".")
    ends = ["\n", "\n\n "] if by_line else [" ", "  ", "\n", "\n\n"]
    return rng.choice(["", " "]) + "".join(each + rng.choice(ends) for each in sentences)


def some_input(form, rng, folder):
    """Write inputs. Return the arguments that name them, and the text of each `doc`."""
    texts = [some_text(rng, form in ("lines", "tokens")) for _ in range(4)]
    for year in ("2023", "2024"):
        (folder / year).mkdir()
    if form in ("files", "folders", "lines", "tokens"):
        names = ["2023/a.txt", "2023/b.txt", "2024/a.txt", "2024/b.txt"]
        for name, text in zip(names, texts, strict=True):
            (folder / name).write_text(text, "utf-8")
        paths = [folder / name for name in (names if form == "files" else ("2023", "2024"))]
        flags = ["--from", form] if form in ("lines", "tokens") else []
        return [*paths, *flags], dict(zip(names, texts, strict=True))
    if form == "positions":
        documents = {}
        for year, cells in (("2023", [texts[0], "", texts[1]]), ("2024", texts[2:])):
            write_table(folder / year / "t.csv", [("n", "text"), *(("", cell) for cell in cells)])
            documents |= {f"{year}/t.csv:{n}": cell for n, cell in enumerate(cells)}
        return [folder / "2023", folder / "2024", "--text-column", "text"], documents
    documents = dict(zip(rng.sample(IDS, 4), texts, strict=True))
    write_table(folder / f"t.{form}", [("id", "text"), *documents.items()])
    return [folder / f"t.{form}", "--text-column", "text", "--id-column", "id"], documents


def write_table(path, rows):
    with open(path, "w", encoding="utf-8", newline="") as file:
        if path.suffix == ".jsonl":
            file.writelines(json.dumps(dict(zip(rows[0], r, strict=True))) + "\n" for r in rows[1:])
        else:
            csv.writer(file, delimiter="," if path.suffix == ".csv" else "\t").writerows(rows)


def rows(result):
    assert result.status == 0, result.err
    return [json.loads(line) for line in result.out.splitlines()]


def by_document(conllu):
    """Each sentence with the last ``# newdoc id`` above it."""
    document = None
    for sentence in depparse.read(io.StringIO(conllu)):
        document = sentence.metadata.get("newdoc id", document)
        yield document, sentence


@pytest.mark.parametrize("stored", [False, True], ids=["direct", "through CoNLL-U"])
@pytest.mark.parametrize("form", FORMS)
def test_keys_and_offsets_lead_back_to_the_input(run, data, tmp_path, form, stored):
    arguments, documents = some_input(form, random.Random(f"{form} {stored}"), tmp_path)
    composed = {unicodedata.normalize("NFC", name): text for name, text in documents.items()}
    if stored:
        assert run("parse", *arguments, "--offsets", "-o", tmp_path / "p.conllu").status == 0
        arguments, documents = [tmp_path / "p.conllu"], composed

    # The words of each document are its text, once and in order.
    spans, words = {}, {}
    for word in rows(run("parse", *arguments, "--to", "jsonl")):
        key = word["doc"], word["sentence"]
        assert plain(documents[word["doc"]][word["start"] : word["end"]]) == word["form"]
        assert words.setdefault((*key, word["id"]), word) is word
        spans[key] = spans.get(key, (word["start"],))[0], word["end"]
    for name, text in documents.items():
        found = [text[start:end] for (doc, _), (start, end) in spans.items() if doc == name]
        assert plain(" ".join(found)) == plain(text)
        assert [n for doc, n in spans if doc == name] == list(range(1, len(found) + 1))

    def check(row, start, end, expected):
        first, last = spans[row["doc"], row["sentence"]]
        assert first <= start < end <= last
        assert plain(documents[row["doc"]][start:end]) == plain(expected)

    found = rows(run("triples", *arguments, "--to", "jsonl"))
    for row in found:
        check(row, row["subject_start"], row["subject_end"], row["subject"])
    assert found

    (tmp_path / "terms").write_text("\n".join(map(plain, NAMES + FIRMS)), "utf-8")
    for flags in ([], ["--terms", tmp_path / "terms"]):
        found = rows(run("paths", *arguments, *flags, "--to", "jsonl"))
        for row, entity in ((row, entity) for row in found for entity in ("first", "second")):
            start, end = row[f"{entity}_start"], row[f"{entity}_end"]
            assert plain(row["text"][start:end]) == row[entity]
            check(row, row["text_start"] + start, row["text_start"] + end, row[entity])
        assert found

    pattern = "{word:/Acme|Initech|Bo|Ann/}"
    matches = rows(run("search", pattern, *arguments, "--to", "jsonl"))
    for row in matches:
        word = words[row["doc"], row["sentence"], row["id"]]
        check(row, word["start"], word["end"], row["match"])
    matched = dict.fromkeys((row["doc"], row["sentence"], row["text"]) for row in matches)
    written = by_document(run("search", pattern, *arguments, "--to", "conllu").out)
    assert [(name, sentence.text) for name, sentence in written] == [
        (unicodedata.normalize("NFC", name), text) for name, _, text in matched
    ]
    assert matched

    meanings = rows(run("meaning", *arguments, "--to", "json"))
    assert [(row["doc"], row["sentence"]) for row in meanings] == list(spans)

    grammar = ("grammar", "parse", "-g", data / "grammars" / "cake.pcfg", "--to", "conllu")
    texts = {}
    for name, sentence in by_document(run(*grammar, *arguments).out):
        texts[name] = f"{texts.get(name, '')} {sentence.text}"
    assert {name: plain(text) for name, text in texts.items()} == {
        name: plain(text) for name, text in composed.items() if text
    }


CITIES = ["Oslo", "Rome", "Paris", "Lima", "Cairo", "Bonn"]
BAD_FILES = {
    "binary": b"PK\x03\x04" + bytes(range(256)),
    "cut off": gzip.compress(b"Bo sold Acme. " * 50)[:-20],
    "short row": (TREE + TREE.replace("\troot\t_\t_", "")).encode(),
    "table": b'{"text": "Bo sold Acme."}\n',
    "dead link": None,
}


@pytest.mark.parametrize(
    "command", ["parse", "search {}", "triples", "paths", "meaning", "grammar"]
)
def test_a_bad_file_in_a_folder_costs_only_itself(run, data, tmp_path, command):
    words = command.split()
    if command == "grammar":
        words += ["parse", "-g", data / "grammars" / "cake.pcfg", "--to", "conllu"]
    folder, output = tmp_path / "in", tmp_path / "out.gz"
    folder.mkdir()
    for number, (name, content) in enumerate(BAD_FILES.items()):
        (folder / f"{number} good").write_text(f"Ann Lee joined {CITIES[number]}.")
        bad = folder / f"{number} is {name}"
        bad.write_bytes(content) if content else bad.symlink_to(tmp_path / "nowhere")
    (folder / "5 good").write_text("Ann Lee joined Bonn.")
    result = run(*words, folder, "-o", output)
    assert result.status == 1
    assert [name for name in BAD_FILES if f"is {name}:" not in result.err] == []
    written = gzip.decompress(output.read_bytes()).decode()
    assert [city for city in CITIES if city not in written] == []


def test_a_folder_that_cannot_be_listed_fails_alone(run, tmp_path, monkeypatch):
    (tmp_path / "locked").mkdir()
    (tmp_path / "z").write_text(TREE)
    monkeypatch.setattr(os, "access", lambda path, *_, **__: "locked" not in os.path.basename(path))
    result = run("search", "{word:Ann}", tmp_path)
    assert (result.status, "locked: " in result.err, "[Ann]" in result.out) == (1, True, True)


def test_only_names_that_clash_grow(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("x/a.txt", "x/b.txt", "x/b.txt.gz", "x/c.gz", "y/a.txt", "z/x/a.txt"):
        os.makedirs(os.path.dirname(name), exist_ok=True)
        open(name, "w").close()
    assert document_names(find(["x", "y/a.txt", "-", "z"])) == [
        "x/a.txt", "b.txt", "b.txt.gz", "c", "y/a.txt", 0, "z/x/a.txt",
    ]  # fmt: skip


def test_a_repeated_name_gets_one_warning(run, tmp_path):
    def warnings(*arguments):
        lines = run("search", "{}", *arguments).err.splitlines()
        return [line for line in lines if "an earlier document is named" in line]

    one, two, trees = tmp_path / "1.csv", tmp_path / "2.csv", tmp_path / "t.conllu"
    one.write_text("id,text\na,Go.\nb,Go.\na,Go.\nb,Go.\n")
    two.write_text("id,text\nc,Go.\n")
    trees.write_text(f"# newdoc id = a\n{TREE}" * 2)
    columns = ("--text-column", "text", "--id-column", "id")
    [warning] = warnings(one, *columns)
    assert "1.csv:4: an earlier document is named 'a'" in warning
    assert (len(warnings(two, two, *columns)), len(warnings(trees))) == (1, 1)
    assert warnings(one, two, *columns[:2]) == []
    (tmp_path / "3.csv").write_text(two.read_text())
    assert warnings(two, tmp_path / "3.csv", *columns, "-o", f"{tmp_path}/shards/") == []


def test_no_sentence_stands_under_another_documents_name(run, tmp_path):
    (tmp_path / "a").write_text(f"# newdoc id = first\n{TREE}{TREE}# newdoc\n{TREE}")
    (tmp_path / "b").write_text(TREE)
    for command in (["parse"], ["search", "{}", "--to", "conllu"]):
        written = by_document(run(*command, tmp_path).out)
        assert [name for name, _ in written] == ["first", "first", "a:8", "b"]
    assert "newdoc" not in run("parse", tmp_path / "b", tmp_path / "b").out


def test_the_words_of_trees_have_no_offsets(run):
    tree = "(S (NP (NNP Ann)) (VP (VBD left)))"
    assert [row["start"] for row in rows(run("parse", "--to", "jsonl", stdin=tree))] == [None] * 2
    assert "--offsets needs raw text" in run("parse", "--offsets", stdin=tree).err
    assert "no column for what --offsets" in run("parse", "--offsets", "--to", "conllx").err


def test_kept_arcs_are_not_passed_off_as_sure(run):
    assert "`depparse review`" in run("parse", "--keep-heads", "--confidence", stdin=TREE).err
    assert not run("parse", "--keep-heads", "--confidence", "--text", "Ann ate.").err


@pytest.mark.parametrize("kind", ["plain", "markov", "lexicalized", "latent"])
def test_a_grammar_warns_of_a_script_that_it_has_not_seen(run, fixtures, kind):
    grammar = fixtures / "format-1" / f"{kind}.grammar"
    result = run("grammar", "parse", "-g", grammar, "--from", "tokens", "--text", "Кошка спит")
    assert "has not seen the Cyrillic script" in result.err
    assert "`depparse parse -m`" in result.err


def test_a_grammar_knows_the_script_of_its_treebank(run, tmp_path):
    (tmp_path / "ru.mrg").write_text("(S (NP (N Кошка)) (VP (V спит)))\n" * 3, "utf-8")
    run("grammar", "learn", tmp_path / "ru.mrg", "--kind", "plain", "-o", tmp_path / "g")
    result = run("grammar", "parse", "-g", tmp_path / "g", "--from", "tokens", stdin="Кошка спит")
    assert (result.status, result.err) == (0, "")
