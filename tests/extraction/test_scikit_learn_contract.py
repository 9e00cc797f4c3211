"""scikit-learn's rules for estimators, as far as they apply to input that is not numbers."""

import numpy as np
import pandas as pd
import pytest
from relation_corpus import VerbParser, corpus
from sklearn.base import clone
from sklearn.calibration import CalibratedClassifierCV
from sklearn.ensemble import VotingClassifier
from sklearn.exceptions import DataConversionWarning, NotFittedError
from sklearn.model_selection import cross_val_predict, cross_val_score
from sklearn.pipeline import make_union
from sklearn.utils import estimator_checks

from depparse import InputError, extraction

ATTACHERS = [getattr(extraction, name) for name in extraction.__all__ if name.endswith("Attacher")]
KERNELS = [getattr(extraction, name) for name in extraction.__all__ if name.endswith("Kernel")]
TUPLES = [("eat", "cake", "with", "fork"), ("buy", "share", "of", "firm")] * 6
LABELS = ["V", "N"] * 6
CHECKS = [
    "estimator_cloneable", "estimator_repr", "estimator_tags_renamed", "valid_tag_types",
    "no_attributes_set_in_init", "parameters_default_constructible", "get_params_invariance",
    "set_params", "do_not_raise_errors_in_init_or_set_params", "mixin_order",
]  # fmt: skip


@pytest.mark.parametrize("kind", [*ATTACHERS, *KERNELS, extraction.PathFeatures])
def test_the_checks_that_need_no_numbers(kind):
    for check in CHECKS:
        getattr(estimator_checks, f"check_{check}")(kind.__name__, kind())


@pytest.mark.parametrize("kind", ATTACHERS)
@pytest.mark.parametrize("classes", [(0, 1), (False, True), (-1.0, 1.0), ("noun", "verb")])
def test_any_two_labels_give_the_same_decisions(kind, classes):
    renamed = dict(zip("NV", classes, strict=True))
    asked = [*TUPLES[:2], ("see", "man", "in", "park")]
    usual, other = kind().fit(TUPLES, LABELS), kind().fit(TUPLES, map(renamed.get, LABELS))
    assert other.classes_.tolist() == list(classes)
    assert other.predict(asked).dtype == np.array(classes).dtype
    assert other.predict(asked).tolist() == [renamed[label] for label in usual.predict(asked)]
    assert np.array_equal(other.predict_proba(asked), usual.predict_proba(asked))


def test_a_decision_list_may_speak_in_the_labels_of_its_data():
    model = extraction.DecisionListAttacher({"of": 0}, default=1).fit(TUPLES, [1, 0] * 6)
    assert model.predict(TUPLES[:2]).tolist() == [1, 0]


@pytest.mark.parametrize("labels", [[0, 1, 2], [0.5, 1.5], ["N", 1], ["N", None], [7], [np.nan, 1]])
def test_labels_that_are_not_two_classes_are_refused(labels):
    model = extraction.BackoffAttacher()
    with pytest.raises(InputError, match="binary"):
        model.fit(TUPLES, labels * (12 // len(labels)))
    with pytest.raises(NotFittedError):
        model.predict(TUPLES)


def test_attachers_inside_estimators_that_number_the_labels():
    one, other, rows = extraction.BackoffAttacher(), extraction.LookupAttacher(), np.array(TUPLES)
    vote = VotingClassifier([("one", one), ("other", other)], voting="soft")
    assert vote.fit(rows, LABELS).predict(rows).tolist() == LABELS
    assert CalibratedClassifierCV(one, cv=2).fit(rows, LABELS).predict(rows).tolist() == LABELS
    assert cross_val_predict(one, rows, LABELS, method="predict_proba")[0].tolist() == [0, 1]
    assert cross_val_score(one, rows, [1, 0] * 6, scoring="roc_auc").tolist() == [1] * 5


def test_an_attacher_knows_the_columns_of_a_data_frame():
    frame = pd.DataFrame(TUPLES, columns=["verb", "noun", "preposition", "object"])
    with pytest.warns(DataConversionWarning):
        model = extraction.BackoffAttacher().fit(frame, pd.DataFrame(LABELS))
    assert (model.n_features_in_, model.feature_names_in_.tolist()) == (4, list(frame))
    assert model.predict(frame).tolist() == LABELS
    with pytest.raises(ValueError, match="same order"):
        model.predict(frame.iloc[:, ::-1])
    assert not hasattr(model.fit(iter(TUPLES), LABELS), "feature_names_in_")


@pytest.mark.parametrize("kind", KERNELS)
def test_a_kernel_names_its_columns(kind):
    texts, kernel = corpus(4)[0], kind(VerbParser())
    with pytest.raises(NotFittedError):
        kernel.get_feature_names_out()
    frame = clone(kernel.set_output(transform="pandas")).fit_transform(texts)
    assert list(frame) == [f"{kind.__name__.lower()}{number}" for number in range(4)]
    union = make_union(kind(VerbParser()), extraction.PathFeatures(VerbParser()))
    assert union.fit_transform(texts).shape[1] == len(union.get_feature_names_out())


def test_marked_texts_in_a_column():
    texts = corpus(4)[0]
    kernel = extraction.CosinePathKernel(VerbParser()).fit(texts)
    for column in (pd.Series(texts), pd.DataFrame({"text": texts}), np.array(texts)[:, None]):
        assert np.array_equal(kernel.transform(column), kernel.transform(texts))
    with pytest.raises(InputError, match="one column"):
        kernel.transform(pd.DataFrame({"text": texts, "label": 1}))
