import pickle
import random
import subprocess
import sys

import pytest
from handmade import random_heads, sentence, with_heads

from depparse import InputError, Sentence
from depparse.extraction import RULES, Rule, triples

FEATURES = {
    "VERB": "VerbForm=Fin", "NOW": "Tense=Pres|VerbForm=Fin", "INF": "VerbForm=Inf",
    "PART": "VerbForm=Part",
}  # fmt: skip


def tree(text):
    """As `sentence`, with the tags NOW, INF and PART for verbs, and NOUN where there is no tag."""
    made = sentence(text)
    for word in made:
        word.feats = FEATURES.get(word.upos, "_")
        word.upos = "VERB" if word.upos in FEATURES else word.upos.replace("_", "NOUN")
    return made


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Ann/2/nsubj bought/0/root/VERB a/4/det bike/2/obj ./2/punct", "(Ann; bought; a bike)"),
        ("Bo/4/nsubj is/4/cop not/4/advmod rich/0/root/ADJ", "(Bo; is not; rich)"),
        ("Bo/4/nsubj is/4/cop in/4/case Rome/0/root", "(Bo; is in; Rome)"),
        (
            "It/3/nsubj:pass was/3/aux:pass built/0/root/PART by/5/case Bo/3/obl:agent",
            "(It; was built by; Bo)",
        ),
        (
            "Ann/6/nsubj ,/4/punct a/4/det chemist/1/appos ,/1/punct won/0/root/VERB",
            "(Ann; is; a chemist) (Ann; won)",
        ),
        (
            "people/4/nsubj who/3/nsubj smoke/1/acl:relcl/VERB die/0/root/VERB",
            "(people; smoke) (people who smoke; die)",
        ),
        ("no/2/det one/0/root who/4/nsubj smokes/2/acl:relcl/VERB", ""),
        ("the/2/det book/0/root I/4/nsubj read/2/acl:relcl/VERB", "(I; read; the book)"),
        (
            "Bo/0/root whose/3/nmod:poss dog/4/nsubj bit/1/acl:relcl/VERB me/4/obj",
            "(Bo's dog; bit; me)",
        ),
        ("Rome/0/root where/4/advmod I/4/nsubj live/1/acl:relcl/VERB", "(I; live in; Rome)"),
        ("Bo/0/root wearing/1/acl/PART hats/2/obj", "(Bo; is wearing; hats)"),
        (
            "Born/5/advcl/PART in/3/case Rome/1/obl she/5/nsubj sang/0/root/VERB",
            "(she; Born in; Rome) (she; sang)",
        ),
        (
            "Ann/4/nsubj and/3/cc Bo/1/conj like/0/root/VERB tea/4/obj and/7/cc jam/5/conj",
            "(Ann; like; tea) (Ann; like; jam) (Bo; like; tea) (Bo; like; jam)",
        ),
        ("Ann/4/nsubj or/3/cc Bo/1/conj won/0/root/VERB", "(Ann or Bo; won)"),
        (
            "Neither/2/cc:preconj Ann/5/nsubj nor/4/cc Bo/2/conj won/0/root/VERB",
            "(Neither Ann nor Bo; won)",
        ),
        (
            "Bo/4/nsubj may/4/aux not/4/advmod eat/0/root/INF or/6/cc sleep/4/conj/INF",
            "(Bo; may not eat) (Bo; may not sleep)",
        ),
        (
            "Bo/4/nsubj did/4/aux not/4/advmod eat/0/root/INF but/6/cc slept/4/conj/VERB",
            "(Bo; did not eat) (Bo; slept)",
        ),
        (
            "Bo/2/nsubj failed/0/root/VERB to/4/mark pay/2/xcomp/INF rent/4/obj",
            "(Bo; failed to pay; rent)",
        ),
        (
            "X/2/nsubj denied/0/root/VERB that/5/mark Y/5/nsubj left/2/ccomp/VERB",
            "(X; denied that; Y left) (Y; left) [reported: X denied]",
        ),
        (
            "Y/2/nsubj left/0/root/VERB ,/5/punct X/5/nsubj say/2/parataxis/VERB",
            "(Y; left) [reported: X say] (X; say; Y left)",
        ),
        (
            "rumours/0/root that/4/mark Y/4/nsubj left/1/acl/VERB",
            "(Y; left) [reported: rumours]",
        ),
        (
            "plan/5/nsubj:outer is/5/cop that/5/mark Y/5/nsubj goes/0/root/VERB",
            "(plan; is; that Y goes) (Y; goes) [reported: plan is]",
        ),
        (
            "If/3/mark X/3/nsubj wins/5/advcl/VERB Y/5/nsubj pays/0/root/VERB",
            "(X; wins) [conditional: If X wins] (Y; pays) [conditional: If X wins]",
        ),
        (
            "Because/3/mark X/3/nsubj won/5/advcl/VERB Y/5/nsubj paid/0/root/VERB",
            "(X; won) (Y; paid)",
        ),
        (
            "X/2/nsubj won/0/root/VERB or/4/cc lost/2/conj/VERB",
            "(X; won) [conditional: or] (X; lost) [conditional: or]",
        ),
        (
            "X/2/nsubj say/0/root/VERB :/2/punct Y/5/nsubj left/2/parataxis/VERB",
            "(X; say) (Y; left) [reported: X say]",
        ),
        (
            "According/3/case to/1/fixed X/5/obl Y/5/nsubj left/0/root/VERB",
            "(Y; left) [reported: According to X]",
        ),
        (
            "When/3/advmod it/3/nsubj rains/5/advcl/NOW roofs/5/nsubj leak/0/root/NOW",
            "(it; rains) [conditional: When it rains] (roofs; leak) [conditional: When it rains]",
        ),
        (
            "When/3/advmod it/3/nsubj rained/5/advcl/VERB roofs/5/nsubj leaked/0/root/VERB",
            "(it; rained) (roofs; leaked)",
        ),
        (
            "We/2/nsubj need/0/root/VERB cooks/2/obj who/5/nsubj sing/3/acl:relcl/VERB",
            "(We; need; cooks who sing) (cooks; sing) [conditional: We need]",
        ),
        ("X/4/nsubj almost/3/advmod never/4/advmod won/0/root/VERB", "(X; almost never won)"),
        ("X/2/nsubj sent/0/root/VERB to/4/case Y/2/obl gifts/2/obj", "(X; sent; gifts to Y)"),
        ("Perhaps/3/advmod X/3/nsubj won/0/root/VERB it/3/obj", "(X; Perhaps won; it)"),
        ("In/2/case May/4/obl X/4/nsubj left/0/root/VERB", "(X; left In; May)"),
        (
            "X/2/nsubj met/0/root/VERB my/4/nmod:poss friend/2/obj Bo/4/appos/PROPN",
            "(X; met; my friend Bo) (my friend; is; Bo)",
        ),
        (
            "Its/2/nmod:poss boss/6/nsubj ,/4/punct Bo/2/appos/PROPN ,/2/punct left/0/root/VERB",
            "(Its boss; is; Bo) (Bo; left)",
        ),
        ("Salem/0/root/PROPN ,/3/punct Oregon/1/appos/PROPN", ""),
        ("Has/3/aux X/3/nsubj won/0/root/PART ?/3/punct", "(X; Has won) [questioned: ?]"),
        ("Anna/2/nsubj kauft/0/root/VERB Brot/2/obj", "(Anna; kauft; Brot)"),
    ],
)
def test_constructions(text, found):
    assert " ".join(map(str, triples(tree(text)))) == found


def test_parts_have_words_and_offsets():
    made = tree("Ann/0/root ,/4/punct a/4/det chemist/1/appos")
    (triple,) = pickle.loads(pickle.dumps(triples(made)))
    assert made.text[triple.object.start : triple.object.end] == triple.object == "a chemist"
    assert triple.object.words == tuple(made[2:])
    assert (triple.relation.words, triple.relation.start) == ((), None)


def test_a_user_adds_a_rule():
    owning = Rule("owning", "{}=object >nmod:poss {}=subject", "has")
    made = tree("Ann/3/nmod:poss 's/1/case dog/4/nsubj barks/0/root/VERB")
    found = triples(made, [*RULES, owning])
    assert [str(triple) for triple in found] == ["(Ann; has; dog)", "(Ann 's dog; barks)"]


def test_an_unparsed_sentence():
    with pytest.raises(InputError, match="not parsed"):
        triples(Sentence.from_words(["a"]))


def test_any_tree_gives_triples_of_its_own_words():
    source, count = random.Random(0), 0
    labels = (
        "nsubj nsubj nsubj:outer obj conj cc case obl xcomp ccomp acl:relcl acl advcl advmod cop "
        "mark punct appos parataxis expl aux csubj"
    )
    forms = ["the", "which", "whose", "where", "and", "or", ",", '"', "say", "not", "if", "as"]
    for _ in range(3000):
        made = with_heads(random_heads(source, source.randint(1, 8)))
        for word in made:
            word.deprel, word.form = source.choice(labels.split()), source.choice(forms)
            word.upos = source.choice(["VERB", "NOUN", "ADP", "ADJ"])
        for triple in triples(made):
            count += 1
            assert triple.subject.words
            assert triple.relation
            assert all(word is made[word.id - 1] for word in triple.object.words)
    assert count > 500


def test_the_function_is_not_hidden_by_its_folder():
    program = (
        "import depparse.extraction.triples.rules\n"
        "from depparse.extraction import triples\nassert callable(triples)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
