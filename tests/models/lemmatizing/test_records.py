import random

import pytest
from simplemma.strategies import DefaultDictionaryFactory

from depparse.models.lemmatizing.form_table import FormTable
from depparse.models.lemmatizing.records import Stretch


@pytest.mark.parametrize("name", ["id", "fa", "da"])
def test_a_search_agrees_with_simplemmas_own_reader(name):
    records, expected = Stretch.whole(name), DefaultDictionaryFactory().get_dictionary(name)
    forms = sorted(expected)
    some = [*random.Random(0).sample(forms, 600), *sorted(forms, key=len)[-50:]]
    near = [each for form in some for each in (form[:-1], form[1:], form + "a")]
    for form in [forms[0], forms[-1], *some, *near, "", "\0", "\U0010ffff"]:
        assert records.get(form) == expected.get(form)


@pytest.mark.parametrize("reader", [Stretch.whole, FormTable])
def test_the_starts_of_forms_are_found(reader):
    found, forms = reader("id"), sorted(DefaultDictionaryFactory().get_dictionary("id"))
    starts = {form[:size] for form in forms for size in range(1, 7)}
    for start in [*random.Random(0).sample(sorted(starts), 2000), forms[0][0], forms[-1][0]]:
        for each in start, start[1:] or "\0", start[:5] + "q":
            assert found.has_start(each) == (each in starts)
