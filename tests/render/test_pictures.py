import random
from xml.etree import ElementTree

import pytest
from handmade import random_heads, sentence, with_heads

from depparse import InputError, LimitError, Sentence, Tree, render
from depparse.support.text_metrics import cells

SVG = "{http://www.w3.org/2000/svg}"
NASTY = ["<script>", "[bold]", "=1+1", "a&b\"'", "\x1b[2J", "\u202eabc", "]]>"]


def texts(picture, kind):
    found = ElementTree.fromstring(picture).iter(f"{SVG}text")
    return [element for element in found if element.get("class") == kind]


def read_back(drawing):
    """Follow each arrow of a terminal drawing to its trunk, and that to the head's line."""
    lines = drawing.split("\n")
    heads = []
    for line in lines:
        trunk = line.index(">") - 2
        if line[trunk] == " ":
            heads.append(0)
            continue
        first = last = lines.index(line)
        while lines[first][trunk] not in "╭┬":
            first -= 1
        while lines[last][trunk] not in "╰┴":
            last += 1
        [head] = [row for row in range(first, last + 1) if lines[row][trunk] in "┬┴┼"]
        heads.append(head + 1)
    return heads


def test_a_crossing_arc_in_the_terminal():
    assert render.text(sentence("a/3/det b/0/root c/2/obj d/2/obl")).split("\n") == [
        "1      ╭─> a  det",
        "2 ─>┬──│── b  root",
        "3   ├─>┴── c  obj",
        "4   ╰─>─── d  obl",
    ]


def test_any_tree_can_be_read_back_from_the_terminal():
    rng = random.Random(0)
    for _ in range(100):
        heads = random_heads(rng, rng.randint(1, 14))
        assert read_back(render.text(with_heads(heads))) == heads


def test_wide_characters_keep_columns_straight():
    lines = render.text(sentence("我们/2/nsubj 吃/0/root e\u0301/2/obj")).split("\n")
    assert len({cells(line.rpartition(" ")[0]) for line in lines}) == 1


def test_a_wide_constituency_tree_becomes_an_outline():
    tree = Tree.from_string("(S (NP (N cows)) (VP (V eat) (N grass)))")
    assert render.text(tree).split("\n")[-1].split() == ["cows", "eat", "grass"]
    assert render.text(tree, width=10).split("\n") == [
        "S", "├─ NP ─ N ─ cows", "╰─ VP", "   ├─ V ─ eat", "   ╰─ N ─ grass",
    ]  # fmt: skip


def test_long_sentences_fold_and_lose_nothing():
    rng = random.Random(1)
    for length in (1, 2, 30, 90):
        tree = with_heads([max(0, word - rng.randint(0, 5)) for word in range(length)])
        picture = render.svg(tree, width=600)
        assert int(ElementTree.fromstring(picture).get("width")) <= 600
        assert [each.text for each in texts(picture, "word")] == [word.form for word in tree]
        assert picture.count("<polygon") == length


def test_right_to_left_text_starts_on_the_right():
    hebrew = sentence("הילד/2/nsubj אכל/0/root עוגה/2/obj")
    for tree in (hebrew, Tree("S", [Tree("X", [word.form]) for word in hebrew])):
        places = [float(each.get("x")) for each in texts(render.svg(tree), "word")]
        assert places == sorted(places, reverse=True)
        assert '<figure dir="rtl">' in render.html(tree)


@pytest.mark.parametrize("word", NASTY)
def test_words_stay_text(word):
    dependency = with_heads([0, 1], label="x")
    dependency.comments = [f"# sent_id = {word}"]
    for each in dependency:
        each.form = each.upos = each.deprel = word
    shown = word.replace("\x1b", r"\x1b").replace("\u202e", r"\u202e")
    for tree in (dependency, Tree(word, [word])):
        assert texts(render.svg(tree), "word")[0].text == shown
        assert shown in render.text(tree)
        assert "<script" not in render.html(tree, title=word)


def test_unparsed_words_are_drawn_without_arcs():
    partial = sentence("a/2/det b c")
    assert render.svg(partial).count("<polygon") == 1
    assert render.text(partial).count(">") == 1


def test_deep_trees_need_no_recursion():
    tree = Tree("X", ["w"])
    for _ in range(3000):
        tree = Tree("X", [tree])
    for deep in (tree, with_heads(range(1010))):
        assert "w" in render.text(deep)
        assert texts(render.svg(deep), "word")


def test_notebooks_get_the_picture(sample):
    tree = Tree.from_string("(S (N cows) (V eat))")
    assert (sample[0]._repr_svg_(), tree._repr_svg_()) == (render.svg(sample[0]), render.svg(tree))


def test_the_readme_picture_is_current(sample, data):
    stored = (data.parent / "docs" / "images" / "parse.svg").read_text(encoding="utf-8")
    assert stored == render.svg(sample[1]) + "\n"


@pytest.mark.parametrize("draw", [render.text, render.svg, render.html])
def test_refusals(draw):
    with pytest.raises(InputError, match="cycle"):
        draw(with_heads([2, 1, 0]))
    with pytest.raises(InputError, match="not a str"):
        draw("Plain text.")
    with pytest.raises(LimitError):
        draw(Sentence.from_words(["w"] * 2001))
