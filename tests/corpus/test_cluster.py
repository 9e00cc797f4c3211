"""A real Dask scheduler and two workers on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress

import pytest
from corpora import contents, prose, start, wait_for

import depparse
from depparse.bundled.models import ENGLISH
from depparse.corpus import parse_files

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address, its process, and the workers' processes."""
    with ExitStack() as stack:

        def dask(*arguments):
            command = [sys.executable, "-m", "dask", *map(str, arguments)]
            command += ["--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", file]
            command += ["--dashboard-address", "127.0.0.1:0"]
            process = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        def address():
            with suppress(OSError, ValueError):
                return json.loads(file.read_text())["address"]

        file = tmp_path / "scheduler.json"
        scheduler = dask("scheduler", "--port", 0)
        options = ("--nthreads", 1, "--no-nanny", "--local-directory", tmp_path)
        workers = [dask("worker", *options) for _ in range(2)]
        wait_for(address)
        with distributed.Client(address(), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address(), scheduler, workers


def test_losing_a_worker_then_the_scheduler(cluster, tmp_path):
    address, scheduler, workers = cluster
    corpus, out = tmp_path / "in", tmp_path / "out"
    corpus.mkdir()
    for number in range(20):
        (corpus / f"{number:02}.txt").write_text(prose(700 if number == 9 else 20, seed=number))
    (corpus / "03.txt").write_bytes(b"Birds sing in the morning.\n\0")
    parse_files(depparse.load(), corpus, tmp_path / "expected")
    # Named by its path, the model travels to the workers as any user's would.
    arguments = ("parse", corpus, "-m", ENGLISH, "--scheduler", address, "-o", out, "--resume")

    # A stopped worker holds blocks that it will never finish, so it dies in mid-run for certain.
    with distributed.Client(address, set_as_default=False) as client, start(*arguments) as process:
        wait_for(lambda: (out / "00.conllu").exists())
        workers[0].send_signal(signal.SIGSTOP)
        wait_for(lambda: any(client.processing().values()))
        assert process.poll() is None
        workers[0].kill()
        stderr = process.communicate(timeout=120)[1].decode()
    assert process.returncode == 1
    assert "03.txt:2: holds a NUL" in stderr
    assert contents(out) == contents(tmp_path / "expected")

    (corpus / "03.txt").write_text("Birds sing.")
    report = parse_files(depparse.load(), corpus, out, scheduler=address, resume=True)
    assert (report.written, len(report.skipped)) == ([str(out / "03.conllu")], 19)

    (corpus / "05.txt").write_text(prose(10_000))
    with start(*arguments) as process:
        wait_for(lambda: any(os.path.getsize(path) for path in out.glob(".05*.part")))
        scheduler.kill()
        stderr = process.communicate(timeout=120)[1].decode()
    assert process.returncode == 1
    assert stderr == f"{address}: lost the Dask scheduler; --resume keeps the finished shards\n"
    assert contents(out)["05.conllu"] == contents(tmp_path / "expected")["05.conllu"]


def test_the_rows_of_a_table_are_shared_out(cluster, run, tmp_path):
    rows = (json.dumps({"id": f"r{n}", "text": prose(n % 7, seed=n)}) for n in range(400))
    (tmp_path / "a.jsonl").write_text("\n".join(rows))
    arguments = ("parse", tmp_path / "a.jsonl", "--text-column", "text", "--id-column", "id")
    arguments += ("--to", "csv")
    shared = (*arguments, "--scheduler", cluster[0], "-o", tmp_path / "out", "--resume")
    assert "1 written" in run(*shared).err
    assert (tmp_path / "out/a.csv").read_text() == run(*arguments).out
    assert "1 skipped" in run(*shared).err
    assert "1 written" in run("paths", *shared[1:]).err
    assert (tmp_path / "out/a.csv").read_text() == run("paths", *arguments[1:]).out


def test_a_scheduler_that_is_not_there(run, data, tmp_path, monkeypatch):
    monkeypatch.setattr("depparse.corpus.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        result = run("parse", data / "sample.conllu", "--scheduler", address, "-o", tmp_path)
    assert result.status == 1
    assert result.err.startswith(f"{address}: cannot reach the Dask scheduler")


def test_a_parser_in_a_bag():
    import dask.bag

    parser = depparse.load()
    texts = ["Birds sing.", "Dogs bark. Cats sleep."]
    bag = dask.bag.from_sequence(texts).map(parser.parse)
    assert bag.compute(scheduler="threads") == [parser.parse(text) for text in texts]


def test_a_worker_with_another_version_is_left_out(cluster, tmp_path):
    address = cluster[0]
    (tmp_path / "older.py").write_text("import depparse\ndepparse.__version__ = '0.0.1'\n")
    command = [sys.executable, "-m", "dask", "worker", address, "--preload", tmp_path / "older.py"]
    command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    command += ["--nthreads", "4", "--no-nanny", "--local-directory", tmp_path]
    pipe, sentence = tmp_path / "late.conllu", str(depparse.load().parse("Birds sing.")[0])
    os.mkfifo(pipe)
    arguments = ("search", "{} >nsubj {}", pipe, "--count", "--scheduler", address, "-o")

    def jobs():
        plugins = client.run_on_scheduler(lambda dask_scheduler: [*dask_scheduler.worker_plugins])
        return [name for name in plugins if name.startswith("depparse")]

    with distributed.Client(address, set_as_default=False) as client, ExitStack() as stack:
        with start(*arguments, tmp_path / "killed") as killed:
            wait_for(jobs)
            killed.kill()
        [abandoned] = jobs()
        process = stack.enter_context(start(*arguments, tmp_path / "out"))
        stack.callback(process.kill)
        wait_for(lambda: jobs() not in ([], [abandoned]))
        assert abandoned not in jobs()
        older = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        stack.callback(older.kill)
        client.wait_for_workers(3, timeout=120)
        pipe.write_text(f"{sentence.strip()}\n\n" * 20_000)
        stderr = process.communicate(timeout=120)[1].decode()
        assert not jobs()
    assert process.returncode == 0
    assert stderr.count("is left out: it has depparse 0.0.1") == 1
    assert (tmp_path / "out/late.txt").read_text() == "20000\n"
