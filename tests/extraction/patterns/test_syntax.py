import random

import pytest

from depparse import InputError, LimitError
from depparse.extraction import Pattern


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("^", "expected a node"),
        ("^buy", "expected a node"),
        ("{lemma:buy^", "expected ';'"),
        ("{^lema:buy}", "did you mean 'lemma'"),
        ("{lemma^=buy}", "expected ':'"),
        ("{upos:VERB^,lemma:buy}", "separated by ';'"),
        ("{lemma:^say|tell}", "need slashes"),
        ("{lemma:^/say}", "no closing '/'"),
        ("{lemma:/a(b^/}", "regular expression"),
        ("{lemma:/^(a{999}){999}/}", "limit of 100,000"),
        ("{} >nsubj ^", "expected a node"),
        ("{} ^{}", "expected a relation"),
        ("{} > ({} > {}^", "to close the bracket at character 6"),
        ("{} > {}^)", "closes nothing"),
        ("{} !> {}=^a", "cannot get a name"),
        ("{} $+ ^obj {}", "takes no label"),
        ("{} ^3,1>> {}", "least to most"),
        ("{} ^2> {}", "before >> or <<"),
        ("{}=x > {} ^:: uniq x", "':: uniq' is not supported"),
        ("{}=x ^::sort x", "after '::' are not supported"),
        ("{} ^@ {}", "aligns two graphs"),
        ("^@ {}", "aligns two graphs"),
        ("{^#}", "empty word"),
        ("{word:/(.*)s/^#1%stem}", "variable groups"),
        ("{word:__^#0%same}", "variable groups"),
        ("{} >nsubj^=edge {}", "names for edges"),
        ("{} >^~label {}", "names for edges"),
        (r"{word:/a^\p{javaLowerCase}/}", "Java's .*javaLowerCase"),
        (r"{word:/^\uD83D\uDE00/}", "Java's .*uD83D"),
        (r"{word:/^(?U)\w+/}", "Java's"),
        ("{word:/[+^--[a]]/}", "'--' is not supported"),
    ],
)
def test_a_caret_shows_the_place(marked, cause):
    with pytest.raises(InputError, match=cause) as raised:
        Pattern(marked.replace("^", ""))
    _, shown, caret = str(raised.value).split("\n")
    assert shown == "  " + marked.replace("^", "")
    assert caret == " " * (2 + marked.index("^")) + "^"


def test_the_caret_counts_wide_characters():
    with pytest.raises(InputError) as raised:
        Pattern("{word:猫}\n?")
    assert str(raised.value).endswith("  {word:猫} ?\n" + " " * 13 + "^")


def test_limits(sample):
    for text in ("(" * 5000, "{}" + " > {}" * 200, "{} " + "[" * 5000):
        with pytest.raises(LimitError):
            Pattern(text)
    deepest = "{}" + " ?== (!{word:z} ?> {} | < {}" * 30 + ")" * 30
    assert Pattern(deepest).find(sample[1])


def test_fuzzing(sample):
    source, valid = random.Random(0), 0
    seeds = [
        "{upos:VERB;lemma:/say|t.ll/}=v [>nsubj {}=s | !<< {$}] & ?>/ob(j|l)/ ({Case:Nom} . !{})",
        "[{word:a} | {feats:{Tense!:Past}}]=a 1,2>> {}=b : {}=a $++ {}",
    ]
    alphabet = [*"{}[]()<>!?&|=:;/\\$.,-+*%#~ \n\x00é猫1a", "{}", ">>", "(?", "\ud800"]
    for _ in range(4000):
        pieces = list(source.choice(seeds))
        for _ in range(source.randint(1, 3)):
            at = source.randrange(len(pieces))
            pieces[at : at + source.randint(0, 4)] = source.choices(
                alphabet, k=source.randint(0, 2)
            )
        try:
            pattern = Pattern("".join(pieces))
        except InputError as error:
            assert str(error).endswith("^")
            assert str(error).count("\n") == 2
        else:
            pattern.find(sample[1])
            valid += 1
    assert 200 < valid < 3800
