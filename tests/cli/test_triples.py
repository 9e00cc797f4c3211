import csv
import json
import runpy
import sys


def test_a_table_of_texts_gives_a_table_of_facts(run, tmp_path):
    text = "It rained. Ann denied that Bo sold the car."
    (tmp_path / "in.csv").write_text(f"key,body\nk1,{text}\n")
    arguments = ("triples", tmp_path / "in.csv", "--text-column", "body", "--id-column", "key")
    rows = [json.loads(line) for line in run(*arguments, "--to", "jsonl").out.splitlines()]
    row = rows[-1]
    assert [row[key] for key in ("doc", "subject", "relation", "object", "status", "context")] == [
        "k1", "Bo", "sold", "the car", "reported", "Ann denied",
    ]  # fmt: skip
    assert text[row["object_start"] : row["object_end"]] == "the car"
    assert text[row["text_start"] :] == row["text"]
    assert len(run(*arguments, "--asserted").out.splitlines()) == 1 + len(rows) - 1


def test_a_file_of_rules(run, sample, tmp_path):
    rules = tmp_path / "my.rules"
    rules.write_text("# tools\ntool: {} >nsubj {}=subject >obl:with {}=object -> has\n")
    assert "She\thas\ta fork\t" in run("triples", "--rules", rules, stdin=str(sample[1])).out
    assert run("triples", "--rules", rules, "-o", rules, stdin=str(sample[1])).status == 1
    rules.write_text("\nbad: {}=subject > {}\n")
    assert "my.rules:2: the rule 'bad' needs" in run("triples", "--rules", rules).err


def test_the_example_keeps_only_what_is_asserted(data, tmp_path, monkeypatch, capsys):
    table = tmp_path / "in.csv"
    table.write_text('key,body\nk1,\nk2,"Ann bought a bike. She said that Bo sold the car."\n')
    monkeypatch.setattr(sys, "argv", ["example", str(table), "body", "key"])
    runpy.run_path(str(data.parent / "examples/facts_from_csv.py"), run_name="__main__")
    out, err = capsys.readouterr()
    header, first, *others = csv.reader(out.splitlines())
    assert header == ["id", "subject", "relation", "object", "sentence"]
    assert first == ["k2", "Ann", "bought", "a bike", "Ann bought a bike."]
    assert [row[1] for row in others] == ["She"]
    assert "left out as reported: 1" in err
