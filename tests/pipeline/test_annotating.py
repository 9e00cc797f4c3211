import signal
import threading

import pytest
from scripted_model import heads_of, scripted_parser

from depparse import LimitError, Sentence
from depparse.decoders import is_projective
from depparse.pipeline import decoding
from depparse.support.interrupting import interruptibly
from depparse.support.limits import MAX_BEST_TREES
from depparse.transitions import format_trace

WORDS = ["the", "man", "saw"]


def ranked(parser, sentences, **options):
    return [tree for trees in parser.best(sentences, 2, **options) for tree in trees]


def test_an_earlier_analysis_leaves_nothing_behind():
    parser = scripted_parser()
    given = Sentence.from_words(WORDS)
    given.comments, given[0].misc = ["# note"], "Own=1"
    old = ranked(parser, [given], confidence=True)[0]
    [(_, steps)] = parser.trace([WORDS])
    old.comments += [f"# {row}" for row in format_trace(WORDS, steps).split("\n")]
    assert parser.parse([old]) == parser.parse([given])
    assert ranked(parser, [old], confidence=True)[0] == ranked(parser, [given], confidence=True)[0]


def test_a_rank_by_itself_is_the_users_own():
    given = Sentence.from_words(WORDS)
    given.comments = ["# rank = 3", "# query = men"]
    assert scripted_parser().parse([given])[0].comments[:2] == given.comments


@pytest.mark.parametrize("plain_between", [False, True])
def test_ids_stay_unique_however_often_trees_are_ranked(plain_between):
    parser, trees = scripted_parser(), [WORDS, WORDS]
    for _ in range(4):
        trees = ranked(parser, parser.parse(trees) if plain_between else trees)
        assert len({tree.metadata["sent_id"] for tree in trees}) == len(trees)
        assert all(sum("rank" in line for line in tree.comments) == 1 for tree in trees)


def test_k_has_a_limit():
    with pytest.raises(LimitError, match="100,000"):
        scripted_parser().best([WORDS], MAX_BEST_TREES + 1)


def test_each_ranked_tree_is_enhanced():
    for tree in ranked(scripted_parser(), [WORDS], enhanced=True):
        assert [word.deps for word in tree] == [f"{word.head}:{word.deprel}" for word in tree]


def test_only_a_default_eisner_gives_way_on_a_long_sentence(monkeypatch):
    monkeypatch.setattr(decoding, "LONGEST_DEFAULT_EISNER", 12)
    parser, sentences = scripted_parser("eisner"), [WORDS * 4, WORDS * 5, WORDS]
    trees = parser.parse(sentences)
    assert [is_projective(heads_of(tree)) for tree in trees] == [True, False, True]
    assert trees[1] == parser.parse(sentences, decoder="mst")[1]
    assert is_projective(heads_of(parser.parse(sentences, decoder="eisner")[1]))


def test_a_signal_ends_the_wait_for_a_long_kernel(request):
    # A process that was started in the background ignores SIGINT.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    finished = threading.Event()

    def kernel():
        signal.raise_signal(signal.SIGINT)
        finished.wait(30)

    with pytest.raises(KeyboardInterrupt):
        interruptibly(2000, kernel)
    finished.set()
    assert interruptibly(2000, lambda: 7) == 7
    with pytest.raises(ZeroDivisionError):
        interruptibly(2000, lambda: 1 / 0)
