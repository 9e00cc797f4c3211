import random
import subprocess
import sys
from itertools import combinations

import networkx
import pytest
from handmade import random_heads, sentence, with_heads

import depparse
from depparse import InputError, LimitError, Tree
from depparse.extraction import Entity, PathFinder, collapsed_graph, shortest_path
from depparse.heads import to_dependencies

KAI_UD = sentence(
    "The/2/det results/3/nsubj demonstrated/0/root that/6/mark KaiC/6/nsubj interacts/3/ccomp "
    "rhythmically/6/advmod with/9/case KaiA/6/obl ,/11/punct KaiB/9/conj ,/14/punct and/14/cc "
    "SasA/9/conj"
)
KAI_TREE = """(S (NP (DT The) (NNS results)) (VP (VBD demonstrated) (SBAR (IN that)
  (S (NP (NNP KaiC)) (VP (VBZ interacts) (ADVP (RB rhythmically)) (PP (IN with) {}))))))"""
FLAT = "(NP (NNP KaiA) (, ,) (NNP KaiB) (, ,) (CC and) (NNP SasA))"
NESTED = "(NP (NP (NNP KaiA)) (, ,) (NP (NNP KaiB)) (, ,) (CC and) (NP (NNP SasA)))"
KAIC, INTERACTS, KAIA, KAIB, SASA = 5, 6, 9, 11, 14


def converted(brackets):
    return to_dependencies(Tree.from_string(brackets))


def collapsed(parsed, first, second):
    return str(shortest_path(parsed, first, second, collapsed=True))


@pytest.mark.parametrize(
    ("parsed", "subject"),
    [
        (KAI_UD, "nsubj"),
        (converted(KAI_TREE.format(FLAT)), "SBJ"),
        (converted(KAI_TREE.format(NESTED)), "SBJ"),
    ],
)
def test_collapsed_worked_example(parsed, subject):
    finder = PathFinder(parsed, collapsed=True)
    assert str(finder.path(KAIC, KAIA)) == f"KaiC -{subject}-> interacts <-with- KaiA"
    assert finder.path(KAIA, KAIB).relations == ("conj:and",)
    for protein in (KAIA, KAIB, SASA):
        assert finder.path(INTERACTS, protein).relations == ("with",)
        assert collapsed_graph(parsed).edges[INTERACTS, protein] == {"deprel": "with"}


def test_basic_worked_example():
    parsed = sentence("Protesters/2/nsubj seized/0/root several/5/amod pumping/5/nn stations/2/obj")
    path = shortest_path(parsed, 1, (3, 5))
    assert str(path) == "Protesters -nsubj-> seized <-obj- stations"
    assert (path.directions, path.ancestor.form, path.length) == (("up", "down"), "seized", 2)


def test_a_chain_has_its_upper_end_as_ancestor():
    chain = sentence("a/0/root b/1/x c/2/y d/3/z")
    for ends in ((2, 4), (4, 2)):
        path = shortest_path(chain, *ends)
        assert (path.ancestor.form, path.length) == ("b", 2)
    assert str(shortest_path(chain, chain[2], 3)) == "c"


def test_conjoined_verbs_share_a_subject():
    ud = sentence("Cats/2/nsubj sleep/0/root and/4/cc eat/2/conj fish/4/obj")
    malt = converted(
        "(S (NP (NNS Cats)) (VP (VP (VBP sleep)) (CC and) (VP (VBP eat) (NP (NN fish)))))"
    )
    assert collapsed(ud, 1, 5) == "Cats -nsubj-> eat <-obj- fish"
    assert collapsed(malt, 1, 5) == "Cats -SBJ-> eat <-OBJ- fish"
    assert shortest_path(ud, 1, 5, collapsed=True).ancestor.form == "eat"


def test_a_conjunct_keeps_its_own_subject_and_preposition():
    clauses = sentence("I/2/nsubj ran/0/root but/5/cc you/5/nsubj sat/2/conj")
    assert collapsed(clauses, 1, 5) == "I -nsubj-> ran <-conj:but- sat"
    phrases = sentence("Go/0/root to/3/case Rome/1/obl or/6/cc from/6/case Pisa/3/conj")
    assert collapsed(phrases, 1, 6) == "Go <-from- Pisa"


def test_prepositions_of_several_words():
    parsed = sentence("Left/0/root because/4/case of/2/fixed rain/1/obl")
    assert collapsed(parsed, 1, 4) == "Left <-because_of- rain"


def test_paths_are_as_short_as_networkx_finds():
    rng = random.Random(0)
    labels = ["conj", "conj", "cc", "case", "nsubj", "obj", "PMOD", "SBJ"]
    for trial in range(150):
        parsed = with_heads(random_heads(rng, rng.randint(2, 9)))
        for word in parsed:
            word.deprel = rng.choice(labels[: 6 + trial % 2 * 2]) if word.head else "root"
            word.xpos = rng.choice(["NN", "IN", "CC", "VB", ","])
            word.form = "," if word.xpos == "," else word.form
        before = parsed.copy()
        for fold, graph in ((False, parsed.to_networkx()), (True, collapsed_graph(parsed))):
            finder, plain = PathFinder(parsed, collapsed=fold), graph.to_undirected()
            for first, second in combinations(range(1, len(parsed) + 1), 2):
                path = finder.path(first, second)
                assert path.length == networkx.shortest_path_length(plain, first, second)
                assert finder.path(second, first).words == path.words[::-1]
                for i, direction in enumerate(path.directions):
                    one, other = path.words[i].id, path.words[i + 1].id
                    edge = (other, one) if direction == "up" else (one, other)
                    assert graph.edges[edge]["deprel"] == path.relations[i]
                if not fold:
                    assert path.ancestor.id == networkx.lowest_common_ancestor(graph, first, second)
        assert parsed == before


def test_offsets_may_cut_a_token_or_overlap():
    parsed = sentence("Id3-HLH462/2/nsubj binds/0/root the/5/det E2A/5/compound dimer/2/obj")
    finder = PathFinder(parsed)
    assert (
        str(finder.path(Entity(0, 3), Entity(21, 30))) == "Id3-HLH462 -nsubj-> binds <-obj- dimer"
    )
    assert finder.path(Entity(0, 3), Entity(4, 10)).length == 0
    assert str(finder.path(Entity(21, 24), Entity(21, 30))) == "E2A -compound-> dimer"


def test_offsets_inside_a_multiword_token(sample):
    parsed = next(each for each in sample if each.text.startswith("Mary's"))
    assert [word.form for word in shortest_path(parsed, Entity(4, 6), Entity(0, 4)).words] == [
        "'s",
        "Mary",
    ]


@pytest.mark.parametrize("fold", [False, True])
def test_two_sentences_meet_at_root(fold):
    both = [sentence("Ann/2/nsubj left/0/root"), sentence("Bob/2/nsubj came/0/root")]
    for places in ((1, 3), (Entity(0, 3), Entity(9, 12)), (both[0][0], both[1][0])):
        path = shortest_path(both, *places, collapsed=fold)
        assert str(path) == "Ann -nsubj-> left -root-> ROOT <-root- came <-nsubj- Bob"
        assert path.ancestor.id == 0


@pytest.mark.parametrize("place", [0, 15, (3, 2), (1, 2, 3), "KaiC", 1.5, Entity(500, 501)])
def test_a_place_outside_the_sentence_is_refused(place):
    with pytest.raises(InputError):
        shortest_path(KAI_UD, 1, place)


def test_bad_trees_are_refused():
    with pytest.raises(InputError, match="cycle"):
        shortest_path(with_heads([2, 1, 0]), 1, 2)
    with pytest.raises(InputError, match="no HEAD"):
        shortest_path(depparse.Sentence.from_words("ab"), 1, 2)
    with pytest.raises(InputError, match="parsed sentences"):
        shortest_path("Some text", 1, 2)


def test_a_long_chain():
    chain = with_heads(range(2001))
    assert shortest_path(chain, 1, 2001).length == 2000
    with pytest.raises(LimitError):
        collapsed_graph(chain)


def test_paths_load_neither_scikit_learn_nor_numba():
    code = (
        "import sys; from depparse.extraction import shortest_path, score_attachments;"
        "sys.exit('sklearn' in sys.modules or 'numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
