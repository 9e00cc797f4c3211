import warnings
from itertools import count, islice, repeat

import numpy as np
import pytest

import depparse
from depparse import DepparseWarning, InputError
from depparse.pipeline import documents

TEXTS = ["Birds sing. Dogs don't.\n\nGo!", "", None, "  café  au lait", float("nan"), " \n", "Yes"]


@pytest.fixture(scope="module")
def parser():
    return depparse.load()


def whole(document):
    return [(str(s), s.line, [(word.start, word.end) for word in s]) for s in document]


@pytest.mark.parametrize("options", [{}, {"decoder": "arc-eager", "enhanced": True}])
def test_each_text_gets_what_parse_gives_it(parser, sample, options, monkeypatch):
    monkeypatch.setattr(documents, "_GROUP_TEXTS", 9)
    texts = TEXTS + [sentence.text for sentence in sample] + TEXTS
    alone = [parser.parse(text, **options) if isinstance(text, str) else [] for text in texts]
    assert list(map(whole, parser.parse_many(texts, **options))) == list(map(whole, alone))
    assert (alone[0][0][0].deps != "_") == bool(options)


def test_it_reads_little_ahead_even_among_empty_texts(parser):
    numbers = count()
    assert next(parser.parse_many(f"Go {n}" for n in numbers))[0].text == "Go 0"
    assert next(numbers) <= 1000
    assert list(islice(parser.parse_many(repeat(None)), 2)) == [[], []]


@pytest.mark.parametrize(("bad", "cause"), [(7, "not a string"), ("a \ud800", "surrogate")])
def test_a_bad_text_is_named_after_those_before_it(parser, bad, cause):
    parsed = parser.parse_many(["One", None, "Two", bad, "Three"])
    assert list(map(len, islice(parsed, 3))) == [1, 0, 1]
    with pytest.raises(InputError, match=f"position 3.*{cause}"):
        next(parsed)


@pytest.mark.parametrize(
    ("texts", "cause"), [("Text", "use parse"), ({"a": "b"}, "whole dict"), (None, "a list")]
)
def test_what_is_no_column_is_refused_at_once(parser, texts, cause):
    with pytest.raises(InputError, match=cause):
        parser.parse_many(texts)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_columns_go_in_and_a_table_comes_out(parser, library):
    frames = pytest.importorskip(library)
    texts = ["Birds sing. Go!", None, "Yes"]
    column = frames.Series(texts, dtype="string" if library == "pandas" else None)
    table = frames.DataFrame(depparse.to_columns(parser.parse_many(column)))
    assert list(table["doc"]) == [0, 0, 0, 0, 0, 2]
    assert list(table["sentence"]) == [1, 1, 1, 2, 2, 1]
    spans = zip(table["doc"], table["start"], table["end"], strict=True)
    assert [texts[doc][start:end] for doc, start, end in spans] == list(table["form"])
    with pytest.raises(InputError, match="whole DataFrame"):
        parser.parse_many(table)
    assert len(list(parser.parse_many(np.array(["a", "b"])))) == 2


def test_to_columns_takes_sentences_documents_and_ids(sample):
    columns = depparse.to_columns(iter(sample[:2]))
    assert " ".join(columns) == "doc sentence id form lemma upos xpos feats head deprel start end"
    assert columns == depparse.to_columns([sample[:2]])
    assert columns["head"] == [word.head for sentence in sample[:2] for word in sentence]
    assert set(depparse.to_columns([[], sample[:1]], ids="ab")["doc"]) == {"b"}
    assert depparse.to_columns([])["form"] == []
    for source in ("text", ["text"], [sample[0], sample], [sample, sample[0]]):
        with pytest.raises(InputError, match="give sentences"):
            depparse.to_columns(source)
    for ids in ("", "ab"):
        with pytest.raises(InputError, match="ids than documents"):
            depparse.to_columns([sample], ids=ids)


def test_a_list_of_pieces_that_meet_without_a_space_gets_a_warning(parser):
    with pytest.warns(DepparseWarning, match="parse_many"):
        assert next(parser.tokenize(["One text", "", "Another"]))[1].form == "textAnother"
    with warnings.catch_warnings(action="error"):
        list(parser.tokenize(["One text\n", "goes", " on"]))
        list(parser.tokenize(iter(["A str", "eam"])))
        list(parser.tokenize(["One", "Two"], lines=True))
