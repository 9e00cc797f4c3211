"""`search --count-by` and `count_by`, against plain counts."""

import io
import math
from collections import Counter

import pandas as pd
import pytest
from scipy.stats import chi2_contingency

import depparse
from depparse.study import count_by, counts

OBJECTS = "{}=v >obj {}=o"


def table(result):
    assert result.status == 0, result.err
    return pd.read_csv(io.StringIO(result.out), sep="\t", keep_default_na=False)


def arcs(sentences, label=None):
    return [
        (each[w.head - 1], w)
        for each in sentences
        for w in each
        if w.head and label in (None, w.deprel)
    ]


def test_counts_equal_a_plain_count_in_a_fixed_order(run, data, sample):
    plain = Counter((verb.lemma, thing.lemma) for verb, thing in arcs(sample, "obj"))
    expected = sorted(([*pair, n] for pair, n in plain.items()), key=lambda r: (-r[2], r))
    found = table(run("search", OBJECTS, data / "sample.conllu", "--count-by", "v.lemma,o.lemma"))
    assert list(found) == ["v.lemma", "o.lemma", "count"]
    assert found.values.tolist() == expected
    assert count_by(sample, OBJECTS, ["v.lemma", "o.lemma"]) == found.to_dict("records")


def test_counts_add_up_over_blocks_and_jobs(run, data, sample, tmp_path):
    path = tmp_path / "long.conllu"
    path.write_bytes((data / "sample.conllu").read_bytes() * 60)
    found = table(run("search", "{}=w", path, "--count-by", "w.upos", "-j", "2"))
    plain = Counter(word.upos for each in sample for word in each)
    assert dict(found.values.tolist()) == {tag: 60 * n for tag, n in plain.items()}


def test_features_misc_and_optional_nodes(sample):
    words = [word for each in sample for word in each]
    by_tense = {row["w.Tense"]: row["count"] for row in count_by(sample, "{}=w", "w.Tense")}
    assert by_tense["Past"] == sum("Tense=Past" in word.feats for word in words)
    assert by_tense["_"] == sum("Tense=" not in word.feats for word in words)
    rows = count_by(sample, "{}=w", "w.misc.SpaceAfter")
    assert rows[1]["count"] == sum("SpaceAfter=No" in word.misc for word in words)
    rows = count_by(sample, "{upos:VERB}=v ?>obj {}=o", "o.upos")
    assert None in [row["o.upos"] for row in rows]


def test_association_scores(sample):
    pairs = [(head.upos, word.upos) for head, word in arcs(sample)]
    words = sum(map(len, sample))
    for row in count_by(sample, "{}=h > {}=d", "h.upos,d.upos", association=True):
        both, total = row["count"], len(pairs)
        first = sum(head == row["h.upos"] for head, _ in pairs)
        second = sum(word == row["d.upos"] for _, word in pairs)
        cells = [[both, first - both], [second - both, total - first - second + both]]
        test = chi2_contingency(cells, correction=False, lambda_="log-likelihood")
        expected = {
            "per_million": 1e6 * both / words,
            "log_dice": 14 + math.log2(2 * both / (first + second)),
            "pmi": math.log2(both / test.expected_freq[0, 0]),
            "log_likelihood": test.statistic,
        }
        assert {name: row[name] for name in expected} == pytest.approx(expected, abs=1e-4)


def test_pairs_are_scored_within_each_subcorpus(sample):
    parts = {"first": sample[:10], "rest": sample[10:]}
    rows = count_by(parts, "{}=h > {}=d", "doc,h.upos,d.upos", association=True)
    alone = count_by(parts["rest"], "{}=h > {}=d", "h.upos,d.upos", association=True)
    assert [row for row in rows if row.pop("doc") == "rest"] == alone


def test_a_column_of_the_table_is_a_key(run, tmp_path):
    path = tmp_path / "posts.csv"
    path.write_text("year,text\n2020,I ate rice.\n2021,We ate figs. It rained.\n2020,You ate.\n")
    arguments = "search", "{lemma:eat}=v", path, "--text-column", "text", "--count-by"
    found = table(run(*arguments, "year", "--association"))
    assert found.values.tolist() == [[2020, 2, round(2e6 / 7, 4)], [2021, 1, round(1e6 / 7, 4)]]
    assert table(run(*arguments, "doc"))["doc"].tolist() == [0, 1, 2]
    failed = run(*arguments, "yaer")
    assert (failed.status, failed.out) == (1, "")
    assert "year" in failed.err


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("x.lemma", "names no node 'x'"),
        ("v.lema", "did you mean v.lemma?"),
        ("genre", "there is no key 'genre'"),
        ("v.lemma,", "is empty"),
    ],
)
def test_a_wrong_key_is_refused_before_any_input_is_read(run, keys, said):
    status, _, err = run("search", OBJECTS, "missing.txt", "--count-by", keys)
    assert status == 1
    assert all(part in err for part in (said, "nodes: v, o", "form, lemma, upos"))


def test_a_misspelled_feature_gets_a_warning(run, data, sample):
    err = run("search", OBJECTS, data / "sample.conllu", "--count-by", "v.Tens").err
    assert "the nearest is 'Tense'" in err
    with pytest.warns(depparse.DepparseWarning, match="Tense"):
        count_by(sample, OBJECTS, "v.Tens")


def test_no_match_leaves_the_header(run, data):
    result = run("search", "{form:zzz}=v", data / "sample.conllu", "--count-by", "v.lemma")
    assert result.out == "v.lemma\tcount\n"


def test_the_number_of_rows_has_a_limit(sample, monkeypatch):
    monkeypatch.setattr(counts, "MAX_COUNTED_ROWS", 5)
    with pytest.raises(depparse.LimitError, match="more than 5"):
        count_by(sample, "{}=w", "w.form")
