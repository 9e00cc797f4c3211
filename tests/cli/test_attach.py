import json

import pytest

TUPLES = "eat cake with fork V\neat cake of oats N\ngive cake to Ann V\nsee top of hill N\n"


@pytest.fixture
def tuples(tmp_path):
    path = tmp_path / "tuples.txt"
    path.write_text(TUPLES)
    return path


def test_json_gives_each_method_its_accuracy(run, tuples):
    scores = json.loads(run("attach", tuples, tuples, "--json").out)
    assert len(scores) == 9
    assert [scores[name] for name in ("noun", "to-verb", "of-noun", "backoff")] == [
        50,
        75,
        100,
        100,
    ]


def test_a_table_of_the_chosen_methods(run, tuples):
    out = run("attach", tuples, "-", "--method", "to-verb", stdin=TUPLES).out
    assert out.splitlines()[-1].split() == ["to-verb", "3", "4", "75.00"]


def test_predicting_unlabelled_tuples(run, tuples):
    result = run("attach", tuples, "-", "--predict", "--method", "backoff", stdin="a b to c\n")
    assert result.out == "a b to c V\n"


@pytest.mark.parametrize(
    ("name", "line"),
    [("sample.conllu", "ate cake with cherries N"), ("sample.mrg", "ate cake with fork V")],
)
def test_tuples_come_from_treebanks(run, data, name, line):
    written = run("attach", data / name).out
    assert line in written.splitlines()
    result = run("attach", data / name, "-", "--method", "memorize", "--json", stdin=written)
    assert json.loads(result.out) == {"memorize": 100}


def test_word_classes_beside_the_training_file_are_announced(run, tuples):
    (tuples.parent / "bitstrings").write_text("cake 000101\n")
    arguments = ("attach", tuples, tuples, "--method", "neighbors")
    assert "bitstrings" in run(*arguments).err
    assert run(*arguments, "--classes", "none").err == ""


def test_mistakes(run, tuples):
    for arguments, message in [
        ((tuples, tuples, "--method", "best"), "choose from noun"),
        ((tuples, "--json"), "TEST is missing"),
        ((tuples, "-"), "<stdin>:1: expected"),
        (("-", "-"), "only one"),
        ((tuples, "-o", tuples), "would replace"),
    ]:
        result = run("attach", *arguments, stdin="two words\n")
        assert (result.status, result.out) == (1, "")
        assert message in result.err
    assert tuples.read_text() == TUPLES


@pytest.mark.parametrize(
    "header", ["Report,,,,\n,,,,\nverb,noun,prep,object,label", "verb ,noun ,prep ,object ,label "]
)
def test_a_title_or_spaces_in_the_header_change_nothing(run, header):
    assert run("attach", "-", stdin=f"{header}\n{TUPLES.replace(' ', ',')}").out == TUPLES
