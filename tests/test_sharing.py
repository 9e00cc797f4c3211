"""One parser among threads and processes, with real models of both kinds."""

import copy
import multiprocessing
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest

import depparse
from depparse.pipeline.decoding import DECODERS

KINDS = ["linear", "bundled", "neural"]


@pytest.fixture(scope="module")
def parsers(data, tmp_path_factory):
    """The bundled model pickles as a reference to itself; a copy of it has to travel whole."""
    sample = list(depparse.read(data / "sample.conllu"))
    path = tmp_path_factory.mktemp("models") / "neural.depparse"
    bundled = depparse.load()
    bundled.save(path)
    linear = depparse.train(sample, sample[:5], epochs=2)
    return {"linear": linear, "bundled": bundled, "neural": depparse.load(path)}


@pytest.fixture
def texts(sample):
    return [f"{sentence.text} Then {n} blorfs left." for n, sentence in enumerate(sample[:12])]


def everything(parser, text):
    parses = [parser.parse(text, decoder=name, confidence=True) for name in DECODERS]
    return [str(each) for parsed in [*parses, *parser.best(text, 2)] for each in parsed]


@pytest.mark.parametrize("kind", ["linear", "neural"])
def test_threads_share_a_parser_from_its_first_use(parsers, kind, texts, tmp_path):
    parsers[kind].save(tmp_path / "model")
    fresh, interval = depparse.load(tmp_path / "model"), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as pool:
            found = list(pool.map(partial(everything, fresh), texts * 3))
    finally:
        sys.setswitchinterval(interval)
    assert found == [everything(parsers[kind], text) for text in texts] * 3


@pytest.mark.parametrize("kind", KINDS)
def test_pickling_and_copying(parsers, kind, texts):
    parser = parsers[kind]
    expected = everything(parser, texts[1])
    twice = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(parser))))
    for other in (twice, copy.deepcopy(parser)):
        assert (other.info, everything(other, texts[1])) == (parser.info, expected)
        other.info["decoder"] = "changed"
        assert parser.decoder in DECODERS


def test_a_pickle_is_small_or_opened_once(parsers):
    assert len(pickle.dumps(parsers["bundled"])) < 20_000
    pickled = pickle.dumps(parsers["linear"])
    assert pickle.loads(pickled).model is pickle.loads(pickled).model


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_parser_can_be_sent_to_other_processes(parsers, method, texts):
    if method not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this system has no {method}")
    expected = [parser.parse(text) for parser in parsers.values() for text in texts[:2]]
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as pool:
        tasks = [pool.submit(p.parse, text) for p in parsers.values() for text in texts[:2]]
        assert [task.result(timeout=300) for task in tasks] == expected


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.parametrize("kind", ["linear", "bundled"])
def test_a_used_parser_works_in_a_forked_child(parsers, kind, texts):
    expected = everything(parsers[kind], texts[0])

    def check():
        sys.exit(everything(parsers[kind], texts[0]) != expected)

    child = multiprocessing.get_context("fork").Process(target=check, daemon=True)
    child.start()
    child.join(120)
    assert child.exitcode == 0
    assert everything(parsers[kind], texts[0]) == expected


def test_threads_can_race_to_import_and_load_the_kernels():
    program = """
from concurrent.futures import ThreadPoolExecutor
import depparse
parser = depparse.load()
def parse(decoder):
    return str(parser.parse("People want to be free.", decoder=decoder, confidence=True)[0])
decoders = ["mst", "eisner", "arc-eager"] * 2
assert list(ThreadPoolExecutor(6).map(parse, decoders)) == list(map(parse, decoders))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=300)
    assert done.returncode == 0, done.stderr.decode()
