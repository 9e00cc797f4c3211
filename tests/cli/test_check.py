import json

ROW = "1\ta\t_\t_\t_\t_\t{}\t_\t_\t_\n\n"
LONG = "".join(f"{n}\ta" + "\t_" * 8 + "\n" for n in (1, 2, 3)) + "\n"


def test_faults_give_status_1(run, tmp_path):
    (tmp_path / "a.conllu").write_text(ROW.format(0) + ROW.format(5) + ROW.format("x"))
    result = run("check", tmp_path / "a.conllu")
    assert result.status == 1
    assert [line.split(": ")[:2] for line in result.out.splitlines()] == [
        [f"{tmp_path / 'a.conllu'}:{line}", "fault"] for line in (3, 3, 5)
    ]
    assert "3 faults, 0 likely slips" in result.err and "udvalidate" in result.err


def test_slips_give_status_0_and_are_cut_short(run):
    result = run("check", stdin=LONG * 31)
    assert (result.status, result.out.count("\n")) == (0, 20)
    assert "30 slips of the kind 'repeated'; --all" in result.err
    assert run("check", "--all", stdin=LONG * 31).out.count("\n") == 30
    rows = json.loads(run("check", "--json", stdin=LONG * 31).out)
    assert len(rows) == 30 and list(rows[0]) == ["source", "line", "severity", "kind", "message"]


def test_a_missing_file_is_an_error(run):
    result = run("check", "nowhere.conllu")
    assert (result.status, result.out) == (1, "") and "No such file" in result.err
