import gzip
import io
import random
import warnings

import conllu
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse import DepparseWarning, InputError, LimitError, Sentence, Word


def written(sentences, **options):
    output = io.StringIO()
    depparse.write(sentences, output, **options)
    return output.getvalue()


def read(text, **options):
    raw = text if isinstance(text, bytes) else text.encode()
    return list(depparse.read(io.BytesIO(raw), **options))


def row(number, form="a", head=0):
    return f"{number}\t{form}\t_\t_\t_\t_\t{head}\tdep\t_\t_\n"


@pytest.fixture
def text(data):
    return (data / "sample.conllu").read_text("utf-8")


def test_the_sample_comes_back_byte_for_byte(text):
    assert written(read(text)) == text


def test_real_files_come_back_byte_for_byte(shared):
    valid = sorted((shared / "data/conllu-cases/valid").glob("*.conllu"))
    assert valid
    for path in [*valid, shared / "data/ud/fr_sequoia-ud-dev.conllu"]:
        assert written(depparse.read(path)).encode() == path.read_bytes(), path.name


@pytest.mark.filterwarnings("ignore::depparse.DepparseWarning")
def test_invalid_files_are_read_or_refused_with_their_line(shared):
    paths = sorted((shared / "data/conllu-cases").glob("invalid*/*.conllu"))
    assert paths
    for path in paths:
        try:
            written(depparse.read(path))
        except InputError as error:
            assert error.source == str(path) and error.line, error


def test_odd_features_and_misc_are_kept():
    line = "1\ta\ta\tX\t_\tZ=1|A=2\t0\troot\t_\tfoo\n\n"
    assert written(read(line)) == line


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no final blank line": lambda text: text.rstrip("\n"),
    "extra blank lines": lambda text: "\n" + text.replace("\n\n", "\n\n \n\n"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "spaces for tabs": lambda text: text.replace("\t", "   "),
}


@pytest.mark.parametrize("form", SAVED)
def test_files_as_people_save_them(text, form):
    assert read(SAVED[form](text)) == read(text)


def test_western_bytes_are_read_with_a_warning():
    with pytest.warns(DepparseWarning, match="--encoding"):
        assert read(row(1, "café").encode("cp1252"))[0][0].form == "café"


def test_another_code_page_may_be_named():
    raw = (row(1) + row(2, "привет")).encode("cp1251")
    assert read(raw, encoding="cp1251")[0][1].form == "привет"


def test_conllx_keeps_its_projective_columns():
    line = "1\ta\ta\tN\tNN\t_\t0\tROOT\t0\tROOT\n\n"
    assert written(read(line), format="conllx") == line


def test_malt_tab_may_start_with_a_hash_word():
    (sentence,) = read("#\t#\t2\n5\tCD\t0\n")
    assert [(w.form, w.xpos, w.head) for w in sentence] == [("#", "#", 2), ("5", "CD", 0)]


def test_real_conllx_and_malt_tab(shared):
    for path in (shared / "data/conll-x/eus.test", *(shared / "data/ptb-sample").glob("test*.dp")):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DepparseWarning)
            sentences = list(depparse.read(path))
        rows = [line for line in path.read_bytes().split(b"\n") if line.strip()]
        assert sum(map(len, sentences)) == len(rows)


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (row(1) + row(3), r":2: ID is '3' where 2 was expected"),
        (row(1) + row(1), r":2: .*blank line missing"),
        (row(1, head="x"), r":1: HEAD is 'x'"),
        (row(1) + "2\tb\n", r":2: expected 10 tab-separated columns, found 2"),
        (row("1-2") + row(1), r":1: .*runs past the last word"),
        (row(1) + "\n# lost\n", r":3: the file ends in comments"),
        (row(1) + "\0", r":2: holds a NUL"),
    ],
)
def test_faults_name_their_line_and_cause(bad, message):
    with pytest.raises(InputError, match=message):
        read(bad)


def test_a_cut_off_gzip_file_is_refused(text):
    with pytest.raises(InputError, match="cut off"):
        read(gzip.compress(text.encode())[:-20])


def test_limits():
    with pytest.raises(LimitError, match=":1: the line is longer"):
        read("a" * 10_000_001)
    with pytest.raises(LimitError, match=":100001: the sentence is longer"):
        read("# a\n" * 100_001)


def test_reading_is_lazy():
    sentences = depparse.read(io.StringIO(row(1) + "\nnonsense\n"))
    assert next(sentences)[0].form == "a"
    with pytest.raises(InputError):
        next(sentences)


def test_damaged_files_give_a_result_or_our_error(text):
    chance, outcomes = random.Random(0), set()
    for _ in range(600):
        raw = bytearray(text.encode()[:900].rpartition(b"\n\n")[0])
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(raw))
            raw[at : at + chance.randint(0, 3)] = chance.choice(
                [b"", b"\t", b"\n", b" ", b"-", b".", b"#", b"\xff", b"9" * 30, b"\r", b"_"]
            )
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DepparseWarning)
                sentences = read(bytes(raw))
            assert read(written(sentences)) == sentences
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


FIELD = st.text(st.characters(exclude_categories=["Cc", "Cs", "Zs"]), min_size=1, max_size=5)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(FIELD, FIELD), min_size=1, max_size=4))
def test_any_words_survive_a_round_trip(pairs):
    sentence = Sentence([Word(n, form, lemma, head=0) for n, (form, lemma) in enumerate(pairs, 1)])
    assert read(written([sentence])) == [sentence]


def test_a_failed_write_leaves_the_old_file(tmp_path, sample):
    path = tmp_path / "out.conllu"
    path.write_text("old")
    with pytest.raises(InputError, match="holds a tab"):
        depparse.write([*sample, Sentence.from_words(["a\tb"])], path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_a_file_can_be_written_over_itself(tmp_path, sample):
    path = tmp_path / "both.conllu.gz"
    depparse.write(sample, path)
    depparse.write(depparse.read(path), path)
    assert list(depparse.read(path)) == sample


def test_the_conllu_package_agrees(text, sample):
    theirs = conllu.parse(text)
    assert [sentence.to_tokenlist() for sentence in sample] == theirs
    assert [Sentence.from_tokenlist(tokens).words for tokens in theirs] == [s.words for s in sample]
