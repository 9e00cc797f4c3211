import pytest

from depparse.constituency import Grammar


@pytest.fixture(scope="session")
def example(data):
    """Read one of the grammars in data/grammars."""
    return lambda name: Grammar.read(data / "grammars" / name)
