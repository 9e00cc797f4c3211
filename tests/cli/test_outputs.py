"""What every command does with the name of its output."""

import bz2
import json
import lzma
import os
import shutil
import sys
import zipfile
from contextlib import redirect_stdout

import pytest

from depparse import DepparseError
from depparse.formats import outputs

ROW = "1\t{}\t_\tPROPN\t_\t_\t0\troot\t_\t_\n2\tRome\t_\tPROPN\t_\t_\t1\tflat\t_\t_\n\n"


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize(
    ("command", "original"),
    [
        ("parse --text Hi -m READ -o OUT", "neural.depparse"),
        ("paths --text Hi -m READ -o OUT", "neural.depparse"),
        ("show --text Hi -m READ -o OUT", "neural.depparse"),
        ("compare DATA/sample.conllu -m READ --html OUT", "neural.depparse"),
        ("train DATA/sample.conllu --teacher READ -o OUT", "neural.depparse"),
        ("grammar parse --text Hi -g READ -o OUT", "plain.grammar"),
        ("grammar rules READ -o OUT", "plain.grammar"),
        ("grammar learn DATA/sample.mrg --dev READ -o OUT", None),
        ("paths DATA/sample.conllu --terms READ -o OUT", None),
        ("convert DATA/sample.mrg --rules READ -o OUT", None),
        ("attach DATA/sample.mrg DATA/sample.mrg --classes READ -o OUT", None),
        ("attach BESIDE DATA/sample.mrg -o OUT", None),
    ],
)
def test_nothing_that_is_read_is_replaced(run, data, fixtures, tmp_path, command, original, link):
    read = output = tmp_path / "bitstrings"
    shutil.copy(fixtures / "format-1" / original if original else data / "sample.mrg", read)
    before = read.read_bytes()
    if link:
        link(read, output := tmp_path / "link")
    names = {"READ": read, "OUT": output, "BESIDE": shutil.copy(data / "sample.mrg", tmp_path)}
    result = run(*(names.get(each, each.replace("DATA", str(data))) for each in command.split()))
    assert result.status == 1
    assert "would replace" in result.err
    assert read.read_bytes() == output.read_bytes() == before


@pytest.mark.parametrize("name", ["bundled/english.depparse", "heads/collins.rules"])
def test_the_packages_own_files_are_guarded(name):
    with pytest.raises(DepparseError, match="would replace"):
        outputs.check_output(outputs._PACKAGE / name)


def test_a_command_never_reads_its_own_standard_output(run, tmp_path):
    (tmp_path / "a.txt").write_text("Hi")
    with open(tmp_path / "b.conllu", "a") as file, redirect_stdout(file):
        assert run("parse", tmp_path).status == run("parse", tmp_path).status == 0
        assert "standard output goes to this input" in run("parse", file.name).err
    assert (tmp_path / "b.conllu").read_text().count("# text = Hi") == 2


def test_the_name_picks_the_format_and_the_compression(run, data, tmp_path):
    def written(name, *arguments):
        assert run(*arguments, "-o", tmp_path / name).status == 0
        return (tmp_path / name).read_bytes()

    parse = ("parse", "--text", "Birds sing.")
    assert written("a.CSV", *parse).startswith(b"doc,sentence,id,form,")
    assert json.loads(lzma.decompress(written("a.jsonl.xz", *parse)).split(b"\n")[1])["id"] == 2
    assert bz2.decompress(written("a.bz2", *parse)) == written("a.csv", *parse, "--to", "conllu")
    assert written("a.conllx", *parse).startswith(b"1\tBirds")
    assert written("b.csv", "paths", data / "sample.conllu").startswith(b"id,first,second,")
    assert written("b.conllx", "convert", data / "sample.mrg").startswith(b"1\t")
    grammar = ("grammar", "parse", "-g", data / "grammars/cake.pcfg", "--text", "the cake")
    assert written("b.conllu", *grammar).startswith(b"# sent_id")


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("parse", "a.xlsx"),
        ("parse", "a.json"),
        ("parse", "a.conllu.zip"),
        ("paths", "a.conllu"),
        ("convert", "a.csv.gz"),
        ("show", "a.jsonl"),
        ("grammar parse", "a.csv"),
    ],
)
def test_a_name_that_promises_another_format_is_refused(run, tmp_path, command, name):
    result = run(*command.split(), "-o", tmp_path / name)
    assert result.status == 1
    assert "--to" in result.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["parse", "paths"])
def test_a_terminal_is_shown_control_codes(run, monkeypatch, command):
    given = ROW.format("a\x1b[2J\x9bb")
    piped = run(command, stdin=given).out
    assert "a\x1b[2J\x9bb" in piped
    monkeypatch.setattr(type(sys.stdout), "isatty", lambda self: self is sys.stdout, raising=False)
    assert run(command, stdin=given).out == piped.replace("\x1b", r"\x1b").replace("\x9b", r"\x9b")


@pytest.mark.skipif(sys.platform == "win32", reason="no such name is allowed there")
def test_a_terminal_is_shown_control_codes_in_a_bad_files_name(run, monkeypatch, tmp_path):
    (tmp_path / "a.txt").write_text("Hi")
    (tmp_path / "b\x1b[2J.txt").write_text("Hi\0 there, and more")
    monkeypatch.setattr(type(sys.stderr), "isatty", lambda self: self is sys.stderr, raising=False)
    assert r"b\x1b[2J.txt:1: " in run("parse", tmp_path).err


@pytest.mark.parametrize("name", ["out.txt", "out.csv", "out.tsv"])
def test_attach_writes_no_formula_and_reads_its_own_words_back(run, tmp_path, name):
    (tmp_path / "in").write_text("=1+1 @cake with -fork V\n")
    run("attach", tmp_path / "in", "-o", tmp_path / name)
    last = (tmp_path / name).read_text().splitlines()[-1]
    assert last.replace(",", " ").split() == ["'=1+1", "'@cake", "with", "'-fork", "V"]
    assert run("attach", tmp_path / name).out == run("attach", tmp_path / "in").out


def test_tags_match_in_any_case(run):
    given = ROW.format("Old")
    assert run("paths", "--tags", "propn", stdin=given) == run("paths", stdin=given)


def test_best_has_a_limit(run):
    assert "100,000" in run("parse", "--best", 100_001, "--text", "Hi").err


@pytest.mark.parametrize("command", [["train"], ["grammar", "learn"]])
@pytest.mark.parametrize("stored", ["plain", "utf-16", "xz", "zip", "link"])
def test_a_model_never_replaces_a_treebank(run, data, tmp_path, command, stored):
    text, first = (data / "sample.conllu").read_text("utf-8"), tmp_path / "a.conllu"
    if stored == "zip":
        with zipfile.ZipFile(first, "w") as archive:
            archive.writestr("a.conllu", text)
    elif stored == "link":
        first.symlink_to(shutil.copy(data / "sample.conllu", tmp_path / "real"))
    else:
        content = text.encode("utf-16" if stored == "utf-16" else "utf-8")
        first.write_bytes(lzma.compress(content) if stored == "xz" else content)
    before = first.read_bytes()
    result = run(*command, "-o", first, data / "sample.conllu")
    assert result.status == 1
    assert result.err.startswith(f"{first}: the model would replace this file")
    assert first.read_bytes() == before


@pytest.mark.parametrize("size", [0, 100, None])
def test_a_model_may_replace_an_empty_file_or_a_model(fixtures, tmp_path, size):
    (tmp_path / "old").write_bytes((fixtures / "format-2/linear.depparse").read_bytes()[:size])
    assert outputs.check_model_output(tmp_path / "old", []) is None


@pytest.mark.parametrize("command", [["train"], ["grammar", "learn"]])
def test_a_model_cannot_go_to_standard_output(run, data, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    result = run(*command, data / "sample.conllu", "-o", "-")
    assert result.status == 1
    assert "zip file" in result.err
    assert not os.listdir()


@pytest.mark.parametrize("command", ["rules", "cnf", "em"])
@pytest.mark.parametrize("name", ["out.tsg", "out.TAG", "out.fcfg", "out.lex.gz"])
def test_rules_get_no_name_of_another_formalism(run, data, tmp_path, command, name):
    result = run("grammar", command, data / "grammars/fish.pcfg", "-o", tmp_path / name)
    assert result.status == 1
    assert "choose .cfg or .pcfg" in result.err
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize("kind", ["linear", "neural"])
def test_a_dependency_model_is_not_taken_for_a_grammar(run, fixtures, kind):
    result = run("grammar", "parse", "-g", fixtures / f"format-2/{kind}.depparse", "--text", "a")
    assert result.status == 1
    assert "not a grammar, but a dependency model" in result.err
