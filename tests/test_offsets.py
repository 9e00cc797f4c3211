import io

import pytest

import depparse
from depparse.offsets import Alignment, offsets_of, store_offsets


def read(*rows):
    lines = [f"{id}\t{form}" + "\t_" * 7 + f"\t{misc}\n" for id, form, misc in rows]
    [sentence] = depparse.read(io.StringIO("".join(lines)))
    return sentence


def test_a_multiword_tokens_range_serves_its_words():
    sentence = read(
        ("1-2", "didn't", "TokenRange=5:11"), (1, "did", "_"), (2, "n't", "_"),
        ("3-4", "du", "SpaceAfter=No|TokenRange=13:15"), (3, "de", "_"), (4, "le", "_"),
    )  # fmt: skip
    assert offsets_of(sentence) == [(5, 8), (8, 11), (13, 15), (13, 15)]
    assert store_offsets(sentence)
    assert [word.misc for word in sentence] == ["TokenRange=5:8", "TokenRange=8:11", "_", "_"]
    assert sentence.multiword_tokens[1].misc == "SpaceAfter=No|TokenRange=13:15"


@pytest.mark.parametrize("second", ["_", "TokenRange=9", "TokenRange=9:7", "TokenRange=0:1"])
def test_ranges_that_are_not_whole_and_in_order_are_left_alone(second):
    sentence = read((1, "Go", "TokenRange=4:6"), (2, "!", second))
    assert [word.start for word in sentence] == [None, None]


def test_a_text_is_spaced_as_its_document():
    alignment = Alignment("Zoë ate.", [(0, 3), (4, 7), (7, 8)], [(10, 14), (17, 20), (20, 21)])
    assert alignment.spaced_text() == "Zoe\u0308   ate."
    assert (alignment.span(0, 3), alignment.span(5, 8)) == ((10, 14), (18, 21))
    assert Alignment("a b", [(0, 1), (2, 3)], [(0, 1), (10**15, 10**15 + 1)]).spaced_text() is None


def test_to_columns_has_what_the_options_add():
    parser = depparse.load()
    assert list(depparse.to_columns(parser.parse("Go.")))[-1] == "end"
    columns = depparse.to_columns(parser.parse("Go.", confidence=True, enhanced=True))
    assert list(columns)[-3:] == ["deps", "confidence", "label_confidence"]
    assert columns["deps"] == ["0:root", "1:punct"]
    assert 0.5 < columns["label_confidence"][0] <= columns["confidence"][0] <= 1
