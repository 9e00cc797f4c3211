import pickle

import pytest
from sklearn.linear_model import LinearRegression, RidgeClassifier, SGDClassifier
from sklearn.multiclass import OneVsRestClassifier
from sklearn.naive_bayes import GaussianNB, MultinomialNB
from sklearn.neighbors import KNeighborsClassifier
from sklearn.svm import LinearSVC
from sklearn.tree import DecisionTreeClassifier
from unseen import FAMILIAR_FORMS, FAMILIAR_HEADS, unseen_scores

import depparse
from depparse import InputError, ModelError


@pytest.mark.parametrize(
    "classifier",
    [
        "svm",
        "logistic",
        SGDClassifier(),
        RidgeClassifier(),
        MultinomialNB(alpha=0.01),
        OneVsRestClassifier(LinearSVC()),
    ],
    ids=str,
)
def test_linear_classifiers_are_stored_and_repeat(fit, sample, tmp_path, classifier):
    for name in "ab":
        fit(sample, classifier=classifier).save(tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    parser = depparse.load(tmp_path / "a")
    assert depparse.evaluate(sample, parser.parse(sample)).las > 85
    assert unseen_scores(parser).las > 80
    assert not hasattr(classifier, "classes_")


@pytest.mark.parametrize("classifier", [DecisionTreeClassifier(), KNeighborsClassifier(1)], ids=str)
def test_other_classifiers_parse_but_are_not_saved(fit, sample, tmp_path, classifier):
    parser = fit(sample[:3] * 4, classifier=classifier)
    assert parser.parse([FAMILIAR_FORMS])[0].heads() == FAMILIAR_HEADS
    parsed = parser.parse(sample[:3])
    assert depparse.evaluate(sample[:3], parsed).las > 80
    assert pickle.loads(pickle.dumps(parser)).parse(sample[:1]) == parsed[:1]
    with pytest.raises(ModelError, match=f"{type(classifier).__name__}: only linear"):
        parser.save(tmp_path / "model")
    assert not list(tmp_path.iterdir())


def test_a_classifier_may_need_dense_features(fit, sample):
    parser = fit(sample[:3] * 4, classifier=GaussianNB())
    assert parser.parse([FAMILIAR_FORMS])[0].heads() == FAMILIAR_HEADS
    assert depparse.evaluate(sample[:3], parser.parse(sample[:3])).las > 80


@pytest.mark.parametrize("classifier", ["forest", LinearSVC, LinearRegression(), 3], ids=str)
def test_what_is_not_a_classifier_is_refused(fit, sample, classifier):
    with pytest.raises(InputError, match="perceptron, svm, logistic"):
        fit(sample, classifier=classifier)
