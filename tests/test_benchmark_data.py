"""Downloads are laid out as the benchmarks expect, and what is missing is named."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import depparse

BENCHMARKS = Path(__file__).resolve().parent.parent / "benchmarks"


@pytest.fixture
def benchmark(tmp_path):
    def run(name, *arguments):
        environment = os.environ | {"DEPPARSE_SHARED": str(tmp_path / "shared")}
        command = [sys.executable, BENCHMARKS / name, *arguments]
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    return run


def test_downloads_are_laid_out(benchmark, tmp_path):
    sentence = "1\tHi\t_\tX\t_\t_\t0\troot\t_\tEntity=1|SpaceAfter=No\n\n"
    files = {
        "a/UD_English-EWT/en_ewt-ud-dev.conllu": sentence,
        "UD_Danish-DDT/da_ddt-ud-dev.conllu": sentence,
        "UD_Danish-DDT/da_ddt-ud-train.conllu": sentence,
        "gum/splits.md": "# Splits\n## dev\n* GUM_bio_a\n* GUM_fiction_b\n## test\n* GUM_news_c\n",
        "gum/dep/GUM_bio_a.conllu": sentence,
        "gum/const/GUM_bio_a.ptb": "(ROOT\n  (UH Hi))",
        **{f"masc/blog/{n}.mrg": f"( (CODE B))( (NP (CODE A) (CD {n})))" for n in range(7)},
        **{f"treebank/wsj_0{n}.mrg": f"( (CD {n}))" for n in (159, 160, 180)},
        **{f"dependency_treebank/wsj_0{n}.dp": f"{n}\tCD\t0\n" for n in (179, 160)},
    }
    for name, text in files.items():
        (tmp_path / "downloads" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "downloads" / name).write_text(text, "utf-8")
    result, data = benchmark("lay_out_data.py", tmp_path / "downloads"), tmp_path / "shared/data"
    assert result.returncode == 0, result.stderr
    assert "has 1 words; the docs' figures are for 25,147" in result.stdout
    assert "craft: no craft-ids-train.txt. It comes from GitHub, UCDenver-ccp" in result.stdout
    assert os.listdir(data / "ud-open/da_ddt") == ["da_ddt-ud-dev.conllu.gz"]
    assert (data / "gum/gum-dev.conllu").read_text() == sentence.replace("Entity=1|", "")
    assert (data / "gum/gum-dev.ptb").read_text() == "(ROOT (UH Hi))\n"
    assert [s[0].form for s in depparse.read(data / "ptb-sample/dev.dp")] == ["160", "179"]
    parts = [list(depparse.read_trees(path)) for path in sorted(data.glob("masc/*"))]
    assert [[len(tree.words()) for tree in part] for part in parts] == [[1], [1], [1] * 5]


@pytest.mark.parametrize(
    ("name", "source"),
    [("decoder_comparison.py", "UD_English-EWT"), ("pp_attachment.py", "NLTK's data: ppattach")],
)
def test_a_benchmark_says_what_is_missing_and_where_to_get_it(benchmark, name, source):
    result = benchmark(name)
    assert result.returncode == 1 and "Traceback" not in result.stderr
    assert "is missing" in result.stderr and source in result.stderr
