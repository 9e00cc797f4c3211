import pytest

import depparse
from depparse.models import linear


@pytest.fixture(scope="session")
def fit():
    """Train a parser without a tokenizer: `fit(sentences, classifier="svm")`."""

    def fit(sentences, dev=None, seed=0, **options):
        model = linear.train(sentences, dev, seed=seed, **options)
        return depparse.Parser(model, None, {"decoder": "arc-eager"})

    return fit


@pytest.fixture(scope="session")
def trained(fit, data):
    return fit(list(depparse.read(data / "sample.conllu")))
