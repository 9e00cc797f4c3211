import json


def test_json(run, data):
    result = run("evalb", data / "sample.mrg", data / "sample.mrg", "--json", "--beta", 2)
    figures = json.loads(result.out)
    assert [figures[name] for name in ("precision", "recall", "f1", "f_beta")] == [100] * 4
    assert figures["short"]["sentences"] == 40


def test_table_and_skipped_sentences(run, tmp_path):
    (tmp_path / "gold").write_text("(S (A a))\n(S (A b))\n")
    result = run("evalb", tmp_path / "gold", "-", "--sentences", stdin="(S (A a))\n(S (A c))\n")
    assert "<stdin>:2: gold has 'b' where the parse has 'c'; skipped" in result.err
    assert ["skipped", "1", "1"] in [line.split() for line in result.out.splitlines()]
