import random

import networkx
import pytest
from handmade import random_heads, sentence, with_heads

import depparse
from depparse import InputError, Sentence


def ids(words):
    return [word.id for word in words]


def test_walking_agrees_with_networkx():
    source = random.Random(0)
    for _ in range(100):
        tree = with_heads(random_heads(source, source.randint(1, 12)))
        graph = tree.to_networkx()
        assert [tree.root.id] == list(graph[0])
        for word in tree:
            upward = networkx.shortest_path(graph, 0, word.id)[-2:0:-1]
            assert ids(tree.ancestors(word)) == upward
            assert tree.parent(word) is (tree[upward[0] - 1] if upward else None)
            assert ids(tree.children(word)) == sorted(graph[word.id])
            below = networkx.descendants(graph, word.id)
            assert ids(tree.subtree(word)) == sorted({word.id, *below})


def test_walking_follows_an_edit():
    tree = with_heads([2, 0, 2])
    assert ids(tree.children(tree.root)) == [1, 3]
    tree[0].head, tree[1].head = 0, 1
    assert tree.root is tree[0]
    assert ids(tree.children(tree[1])) == [3]
    assert ids(tree.ancestors(tree[2])) == [2, 1]
    tree[0].head = 3
    with pytest.raises(InputError, match="cycle"):
        tree.ancestors(tree[2])


def test_a_deep_tree_needs_no_recursion():
    tree = with_heads(range(5000), "nmod")
    for word in tree:
        word.upos = "NOUN"
    assert len(tree.subtree(tree.root)) == len(tree.noun_phrases()) == 5000
    assert len(tree.ancestors(tree[-1])) == 4999


def test_an_unparsed_sentence_is_a_clear_error():
    bare = Sentence.from_words(["Dogs", "bark"])
    for walk in (bare.parent, bare.children, bare.subtree, bare.ancestors):
        with pytest.raises(InputError, match="not parsed"):
            walk(bare[0])
    for walk in (lambda: bare.root, bare.noun_phrases):
        with pytest.raises(InputError, match="not parsed"):
            walk()


def test_only_the_sentences_own_words_are_walked():
    tree = with_heads([0, 1])
    with pytest.raises(InputError, match="not one of its words"):
        tree.children(sentence("other/0")[0])
    with pytest.raises(TypeError, match="expected a Word"):
        tree.parent(1)


@pytest.mark.parametrize(
    ("tree", "phrases"),
    [
        (
            "She/5/nsubj/PRON is/5/cop a/5/det good/5/amod doctor/0/root/NOUN in/7/case "
            "New/5/nmod/PROPN York/7/flat/PROPN",
            ["She", "a good doctor", "New York"],
        ),
        (
            "Ann/3/nmod:poss/PROPN 's/1/case dog/0/root/NOUN and/5/cc cats/3/conj/NOUN",
            ["Ann 's dog", "cats"],
        ),
        ("la/2/det maison/0/root/NOUN blanche/2/amod ./2/punct", ["la maison blanche"]),
        (
            "men/0/root/NOUN proud/1/amod of/4/case it/2/obl/PRON",
            ["men", "it"],
        ),
        ('a/4/det "/4/punct big/4/amod dog/0/root/NOUN "/4/punct', ['a " big dog "']),
        ("the/2/NMOD/DT dog/3/SUB/NN ran/0/ROOT/VBD", ["the dog"]),
    ],
)
def test_noun_phrases(tree, phrases):
    assert [phrase.text for phrase in sentence(tree).noun_phrases()] == phrases


def test_noun_phrases_point_into_their_text(sample):
    text = "It rained. Mary's old dog didn't chase the well-fed cats."
    phrases = [p for each in depparse.load().parse(text) for p in each.noun_phrases()]
    assert [text[p.start : p.end] for p in phrases] == [p.text for p in phrases]
    assert [p.head.form for p in phrases] == ["It", "dog", "cats"]
    for each in sample:
        assert all(each.text[p.start : p.end] == p.text for p in each.noun_phrases())
