"""What a reader of the report sees first."""

import random
import re

from handmade import random_heads, with_heads
from scripted_model import scripted_parser

from depparse.comparison import compare
from depparse.comparison.findings import findings, p_value


def report(las, **p_values):
    """Three systems with these scores under every measure. Only `p_values` are significant."""
    measures = ("UAS", "LAS", "exact_match")
    scores = dict(zip("abc", las, strict=True))
    pairs = [
        {"first": one, "second": other}
        | {
            key: {
                "difference": scores[one] - scores[other],
                "p_value": p_values.get(f"{one}{other}_{key}", 0.5),
            }
            for key in measures
        }
        for one, other in ("ab", "ac", "bc")
    ]
    return {
        "treebank": {"non_projective_sentences": {"count": 0}},
        "decoders": {name: dict.fromkeys(measures, value) for name, value in scores.items()},
        "differences": pairs,
    }


def test_a_difference_is_that_of_the_printed_scores():
    said = findings(report([88.116, 88.104, 88.1151]))
    assert said[0].startswith("a is 0.02 LAS above b")  # 88.12 - 88.10, though it is 0.012
    assert said[1] == "a and c have the same LAS."


def test_every_significant_result_is_named():
    said = findings(report([90, 70, 80], bc_LAS=0.01, bc_UAS=0.02, ab_exact_match=0.0001))
    assert "c is 10.00 LAS above b, which is unlikely to be chance (p = 0.010)." in said
    assert "c leads b beyond chance by 10.00 in UAS (p = 0.020)." in said
    assert "a leads b beyond chance by 20.00 in exact match (p < 0.001)." in said
    assert not any("above b" in line for line in findings(report([90, 70, 80]))[1:])


def test_a_significant_p_does_not_print_as_the_threshold():
    assert [p_value({"p_value": p}) for p in (0.0498, 0.0502)] == ["0.04980", "0.050"]


def test_the_scores_come_first_and_close_the_text(sample):
    result = compare(sample, scripted_parser(), samples=10)
    lines, page = str(result).splitlines(), result.html(examples=0)
    assert lines[0] == "Scores"
    assert max(len(line) for line in lines if not line.startswith("- ")) <= 80
    assert f"{result.decoders['mst']['LAS']:.2f}" in "".join(lines[-20:])
    assert re.search(r"</h1>\s*<section><div><h3>Scores", page)
    assert page.count('<div class="chart">') == page.count('</h3><p class="legend">') > 0


def test_the_default_page_is_under_a_megabyte():
    rng = random.Random(0)
    gold, other = ([with_heads(random_heads(rng, 20)) for _ in range(30)] for _ in range(2))
    result = compare(gold, systems={"gold": gold, "other": other}, samples=10)
    page = result.html()
    assert 800_000 < len(page.encode()) < 1_000_000
    assert 0 < page.count("<figure") < result.html(examples=30).count("<figure") == 30
