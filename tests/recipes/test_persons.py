"""The mending of the teacher's tags for the first and second person."""

import pytest

from depparse import Sentence
from recipes.languages.teaching import persons

THIRD = "Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin"


def tree(*rows):
    sentence = Sentence.from_words(row[0] for row in rows)
    for word, (_, *columns) in zip(sentence, rows, strict=True):
        word.upos, word.xpos, word.feats, word.head, word.deprel = columns
    return sentence


def test_an_auxiliary_agrees_with_the_subject_of_its_clause():
    polite = "Case=Nom|Person=2|Polite=Form|PronType=Prs"
    mended = persons.mend(
        "de",
        tree(
            ("Gestern", "ADV", "ADV", "_", 4, "advmod"),
            ("hast", "AUX", "VAFIN", THIRD, 4, "aux"),
            ("du", "PRON", "PPER", polite, 4, "nsubj"),
            ("gelacht", "VERB", "VVPP", "VerbForm=Part", 0, "root"),
        ),
    )
    assert mended[1].feats == THIRD.replace("Person=3", "Person=2")
    assert mended[2].feats == "Case=Nom|Number=Sing|Person=2|PronType=Prs"


@pytest.mark.parametrize(("end", "is_command"), [("!", True), ("?", False)])
def test_a_german_verb_that_opens_a_statement_without_a_subject_commands(end, is_command):
    rows = ("Wartet", "VERB", "VVFIN", THIRD, 0, "root"), (end, "PUNCT", "$.", "_", 1, "punct")
    verb = persons.mend("de", tree(*rows))[0]
    command = "VVIMP", "Mood=Imp|Number=Plur|Person=2|VerbForm=Fin"
    assert (verb.xpos, verb.feats) == (command if is_command else ("VVFIN", THIRD))


def test_a_russian_past_tense_gets_no_person():
    past = "Gender=Masc|Mood=Ind|Number=Sing|Tense=Past|VerbForm=Fin"
    subject = "ты", "PRON", "PRP", "Case=Nom|Number=Plur|Person=2", 2, "nsubj"
    mended = persons.mend("ru", tree(subject, ("спал", "VERB", "VBC", past, 0, "root")))
    assert [word.feats for word in mended] == ["Case=Nom|Number=Sing|Person=2", past]


@pytest.mark.parametrize(
    ("code", "form", "wanted"),
    [
        ("es", "cantaste", "Person=2 Tense=Past"),
        ("es", "consiste", "Person=3 Tense=Pres"),
        ("es", "es", "Person=3"),
        ("es", "cantaremos", "Number=Plur Person=1 Tense=Fut"),
        ("es", "queremos", "Number=Plur Person=1 Tense=Pres"),
        ("fr", "chanterez", "Number=Plur Person=2 Tense=Fut"),
        ("fr", "ouvrez", "Number=Plur Person=2 Tense=Pres"),
        ("it", "cantarono", "Number=Plur Person=3 Tense=Past"),
        ("it", "può", "Tense=Pres"),
        ("ru", "поёшь", "Number=Sing Person=2"),
        ("sv", "sjunger", "Person=3"),
    ],
)
def test_an_ending_tells_what_no_subject_does(code, form, wanted):
    [verb] = persons.mend(code, tree((form, "VERB", "_", THIRD, 0, "root")))
    assert set(wanted.split()) <= set(verb.feats.split("|"))


def test_a_russian_pronoun_that_was_taken_for_a_noun_is_tagged_afresh():
    noun = "тебе", "NOUN", "NN", "Animacy=Anim|Case=Loc|Gender=Fem|Number=Sing", 0, "root"
    [word] = persons.mend("ru", tree(noun))
    assert (word.upos, word.feats) == ("PRON", "Case=Dat|Number=Sing|Person=2")


@pytest.mark.parametrize(
    ("code", "text", "wanted"),
    [
        ("es", "Busque agua", ("buscar", "Sing", "3")),
        ("es", "Abran paso", ("abrir", "Plur", "3")),
        ("es", "Hagas eso", ("hacer", "Sing", "2")),
        ("es", "Busca me", ("_", "Sing", "2")),
        ("es", "Busca agua", None),
        ("es", "Abre paso", None),
        ("es", "Busque agua ?", None),
        ("pt", "Abram caminho", ("abrir", "Plur", "3")),
        ("pt", "Busca me", None),
    ],
)
def test_an_iberian_verb_commands_only_where_that_is_clear(code, text, wanted):
    first, *others = text.split()
    rows = [(form, "PRON" if form == "me" else "X", "_", "_", 1, "obj") for form in others]
    known = [tree((each, "VERB", "_", "VerbForm=Inf", 0, "root")) for each in ("buscar", "abrir")]
    sentence = tree((first, "VERB", "_", THIRD, 0, "root"), *rows)
    verb = persons.mend_all(code, [sentence, *known])[0][0]
    if wanted:
        lemma, number, person = wanted
        command = f"Mood=Imp|Number={number}|Person={person}|VerbForm=Fin"
        assert (verb.lemma, verb.feats) == (lemma, command)
    else:
        assert verb.feats == THIRD


def test_a_german_verb_with_no_features_gets_those_of_its_subject():
    subject = "Du", "PRON", "PPER", "Case=Nom|PronType=Prs", 2, "nsubj"
    mended = persons.mend("de", tree(subject, ("weißt", "VERB", "VVFIN", "_", 0, "root")))
    assert mended[1].feats == THIRD.replace("Person=3", "Person=2")
