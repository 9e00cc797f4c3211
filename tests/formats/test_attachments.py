import gzip
import io
from contextlib import suppress

import pytest
from bracket_damage import damaged

from depparse import InputError
from depparse.extraction import read_attachments, read_word_classes
from depparse.formats.attachments import format_tuple

CLEAN = "0 sip café with milk N\n1 pay 1,000 in cash V\n"
EXPECTED = [("sip", "café", "with", "milk"), ("pay", "1,000", "in", "cash")], ["N", "V"]


def read(content, **options):
    raw = content if isinstance(content, bytes) else content.encode()
    return read_attachments(io.BytesIO(raw), **options)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-8-sig"),
        gzip.compress(CLEAN.encode(), mtime=0),
        CLEAN.replace("\n", "  \r\n\r\n"),
        CLEAN.replace("\n", "\r").rstrip(),
        CLEAN.replace(" ", "\t"),
        "id;verb;noun;prep;noun;label\n" + CLEAN.replace(" ", ";") + ";;;;;\n",
        '# by hand\nsip,café,with,milk,noun\npay,"1,000",in,cash,v\n',
        'sep=;\nlabel;p;note;n1;v;n2\nN;with;;café;sip;milk\nV;in;x;"1,000";pay;cash\n',
        '"' + CLEAN.rstrip().replace(" ", '"\t"').replace("\n", '"\n"') + '"',
    ],
    ids=range(11),
)
def test_files_as_people_save_them(content):
    assert read(content) == EXPECTED


def test_a_first_tuple_that_looks_like_a_header_is_kept():
    assert read("0 skip prep for class N\n")[1] == ["N"]


def test_labels_may_be_absent_where_none_are_needed():
    for content in ("sip tea with milk\n", "0 sip tea with milk\n"):
        assert read(content, labelled=False) == ([("sip", "tea", "with", "milk")], [])
        with pytest.raises(InputError, match=r":1: .*not the label"):
            read(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "2 see it N\n", ":3: expected 6 columns"),
        (CLEAN + "2 see it at home X\n", ":3: .*'X'"),
        ("a,,c,d,V\n", ":1: a column is empty"),
        ("two words\n", ":1: expected"),
        ("\n", "found no"),
        pytest.param("\n(S " + "(NN a)" * 2001 + ")", ":2: .*limit", id="long tree"),
    ],
)
def test_errors_name_the_line(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("words", [("7", "10 000", "à", ","), ("a,", "b,", "c,", "d")])
def test_what_is_written_is_read_back(words):
    assert read(format_tuple(words, "V")) == ([words], ["V"])


def test_word_classes_in_both_layouts():
    assert read_word_classes(io.StringIO("0110\tcat\t12\n")) == {"cat": "0110"}
    assert read_word_classes(io.StringIO("cat\t000110\nodd\t010000\n")) == {"cat": "011000"}
    with pytest.raises(InputError, match=":2: "):
        read_word_classes(io.StringIO("cat 000110\ndog 00021\n"))


@pytest.mark.filterwarnings("ignore::depparse.DepparseWarning")
def test_damaged_files_give_tuples_or_an_input_error(data):
    trees = (data / "sample.mrg").read_text().strip()
    conllu = (data / "sample.conllu").read_text().split("\n\n")[1]
    tuples = []
    for content in (CLEAN, CLEAN.replace(" ", ";"), trees[:600], conllu, "a 000110\nb 000101\n"):
        for file in damaged(content.encode(), 200):
            with suppress(InputError):
                tuples += read_attachments(file)[0]
            file.seek(0)
            with suppress(InputError):
                read_word_classes(file)
    assert len(tuples) > 100
    assert all(len(words) == 4 and all(words) for words in tuples)
