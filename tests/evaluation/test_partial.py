import io
import json
import random
import unicodedata

import pytest

import depparse
from depparse import DepparseWarning, InputError, MultiwordToken, Sentence, Word, evaluate

COLUMNS = {"upos": "UPOS", "xpos": "XPOS", "lemma": "Lemmas", "head": "UAS", "deprel": "LAS"}


def copies(sentences):
    return [sentence.copy() for sentence in sentences]


@pytest.mark.parametrize("column", COLUMNS)
def test_only_given_values_are_scored(sample, column):
    chance, gold, system = random.Random(0), copies(sample), copies(sample)
    given = right = 0
    for expected, found in zip(gold, system, strict=True):
        for one, other in zip(expected, found, strict=True):
            is_wrong = chance.random() < 0.3 and other.head != 0
            if is_wrong:
                setattr(other, column, 0 if column == "head" else "wrong")
            if chance.random() < 0.5:
                setattr(one, column, None if column == "head" else "_")
            elif getattr(one, column) != "_":
                given, right = given + 1, right + (not is_wrong)
    result = evaluate(gold, system, partial=True)
    score = result[COLUMNS[column]]
    assert (score.correct, score.gold, score.system) == (right, given, given)
    assert result.unset[column.upper()] == result["Words"].gold - given


def test_an_unfinished_gold_file_is_noticed(sample, run, tmp_path):
    gold = copies(sample)
    for word in gold[0]:
        word.upos, word.feats, word.head, word.deprel = "_", "_", None, "_"
    with pytest.warns(DepparseWarning, match="unfinished, so only what it gives is scored"):
        assert {score.f1 for score in evaluate(gold, sample).values()} == {100}
    depparse.write(gold, tmp_path / "gold.conllu")
    depparse.write(sample, tmp_path / "system.conllu")
    for flags in ([], ["--partial"]):
        result = run("eval", tmp_path / "gold.conllu", tmp_path / "system.conllu", "--json", *flags)
        assert result.err.count("only what it gives") == 1
        assert json.loads(result.out)["unset"]["HEAD"] == len(gold[0])


def test_words_cut_otherwise_count_where_gold_has_values():
    gold = Sentence([Word(1, "ab", upos="X"), Word(2, "cd"), Word(3, "e", upos="X")])
    system = Sentence([Word(n, form, upos="X") for n, form in enumerate("abcde", 1)])
    result = evaluate(gold, system, partial=True)
    assert (result["UPOS"].correct, result["UPOS"].gold, result["UPOS"].system) == (1, 2, 3)
    assert result["UAS"].gold == 0


def test_a_gold_standard_with_nothing_in_it_is_refused():
    with pytest.raises(InputError, match="no HEAD"):
        evaluate(Sentence.from_words("ab"), Sentence.from_words("ab"))


def chain(text, *tokens):
    words = [Word(n, form, form, head=n - 1, deprel="dep") for n, form in enumerate(text, 1)]
    return Sentence(words, multiword_tokens=[MultiwordToken(*token) for token in tokens])


def test_conllx_is_scored_against_multiword_tokens():
    words = ["De", "le", "café", "de", "les", "gens", "de", "le", "voir", "des", "amis"]
    gold = chain(words, (1, 2, "Du"), (4, 5, "des"))
    file = io.StringIO()
    depparse.write(gold, file, format="conllx")
    [system] = depparse.read(io.StringIO(file.getvalue()))
    assert evaluate(gold, system).las == evaluate(system, gold).las == 100
    split_otherwise = chain([*words[:3], "des", *words[5:9], "de", "les", "amis"])
    assert evaluate(gold, split_otherwise)["Words"].correct == 8
    with pytest.raises(InputError, match="texts differ: 'thé"):
        evaluate(gold, chain([*words[:2], "thé", *words[3:]]))


def test_accents_may_be_decomposed():
    words = ["café", "한국", "crème"]
    decomposed = [unicodedata.normalize("NFD", word) for word in words]
    result = evaluate(chain(words), chain(decomposed))
    assert result.las == result["Lemmas"].f1 == 100


def test_a_word_that_is_a_space_hides_no_other():
    sides = chain(["a", "b"]), chain(["a", " ", "b"])
    assert evaluate(*sides)["Words"].correct == evaluate(*sides[::-1])["Words"].correct == 2


def test_single_gaps_are_scored_as_the_official_scorer_does(sample):
    gold = copies(sample)
    gold[0][0].upos = "_"
    with pytest.warns(DepparseWarning, match="no UPOS.*--partial"):
        assert evaluate(gold, sample)["UPOS"].f1 < 100
    for word in max(gold, key=len):
        word.upos = "_"
    with pytest.warns(DepparseWarning, match="unfinished"):
        assert evaluate(gold, sample)["UPOS"].f1 == 100
