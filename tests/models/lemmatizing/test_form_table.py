import random

import pytest
from simplemma.strategies import DefaultDictionaryFactory

from depparse.models.lemmatizing import dictionary
from depparse.models.lemmatizing.form_table import FormTable


@pytest.mark.parametrize("name", ["id", "fa"])
def test_the_table_agrees_with_simplemmas_own_reader(name):
    table, expected = FormTable(name), DefaultDictionaryFactory().get_dictionary(name)
    assert all(table.get(form) == lemma for form, lemma in expected.items())
    some = random.Random(0).sample(sorted(expected), 500)
    near = [each for form in some for each in (form[:-1], form[1:], form + "a", form + "\t")]
    for form in [*near, "", "\0", "\n", "\U0010ffff"]:
        assert table.get(form) == expected.get(form)


def test_a_job_changes_to_the_table_when_it_is_no_longer_short(monkeypatch):
    is_short = iter([True, False])
    monkeypatch.setattr(dictionary, "afford_interpreting", lambda _: next(is_short))
    forms, readers = dictionary._Forms("id"), []
    for _ in range(3):
        assert forms.reader().get("membaca") == FormTable("id").get("membaca") is not None
        readers.append(forms.table is not None)
    assert readers == [False, True, True]
