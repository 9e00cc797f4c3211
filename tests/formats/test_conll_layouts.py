import csv
import io
import pickle

import conllu
import pytest

import depparse
from depparse import DepparseWarning, InputError, Sentence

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


def table(text):
    """Rows written with spaces for tabs, and semicolons for line breaks."""
    return text.replace("; ", "\n").replace(" ", "\t") + "\n"


FARMERS = [("Farmers", "farmer", "NNS", 2, "nsubj"), ("sell", "sell", "VBP", 0, "ROOT")]


@pytest.mark.parametrize(
    ("rows", "misc"),
    [
        ("1 Farmers farmer NNS O 2 nsubj; 2 sell sell VBP O 0 ROOT", "_ _"),
        ("1 Farmers farmer NNS ORG 2 nsubj; 2 sell sell VBP ORG 0 ROOT", "NER=B-ORG NER=I-ORG"),
        ("1 Farmers farmer NNS 2 nsubj; 2 sell sell VBP 0 ROOT", "_ _"),
        (
            "1 Farmers farmer x NNS X _ _ 2 0 nsubj x _ _ A0; "
            "2 sell sell x VBP X _ _ 0 1 ROOT x Y sell.01 _",
            "APred1=A0 Pred=sell.01",
        ),
        (
            "1 Farmers _ farmer _ NNS _ _ -1 2 _ nsubj _ _; "
            "2 sell _ sell _ VBP _ _ -1 0 _ ROOT _ _",
            "_ _",
        ),
    ],
)
def test_other_tools_columns(rows, misc):
    for sentence in read(table(rows) + "\n" + table(rows)):
        assert [(w.form, w.lemma, w.xpos, w.head, w.deprel) for w in sentence] == FARMERS
        assert [w.misc for w in sentence] == misc.split()


def test_conll_2009_changes_its_width_with_the_predicates():
    rows = "1 Go go go VB VB _ _ 0 0 ROOT ROOT {}"
    text = "\n".join(table(rows.format(end)) for end in ("_ _", "Y go.01 A1", "_ _"))
    assert [s[0].misc for s in read(text)] == ["_", "Pred=go.01|APred1=A1", "_"]


def test_six_columns_without_heads_are_conllx():
    [sentence] = read(table("1 Farmers farmer N 11 pl; 2 sell sell V 2 _"))
    assert [(w.upos, w.xpos, w.head) for w in sentence] == [("N", "11", None), ("V", "2", None)]


@pytest.mark.parametrize(
    "rows",
    [
        "1 Farmers NOUN NNS 2 nsubj; 2 sell VERB VBP 0 root",
        "1 Farmers farmer NOUN NNS 2; 2 sell sell VERB VBP 0",
        "1 Farmers NNS 2 nsubj _; 2 sell VBP 0 root _",
        "1 Farmers farmer NOUN NNS _ 2; 2 sell sell VERB VBP _ 0",
        "1 Farmers farmer NNS 2 nsubj _ _; 2 sell sell VBP 0 root _ _",
        "1 Farmers 2 nsubj; 2 sell 0 root",
        "1 Farmers farmer NNS NNS Farmers farmer NNS 2 SBJ _ A0; 2 go go VB VB go go VB 0 ROOT _ _",
    ],
)
def test_columns_in_no_known_order_are_refused(rows):
    with pytest.raises(InputError, match=r":1: .*global\.columns"):
        list(depparse.read(io.StringIO(table(rows)), format="auto"))


ROWS = table("1 a a X _ _ 0 root _ _; 2 b b X _ _ 1 dep _ _") + "\n"


@pytest.mark.parametrize(
    ("text", "message", "clean"),
    [
        (ROWS.replace("b\tb", " \t "), ":2: the word is only a space", None),
        (ROWS.replace("X\t_\t_\t1", "X\t\t\t1"), ":2: XPOS is empty", ROWS),
        (ROWS.replace("\t_", "\t"), ":1: XPOS is empty", ROWS),
        (ROWS.replace("root\t_\t_", "root\t\t"), ":1: DEPS is empty", ROWS),
        (f"# text = a\nb\n{ROWS}", ":2: the text goes on", f"# text = a b\n{ROWS}"),
        (f"# text = a\n\n1 b\n# c\n{ROWS}", ":3: the text goes", f"# text = a 1 b\n# c\n{ROWS}"),
    ],
)
def test_small_faults_are_read_with_one_warning(text, message, clean):
    with pytest.warns(DepparseWarning, match=message) as caught:
        assert written(read(text * 2)) == (clean or text) * 2
    assert len(caught) == 1


def test_a_damaged_first_word_is_not_taken_for_text():
    for rest in ("\n", ROWS.partition("\n")[2]):
        with pytest.raises(InputError, match=":2: expected"):
            read(f"# text = a b\n1\ta\n{rest}{ROWS}")


@pytest.mark.parametrize(
    "text",
    [
        '# text = a\n1\ta\ta\tX\t_\t_\t0\troot\t_\t"x,y"\n\n',
        '# text = a\n1\ta\t"a;b"\tX\t","\t_\t0\troot\t_\t_\n\n',
        "# global.columns = FORM\n# sent_id = 1\n#tag\nis\n#1\n#\n\n#only\n\n",
    ],
)
def test_valid_oddities_come_back_byte_for_byte(text):
    assert written(read(text)) == text


@pytest.mark.parametrize(
    "text",
    [
        PLUS,
        "# global.columns = FORM NER\nAnn\tB-PER\n\nGo\tO\n\n",
        "# a note\n# k = 1\n# k = 2\n1\ta  b\ta\tX\t_\tA=1\t0\troot\t_\tGloss=a=b|x|Gloss=c|y=\n\n",
    ],
)
def test_nothing_is_lost_in_a_tokenlist(text):
    assert written(Sentence.from_tokenlist(s.to_tokenlist()) for s in read(text)) == text
    assert written(read(read(text)[0].to_tokenlist().serialize())) == written(read(text)[:1])


def test_tokenlists_of_plus_from_the_conllu_package():
    assert written(map(Sentence.from_tokenlist, conllu.parse(PLUS))) == PLUS
    [sentence] = read(table("1 a _ _ _ _ _ _ _ Gloss=a=b"))
    assert sentence.to_tokenlist()[0]["misc"] == {"Gloss": "a=b"}


def test_corenlps_columns_are_known_with_any_tags():
    [sentence] = read(table('1 " " `` O 2 punct; 2 geh gehen vvimp O 0 root; 3 ! ! . O 2 punct'))
    assert sentence.heads() == [-1, 2, 0, 2]
