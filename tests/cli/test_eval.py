import json

import pytest

import depparse


@pytest.fixture
def files(data, sample, tmp_path):
    """The gold file, and one in which "with a fork" has gone to the cake."""
    sample[1][8].head, sample[1][8].deprel = 6, "nmod"
    depparse.write(sample, tmp_path / "system.conllu")
    return data / "sample.conllu", tmp_path / "system.conllu"


def test_json_has_the_official_names(run, files):
    report = json.loads(run("eval", *files, "--json", "--by-relation").out)
    assert report["Tokens"]["f1"] == 100
    assert report["LAS"]["correct"] == report["LAS"]["gold"] - 1
    assert report["relations"]["obl"]["recall"] < 100 == report["relations"]["obl"]["precision"]
    assert "PP" not in report


def test_the_system_can_come_from_a_pipe(run, files):
    assert run("eval", files[0], stdin=files[1].read_bytes()) == run("eval", *files)


def test_pp_decisions(run, files):
    phrases = json.loads(run("eval", *files, "--pp", "--json").out)["PP"]
    assert phrases["verb_correct"] == phrases["verb_total"] - 1
    assert phrases["noun_correct"] == phrases["noun_total"] > 0
    last = run("eval", *files, "--pp").out.splitlines()[-1].split()
    assert last[:2] == ["all", f"{phrases['accuracy']:.2f}"]


def test_a_treebank_without_pp_decisions_gets_a_warning(run, sample, tmp_path):
    depparse.write(sample[0], path := tmp_path / "one.conllu")
    assert "no prepositional phrase" in run("eval", path, path, "--pp").err
