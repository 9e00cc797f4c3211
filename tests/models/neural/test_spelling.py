import numpy as np
import pytest

import depparse

torch = pytest.importorskip("torch")


@pytest.fixture(scope="module")
def inputs():
    return depparse.load("la").model.inputs


@pytest.fixture(scope="module")
def vocabulary(inputs):
    from depparse.models.neural.training.warm.spelling import Vocabulary

    return Vocabulary(inputs)


@pytest.mark.parametrize(
    "form", ["amaverunt", "Romanorum", ",", "a" * 60, "\U000e0101", "<s>", "北京"]
)
def test_another_cut_has_the_same_letters(inputs, vocabulary, form):
    random, usual = np.random.default_rng(0), inputs.subwords(form)
    cuts = {tuple(vocabulary.recut(usual, random)) for _ in range(50)}
    assert {vocabulary._text(cut) for cut in cuts} == {vocabulary._text(usual)}
    assert max(map(len, cuts)) <= inputs.MOST_SUBWORDS
    assert len(cuts) > 3 or form not in ("amaverunt", "Romanorum")


def test_without_noise_the_cut_is_the_tokenizers_own(inputs, vocabulary, monkeypatch):
    monkeypatch.setattr("depparse.models.neural.training.warm.spelling._NOISE", 0)
    text = "Gallia est omnis divisa in partes tres quarum unam incolunt Belgae"
    for form in text.split():
        usual = inputs.subwords(form)
        assert vocabulary.recut(usual, np.random.default_rng(0)) == usual


def test_a_subword_that_training_never_saw_shares_its_ending(inputs, vocabulary):
    features = vocabulary.features(["bellum"])
    [unseen], [unlike] = inputs.subwords("album"), inputs.subwords("the")
    assert (features[unseen] > 0).tolist() == [False, True, True, False, False]
    assert features[unlike, 2:].tolist() == [0, 0, 0]
