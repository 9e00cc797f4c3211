"""Files, folders, jobs, shards and resuming."""

import gzip
import os
import threading
import tracemalloc
from dataclasses import replace

import pytest
from corpora import contents, prose

import depparse
from depparse import DepparseError, DepparseWarning, InputError
from depparse.corpus import parse_files, runs
from depparse.corpus.command import Command, OwnParser
from depparse.corpus.options import RunOptions
from depparse.errors import warn
from depparse.parser import Parser


@pytest.fixture(scope="module")
def parser():
    return depparse.load()


@pytest.fixture
def corpus(tmp_path):
    folder = tmp_path / "in"
    (folder / "sub").mkdir(parents=True)
    (folder / "a.txt").write_text(prose(6, seed=1))
    (folder / "sub" / "b.txt.gz").write_bytes(gzip.compress(prose(4, seed=2).encode()))
    (folder / "empty.txt").touch()
    (folder / ".hidden").write_bytes(b"\0")
    return folder


def echo(block):
    for sentence in (each.sentence for each in block):
        if sentence[0].form == "die":
            os._exit(9)
        if sentence[0].form == "fail":
            raise sentence.error("as asked")
        if sentence[0].form == "warn":
            warn(f"line {sentence.line}")
        yield f"{sentence.metadata['sent_id']} {sentence.text}\n"


ECHO = Command("echo", echo, parsing=OwnParser("none", str), block_words=3, prefers_shards=True)


def run_echo(files=None, output=None, form="tokens", command=ECHO, **options):
    return runs.run(command, RunOptions(files, output=output, form=form, **options))


def test_a_folder_to_one_gzipped_file(parser, corpus, tmp_path):
    report = parse_files(parser, corpus, tmp_path / "all.conllu.gz")
    found = list(depparse.read(tmp_path / "all.conllu.gz"))
    assert (report.sentences, report.words) == (10, 100)
    assert [each.metadata["sent_id"] for each in found] == [str(n) for n in range(1, 11)]
    documents = {n: each.metadata.get("newdoc id") for n, each in enumerate(found)}
    assert {n: name for n, name in documents.items() if name} == {0: "a.txt", 6: "sub/b.txt"}


def test_a_folder_to_shards(parser, corpus, tmp_path):
    parse_files(parser, corpus, tmp_path / "out")
    assert sorted(contents(tmp_path / "out")) == ["a.conllu", "empty.conllu", "sub/b.conllu"]
    assert list(depparse.read(tmp_path / "out/sub/b.conllu")) == parser.parse(prose(4, seed=2))


def test_shards_of_like_named_inputs_stay_apart(tmp_path):
    names = ["x/a.txt", "y/a.txt", "x/b.txt", "x/b.md"]
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(name)
    run_echo([tmp_path / name for name in names], tmp_path / "out")
    assert sorted(contents(tmp_path / "out").values()) == sorted(f"1 {n}\n".encode() for n in names)


def test_jobs_give_the_same_bytes(parser, data, tmp_path):
    (tmp_path / "long.txt").write_text(prose(1_100).replace("\n\n", "\n"))
    inputs = [tmp_path / "long.txt", data / "sample.conllu"]
    for jobs in (1, 2):
        parse_files(parser, inputs, tmp_path / f"{jobs}.conllu", jobs=jobs)
    assert (tmp_path / "1.conllu").read_bytes() == (tmp_path / "2.conllu").read_bytes()
    assert sum(1 for _ in depparse.read(tmp_path / "2.conllu")) == 1_130


def test_beside_other_threads_workers_are_spawned(parser, corpus, tmp_path):
    parse_files(parser, corpus / "a.txt", tmp_path / "1.conllu")
    arguments = (parser, corpus / "a.txt", tmp_path / "2.conllu")
    thread = threading.Thread(target=parse_files, args=arguments, kwargs={"jobs": 2})
    thread.start()
    thread.join()
    assert (tmp_path / "1.conllu").read_bytes() == (tmp_path / "2.conllu").read_bytes()


@pytest.fixture
def forking(monkeypatch):
    """Spawned workers could not import `echo`, and pytest's own threads would ask for them."""
    if not hasattr(os, "sched_getaffinity"):
        pytest.skip("workers are forked on Linux only")
    monkeypatch.setattr(threading, "active_count", lambda: 1)


@pytest.mark.parametrize("jobs", [1, 3])
def test_output_warnings_and_the_first_error_come_in_order(capsys, forking, jobs):
    lines = ["so it goes"] * 40
    lines[7] = lines[19] = lines[35] = "warn"
    lines[30] = lines[33] = "fail"
    with pytest.warns(DepparseWarning) as caught, pytest.raises(InputError) as error:
        run_echo(text="\n".join(lines), jobs=jobs)
    assert capsys.readouterr().out == "".join(f"{n} {x}\n" for n, x in enumerate(lines[:30], 1))
    assert [str(w.message) for w in caught if w.category is DepparseWarning] == [
        "line 8",
        "line 20",
    ]
    assert str(error.value) == "<text>:31: sentence 31: as asked"


def test_a_dead_worker_is_reported(forking, tmp_path):
    with pytest.raises(DepparseError, match="died with status 9"):
        run_echo([], tmp_path / "out.txt", text="so it goes\n" * 9 + "die", jobs=2)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("form", ["text", "tokens"])
def test_memory_is_flat_without_a_blank_line(parser, tmp_path, form):
    command = replace(ECHO, block_words=4_000)
    peaks = []
    for lines in (10, 700, 2_100):
        (tmp_path / "in.txt").write_text(f"The {'long' * 50} road ended.\n" * lines)
        tracemalloc.start()
        report = run_echo([tmp_path / "in.txt"], os.devnull, form, command, model=parser)
        assert report.sentences == lines
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


def test_a_bad_file_is_reported_and_the_others_finish(run, corpus, tmp_path):
    (corpus / "bad.conllu").write_text("1\tA\t_\t_\t_\t_\t_\t_\t_\t_\n\n1\tB\n")
    (corpus / "cut.gz").write_bytes(gzip.compress(b"Birds sing.")[:-9])
    result = run("parse", corpus, tmp_path / "absent.txt", "-o", tmp_path / "out", "--jobs", 1)
    assert result.status == 1
    for message in (
        "bad.conllu:3: expected 10",
        "cut.gz: the gzip",
        "absent.txt: cannot",
        "3 of 6",
    ):
        assert message in result.err
    assert sorted(contents(tmp_path / "out")) == ["a.conllu", "empty.conllu", "sub/b.conllu"]


def test_resume_does_again_only_what_changed(parser, corpus, tmp_path):
    out = tmp_path / "out"

    def redone(parser=parser, **options):
        written = parse_files(parser, corpus, out, resume=True, **options).written
        return [os.path.basename(path) for path in written]

    everything = ["a.conllu", "empty.conllu", "b.conllu"]
    assert redone() == everything
    assert redone(depparse.load()) == []

    before = (corpus / "a.txt").stat()
    (corpus / "a.txt").write_text((corpus / "a.txt").read_text().replace("birds", "boats"))
    os.utime(corpus / "a.txt", ns=(before.st_atime_ns, before.st_mtime_ns))
    (out / "sub" / "b.conllu").write_text("cut off")
    (out / ".a.conllu.0123abcd.part").touch()
    assert redone() == ["a.conllu", "b.conllu"]
    assert b"boats" in (out / "a.conllu").read_bytes()
    assert not list(out.glob(".*.part"))

    assert redone(retag=True) == everything
    other = Parser(parser.model, depparse.load().tokenizer, {**parser.info, "license": "other"})
    assert redone(other, retag=True) == everything


def test_an_output_folder_inside_the_input_is_not_read(parser, corpus):
    for _ in range(2):
        assert len(parse_files(parser, corpus, corpus / "parsed").written) == 3


@pytest.mark.parametrize("how", ["itself", "link", "its folder"])
def test_the_output_never_replaces_an_input(parser, data, tmp_path, how):
    original = (data / "sample.conllu").read_bytes()
    path = tmp_path / "a.conllu"
    path.write_bytes(original)
    (tmp_path / "link").symlink_to(path)
    output = {"itself": path, "link": tmp_path / "link", "its folder": tmp_path}[how]
    with pytest.raises(DepparseError, match="would replace this input"):
        parse_files(parser, path, output)
    assert path.read_bytes() == original


def test_a_fault_leaves_the_old_output(tmp_path):
    (tmp_path / "out.txt").write_text("old")
    with pytest.raises(InputError):
        run_echo([], tmp_path / "out.txt", text="so it goes\n" * 9 + "fail")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.txt", "old")]
