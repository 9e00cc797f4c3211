"""The choice of a lemma, for neural and linear models."""

import json
import tracemalloc

import pytest

from depparse import InputError, Sentence, Word
from depparse.formats.lexicons import read_lexicon
from depparse.models import lemmas, linear
from depparse.models.batch import Batch
from depparse.models.lexicon import Lexicon
from depparse.models.neural.outputs import Tagset

PLURAL, PAST, BASE = ("NOUN", "NNS", "_"), ("VERB", "VBD", "_"), ("VERB", "VB", "_")
NAME, STOP = ("PROPN", "NNP", "_"), ("PUNCT", ".", "_")
FORMS = {
    PLURAL: "cats:cat dogs:dog hats:hat cities:city ponies:pony boxes:box heroes:hero",
    PAST: "walked:walk talked:talk liked:like baked:bake saw:see",
    BASE: "walk:walk struggle:struggle",
    STOP: "，:，",
}
ENTRIES = [
    ("swam", "swim", "VERB"), ("sawed", "saw", "VERB"), ("wound", "wind", "VERB"),
    ("wound", "wound", "VERB"), ("potato", "potato", "NOUN"), ("'cause", "because", "_"),
]  # fmt: skip
KEEP, CUT_ONE, CUT_TWO = (lemmas.script("walk" + end, "walk") for end in ("", "s", "ed"))


@pytest.fixture(scope="module")
def treebank():
    words = [(*pair.split(":"), *tag) for tag, pairs in FORMS.items() for pair in pairs.split()]
    words.append(("leaned", "learn", "VERB", "VBD", "Typo=Yes"))
    address = [
        Word(1, "Sara", "SaraLee@ENRON", *NAME, 0, "root"),
        Word(2, "Lee@ENRON", "_", "X", "GW", "_", 1, "goeswith"),
    ]
    return [*(Sentence([Word(1, *word, 0, "root")]) for word in words), Sentence(address)]


@pytest.mark.parametrize(
    ("form", "tag", "script", "lemma"),
    [
        ("leaned", PAST, CUT_TWO, "lean"),  # not the typo's
        ("Sara", NAME, lemmas.script("Sara", "Sara"), "Sara"),  # not the address
        ("struggled", PAST, CUT_TWO, "struggle"),  # a word of the treebank
        ("potatoes", PLURAL, CUT_ONE, "potato"),  # a word of the lexicon
        ("Swam", PAST, CUT_TWO, "swim"),
        ("wound", PAST, KEEP, "wind"),
        ("wound", BASE, KEEP, "wound"),
        ("’cause", ("SCONJ", "IN", "_"), KEEP, "because"),
        ("flang", PAST, CUT_TWO, "flang"),  # no verb loses "ng"
        ("flang", PAST, "=\tbe", "flang"),
        ("zed", PAST, CUT_TWO, "zed"),  # a stump
        ("blorked", PAST, CUT_TWO, "blork"),
        ("ba\u00adked", PAST, KEEP, "bake"),
        ("\ufb01xed", PAST, CUT_TWO, "fix"),
        ("，", STOP, KEEP, "，"),  # as the treebank writes it
    ],
)
def test_lemma(treebank, form, tag, script, lemma):
    stored = json.loads(json.dumps(Lexicon.learn(treebank, ENTRIES).store()))
    assert Lexicon.load(stored).lemma(form, tag, script) == lemma


def test_a_lexicon_of_format_1_follows_the_script():
    old = Lexicon.load({"lexicon": {"saw\tVERB": "see"}})
    assert [old.lemma(form, PAST, CUT_TWO) for form in ("saw", "\ufb01xed")] == ["see", "fix"]
    assert old.lemma("，", STOP, KEEP) == "，"


def test_typos_make_no_scripts_and_relearning_keeps_the_classes(treebank):
    tagset = Tagset.learn(treebank * 2)
    assert not any("rn" in script or "ENRON" in script for script in tagset.scripts)
    again = tagset.relearn(treebank[:9], ENTRIES)
    assert (again.tags, again.scripts) == (tagset.tags, tagset.scripts)
    assert again.lemma("swam", PAST, 0) == "swim" != tagset.lemma("swam", PAST, 0)


def test_a_linear_model_takes_a_lexicon(treebank):
    model = linear.train(treebank, None, seed=0, epochs=1, lexicon=ENTRIES)
    forms = ["swam", "leaned", "strug\u00adgled"]
    sentence = Sentence([Word(n, form, "_", *PAST) for n, form in enumerate(forms, 1)])
    [prediction] = model.predict(Batch.of([sentence]))
    assert prediction.lemmas[::2] == ["swim", "struggle"] and prediction.lemmas[1] != "learn"


def test_a_lexicon_file(tmp_path):
    path = tmp_path / "words.tsv"
    path.write_bytes(b"\xef\xbb\xbf# irregular\r\ngeese\tgoose\tNOUN\r\n\r\nswam\tswim\t\r\n")
    assert read_lexicon(path, ["NOUN"]) == [("geese", "goose", "NOUN"), ("swam", "swim", "_")]
    for text, cause in [
        ("a\tb\ngeese goose\n", "words.tsv:2: expected a form"),
        ("\n", "is empty"),
        ("geese\tgoose\tNNS\n", "not the treebank's UPOS"),
    ]:
        path.write_text(text)
        with pytest.raises(InputError, match=cause):
            read_lexicon(path, ["NOUN"])
    with pytest.raises(InputError, match="item 2 of the lexicon"):
        read_lexicon([("geese", "goose"), "ab"], [])


def test_a_huge_form_is_learned_in_linear_space():
    form = "ab" * 40_000
    words = [Word(n, form + "s" * n, form, "NOUN") for n in (1, 2)]
    tracemalloc.start()
    lexicon = Lexicon.learn([Sentence(words)])
    script = lemmas.script(form + "s", form)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * len(form) * len(words)
    assert lexicon.lemma(f"x{form}s", ("NOUN", "_", "_"), script) == f"x{form}"
