import io
import logging
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from unseen import unseen_scores

import depparse
from depparse import InputError, Sentence, Word
from depparse.models.linear import roles

DECODERS = ["arc-eager", "mst", "eisner"]


def tree(heads, labels=None):
    labels = labels or ["dep" if head else "root" for head in heads]
    arcs = enumerate(zip(heads, labels, strict=True), 1)
    return Sentence([Word(i, "abcdefgh"[i], head=head, deprel=label) for i, (head, label) in arcs])


def forms(sentences):
    return [[word.form for word in sentence] for sentence in sentences]


def column(sentences, name):
    return [getattr(word, name) for sentence in sentences for word in sentence]


def saved(parser):
    file = io.BytesIO()
    parser.save(file)
    return file.getvalue()


@pytest.mark.parametrize("decoder", DECODERS)
def test_one_model_serves_every_decoder(trained, sample, decoder):
    parsed = trained.parse(sample, decoder=decoder, retag=True)
    assert depparse.evaluate(sample, parsed).las > 95
    for name in ("upos", "xpos", "feats", "lemma"):
        assert column(parsed, name) == column(sample, name)
    scores = unseen_scores(trained, decoder)
    assert scores.las == scores["UPOS"].f1 == scores["Lemmas"].f1 == 100


def test_a_seed_repeats_a_run_with_or_without_dev(fit, trained, sample, caplog):
    before = list(map(str, sample))
    with caplog.at_level(logging.INFO, "depparse"):
        assert saved(fit(sample, dev=sample)) == saved(trained)
    assert saved(fit(sample, seed=1)) != saved(trained)
    assert list(map(str, sample)) == before
    assert "epoch 1 of" in caplog.text and "dev, tags: UPOS 100.00" in caplog.text


@pytest.mark.parametrize("decoder", ["arc-eager", "mst"])
@pytest.mark.parametrize("labels", [None, ["case", "root", "obl", "punct"]])
def test_crossing_arcs_are_reproduced(fit, decoder, labels):
    parser = fit([tree([3, 0, 2, 2], labels)])
    assert parser.parse([list("bcde")], decoder=decoder)[0].heads() == [-1, 3, 0, 2, 2]


@pytest.mark.parametrize("classifier", ["perceptron", "svm"])
@pytest.mark.parametrize(
    "treebank",
    [
        [tree([0])],
        [tree([2, 0], ["nsubj", "root"])],
        [tree([2, 0, 2], ["_", "_", "_"])],
        [tree([0, 1, 0, 0], ["lotat", "ncmod", "ROOT", "PUNC"]), tree([0, 0], ["ROOT", "ROOT"])],
        [tree([0, 1, 1], ["root", "root", "obj"])],
    ],
    ids=["one word", "no right arc", "no labels", "several roots", "root between words"],
)
def test_odd_treebanks_give_trees_with_their_own_labels(fit, treebank, classifier):
    parser = depparse.load(io.BytesIO(saved(fit(treebank, classifier=classifier))))
    relations = parser.model.relations
    for decoder in DECODERS:
        for sentence in parser.parse([["x"], list("bcde"), list("edcb" * 3)], decoder=decoder):
            assert sentence.heads().count(0) == 1
            for word in sentence:
                assert word.deprel in (relations.on_words if word.head else relations.on_root)


def test_malt_tab_gets_roles_from_its_trees(fit, sample):
    text = "\n".join("".join(f"{w.form}\t{w.xpos}\t{w.head}\n" for w in each) for each in sample)
    treebank = list(depparse.read(io.StringIO(text)))
    learned = roles.learn_roles(treebank)
    assert learned["."] == roles.PUNCTUATION
    assert learned["VBD"] == roles.VERB
    assert learned["DT"] == roles.MODIFIER
    parser = depparse.load(io.BytesIO(saved(fit(treebank))))
    assert unseen_scores(parser).uas == 100
    parsed = parser.parse(forms(sample))
    assert column(parsed, "head") == column(sample, "head")
    assert column(parsed, "xpos") == column(sample, "xpos")
    assert {*column(parsed, "upos"), *column(parsed, "lemma"), *column(parsed, "deprel")} == {"_"}


def test_given_tags_are_kept_and_guide_the_rest(trained):
    sentence = Sentence.from_words(["The", "blorf", "zib", "glup"])
    sentence[1].upos, sentence[2].xpos = "ADP", "VBD"
    sentence[3].upos, sentence[3].lemma = "NEW", "mine"
    (parsed,) = trained.parse([sentence])
    assert (parsed[1].upos, parsed[1].xpos, parsed[1].feats) == ("ADP", "IN", "_")
    assert parsed[2].xpos == "VBD" and parsed[2].upos in ("VERB", "AUX")
    assert (parsed[3].upos, parsed[3].lemma) == ("NEW", "mine")


@pytest.mark.parametrize("decoder", DECODERS)
def test_a_parse_depends_on_neither_batch_nor_thread(trained, sample, decoder):
    def parse(batch):
        return [sentence.words for sentence in trained.parse(batch, decoder=decoder)]

    mixed = [words[::-1] for words in forms(sample)] + sample
    with ThreadPoolExecutor(3) as pool:
        alone = [words for (words,) in pool.map(parse, [[each] for each in mixed])]
    assert alone == parse(mixed)


@pytest.mark.parametrize("decoder", ["arc-eager", "mst"])
def test_strange_and_long_sentences_give_trees(trained, decoder):
    strange = ["İß", "_", " ", "\0", "😀", "中文", "²", "a" * 5000]
    for sentence in trained.parse([strange, list(map(str, range(1010)))], decoder=decoder):
        assert sentence.heads().count(0) == 1
        assert all(word.lemma for word in sentence)


def test_no_epochs_is_refused(fit, sample):
    with pytest.raises(InputError, match="epochs"):
        fit(sample, epochs=0)


def test_linear_models_import_neither_torch_nor_scikit_learn():
    code = "import sys, depparse.models.linear; assert not {'torch', 'sklearn'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
