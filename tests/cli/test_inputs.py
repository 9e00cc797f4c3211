"""What every command does with each kind of input."""

import io

import pytest

import depparse
from depparse import constituency

ROW = "1\tHi\thi\tINTJ\tUH\t_\t0\troot\t_\t_\n\n"
TREE = "(S (NP (NNS Birds)) (VP (VBP sing) (NP (-NONE- *))))\n"
OTHER_KINDS = {
    "a TSV table": "Late again\tbad\t0\n",
    "a CSV table": "id,body\n1,Late again.\n",
    "a JSON Lines table": '{"body": "Late again."}\n',
    "HTML": "<html><p>Late again.</p></html>\n",
    "XML": '<?xml version="1.0"?><a>Late again.</a>\n',
    "an RTF document": "{\\rtf1 Late again.}\n",
}


def read(result):
    assert result.status == 0, result.err
    return list(depparse.read(io.StringIO(result.out)))


def ids(result):
    return [sentence.metadata["sent_id"] for sentence in read(result)]


@pytest.mark.parametrize("kind", OTHER_KINDS)
@pytest.mark.parametrize(
    "command",
    [
        "parse",
        "paths",
        "search {{}}",
        "triples",
        "attach",
        "show",
        "convert",
        "eval {data}/sample.conllu",
        "evalb {data}/sample.mrg",
        "grammar parse -g {data}/grammars/cow.cfg",
        "grammar em {data}/grammars/fish.pcfg",
        "grammar learn -o {tmp}/out",
        "train -o {tmp}/out",
    ],
)
def test_a_command_names_a_kind_that_it_cannot_use(run, data, tmp_path, command, kind):
    (tmp_path / "in.txt").write_text(OTHER_KINDS[kind])
    arguments = [each.format(data=data, tmp=tmp_path) for each in command.split()]
    result = run(*arguments, tmp_path / "in.txt")
    assert (result.status, result.out) == (1, "")
    assert f"this is {kind}" in result.err


@pytest.mark.parametrize("content", OTHER_KINDS.values())
def test_from_text_parses_anything(run, content):
    words = [word.form for s in read(run("parse", "--from", "text", stdin=content)) for word in s]
    assert "".join(words) == "".join(content.split())
    assert run("parse", "--text", content).out == run("parse", "--from", "text", stdin=content).out


def test_a_table_is_refused_with_its_columns(run):
    message = run("parse", stdin=OTHER_KINDS["a CSV table"]).err
    assert "'id', 'body'" in message
    assert "--text-column" in message


@pytest.mark.parametrize(
    "content",
    [
        TREE,
        "-DOCSTART- -X- O O\n\nBirds NNS B-NP O\nsing VBP B-VP O\n\n",
        "# id = 7\n1\tBirds\tB-ANIMAL\n2\tsing\tO\n",
    ],
)
def test_the_words_of_trees_and_of_conll_2003_are_parsed(run, content):
    [sentence] = read(run("parse", stdin=content))
    assert ([word.form for word in sentence], sentence.heads()) == (["Birds", "sing"], [-1, 2, 0])


def test_the_escapes_of_trees_are_undone_for_dependencies(run):
    [sentence] = read(run("parse", stdin=r"(NP (-LRB- -LCB-) (CD 1\/2) (-RRB- -RCB-))"))
    assert [word.form for word in sentence] == ["{", "1/2", "}"]


def test_brackets_as_tokens_are_no_tree(run, tmp_path):
    (tmp_path / "dyck.cfg").write_text("S -> '(' S ')' | '(' ')'\n")
    result = run("grammar", "parse", "-g", tmp_path / "dyck.cfg", "--count", stdin="( ( ) )\n")
    assert result == (0, "1\n", "")


def test_extra_columns_are_written_back_in_every_block(run, tmp_path):
    sentence = "".join(f"w{n}\t{n}\tB-{n}\n" for n in range(1, 11)) + "\n"
    (tmp_path / "a").write_text("# global.columns = FORM ID NER\n" + sentence * 700)
    (tmp_path / "b").write_text(ROW)
    result = run("parse", tmp_path)
    header, *lines = result.out.split("\n")
    assert header == "# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC NER"
    rows = [line.split("\t") for line in lines if line[:1].isdigit()]
    assert [row[10:] for row in rows] == [[f"B-{n}"] for n in range(1, 11)] * 700 + [[]]
    assert result.out.count("global.columns") == 2
    assert all(sentence.heads() for sentence in read(result))


@pytest.mark.parametrize(("command", "good"), [("parse", "Birds sing."), ("convert", TREE)])
def test_a_bad_file_in_a_folder_does_not_stop_the_rest(run, tmp_path, command, good):
    folder = tmp_path / "in"
    (folder / ".ipynb_checkpoints").mkdir(parents=True)
    for name in ("a.mrg", "c.mrg", ".ipynb_checkpoints/a.mrg", "~$a.mrg"):
        (folder / name).write_text(good)
    (folder / "b.mrg").write_bytes(b"PK\3\4word/document.xml")
    result = run(command, folder, "-o", tmp_path / "out.conllu")
    assert result.status == 1
    assert "b.mrg: this is a Word document" in result.err
    assert "1 of 3 files failed" in result.err
    found = depparse.read(tmp_path / "out.conllu")
    assert [sentence.metadata["sent_id"] for sentence in found] == ["1", "2"]
    assert run(command, *sorted(folder.glob("?.mrg"))).out.count("\tBirds\t") == 2
    assert run(command, *folder.glob("?.mrg"), "-o", tmp_path / "new.conllu").status == 1
    assert not (tmp_path / "new.conllu").exists()


def test_learning_and_reading_skip_hidden_entries(tmp_path):
    (tmp_path / ".old").mkdir()
    for name in ("a.mrg", ".old/a.mrg"):
        (tmp_path / name).write_text(TREE)
    assert constituency.learn(tmp_path, kind="plain").info["training"]["trees"] == 1
    for name in ("a.conllu", ".old/a.conllu"):
        (tmp_path / name).write_text(ROW)
    with pytest.warns(depparse.DepparseWarning, match="a.mrg: skipped, as it is trees"):
        assert len(list(depparse.read(tmp_path))) == 1


def test_a_pattern_that_the_shell_left_is_expanded(run, tmp_path):
    for name in ("[b].txt", "a.txt", ".c.txt", "d.md"):
        (tmp_path / name).write_text("Birds sing.")
    found = read(run("parse", tmp_path / "*.txt"))
    assert [sentence.metadata["newdoc id"] for sentence in found] == ["[b].txt", "a.txt"]


def test_made_ids_are_unique_and_repeated_given_ones_get_a_warning(run, tmp_path):
    for name, number in [("a", 2), ("b", 2), ("c", 1)]:
        (tmp_path / name).write_text(f"# sent_id = {number}\n{ROW}")
    (tmp_path / "text").write_text("Birds sing.")
    twice = run("parse", tmp_path / "a", tmp_path / "b")
    assert ids(twice) == ["2", "2"]
    assert "repeats sent_id = 2" in twice.err
    for names in (["a", "text"], ["text", "c"]):
        result = run("parse", *(tmp_path / name for name in names))
        assert (len(set(ids(result))), result.err) == (2, "")


@pytest.mark.parametrize("command", ["parse", "grammar parse -g {}/grammars/cake.pcfg"])
def test_ranked_output_can_be_parsed_again(run, data, command):
    arguments = [*(each.format(data) for each in command.split()), "--to", "conllu"]
    ranked = run(*arguments, "--best", 2, "--text", "the child ate the cake with a fork")
    assert ids(ranked) == ["1", "1-2"]
    assert "# rank" not in run(*arguments, stdin=ranked.out).out
    again = run(*arguments, "--best", 2, stdin=ranked.out)
    assert len(set(ids(again))) == again.out.count("# rank") == again.out.count("# prob") == 4


def test_a_list_of_weighted_trees_can_be_drawn(run):
    assert run("show", stdin=f"2.5e-05\t{TREE}") == run("show", stdin=TREE)


def test_headlines_get_a_hint(run):
    headlines = "".join(f"Town Wins Cup in Round {number}\n" for number in range(20))
    hinted, plain = run("parse", stdin=headlines), run("parse", "--from", "text", stdin=headlines)
    assert (hinted.out, plain.err) == (plain.out, "")
    assert "--from lines" in hinted.err


@pytest.mark.parametrize("command", ["parse", "paths", "show"])
def test_words_in_place_of_a_file_get_a_hint(run, command):
    assert "--text" in run(command, "People want it.").err
    assert "--text" not in run(command, "absent.txt").err


def test_help_names_files(run):
    for command in ("parse", "paths", "show", "convert", "train", "grammar parse", "grammar em"):
        shown = run(*command.split(), "--help").out
        assert "…" in shown
        assert "list[" not in shown
