import random

import pytest
from nltk.sem.logic import Expression
from nltk_peers import nameless
from nltk_peers import read_term as their_term

from depparse.errors import LimitError
from depparse.formalisms.logic.notation import format_term, read_term


def random_text(rng, depth):
    if not depth:
        return rng.choice(["P", "Q", "kim", "P(x)", "see(x,y)"])
    a, b = random_text(rng, depth - 1), random_text(rng, rng.randrange(depth))
    operator = rng.choice(["&", "|", "->", "<->", "=", "!=", "and"])
    shapes = [f"{a} {operator} {b}", f"({a} {operator} {b})", f"-{a}", f"all x.{a}", f"\\x y.{a}"]
    return rng.choice([*shapes, f"((\\Q.({a}))(({b})))", f"((\\y.({a}))(x))", f"exists y.({a})"])


def test_terms_read_reduce_and_print_as_in_nltk():
    rng = random.Random(0)
    for _ in range(400):
        text = random_text(rng, 3)
        ours = format_term(read_term(text))
        assert nameless(their_term(ours)) == nameless(Expression.fromstring(text).simplify()), text
        assert read_term(ours) == read_term(text)


@pytest.mark.parametrize(
    ("text", "reduced"),
    [
        (r"(\y.\x.see(x,y))(x)", r"\x1.see(x1,x)"),
        ("λP.∀x.(P(x) → ¬Q(x))", r"\P.all x.(P(x) -> -Q(x))"),
        ("DRS([x],[dog(x)]) + ([],[bark(x)])", "([@x],[dog(@x), bark(@x)])"),
    ],
)
def test_spelling(text, reduced):
    assert format_term(read_term(text)) == reduced


TWICE = r"(\F X.F(F(X)))"


@pytest.mark.parametrize(
    "text", [r"(\X.X(X))(\X.X(X))", r"(\X.f(X(X)))(\X.f(X(X)))", TWICE * 6 + r"(\X.X)(a)"]
)
def test_a_term_that_goes_on_reducing_meets_a_limit(text):
    with pytest.raises(LimitError, match=r"line 7: a meaning .*reducing"):
        read_term(text, None, 7)
