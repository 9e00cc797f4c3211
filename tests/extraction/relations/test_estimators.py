import pickle

import numpy as np
import pytest
from relation_corpus import VerbParser, corpus
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import Pipeline
from sklearn.svm import SVC, LinearSVC

from depparse import InputError
from depparse.extraction import (
    CosinePathKernel,
    EditPathKernel,
    Entity,
    EntityPair,
    PathFeatures,
    ShortestPathKernel,
    parse_pairs,
)

TRANSFORMERS = [PathFeatures, ShortestPathKernel, CosinePathKernel, EditPathKernel]


def forms(pair):
    return [[word.form for word in sentence] for sentence in pair.sentences]


def names(texts, **settings):
    return list(PathFeatures(VerbParser(), **settings).fit(texts).get_feature_names_out())


@pytest.mark.parametrize("kind", TRANSFORMERS)
def test_a_grid_search_parses_each_text_once(kind):
    parser, (texts, labels) = VerbParser(), corpus()
    classifier = LinearSVC() if kind is PathFeatures else SVC(kernel="precomputed")
    pipeline = Pipeline([("paths", kind(parser)), ("svm", classifier)])
    grid = {"paths__collapsed": [False, True], "svm__C": [10, 100]}
    search = GridSearchCV(pipeline, grid, cv=2, error_score="raise").fit(texts, labels)
    assert len(parser.parsed) == len(texts)
    assert search.best_score_ == 1
    unseen = ["<e1>X</e1> binds <e2>Y</e2>.", "<e1>X</e1> precedes <e2>Y</e2>."]
    stored = pickle.dumps(search.best_estimator_)
    assert list(pickle.loads(stored).predict(unseen)) == ["yes", "no"]


@pytest.mark.parametrize("kind", TRANSFORMERS)
def test_a_clone_has_the_settings_and_is_unfitted(kind):
    texts, _ = corpus(3)
    fitted = kind(VerbParser(), mask=True).fit(texts)
    assert clone(fitted).get_params() == fitted.get_params()
    with pytest.raises(NotFittedError):
        clone(fitted).transform(texts)


@pytest.mark.parametrize("kind", TRANSFORMERS)
@pytest.mark.parametrize("bad", [[], "<e1>a</e1> <e2>b</e2>", ["no marks"], [3]])
def test_bad_items_are_refused(kind, bad):
    with pytest.raises(InputError):
        kind(VerbParser()).fit(bad)


def test_parsed_pairs_need_no_parser():
    pairs = parse_pairs(corpus(5)[0], VerbParser())
    features = PathFeatures("no such model")
    matrix = features.fit_transform(iter(pairs))
    assert matrix.shape == (5, len(features.get_feature_names_out()))
    assert (matrix != features.transform(np.array(pairs))).nnz == 0


def test_feature_names_can_be_read():
    found = names(["<e1>Ras</e1> binds <e2>Raf</e2>."], word_classes={"raf": "0110"})
    assert "path: ENTITY1 -nsubj-> binds <-obj- ENTITY2" in found
    assert {"path word: binds", "ENTITY1 head: ras", "ENTITY2 class: 0110"} <= set(found)


def test_groups_choose_features():
    texts, _ = corpus(3)
    assert all(name.startswith("path") for name in names(texts, groups=["path"]))
    with pytest.raises(InputError, match="surface"):
        names(texts, groups=["paths"])


def test_masked_features_hold_nothing_of_the_names():
    def pair(one, two, three):
        text = f"{one} binds {two} and {three}."
        spans = [
            Entity(text.index(name), text.index(name) + len(name)) for name in (one, two, three)
        ]
        return EntityPair(text, spans[0], spans[2], others=[spans[1]])

    short, long = pair("Ras", "Raf", "p53"), pair("protein kinase C", "IL-2", "cyclin D1")
    assert names([short], mask=True) == names([long], mask=True)
    assert names([short]) != names([long])


def test_tokens_are_cut_at_the_edges_of_entities():
    texts = ["<e1>Id3</e1>/<e2>HLH462</e2> binds.", "<e1>dog</e1>s chase <e2>cats</e2>"]
    cut, whole = parse_pairs(texts, VerbParser())
    assert forms(cut) == [["Id3", "/", "HLH462", "binds", "."]]
    assert forms(whole) == [["dogs", "chase", "cats"]]
    assert all(cut.text[word.start : word.end] == word.form for word in cut.sentences[0])


def test_sentences_break_between_entities_but_not_inside_one():
    texts = ["<e1>E. coli</e1> grows. So does <e2>yeast</e2>."]
    [pair] = parse_pairs(texts, VerbParser())
    assert forms(pair) == [["E", ".", "coli", "grows", "."], ["So", "does", "yeast", "."]]
    assert len(parse_pairs(texts, VerbParser(), split=False)[0].sentences) == 1


def test_a_masked_entity_is_parsed_as_one_word_and_gets_its_text_back():
    parser = VerbParser()
    [pair] = parse_pairs(["<e1>cyclin D1</e1> binds <e2>p53</e2>"], parser, mask=True)
    assert parser.parsed[0][0] == parser.parsed[0][2]
    assert forms(pair) == [["cyclin D1", "binds", "p53"]]


def test_pairs_of_one_text_share_a_parse():
    parser, spans = VerbParser(), [Entity(0, 1), Entity(8, 9), Entity(10, 11)]
    pairs = [EntityPair("A binds B C", spans[0], spans[i], others=[spans[3 - i]]) for i in (1, 2)]
    assert len(parse_pairs(pairs, parser)) == 2
    assert len(parser.parsed) == 1
