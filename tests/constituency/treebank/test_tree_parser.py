import contextlib
import math
import pickle
import random
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from stored_damage import damage

from depparse import DepparseError, DepparseWarning, InputError, ModelError, Tree
from depparse.constituency import Grammar, learn, load
from depparse.formats.archive import read_archive, write_archive

KINDS = ["plain", "markov", "lexicalized"]
SENTENCE = "The child ate the cake ."
TREE = "(ROOT (S (NP (DT The) (NN child)) (VP (VBD ate) (NP (DT the) (NN cake))) (. .)))"
SCORES = {"plain": -15.146, "markov": -13.744, "lexicalized": -10.42}


@pytest.fixture(scope="module", params=KINDS)
def parser(request, data):
    return learn(data / "sample.mrg", kind=request.param)


def test_parses_known_and_unknown_words(parser):
    assert str(parser.parse(SENTENCE)) == TREE
    assert str(parser.parse(SENTENCE.replace("cake", "scone"))) == TREE.replace("cake", "scone")


def test_k_best_are_distinct_and_ordered(parser):
    parses = parser.best("The child ate the cake with a fork .", 2)
    assert len({parse.tree for parse in parses}) == 2
    assert 1 > parses[0].probability >= parses[1].probability > 0


def test_saved_pickled_and_threaded_parsers_agree(parser, tmp_path):
    parser.save(tmp_path / "a")
    expected = parser.best(SENTENCE, 3)
    for copy in load(tmp_path / "a"), pickle.loads(pickle.dumps(parser)):
        assert (copy.kind, copy.info) == (parser.kind, parser.info)
        with ThreadPoolExecutor(3) as pool:
            assert list(pool.map(copy.best, [SENTENCE] * 3, [3] * 3)) == [expected] * 3


@pytest.mark.parametrize("kind", KINDS)
def test_files_of_format_1_still_open(fixtures, kind):
    parser = load(fixtures / "format-1" / f"{kind}.grammar")
    ((tree, score),) = parser.best(SENTENCE)
    assert (parser.kind, str(tree)) == (kind, TREE)
    assert score == pytest.approx(SCORES[kind], abs=1e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_every_sentence_gets_a_tree(kind):
    parser = learn([Tree.from_string("(S (N cows) (V eat) (. .))")] * 200, kind=kind)
    clause = ["cows", "eat", "."]
    for words, cause in [
        (clause * 64, "192 words are over the limit"),
        (["eat", *clause], "no parse"),
    ]:
        with pytest.warns(DepparseWarning, match=cause):
            ((tree, score),) = parser.best(words, 2)
        assert (tree.words(), tree[0].label, score) == (words, "X", -math.inf)
    with pytest.warns(DepparseWarning):
        assert [piece.label for piece in parser.parse(clause * 3)[0]] == ["S"] * 3


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("text", ["(S (S 1) + (S 2))", "(S (@ 1) (^ +) (<| 2))"])
def test_bare_words_and_odd_tags(kind, text):
    tree = Tree("ROOT", [Tree.from_string(text)])
    assert learn([tree], kind=kind).parse("1 + 2") == tree


def test_quotes_are_read_as_the_treebank_spells_them():
    penn = "(ROOT (NP (`` ``) (NN cow) (POS 's) ('' '')))"
    parser = learn([Tree.from_string(penn)] * 200, kind="markov")
    for words in ['" cow \'s "', "“ cow ’s ”"]:
        tree = parser.parse(words)
        assert tree.tagged() == list(zip(words.split(), ["``", "NN", "POS", "''"], strict=True))


def test_bad_requests(data):
    sample = data / "sample.mrg"
    for options, cause in [
        ({"kind": "deep"}, "choose from plain"),
        ({"kind": "plain", "cycles": 2}, "no option 'cycles'"),
        ({"kind": "markov", "horizontal": -1}, "zero or more"),
        ({"kind": "plain", "dev": []}, "no dev trees"),
    ]:
        with pytest.raises(InputError, match=cause):
            learn(sample, **options)
    with pytest.raises(ModelError, match="--kind plain"):
        _ = learn(sample, kind="markov").grammar


def test_load_tells_the_kinds_of_file_apart(data, tmp_path):
    assert isinstance(load(data / "grammars" / "cow.cfg"), Grammar)
    write_archive(tmp_path / "model", {"kind": "linear"}, {})
    with pytest.raises(ModelError, match="depparse parse -m"):
        load(tmp_path / "model")


@pytest.mark.filterwarnings("ignore::depparse.DepparseWarning")
@pytest.mark.parametrize("kind", [*KINDS, "latent", "reranked"])
def test_damaged_files_give_a_tree_or_our_error(fixtures, tmp_path, kind):
    path = fixtures / "format-1" / f"{kind}.grammar"
    archive, chance, outcomes = read_archive(path), random.Random(0), 0
    with zipfile.ZipFile(path) as file:
        names = file.namelist()
    for _ in range(40):
        members = {n: archive.array(n) if n.endswith("npy") else archive.json(n) for n in names}
        name = chance.choice(names)
        members[name] = damage(members[name], chance)
        manifest = members.pop("manifest.json")
        write_archive(tmp_path / "g", manifest if isinstance(manifest, dict) else {}, members)
        with contextlib.suppress(DepparseError):
            tree = load(tmp_path / "g").parse(SENTENCE)
            assert tree.words() == SENTENCE.split()
            outcomes += 1
    assert 0 < outcomes < 40
