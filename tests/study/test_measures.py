"""`stats`, against plain counts."""

import json
from statistics import mean

import networkx
import pytest

import depparse
from depparse import Sentence, Word
from depparse.study import stats


def tree(*words):
    """Each word is "form UPOS head label"."""
    rows = enumerate(map(str.split, words), 1)
    return Sentence([Word(n, f, upos=u, head=int(h), deprel=d) for n, (f, u, h, d) in rows])


def rows(result):
    assert result.status == 0, result.err
    return list(map(json.loads, result.out.splitlines()))


def test_measures_equal_a_plain_count(sample):
    for sentence in sample:
        sentence.comments = []
    arcs, depths, crossing = [], [], 0
    for sentence in sample:
        kept = [word.id for word in sentence if word.upos != "PUNCT"]
        own = [(kept.index(w.head), kept.index(w.id)) for w in sentence if w.id in kept and w.head]
        graph = networkx.DiGraph(own)
        arcs += own
        depths.append(networkx.dag_longest_path_length(graph))
        for head, word in own:
            between = set(range(min(head, word) + 1, max(head, word)))
            crossing += not between <= networkx.descendants(graph, head)
    words = [word for sentence in sample for word in sentence]
    expected = {
        "sentences": len(sample),
        "words": len(words),
        "punctuation": sum(word.upos == "PUNCT" for word in words),
        "mean_sentence_length": len(words) / len(sample),
        "mean_dependency_distance": mean(abs(head - word) for head, word in arcs),
        "mean_depth": mean(depths),
        "crossing_share": crossing / len(arcs),
        "head_final_share": mean(head > word for head, word in arcs),
    }
    [row] = stats(sample)
    assert crossing
    assert {name: row[name] for name in expected} == pytest.approx(expected, abs=1e-4)


def test_clauses_and_passives():
    sentence = tree(
        "Stolen VERB 2 amod", "bikes NOUN 4 nsubj:pass", "were AUX 4 aux:pass",
        "found VERB 0 root", "and CCONJ 8 cc", "we PRON 8 nsubj", "are AUX 8 cop",
        "glad ADJ 4 conj", "to PART 10 mark", "ride VERB 8 xcomp",
    )  # fmt: skip
    [row] = stats([sentence])
    assert (row["clauses"], row["passives"]) == (3, 1)


def test_a_mark_that_is_a_head_gives_way_to_its_own_head():
    [row] = stats([tree("a N 2 x", "- Z 3 x", "b N 0 root")])
    assert (row["punctuation"], row["mean_dependency_distance"], row["mean_depth"]) == (1, 1, 1)


def test_a_mean_of_nothing_is_an_empty_cell(run, tmp_path):
    path = tmp_path / "posts.csv"
    path.write_text("id,text\na,Hello!\nb,\nc,Birds sing.\n")
    out = run("stats", path, "--text-column", "text", "--id-column", "id").out
    assert [line.split("\t")[:6] for line in out.splitlines()[1:]] == [
        ["a", "1", "2", "1", "2.0", ""],
        ["b", "0", "0", "0", "", ""],
        ["c", "1", "3", "1", "3.0", "1.0"],
    ]
    assert stats([[], [tree("Hi INTJ 0 root")]])[0]["mean_sentence_length"] is None


def test_documents_span_blocks_and_files(run, sample, tmp_path):
    for sentence in sample:
        sentence.comments = []
    opening = [sample[0].copy(), sample[1].copy()]
    opening[0].comments, opening[1].comments = ["# newdoc id = x"], ["# newdoc id = y"]
    depparse.write([opening[0], *sample * 40, opening[1]], tmp_path / "a.conllu")
    depparse.write(sample, tmp_path / "b.conllu")
    (tmp_path / "c.conllu").touch()
    found = rows(run("stats", tmp_path, "--to", "jsonl"))
    sizes = [("x", 1 + 40 * len(sample)), ("y", 1), ("b.conllu", len(sample)), ("c.conllu", 0)]
    assert [(row["doc"], row["sentences"]) for row in found] == sizes
    assert found == stats(tmp_path)


def test_bad_input_is_named():
    with pytest.raises(depparse.InputError, match="cycle"):
        stats([tree("a X 2 dep", "b X 1 dep")])
    with pytest.raises(depparse.InputError, match="not a Sentence"):
        stats(["Birds sing."])
