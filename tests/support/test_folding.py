import pytest

from depparse.support.folding import folded_form


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("\ufb01led", "filed"),
        ("co\u00adop\u200ber\u2060ate", "cooperate"),
        ("\uff28\uff49\uff01", "Hi!"),
        ("\u200dshelf\u200cful\u200d", "shelfful"),
    ],
)
def test_typesetting_is_undone(written, read):
    assert folded_form(written) == read


@pytest.mark.parametrize(
    "form", ["Café", "x²", "½", "…", "\u200b", "\u0645\u06cc\u200c\u0631\u0648\u0645", "👩\u200d🔬"]
)
def test_spelling_is_kept(form):
    assert folded_form(form) == form
