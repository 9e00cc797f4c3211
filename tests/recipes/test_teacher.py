"""The languages' teacher: it learns through adapters, and is whole again from what it stores."""

import pytest
from tiny_encoders import save_encoder

import depparse

torch = pytest.importorskip("torch")
pytest.importorskip("transformers")


def test_merged_adapters_give_what_the_adapted_layer_gave():
    from recipes.languages.teaching.adapters import AdaptedLinear, merge_adapters

    torch.manual_seed(0)
    network = torch.nn.Sequential(AdaptedLinear(torch.nn.Linear(5, 7), rank=2))
    states = torch.randn(3, 5)
    untrained = network(states)
    torch.nn.init.normal_(network[0].up)
    adapted = network(states)
    merge_adapters(network)
    assert type(network[0]) is torch.nn.Linear
    assert not torch.allclose(adapted, untrained)
    torch.testing.assert_close(network(states), adapted)


def test_a_stored_teacher_labels_in_each_style(sample, tmp_path):
    from recipes.languages.multilingual import Corpus
    from recipes.languages.teaching.teacher import Teacher

    chains = [sentence.copy() for sentence in sample[:8]]
    for word in (word for sentence in chains for word in sentence):
        word.head, word.deprel = word.id - 1, "next" if word.id > 1 else "root"
    corpora = {"usual": Corpus(sample[:8], sample[:1], 500), "chain": Corpus(chains, chains, 500)}
    encoder = str(save_encoder(tmp_path / "encoder", "xlm-roberta"))
    trained = Teacher(corpora, encoder, layers=1)
    trained.train(epochs=30, rate=3e-3, checkpoint=tmp_path / "checkpoint")
    trained.save(tmp_path / "teacher.zip")

    opened = Teacher(corpora, encoder, layers=1)
    opened.load(tmp_path / "teacher.zip")
    usual, chain = (depparse.Parser(model, None, {}) for model in opened.models().values())
    # Both corpora have these words, so only the marks can tell their trees apart.
    assert depparse.evaluate(sample[:8], usual.parse(sample[:8])).uas > 80
    assert depparse.evaluate(chains, chain.parse(chains)).uas > 80
    [unseen] = chain.parse([["Owls", "hunt", "mice", "at", "dusk", "."]])
    assert {word.deprel for word in unseen} == {"root", "next"}

    with pytest.raises(SystemExit, match="other corpora"):
        Teacher({"usual": corpora["usual"]}, encoder, layers=1).load(tmp_path / "teacher.zip")
