import itertools
import statistics

import pytest

import depparse
from depparse import DepparseWarning
from depparse.training import folds, parsers


def in_documents(sentences, *starts):
    for position, sentence in enumerate(sentences):
        sentence.comments = [each for each in sentence.comments if "newdoc" not in each]
        if position in starts:
            sentence.comments.insert(
                0, f"# newdoc id = d{position}" if position % 2 else "# newdoc"
            )
    return sentences


def test_folds_keep_documents_whole_and_leave_out_unparsed_sentences(sample):
    for word in sample[29]:
        word.head = None
    found = folds.make_folds(in_documents(sample, 0, 10, 13, 20, 25), 3)
    assert found == [[*range(10)], [*range(10, 20)], [*range(20, 29)]]


def test_too_few_documents_are_cut_with_a_warning(sample):
    with pytest.warns(DepparseWarning, match="2 documents for 3 folds"):
        found = folds.make_folds(in_documents(sample, 0, 4), 3)
    assert found == [[*range(start, start + 10)] for start in (0, 10, 20)]


@pytest.fixture
def trained_on(monkeypatch):
    """The sentences of each model that is trained."""
    seen, train = [], parsers._model

    def watched(kind, gold, dev, options):
        seen.append(list(gold))
        return train(kind, gold, dev, options)

    monkeypatch.setattr(parsers, "_model", watched)
    return seen


def test_cross_validation_scores_unseen_sentences_then_trains_on_all(
    run, sample, tmp_path, trained_on
):
    depparse.write(in_documents(sample, 0, 10, 20), tmp_path / "treebank")
    result = run("train", tmp_path / "treebank", "--folds", 3, "-o", tmp_path / "model")
    parts = [sample[:10], sample[10:20], sample[20:]]
    rests = [[each for each in sample if each not in part] for part in parts]
    assert result.status == 0 and trained_on == [*rests, sample]

    info = depparse.load(tmp_path / "model").info
    scores = [
        depparse.evaluate(part, depparse.train(rest).parse(part, retag=True, decoder="mst")).las
        for part, rest in zip(parts, rests, strict=True)
    ]
    found = info["folds"]["decoders"]["mst"]["LAS"]
    assert found["mean"] == pytest.approx(statistics.mean(scores), abs=0.011)
    assert found["standard_deviation"] == pytest.approx(statistics.stdev(scores), abs=0.011)
    means = {name: each["LAS"]["mean"] for name, each in info["folds"]["decoders"].items()}
    assert means[info["decoder"]] == max(means.values())
    assert info["calibration"].keys() == means.keys()
    assert "gold words, predicted tags" in result.out and f"{found['mean']:.2f}" in result.out


@pytest.mark.filterwarnings("ignore::depparse.DepparseWarning")
def test_without_dev_a_trial_chooses_the_decoder_and_all_is_trained_on(sample, trained_on):
    shouted = [sentence.copy() for sentence in sample]
    for word in itertools.chain(*shouted):
        word.form = word.form.upper()
    treebank = in_documents(sample + shouted)
    info = depparse.train(treebank, epochs=2).info
    assert trained_on == [treebank, treebank[:48]]
    scores = {name: each["LAS"] for name, each in info["trial"]["decoders"].items()}
    assert info["trial"]["sentences"] == 12 and scores[info["decoder"]] == max(scores.values())
    assert info["calibration"] and "dev" not in info
