import io

import numpy as np
import pytest
from enumerated_trees import all_trees, tree_scores
from scripted_model import ScriptedScorer, heads_of, scripted_parser

import depparse
from depparse import InputError
from depparse.constraints import Forbid, Require
from depparse.decoders import is_tree
from depparse.pipeline.decoding import DECODERS

WORDS = ["the", "man", "saw", "a", "dog"]
every_decoder = pytest.mark.parametrize("decoder", DECODERS)


def parse(constraints, **options):
    return scripted_parser().parse([WORDS], constraints=constraints, **options)[0]


def annotated(*arcs):
    rows = (
        f"{i}\tw{i}\t_\t_\t_\t_\t{arc.replace(' ', chr(9))}\t_\t_\n"
        for i, arc in enumerate(arcs, 1)
    )
    return list(depparse.read(io.StringIO("".join(rows))))


@pytest.mark.parametrize("decoder", ["mst", "eisner"])
@pytest.mark.parametrize(
    ("constraints", "holds"),
    [
        ([Require(3, head=0)], lambda h: h[3] == 0),
        ([Require(2, deprel="root")], lambda h: h[2] == 0),
        ([Forbid(head="DET")], lambda h: not {1, 4} & set(h)),
        ([Forbid("NOUN", head=[0, "VERB"])], lambda h: not {h[2], h[5]} & {0, 3}),
        ([Forbid(side="left")], lambda h: all(h[d] > d for d in range(1, 5))),
        (
            [Forbid(1, deprel=["amod", "det"]), Forbid(1, deprel=["nsubj", "obj"])],
            lambda h: h[1] == 0,
        ),
        (Require("DET", "NOUN", "det", side="right"), lambda h: h[1] in (2, 5) and h[4] == 5),
        (
            [Forbid(where=lambda head, word: abs(head.id - word.id) > 1)],
            lambda h: all(h[d] in (0, d - 1, d + 1) for d in range(1, 6)),
        ),
        ([Require(lambda word: word.form == "dog", head=1)], lambda h: h[5] == 1),
        (lambda sentence: [Require(len(sentence), head=0)], lambda h: h[5] == 0),
    ],
)
def test_the_best_tree_that_is_left_is_chosen(decoder, constraints, holds):
    trees = [heads for heads in all_trees(5, True, decoder == "eisner").tolist() if holds(heads)]
    best = trees[tree_scores(ScriptedScorer(WORDS).arcs(), trees).argmax()]
    assert heads_of(parse(constraints, decoder=decoder)) == best


@every_decoder
def test_labels_obey(decoder):
    rules = [Require("DET", deprel="det"), Forbid(deprel="obj"), Forbid("NOUN", deprel="det")]
    for word in parse(rules, decoder=decoder):
        assert word.deprel == "det" if word.upos == "DET" else word.deprel != "obj"
        assert (word.deprel == "root") == (word.head == 0)


def test_arc_eager_keeps_as_much_of_its_tree_as_it_can():
    free = parse((), decoder="arc-eager")
    assert parse([Forbid(1, head=5)], decoder="arc-eager") == free
    mended = parse([Require(4, head=2)], decoder="arc-eager")
    assert heads_of(mended) == [-1, 0, 1, 2, 2, 4]
    assert [word.deprel for word in mended if word.id != 4] == ["root", "obj", "obj", "obj"]


def test_alternatives_obey():
    [ranked] = scripted_parser().best([WORDS], 999, constraints=[Require(1, 2, "det")])
    assert len(ranked) == np.count_nonzero(all_trees(5, True, False)[:, 1] == 2)
    assert {(sentence[0].head, sentence[0].deprel) for sentence in ranked} == {(2, "det")}


@every_decoder
def test_keep_heads_completes_a_partial_tree(decoder):
    given = annotated("2 mine:own", "_ _", "_ root", "5 _", "_ amod")
    [done] = scripted_parser().parse(given, keep_heads=True, decoder=decoder, confidence=True)
    assert is_tree(heads_of(done))
    assert (done[0].head, done[0].deprel, done[2].head, done[3].head) == (2, "mine:own", 0, 5)
    assert done[4].deprel == "amod"
    assert "_" not in [word.deprel for word in done]
    assert done[0].misc == "Confidence=1.0000|LabelConfidence=1.0000"


def test_crossing_arcs_are_kept_unless_eisner_is_asked_for():
    given = annotated("3 _", "0 _", "2 _", "2 _")
    for default in DECODERS:
        [done] = scripted_parser(default).parse(given, keep_heads=True)
        assert heads_of(done) == [-1, 3, 0, 2, 2]
    with pytest.raises(InputError, match="no projective tree"):
        scripted_parser().parse(given, keep_heads=True, decoder="eisner")


@every_decoder
@pytest.mark.parametrize(
    ("arcs", "cause"),
    [
        (("2 _", "1 _", "_ _"), "admit no tree: the fixed heads form a cycle"),
        (("0 _", "_ _", "0 _"), ":3: .* words 1 and 3 would both be the root"),
        (("_ _", "2 _"), ":2: .* cannot keep HEAD 2"),
        (("_ det",), "leave word 1 .* no head"),
    ],
)
def test_impossible_annotation_is_refused_with_its_line(decoder, arcs, cause):
    with pytest.raises(InputError, match=cause):
        scripted_parser().parse(annotated(*arcs), keep_heads=True, decoder=decoder)


@every_decoder
@pytest.mark.parametrize(
    ("constraints", "cause"),
    [
        ([Require("NOUN", head="DET", side="right")], r"no tree: they leave word 5 \(dog\)"),
        ([Forbid(head=0)], "no tree: .* under one root"),
        ([Forbid()], "no tree"),
        ([Require(1, head=9)], "names word 9"),
        ([Require(1, deprel="subject")], "no label 'subject'; it has amod"),
        ([(1, 2)], "Require or a Forbid"),
    ],
)
def test_impossible_constraints_are_refused(decoder, constraints, cause):
    with pytest.raises(InputError, match=cause):
        parse(constraints, decoder=decoder)


@pytest.mark.parametrize("bad", [{"side": "up"}, {"head": -1}, {"head": 1.5}, {"dependent": 0}])
def test_malformed_patterns_are_refused(bad):
    with pytest.raises(InputError):
        Require(**bad)
