import pytest

from depparse.formats.tables.writing import format_cell


@pytest.mark.parametrize("number", ["-5", "+5", "-0.25"])
def test_a_plain_number_is_no_formula(number):
    assert format_cell(number, ",") == number


@pytest.mark.parametrize("formula", ["-5+3", "=5", "-", "-A1", "@a"])
def test_a_formula_stays_text(formula):
    assert format_cell(formula, ",") == "'" + formula
