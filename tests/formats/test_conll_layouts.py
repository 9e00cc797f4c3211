import csv
import io
import pickle

import conllu
import pytest

import depparse
from depparse import InputError

PLUS = """\
# global.columns = ID FORM HEAD UPOS PARSEME:MWE DEPREL
# sent_id = a
1-2	Gimme	_	_	_	_
1	Gim	0	VERB	1:VID	root
2	me	1	PRON	1	iobj

# sent_id = b
1	Go	0	VERB	*	root

"""
CLEAN = """\
# sent_id = 1
# text = "Go", he said;
# a note
1	"	"	PUNCT	``	_	2	punct	_	SpaceAfter=No
2	Go	go	VERB	VB	Mood=Imp,Ind	6	ccomp	_	SpaceAfter=No
3	"	"	PUNCT	''	_	2	punct	_	SpaceAfter=No
4	,	,	PUNCT	,	_	2	punct	_	_
5	he	he	PRON	PRP	_	6	nsubj	_	_
6	said	say	VERB	VBD	_	0	root	_	SpaceAfter=No
7	;	;	PUNCT	:	_	6	punct	_	_

1	"	"	PUNCT	``	_	0	root	_	_

"""
HEADER = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC"


def read(text):
    return list(depparse.read(io.StringIO(text)))


def written(sentences):
    output = io.StringIO()
    depparse.write(sentences, output)
    return output.getvalue()


def test_plus_is_read_by_its_header_and_comes_back_whole():
    first, second = sentences = read(PLUS)
    assert [(w.form, w.upos, w.head, w.deprel, w.lemma, w.misc) for w in first] == [
        ("Gim", "VERB", 0, "root", "_", "_"),
        ("me", "PRON", 1, "iobj", "_", "_"),
    ]
    assert written(sentences) == PLUS
    assert written(pickle.loads(pickle.dumps(sentences))) == PLUS
    assert conllu.parse(written([second.copy()]))[0][0]["parseme:mwe"] == "*"


def test_ten_columns_in_another_order_equal_the_clean_file():
    lines = ["\t".join(reversed(line.split("\t"))) for line in CLEAN.split("\n")]
    header = "# global.columns = " + " ".join(reversed(HEADER.split()))
    assert read("\n".join([header, *lines])) == read(CLEAN)


def test_the_standard_header_stays_a_comment():
    text = f"# global.columns = {HEADER}\n{CLEAN}"
    assert written(read(text)) == text


def test_columns_without_ids():
    text = "# global.columns = FORM UPOS\n#\tSYM\n1\tNUM\n\n"
    assert [(w.id, w.form, w.upos) for w in read(text)[0]] == [(1, "#", "SYM"), (2, "1", "NUM")]
    assert written(read(text)) == text


def test_no_value_is_lost_for_want_of_a_column():
    sentences = [*read(CLEAN), *read(PLUS), *read(CLEAN)]
    sentences[3][0].lemma = "go"
    again = read(written(sentences))
    assert [s.words for s in again] == [s.words for s in sentences]
    assert written(again[2:3]) == PLUS[: PLUS.index("\n\n") + 2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# global.columns = ID FORM\n1\ta\tb\n", ":2: expected 2 tab-separated columns, found 3"),
        ("# global.columns = ID FORM FORM\n", ":1: the column 'FORM' is named twice"),
        ("# global.columns = ID NER FORM\n1\t\ta\n", ":2: NER is empty"),
    ],
)
def test_faults_in_plus(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("header", [[], [HEADER.split()], [HEADER.lower().split()]])
@pytest.mark.parametrize("separator", "\t,;")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("width", [0, 10])
def test_a_spreadsheets_copy_equals_the_clean_file(header, separator, quoting, width):
    rows = [line.split("\t") if line else [] for line in CLEAN.split("\n")]
    file = io.StringIO()
    writer = csv.writer(file, delimiter=separator, quoting=quoting)
    writer.writerows(row + [""] * (width - len(row)) for row in header + rows)
    assert written(read(file.getvalue())) == CLEAN


@pytest.mark.parametrize("form", ['""', '"a"', '""""', '","'])
def test_quotes_that_the_text_has_are_kept(form):
    text = f"# text = {form}\n1\t{form}\t{form}\t_\t_\t_\t0\troot\t_\t_\n\n"
    assert written(read(text)) == text
