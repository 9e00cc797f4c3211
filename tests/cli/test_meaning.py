import json

from nltk.sem import Expression


def test_fol_has_only_formulas_and_reports_gaps_beside_them(run):
    status, out, err = run("meaning", "--to", "fol", "--text", "Every man runs. John can swim.")
    first, second = map(Expression.fromstring, out.splitlines())
    assert first == Expression.fromstring("all x.(man(x) -> exists e.(run(e) & agent(e,x)))")
    assert status == 0 and not second.free()
    assert 'formula 2 does not cover "can"' in err


def test_boxes_list_their_gaps(run):
    out = run("meaning", stdin="John can swim.").out
    assert "│ swim(e)" in out and 'not covered: "can" (word 2)' in out


def test_the_two_best_trees_put_the_love_in_different_places(run):
    out = run("meaning", "--to", "json", "--best", 2, "--text", "We bake our cakes with love.").out
    hosts = set()
    for rank, line in enumerate(out.splitlines(), 1):
        found = json.loads(line)
        conditions = found["drs"]["conditions"]
        (host,) = (each["arguments"][0] for each in conditions if each["form"] == "with")
        hosts |= {each["predicate"] for each in conditions if each["arguments"] == [host]}
        assert found["rank"] == rank and 0 < found["probability"] < 1
    assert hosts == {"bake", "cake"}


def test_a_table_to_a_file_named_for_json(run, tmp_path):
    table, output = tmp_path / "in.csv", tmp_path / "out.jsonl"
    table.write_text("id,text\nr1,A dog barks. It rains.\nr2,\nr3,Mary sings.\n")
    assert run("meaning", table, "--text-column", "text", "--id-column", "id", "-o", output)[0] == 0
    found = map(json.loads, output.read_text().splitlines())
    assert [(each["doc"], each["sentence"]) for each in found] == [("r1", 1), ("r1", 2), ("r3", 1)]


def test_output_is_guarded_and_named_for_its_format(run, fixtures, tmp_path):
    trees = tmp_path / "trees.conllu"
    trees.write_bytes((fixtures / "meanings.conllu").read_bytes())
    assert "would replace this input" in run("meaning", trees, "-o", trees).err
    assert run("meaning", trees, "-o", tmp_path / "out.fol").status == 0
    assert (tmp_path / "out.fol").read_text().startswith("all x.(man(x) -> ")


def test_a_given_tree_is_not_parsed_again(run):
    rows = ["1 The the DET DT _ 3 det", "2 dog dog NOUN NN _ 3 compound"]
    rows += ["3 toys toy NOUN NNS _ 0 root", "4 . . PUNCT . _ 3 punct"]
    tree = "".join("\t".join([*row.split(), "_", "_"]) + "\n" for row in rows) + "\n"
    arguments = ("meaning", "--to", "fol", "-m", "no/such.model")
    assert "toy(x)" in run(*arguments, stdin=tree).out
    assert run(*arguments, "--best", 3, stdin=tree) == run(*arguments, stdin=tree)
