import gzip
import io
from contextlib import suppress

import pytest
from bracket_damage import damaged

import depparse
from depparse import InputError, LimitError
from depparse.extraction import Entity, EntityPair, read_pairs
from depparse.formats.entities import read_terms

MARKED = '<e1>Smoke</e1>, or "fume", comes from <e2>café fires</e2>.'
QUOTED = '"' + MARKED.replace('"', '""') + '"'
SEMEVAL = f'7\t"{MARKED}"\nCause(e2,e1)\nComment: not <e1>fume</e1>\n\n'
EXPECTED = EntityPair(
    'Smoke, or "fume", comes from café fires.', Entity(0, 5), Entity(29, 39), "Cause(e2,e1)", "7"
)


def read(content):
    return list(read_pairs(io.BytesIO(content if isinstance(content, bytes) else content.encode())))


@pytest.mark.parametrize(
    "content",
    [
        SEMEVAL,
        SEMEVAL.encode("utf-16"),
        SEMEVAL.encode("utf-8-sig"),
        gzip.compress(SEMEVAL.encode(), mtime=0),
        SEMEVAL.replace("\n", " \r\n\r\n"),
        SEMEVAL.replace("\n", "\r").replace("\t", "  "),
        f"7\t{MARKED}\tCause(e2,e1)",
        f"7\t{QUOTED}\tCause(e2,e1)\t\n\t\t\t\n",
        f"Relation\tID\tnote\tSentence\nCause(e2,e1)\t7\t\t{MARKED}\n",
        f'id,text,label\n7,{QUOTED},"Cause(e2,e1)"\n,,\n',
        f"7;{QUOTED};Cause(e2,e1)\n",
    ],
    ids=range(11),
)
def test_files_as_people_save_them(content):
    assert read(content) == [EXPECTED]


def test_bare_lines_are_numbered():
    pairs = read(f"# notes\n{MARKED}\n\n1,000 {MARKED}\n")
    assert [(pair.id, pair.label) for pair in pairs] == [("2", None), ("4", None)]


def test_marks_may_be_typed_reversed_nested_or_spaced():
    pair = EntityPair.from_marked('<E2 type="gene"><e1>IL-2 </e1>receptor</E2> <b>')
    assert pair == EntityPair("IL-2 receptor <b>", Entity(0, 4), Entity(0, 13, "gene"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("no marks at all", "<e1> is missing"),
        ("<e1>a</e1> <e2>b", "</e2> is missing"),
        ("</e1>a<e1> <e2>b</e2>", "comes before"),
        ("<e1> </e1> <e2>b</e2>", "nothing between"),
        ("<e1>a</e1> <e2>b</e2> <e1>c</e1>", "twice"),
        (f"1\t2\t{MARKED}", "too many columns"),
    ],
)
def test_errors_name_the_line(line, cause):
    with pytest.raises(InputError, match=f":2: .*{cause}"):
        read(f"{MARKED}\n{line}\n")


def test_an_unquoted_separator_is_not_guessed_at():
    with pytest.raises(InputError, match="double quotes"):
        read(f"text,label\n{MARKED},yes\n")


@pytest.mark.parametrize("span", [(2, 2), (-1, 2), (0, 9), (1, 2), ("0", "1")])
def test_impossible_entities(span):
    with pytest.raises(InputError):
        EntityPair("a b", Entity(0, 1), Entity(*span))


def test_terms_from_a_spreadsheet():
    expected = {"p53": "gene", "2,4-D": "drug"}
    for content in ('term,type\np53,gene\n"2,4-D",drug\n', "Name;Label\np53;gene\n2,4-D;drug\n"):
        assert read_terms(io.StringIO(content)) == expected
    assert [*read_terms(io.StringIO("2,4-D\n1,2-DCE\n"))] == ["2,4-D", "1,2-DCE"]


def test_terms():
    assert read_terms(io.StringIO('p53\tgene \n\n "cyclin D"\n')) == {
        "p53": "gene",
        "cyclin D": None,
    }
    with pytest.raises(InputError, match="no terms"):
        read_terms(io.StringIO("\n"))
    with pytest.raises(InputError, match=r":1: .*3 columns"):
        read_terms(io.StringIO("a\tb\tc"))
    with pytest.raises(LimitError):
        read_terms(io.StringIO("a" * 1001))


@pytest.mark.filterwarnings("ignore::depparse.DepparseWarning")
@pytest.mark.parametrize("content", [SEMEVAL * 2, f"id,text\n1,{QUOTED}\n"], ids=["semeval", "csv"])
def test_damaged_files_give_pairs_or_an_input_error(content):
    pairs = []
    for file in damaged(content.encode(), 500):
        with suppress(InputError):
            pairs += read_pairs(file)
        file.seek(0)
        with suppress(InputError):
            read_terms(file)
    assert len(pairs) > 50
    assert all(pair.text[pair.first.start : pair.first.end].strip() for pair in pairs)


def test_the_semeval_files(shared):
    pairs = list(read_pairs(shared / "data/relations/semeval2010-train.txt"))
    assert (len(pairs), len({pair.label for pair in pairs})) == (8000, 19)


FIRE = "The <e1>fire</e1> came from a <e2>candle</e2>."


def test_square_marks_equal_angle_marks():
    square = "7\tThe [E1]fire[/E1] came from a [e2]candle[/e2].\tcause\n"
    assert list(read_pairs(io.StringIO(square))) == list(
        read_pairs(io.StringIO(f"7\t{FIRE}\tcause"))
    )
    assert EntityPair.from_marked(f"[E1] {FIRE}").text.startswith("[E1] The fire")


@pytest.mark.parametrize(
    ("line", "identifier", "label"),
    [
        (f"7 {FIRE} Cause-Effect(e2,e1)", "7", "Cause-Effect(e2,e1)"),
        (f'ex-7    "{FIRE}"    cause', "ex-7", "cause"),
        (f"{FIRE} Other", "1", "Other"),
        (f"7    {FIRE}", "7", None),
    ],
)
def test_rows_with_spaces_for_tabs(line, identifier, label):
    with pytest.warns(depparse.DepparseWarning, match=":1: .*put tabs"):
        [pair] = read_pairs(io.StringIO(line))
    assert (pair.id, pair.text, pair.label) == (identifier, "The fire came from a candle.", label)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text", ["3 old <e1>a</e1> met <e2>b</e2> in the U.S. today", f"{FIRE} Wow!"]
)
def test_ordinary_words_are_no_id_or_label(text):
    [pair] = read_pairs(io.StringIO(text))
    assert pair.text == EntityPair.from_marked(text).text and pair.label is None
