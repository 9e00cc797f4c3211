"""The names of shards on any system, and the shards of earlier releases."""

import hashlib
import json
import ntpath
import shutil
import sys
from pathlib import Path

import pytest
from corpora import contents

from depparse.corpus import shards
from depparse.formats.inputs import in_full


def test_names_differ_on_a_disk_that_ignores_case(run, tmp_path):
    names = ["x/A.txt", "y/a.txt", "x/B.md", "y/b.txt", "x/caf\u00e9.txt", "y/cafe\u0301.txt"]
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("Hi")
    (tmp_path / "x/a.txt").write_text("Hi")
    run("parse", tmp_path / "x", tmp_path / "y", "-o", tmp_path / "out")
    written = {shards._on_any_disk(name) for name in contents(tmp_path / "out")}
    assert len(written) == len(list(tmp_path.glob("[xy]/*")))


def test_inputs_on_two_drives():
    paths = [r"C:\in\a.txt", r"D:\in\a.txt", r"\\host\in\a.txt"]
    assert in_full(paths, ntpath) == [r"C\in\a.txt", r"D\in\a.txt", r"host\in\a.txt"]
    assert in_full([r"C:\in\x\a", r"c:\IN\y\a"], ntpath) == [r"x\a", r"y\a"]


@pytest.mark.parametrize(
    ("command", "settings"),
    [  # as version 0.1.0 recorded them
        (
            "parse -m {}/linear.depparse --from tokens",
            "8cabb9f35cd6f97a7c10e228f25786d4c7acd5449d4126f48b396339e946980a",
        ),
        (
            "parse -m {}/neural.depparse --retag",
            "cf872ae876cf351b2a4acffdf588ee4710ce376b49811bc4bbac264ef9ce3168",
        ),
        (
            "grammar parse -g {}/plain.grammar",
            "0b3b8b0ceef3bcd9ae5a221c2c728bf0a46c80c4d9566ad4a958eb40ef48e452",
        ),
        (
            "grammar parse -g {}/../../../data/grammars/cake.pcfg --best 2",
            "024a7269d5dc63363445b0a2149365760c45c542eb4d89209b7d605af4ce0fb0",
        ),
    ],
)
def test_a_folder_of_the_first_release_resumes(run, fixtures, tmp_path, command, settings):
    name = "a.trees" if command.startswith("grammar") else "a.conllu"
    (tmp_path / "out/.depparse").mkdir(parents=True)
    for path in (tmp_path / "a.txt", tmp_path / "out" / name):
        path.write_bytes(b"Hi")
    digest = hashlib.sha256(b"Hi").hexdigest()
    record = {"input": digest, "settings": settings, "output": digest}
    (tmp_path / f"out/.depparse/{name}.json").write_text(json.dumps(record))
    arguments = [each.format(fixtures / "format-1") for each in command.split()]
    result = run(*arguments, tmp_path / "a.txt", "-o", tmp_path / "out", "--resume")
    assert "0 written, 1 skipped" in result.err


SHARDS = Path(__file__).parents[1] / "fixtures" / "format-2" / "shards"


@pytest.mark.parametrize("command", (SHARDS / "commands.txt").read_text("utf-8").splitlines())
def test_a_folder_of_the_second_release_resumes(run, tmp_path, monkeypatch, command):
    *arguments, folder = command.split()
    shutil.copytree(SHARDS / folder, tmp_path / folder)
    monkeypatch.chdir(SHARDS)
    result = run(*arguments, tmp_path / folder, "--resume")
    assert result.err.startswith("shards: 0 written")
    assert result.status == 0
    assert contents(tmp_path / folder) == contents(SHARDS / folder)


def test_a_released_folder_is_redone_with_other_options(run, tmp_path, monkeypatch):
    shutil.copytree(SHARDS / "plain", tmp_path / "plain")
    monkeypatch.chdir(SHARDS)
    arguments = ("parse", "texts", "-m", "../linear.depparse", "-o", tmp_path / "plain")
    assert " 0 skipped" in run(*arguments, "--resume", "--retag").err


def test_a_folder_of_today_needs_no_code_for_old_ones(run, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "depparse.compat.shards", None)  # so that importing it fails
    arguments = ("parse", SHARDS / "texts", "-o", tmp_path, "--resume")
    assert " 0 skipped" in run(*arguments).err
    assert " 0 written" in run(*arguments).err
