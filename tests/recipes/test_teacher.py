"""The languages' teacher labels in each style, and is whole again from what it stores."""

import pytest
from tiny_encoders import save_encoder

import depparse

pytest.importorskip("torch")
pytest.importorskip("transformers")


def test_a_stored_teacher_labels_in_each_style(sample, tmp_path):
    from recipes.languages.multilingual import Corpus
    from recipes.languages.teaching.teacher import Teacher

    chains = [sentence.copy() for sentence in sample[:8]]
    for word in (word for sentence in chains for word in sentence):
        word.head, word.deprel = word.id - 1, "next" if word.id > 1 else "root"
    corpora = {"usual": Corpus(sample[:8], sample[:1], 500), "chain": Corpus(chains, chains, 500)}
    encoder = str(save_encoder(tmp_path / "encoder", "xlm-roberta"))
    trained = Teacher(corpora, encoder, layers=1)
    trained.train(epochs=60, rate=1e-3, checkpoint=tmp_path / "checkpoint")
    trained.save(tmp_path / "teacher.pt")

    opened = Teacher(corpora, encoder, layers=1)
    opened.load(tmp_path / "teacher.pt")
    # Both corpora have these words, so only the marks can tell their trees apart.
    forms = [[word.form for word in sentence] for sentence in chains]
    for name, corpus in corpora.items():
        trees, states = opened.label(name, forms)
        assert depparse.evaluate(corpus.train, trees).uas > 80
        assert len(states) == sum(map(len, forms))
    [unseen], _ = opened.label("chain", [["Owls", "hunt", "mice", "at", "dusk", "."]])
    assert {word.deprel for word in unseen} == {"root", "next"}

    with pytest.raises(SystemExit, match="other corpora"):
        Teacher({"usual": corpora["usual"]}, encoder, layers=1).load(tmp_path / "teacher.pt")


def test_chinese_words_come_back_from_a_tree_of_their_characters(tmp_path):
    from recipes.excerpts import Excerpt, Texts
    from recipes.languages.teaching import characters

    tree = depparse.Sentence.from_words(["我们", "喜欢", "iPad2", "电脑"])
    for word, head in zip(tree, [2, 0, 4, 2], strict=True):
        word.head, word.deprel = head, "dep" if head else "root"
    spelled = characters.spelled_out(tree)
    assert [word.form for word in spelled] == ["我", "们", "喜", "欢", "iPad2", "电", "脑"]
    assert [word.head for word in spelled] == [3, 1, 0, 3, 6, 3, 6]

    class Knowing:
        def label(self, corpus, sentences):
            assert sentences == [[word.form for word in spelled]] * 2
            return [spelled, spelled], None

    texts = Texts(tmp_path, {"a": lambda: "我们喜欢 iPad2电脑", "b": lambda: "我 们喜欢iPad2电脑"})
    badly_cut = [Excerpt(source, ((0, 3), (3, 12))) for source in "ab"]
    first, second = (each.forms(texts) for each in characters.recut(Knowing(), badly_cut, texts))
    assert first == ["我们", "喜欢", "iPad2", "电脑"]
    assert second == ["我", "们", "喜欢", "iPad2", "电脑"]
