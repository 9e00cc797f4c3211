"""Pictures and the report, laid out by a real browser with its own fonts."""

import html
import json
import os
import random
import re
import shutil
import subprocess

import pytest
from handmade import random_heads, sentence, with_heads
from scripted_model import scripted_parser

import depparse
from depparse import Tree, render
from depparse.comparison import compare, stepping

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")

MEASURE = """<script>
const found = {texts: 0, overlapping: [], clipped: [], scripts: document.scripts.length - 1};
for (const svg of document.querySelectorAll("svg")) {
  const frame = svg.getBoundingClientRect();
  const boxes = [...svg.querySelectorAll("text")].map(t => [t, t.getBoundingClientRect()]);
  found.texts += boxes.length;
  boxes.forEach(([text, a], i) => {
    if (a.left < frame.left || a.right > frame.right || a.top < frame.top
        || a.bottom > frame.bottom) found.clipped.push(text.textContent);
    for (const [other, b] of boxes.slice(0, i))
      if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0
          && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2)
        found.overlapping.push([text.textContent, other.textContent]);
  });
}
found.overflows = document.documentElement.scrollWidth > innerWidth;
found.cut = [...document.querySelectorAll(".table, .panel .picture")].filter(
  box => box.scrollWidth > box.clientWidth).map(box => box.textContent.slice(0, 40));
found.fetching = document.querySelectorAll("[src], [href]").length;
found.stacked = [...document.querySelectorAll(".panels")].filter(
  panels => panels.children[0].offsetTop != panels.children[1].offsetTop).length;
onload = () => top.document.body.textContent = JSON.stringify(found);
</script>"""


def measure(page, folder, width=None):
    found = run_script(page, MEASURE, folder, width)
    assert found.pop("texts") > 500
    return found


def run_script(page, script, folder, width=None):
    """Return the JSON with which a script replaces the page's body."""
    path = folder / "page.html"
    page = page.replace("</body>", script + "</body>")
    if width:  # Chromium makes no window as narrow as a phone
        frame = f'<iframe width="{width}" srcdoc="{html.escape(page)}"></iframe>'
        page = f'<meta charset="utf-8"><body>{frame}'
    path.write_text(page, encoding="utf-8")
    command = [
        CHROMIUM, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={folder / 'profile'}",
        "--window-size=1366,800", "--dump-dom", path.as_uri(),
    ]  # fmt: skip
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")  # Chromium does not start as root with it
    shown = subprocess.run(command, capture_output=True, check=True, timeout=180).stdout.decode()
    return json.loads(html.unescape(re.search(r"<body>(\{.*\})", shown)[1]))


CLEAN = {
    "overlapping": [], "clipped": [], "scripts": 0, "overflows": False, "fetching": 0, "stacked": 0,
    "cut": [],
}  # fmt: skip


def test_no_labels_overlap(tmp_path, data):
    rng = random.Random(0)
    trees = list(depparse.read_trees(data / "sample.mrg"))
    vocabularies = [
        ["I", "WWWWWW", "illimitable", ",", "<script>alert(1)</script>", "Широкоэкранный"],
        ["我们", "吃", "了", "生日蛋糕", "。"],
        ["הילד", "אכל", "עוגה", "."],
        ["أكل", "الولد", "الكعكة", "بالشوكة", "2024"],
    ]
    for vocabulary in vocabularies:
        for length in (5, 18, 70):
            tree = with_heads(random_heads(rng, length))
            for word in tree:
                word.form, word.upos = rng.choice(vocabulary), rng.choice(["X", "PROPN"])
                word.deprel = rng.choice(["cc", "nmod:poss", "compound:prt"])
            tags = [Tree(word.upos, [word.form]) for word in tree]
            phrases = [Tree("WHADVP-TMP", tags[i : i + 3]) for i in range(0, length, 3)]
            trees += [tree, Tree("S", phrases)]
    assert measure(render.html(trees), tmp_path) == CLEAN


def test_the_report_stands_alone_with_trees_side_by_side(tmp_path, sample):
    gold = [*sample, sentence("<script>/0/root <img>/1/<script>")]
    page = compare(gold, scripted_parser(), systems={"<script>": gold}, samples=100).html()
    assert measure(page, tmp_path) == CLEAN


def test_nothing_in_the_report_is_cut_off_on_a_phone(tmp_path, sample):
    systems = {"the_output_of_another_parser.conllu": sample}
    page = compare(sample, scripted_parser(), systems=systems, samples=100).html()
    assert measure(page, tmp_path, width=375) | {"stacked": 0} == CLEAN


STEP_THROUGH = """<script>
const section = document.querySelector(".stepper");
const shown = selector => [...section.querySelectorAll(selector)].filter(
  element => element.checkVisibility({visibilityProperty: true})).map(each => each.textContent);
const press = key => dispatchEvent(new KeyboardEvent("keydown", {key}));
const found = {steps: [], overflows: false, scripts: document.scripts.length - 1};
found.fetching = document.querySelectorAll("[src], [href]").length;
press("ArrowLeft");
for (let step = 0; step < section.dataset.count; step++) {
  found.steps.push({told: shown(".told p"), drawn: shown("svg text.arc, .chart div").length});
  found.overflows ||= document.documentElement.scrollWidth > innerWidth;
  if (step % 2) press("ArrowRight"); else section.querySelector("[data-go=next]").click();
}
found.counters = [shown("output")];
press("ArrowLeft");
found.counters.push(shown("output"));
onload = () => top.document.body.textContent = JSON.stringify(found);
</script>"""


@pytest.mark.parametrize("decoder", ["hybrid", "arc-eager", "cky"])
def test_stepping_on_a_phone(tmp_path, monkeypatch, data, decoder):
    path = tmp_path / "steps.html"
    if decoder == "cky":
        text, grammar = "people fish tanks with rods", str(data / "grammars/rods.pcfg")
        stepping.write_chart_steps(text, (), grammar, None, path)
    else:
        words = ["</script>", "<script>alert(1)</script>", "<img src=x>", "a&b", '"', *"abcd"]
        monkeypatch.setattr(stepping, "load", lambda _: scripted_parser())
        stepping.write_decoder_steps([depparse.Sentence.from_words(words)], (), None, decoder, path)
    found = run_script(path.read_text("utf-8"), STEP_THROUGH, tmp_path, width=375)
    steps = found.pop("steps")
    count = len(steps)
    assert found == {
        "overflows": False,
        "scripts": 1,
        "fetching": 0,
        "counters": [[f"Step {count} of {count}"], [f"Step {count - 1} of {count}"]],
    }
    assert all(len(step["told"]) == 1 for step in steps)
    assert len({step["told"][0] for step in steps}) > count / 2 > 4
    if decoder != "hybrid":
        assert [steps[0]["drawn"], steps[-1]["drawn"]] == [0, 26 if decoder == "cky" else 9]
