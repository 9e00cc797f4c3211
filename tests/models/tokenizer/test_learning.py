"""What a tokenizer learns from a treebank."""

import numpy as np
import pytest
from toy_text import french, notation, sentence, unspaced

import depparse
from depparse.models import tokenizer


@pytest.fixture(scope="module")
def toy_french():
    return tokenizer.train(french())


def split(model, text):
    return [notation(each) for each in model.split(text)]


def test_multiword_tokens_need_not_be_their_words_side_by_side(toy_french):
    found = split(toy_french, "Elle parle du jardin. L'enfant va au marché.")
    assert found == ["Elle parle du=de+le jardin|.", "L'|enfant va au=à+le marché|."]


@pytest.mark.parametrize(("text", "expected"), [("Du", "Du=De+le"), ("DU", "DU=DE+LE")])
def test_expanded_words_take_the_case_of_their_token(toy_french, text, expected):
    assert notation(toy_french.line(text)) == expected


def test_expanded_words_share_the_offsets_of_their_token(toy_french):
    assert [(w.start, w.end) for w in toy_french.line("parle du")] == [(0, 5), (6, 8), (6, 8)]


def test_neighbours_decide_whether_a_token_is_two_words(toy_french):
    found = split(toy_french, "Elle voit des fleurs. Elle parle des fleurs.")
    assert found == ["Elle voit des fleurs|.", "Elle parle des=de+les fleurs|."]


@pytest.mark.parametrize("space", [" ", "\u00a0", "\n", "  "])
def test_words_with_spaces_where_the_treebank_has_them(toy_french, space):
    text = f"Elle compte 12{space}345 arbres."
    [found] = toy_french.split(text)
    assert notation(found) == "Elle compte 12~345 arbres|."
    assert text[found[2].start : found[2].end] == f"12{space}345"


def test_titles_do_not_end_sentences(toy_french):
    assert split(toy_french, "Mme. Le chat compte.") == ["Mme. Le chat compte|."]


def test_given_prefixes_do_not_end_sentences(toy_french):
    text = "Pr. Le chat compte."
    assert len(split(toy_french, text)) == 2
    assert split(tokenizer.train(french(), prefixes=["Pr."]), text) == ["Pr. Le chat compte|."]


def test_a_script_without_spaces():
    found = split(tokenizer.train(unspaced()), "老师买苹果。学生们喜欢自行车。")
    assert found == ["老师|买|苹果|。", "学生们|喜欢|自行车|。"]


def test_a_word_list_gives_words_never_seen():
    known = ["老师", "学生们", "喜欢", "苹果", "自行车", "医生", "工程师", "西红柿"]
    model = tokenizer.train(unspaced(), words=dict.fromkeys(known, tokenizer.Listed(1)))
    assert split(model, "工程师喜欢西红柿。") == ["工程师|喜欢|西红柿|。"]


def test_variants_are_read_as_the_treebank_writes_them():
    model = tokenizer.train(
        unspaced(), variants=dict(zip("師買蘋學們歡車", "师买苹学们欢车", strict=True))
    )
    assert split(model, "學生們喜歡自行車。") == ["學生們|喜歡|自行車|。"]


def test_an_ending_is_cut_from_words_never_seen():
    stems = ["arma", "virum", "bella", "terra", "campos", "silvas", "urbem", "deos", "aras"]
    treebank = [sentence(f"Canit {s} {s}que={s}+que|.") for s in stems for _ in range(2)]
    assert notation(tokenizer.train(treebank).line("ventosque.")) == "ventosque=ventos+que|."


def test_one_missing_space_teaches_no_cut():
    slip = sentence("It grew over|time|.")
    slip[2].misc = "CorrectSpaceAfter=Yes|SpaceAfter=No"
    assert notation(tokenizer.train([*french(20), slip]).line("overtime")) == "overtime"


def test_space_after_alone_is_enough():
    treebank = french()
    for each in treebank:
        each.comments.clear()
    assert split(tokenizer.train(treebank), "L'enfant compte.") == ["L'|enfant compte|."]


def test_a_treebank_without_text_gives_no_tokenizer():
    assert tokenizer.train([depparse.Sentence.from_words(["Birds", "sing", "."])]) is None


def test_one_word_is_enough_to_train():
    assert split(tokenizer.train([sentence("Hello")]), "a b") == ["a b"]


def test_training_repeats_exactly(toy_french):
    np.testing.assert_equal(tokenizer.train(french()).store(), toy_french.store())


def test_real_french(shared):
    folder = shared / "data" / "ud"
    model = tokenizer.train(list(depparse.read(folder / "fr_sequoia-ud-train.conllu"))[::3])
    gold = list(depparse.read(folder / "fr_sequoia-ud-dev.conllu"))
    right = sum(notation(model.line(each.text)) == notation(each) for each in gold)
    assert right / len(gold) > 0.85


def test_tokenized_text_still_teaches_punctuation():
    treebank = french()
    for each in treebank:
        for token in each.tokens:
            token.misc = "_"
        each.comments[:] = [f"# text = {' '.join(token.form for token in each.tokens)}"]
    model = tokenizer.train(treebank)
    found = split(model, "L'enfant voit le juge. Elle va au marché, puis à l'école ?")
    assert found == ["L'|enfant voit le juge|.", "Elle va au=à+le marché|, puis à l'|école ?"]


def test_a_stem_is_respelled_before_its_clitic():
    stems = ["llama", "mira", "pasa", "saca", "paga", "lava"]
    commands = [f"{stem[:-1].replace('a', 'á').replace('i', 'í')}ame={stem}+me" for stem in stems]
    treebank = [sentence(f"Ana {command} hoy|.") for command in commands * 3]
    model = tokenizer.train(treebank, respelling={"á": "a", "í": "i", "ía": "ía"})
    found = model.line("Ana CÁNTAME hoy envíame")
    assert notation(found) == "Ana CÁNTAME=CANTA+ME hoy envíame=envía+me"
    assert [(word.start, word.end) for word in found[1:3]] == [(4, 9), (9, 11)]


def test_word_examples_teach_no_breaks():
    examples = [sentence("Elle compte|. Le chat parle dudit=de+ledit jardin|.")] * 200
    model = tokenizer.train(french(), word_examples=examples)
    found = split(model, "Elle compte. Le chat parle dudit jardin.")
    assert found == ["Elle compte|.", "Le chat parle dudit=de+ledit jardin|."]
