"""Derivations as a textbook or a student writes them."""

import random

import pytest

from depparse.transitions import Configuration, format_trace, run
from depparse.transitions.notation import listed_steps, read_move
from depparse.transitions.trace import arc_eager_steps

WORDS = ["People", "want", "to", "be", "free"]


def replay(steps, words=WORDS):
    now = Configuration(words)
    for step in listed_steps(steps):
        now.apply(*step)
    return now


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Sh", ("SHIFT", None)),
        (" reduce ", ("REDUCE", None)),
        ("LEFTARC", ("LEFT-ARC", None)),
        ("left_arc", ("LEFT-ARC", None)),
        ("Right Arc obj", ("RIGHT-ARC", "obj")),
        ("LA_nsubj:pass", ("LEFT-ARC", "nsubj:pass")),
        ("Right-Arc(PU)", ("RIGHT-ARC", "PU")),
        ("ra-arc", ("RIGHT-ARC", "arc")),
    ],
)
def test_spellings(written, meant):
    assert read_move(written) == meant


@pytest.mark.parametrize(
    "steps",
    [
        "SH LA(nsubj) RA(root) SH SH LA(cop) LA(mark) RA(xcomp) RE RE",
        "shift, left arc (nsubj), right arc; sh, sh, la:cop, la-mark, ra_xcomp, reduce, reduce",
    ],
)
def test_closing_reduces_clear_the_stack(steps):
    now = replay(steps)
    assert (now.heads, now.stack, now.is_final) == ([-1, 2, 0, 5, 5, 2], [0], True)
    assert now.deprels[1:] == ["nsubj", "root", "mark", "cop", "xcomp"]
    assert format_trace(WORDS, steps) == format_trace(WORDS, now.steps)


def test_a_forced_reduce_may_be_spelled_out():
    words = ["Eat", "sushi"]
    assert format_trace(words, "SH RA RE RA") == format_trace(words, "SH RA RA")
    with pytest.raises(ValueError, match="step 4: REDUCE"):
        replay("SH RA RE RE", words)


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("LA", "step 1: LEFT-ARC .* ROOT, which cannot have a head"),
        ("SH RE", "step 2: REDUCE .* 'People', has no head yet"),
        ("SH RA LA", "step 3: LEFT-ARC .* 'want', already has a head, 'People'"),
        ("SH LA RA RE", "step 4: REDUCE .* 'want' is the root word"),
        ("SH SH SH SH SH", "step 5: SHIFT .* 'free' is the last word"),
        ("SH SH SH SH RA SH", "step 6: SHIFT .* ran out while 'be' had no head"),
        ("RA RA RA RA RA SH", "step 6: SHIFT .* the buffer is empty"),
        ("RA RA RA RA RA RE RE RE RE RE RE", "step 11: REDUCE .* ROOT, which is never popped"),
        ("SH SWAP", "step 2: 'SWAP' is not a move"),
        ("R", "step 1: 'R' is not a move"),
    ],
)
def test_an_illegal_move_is_named_with_its_step_and_condition(steps, cause):
    with pytest.raises(ValueError, match=cause):
        format_trace(WORDS, steps)


def test_the_steps_to_draw_end_in_the_tree():
    rng = random.Random(0)
    for length in [1, 2, 3, 5, 9] * 10:
        words = ["w"] * length
        done = run(words, lambda *_: rng.random(), labels=["a", "b"])
        tree = {(done.heads[word], word): done.deprels[word] for word in range(1, length + 1)}
        steps = arc_eager_steps(words, done.steps, tree)
        assert steps[-2].arcs == steps[-1].arcs == tree
        assert len(steps) == len(format_trace(words, done.steps).splitlines())
