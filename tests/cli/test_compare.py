import json

import pytest
from scripted_model import scripted_parser


@pytest.fixture
def gold(data, monkeypatch):
    monkeypatch.setattr("depparse.parser.load", lambda path: scripted_parser())
    return data / "sample.conllu"


def test_json_and_a_page_in_one_run(run, gold, tmp_path):
    page = tmp_path / "report.html"
    result = run("compare", gold, "--system", gold, "--json", "--html", page, "--samples", 50)
    report = json.loads(result.out)
    assert list(report["decoders"]) == ["mst", "eisner", "arc-eager", "hybrid", "sample.conllu"]
    assert report["decoders"]["sample.conllu"]["LAS"] == 100 > report["decoders"]["mst"]["LAS"]
    assert len(report["differences"]) == 10
    assert f"{report['decoders']['mst']['UAS']:.2f}" in page.read_text(encoding="utf-8")


def test_the_tables(run, gold):
    out = run("compare", gold, "--samples", 2000, "--system", gold).out
    for part in ("Exact match", "gap degree 0", "Precision", "By relation", "95% interval"):
        assert part in out
    assert "LAS above mst, which is unlikely to be chance (p < 0.001)" in out


def test_systems_alone(run, gold):
    result = run("compare", gold, "--no-model", "--system", "-", "--json", stdin=gold.read_bytes())
    assert list(json.loads(result.out)["decoders"]) == ["<stdin>"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--no-model"], "needs --system"),
        (["--system", "missing.conllu"], "missing.conllu: cannot read"),
        (["--html", "missing/report.html"], "folder does not exist"),
        (["--html", "-", "--json"], "both write"),
        (["--samples", 10**7], "limit"),
    ],
)
def test_refusals(run, gold, arguments, cause):
    result = run("compare", gold, *arguments)
    assert (bool(result.status), result.out) == (True, "")
    assert cause in result.err


def test_the_page_never_replaces_an_input(run, gold, tmp_path):
    copy = tmp_path / "gold.conllu"
    copy.write_bytes(gold.read_bytes())
    assert run("compare", copy, "--html", copy).status == 1
    assert copy.read_bytes() == gold.read_bytes()
