import io
import random
import subprocess
import sys
from itertools import islice

import networkx
import pytest
from handmade import random_heads, sentence, with_heads

import depparse
from depparse import EmptyNode, InputError, Sentence
from depparse.enhanced.enhancing import enhance


def deps(text):
    tree = sentence(text)
    enhance(tree)
    return {word.form: word.deps for word in tree}


def test_conjuncts_share_subjects_and_heads():
    found = deps(
        "Ann/2/nsubj came/0/root and/4/cc ate/2/conj with/6/case Bo/4/obl ,/8/punct Cy/6/conj "
        "or/11/cc without/11/case Di/6/conj"
    )
    assert found["Ann"] == "2:nsubj|4:nsubj"
    assert found["ate"] == "2:conj:and"
    assert found["Cy"] == "4:obl:with|6:conj:or"
    assert found["Di"] == "4:obl:without|6:conj:or"


def test_a_shared_subject_follows_the_voice():
    found = deps("Ann/2/nsubj ran/0/root and/5/cc was/5/aux:pass caught/2/conj")
    assert found["Ann"] == "2:nsubj|5:nsubj:pass"


def test_control_goes_to_the_object_if_there_is_one():
    found = deps("Ann/2/nsubj told/0/root Bo/2/iobj to/5/mark try/2/xcomp running/5/xcomp")
    assert found["Ann"] == "2:nsubj"
    assert found["Bo"] == "2:iobj|5:nsubj:xsubj|6:nsubj:xsubj"


def test_relative_clauses():
    found = deps("the/2/det boy/0/root who/4/nsubj lived/2/acl:relcl and/6/cc won/4/conj")
    assert (found["boy"], found["who"]) == ("0:root|4:nsubj|6:nsubj", "2:ref")
    found = deps("the/2/det book/0/root I/4/nsubj read/2/acl:relcl/VERB")
    assert found["book"] == "0:root|4:obj"
    found = deps("the/2/det job/0/root I/4/nsubj asked/2/acl:relcl/VERB for/4/obl/ADP")
    assert (found["job"], found["for"]) == ("0:root|4:obl:for", "2:case")


def test_english_gets_only_registered_markers_and_other_languages_their_own():
    assert deps("go/0/root wiv/4/case the/4/det dog/1/obl")["dog"] == "1:obl"
    assert deps("go/0/root because/4/case of/2/fixed it/1/obl")["it"] == "1:obl:because_of"
    assert deps("geh/0/root für/3/case Hunde/1/obl")["Hunde"] == "1:obl:für"
    assert deps("geh/0/root 2x/3/case Hunde/1/obl")["Hunde"] == "1:obl"


def test_an_old_graph_is_replaced_whole():
    tree = sentence("a/0/root b/1/orphan")
    tree[1].deps = "1.1:obj"
    tree.empty_nodes.append(EmptyNode(1, 1, ("_",) * 9))
    enhance(tree)
    assert (tree[1].deps, tree.empty_nodes) == ("1:orphan", [])
    with pytest.raises(InputError, match="no HEAD"):
        enhance(Sentence.from_words(["a"]))


def test_the_later_part_of_a_split_word_gets_no_lemma():
    tree = sentence("any/0/root/PRON one/1/goeswith/X")
    [made] = depparse.load().parse([tree], keep_heads=True, enhanced=True)
    assert made[0].lemma != "_"
    assert (made[1].lemma, made[1].deps) == ("_", "1:goeswith")


def test_any_tree_gives_a_connected_graph_without_loops():
    source = random.Random(0)
    labels = ["nsubj", "obj", "conj", "cc", "case", "obl", "xcomp", "acl:relcl", "acl", "advmod"]
    for _ in range(1000):
        tree = with_heads(random_heads(source, source.randint(1, 9)))
        for word in tree:
            word.deprel = source.choice(labels) if word.head else "root"
            word.form = source.choice(["the", "which", "of", "and"])
            word.upos = source.choice(["VERB", "ADP"])
        enhance(tree)
        arcs = [(int(e.split(":")[0]), word.id) for word in tree for e in word.deps.split("|")]
        graph = networkx.DiGraph(arcs)
        assert not networkx.number_of_selfloops(graph)
        assert len(networkx.descendants(graph, 0)) == len(tree)


def test_ewt_is_matched_and_the_validator_agrees(shared):
    gold = list(islice(depparse.read(shared / "data/ud/en_ewt-ud-dev.conllu"), 200))
    system = [each.copy() for each in gold]
    for each in system:
        enhance(each)
    wanted, given = (
        {(n, w.id, edge) for n, each in enumerate(side) for w in each for edge in w.deps.split("|")}
        for side in (gold, system)
    )
    assert 2 * len(wanted & given) / (len(wanted) + len(given)) > 0.98
    output = io.StringIO()
    depparse.write(system, output)
    program = "import sys, udtools.cli; sys.exit(udtools.cli.main())"
    command = [sys.executable, "-c", program, "--lang", "en"]
    subprocess.run(command, input=output.getvalue(), encoding="utf-8", check=True)


def test_a_relative_pronoun_as_predicate_or_determiner():
    made = sentence("chairman/0/root which/1/acl:relcl he/2/nsubj is/2/cop")
    enhance(made)
    assert [word.deps for word in made][1:3] == ["1:acl:relcl|1:ref", "1:nsubj"]
    made = sentence("muž/0/root v/4/case jehož/4/det domě/5/obl žijeme/1/acl:relcl")
    made[2].feats = "Poss=Yes|PronType=Rel"
    enhance(made)
    assert (made[0].deps, made[2].deps) == ("0:root|4:nmod", "1:ref")


def test_the_models_language_decides_the_markers():
    [parsed] = depparse.load("fr").parse("Il habite à Paris avec the Cure.", enhanced=True)
    assert parsed[3].deps.endswith(":à")
    made = sentence("joue/0/root avec/3/case The/1/obl Cure/3/flat")
    enhance(made)
    assert made[2].deps == "1:obl:avec"
