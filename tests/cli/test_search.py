import json
import sys

import pytest

import depparse

PATTERN = "{lemma:eat} >nsubj {}=who >obj {}=text"


def test_marked_lines(run, data, monkeypatch):
    result = run("search", PATTERN, data / "sample.conllu")
    assert "sample.conllu:" in result.out
    assert ": [She] didn't [eat] the [cake] with a fork.\n" in result.out
    monkeypatch.setattr(type(sys.stdout), "isatty", lambda _: True)
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b[1;31mShe\x1b[0m didn't" in run("search", PATTERN, data / "sample.conllu").out


def test_count_is_of_first_words(run, data, sample):
    heads = sum(len({word.head for word in each} - {0}) for each in sample)
    assert run("search", "{} > {}=child", data / "sample.conllu", "--count").out == f"{heads}\n"
    assert run("search", "{word:zzz}", data / "sample.conllu", "--count")[:2] == (0, "0\n")


def test_other_formats(run, sample, tmp_path):
    for name in ("out.conllu", "out.jsonl", "out.html"):
        assert run("search", PATTERN, "-o", tmp_path / name, stdin=str(sample[1])).status == 0
    (written,) = depparse.read(tmp_path / "out.conllu")
    assert (written.words, written.metadata["matches"]) == (sample[1].words, "4 who=1 text=6")
    row = json.loads((tmp_path / "out.jsonl").read_text())
    assert [row[key] for key in ("match", "who", "text")] == ["eat", "She", "cake"]
    assert row["text_"] == sample[1].text
    page = (tmp_path / "out.html").read_text()
    assert all(part in page for part in ("<mark>cake</mark>", "&gt;nsubj", 'class="match"'))


def test_raw_text_and_the_enhanced_graph(run):
    arguments = ("search", "{} >nsubj {}", "--count", "--text", "She came in and sat down.")
    assert (run(*arguments).out, run(*arguments, "--enhanced").out) == ("1\n", "2\n")


def test_a_table_needs_its_column_and_keeps_its_ids(run, tmp_path):
    table = tmp_path / "in.csv"
    table.write_text("key,body\nk1,It rained.\nk2,It snowed. We left.\n")
    for command in (["search", "{}"], ["triples"]):
        refused = run(*command, table)
        assert (refused.status, refused.out, "--text-column" in refused.err) == (1, "", True)
    found = run("search", "{word:We}", table, "--text-column", "body", "--id-column", "key")
    assert found.out == "k2:2: [We] left.\n"


def test_errors_write_nothing(run, sample, tmp_path):
    result = run("search", "{} >", "-o", tmp_path / "out.txt", stdin=str(sample[1]))
    assert (result.status, result.err.splitlines()[-1]) == (1, "      ^")
    assert not list(tmp_path.iterdir())
    source = tmp_path / "in.conllu"
    source.write_text(str(sample[1]))
    assert run("search", "{}", source, "-o", source).status == 1
    assert source.read_text() == str(sample[1])


@pytest.mark.parametrize(
    ("pattern", "warning"),
    [
        ("{} >dobj {}", "label 'dobj'; the nearest is 'obj'"),
        ("{} !>dobj {}", "label 'dobj'; the nearest is 'obj'"),
        ("{} <root {}", "label 'root' on an edge between words; the root is {$}"),
        ("{Tence:Past}", "feature 'Tence'; the nearest is 'Tense'"),
        ("{morphofeatures:{Tense:past}}", "value 'Tense=past'; the nearest is 'Tense=Past'"),
        ("{misc:{spaceafter:No}}", "MISC entry 'spaceafter'; the nearest is 'SpaceAfter'"),
        ("{upos:VREB}", "UPOS tag 'VREB'; the nearest is 'VERB'"),
        ("{upos:verb;pos:VERB;Tense:Past;word:nothing} >obj {} >/dobj/ {}", None),
    ],
)
@pytest.mark.parametrize("flags", [[], ["--enhanced"]])
def test_a_name_that_the_input_never_has_gets_a_warning(run, data, pattern, warning, flags):
    result = run("search", pattern, data / "sample.conllu", "--count", *flags)
    assert result.status == 0
    assert result.err.count("the input never has") == bool(warning)
    assert result.err.strip().endswith(warning or "")


@pytest.mark.parametrize("output", ["found.txt", "found/"])
def test_the_warning_is_about_all_the_input_under_any_number_of_jobs(run, tmp_path, output):
    for label in "obj", "iobj":
        words = ["1 a _ _ _ _ 0 root _ _", f"2 b _ _ _ _ 1 {label} _ _"]
        (tmp_path / f"{label}.conllu").write_text("\n".join(words).replace(" ", "\t") + "\n\n")
    files, pattern = sorted(tmp_path.iterdir()), "{} >obj {} | >iobj {} | >dobj {}"
    result = run("search", pattern, *files, "--jobs", 2, "-o", f"{tmp_path}/{output}")
    assert [line for line in result.err.splitlines() if "never" in line] == [
        "warning: the input never has the label 'dobj'; the nearest is 'obj'"
    ]
