"""The README, the docs and the examples stay true."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from depparse.support import limits

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def name(path):
    return path.name


@pytest.fixture
def folder(tmp_path, data, monkeypatch):
    shutil.copytree(data, tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")


@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=name)
def test_a_page_runs(page, folder, run):
    namespace = {"__name__": "page"}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            exec(compile(block, str(page), "exec"), namespace)
            continue
        for line in re.findall(r"^\$ (.*)", block.replace("\\\n", " "), re.MULTILINE):
            program, *arguments = shlex.split(line, comments=True)
            if program == "depparse" and not {"|", ">", "<"} & set(arguments):
                result = run(*arguments)
                assert result.status == 0, f"{line}\n{result.err}"
            elif "depparse " in line or program in ("echo", "printf", "cat"):
                subprocess.run(["bash", "-o", "pipefail", "-c", line], check=True)


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_references_are_current():
    for path, text in runpy.run_path(str(ROOT / "scripts/write_reference.py"))["pages"]().items():
        assert path.read_text("utf-8") == text, "run scripts/write_reference.py"


def test_every_limit_is_stated():
    page = (ROOT / "docs/limits.md").read_text("utf-8")
    stated = {key: value for key, value in vars(limits).items() if key.startswith("MAX_")}
    assert [key for key, value in stated.items() if f"| {value:,} |" not in page] == []


@pytest.mark.parametrize("example", sorted((ROOT / "examples").glob("*.py")), ids=name)
def test_an_example_runs(example, folder, monkeypatch, capsys):
    quick = ["--quick"] * ("--quick" in example.read_text("utf-8"))
    monkeypatch.setattr(sys, "argv", [str(example), *quick])
    monkeypatch.syspath_prepend(example.parent)
    try:
        runpy.run_path(str(example), run_name="__main__")
    except SystemExit as stop:
        assert not stop.code
    assert any(capsys.readouterr())
