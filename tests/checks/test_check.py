import io
import random

import networkx
import pytest

import depparse
from depparse import InputError, Sentence, Word, check


def block(words, *comments):
    """CoNLL-U for words written as form/head/label/tag, of which the last parts may be left out."""
    lines = [f"# {comment}" for comment in comments]
    for number, word in enumerate(words.split(), 1):
        form, head, label, tag, *_ = [*word.split("/"), "_", "_", "_"]
        lines.append(f"{number}\t{form}\t_\t{tag}\t_\t_\t{head}\t{label}\t_\t_")
    return "\n".join(lines) + "\n\n"


def sound(count, start=0):
    return "".join(
        block(f"dogs{n}/2/nsubj/NOUN bark/0/root/VERB ./2/punct/PUNCT")
        for n in range(start, start + count)
    )


def found(*texts):
    return [(each.line, each.kind) for each in check(*map(io.StringIO, texts))]


def test_the_sample_has_no_fault(data, sample):
    assert [each for each in check(data / "sample.conllu") if each.is_fault] == []
    assert check(sample) == check(data / "sample.conllu")


def test_every_fault_is_listed_with_its_line():
    text = (
        block("a/2/dep b/1/dep c/0/root", "sent_id = 1")  # lines 1 to 5
        + block("d/0/root e/0/root", "sent_id = 2")  # 6 to 9
        + block("f/0/root g/1/dep", "sent_id = 3").replace("2\tg", "3\tg")  # 10 to 13
        + block("h/0/root i/7/dep j/x/dep", "sent_id = 1")  # 14 to 18
        + block("k/0/root l/1/dep", "text = k m")  # 19 to 22
        + "1\tn\n2\to\n\n"  # 23 to 25
        + block("p/2/root q/0/dep")  # 26 to 28
        + block("r/1/dep")
    )
    assert found(text) == [
        *[(2, "cycle"), (8, "root"), (12, "format"), (15, "id"), (16, "head"), (17, "format")],
        *[(21, "text"), (23, "format"), (24, "format"), (26, "root"), (27, "root")],
        *[(29, "cycle"), (29, "root")],
    ]


def test_unset_values_are_no_fault():
    text = block("a b c", "text = a b c") + block("d/2 e f/2/_/NOUN") + block("g/_/root h/0")
    assert found(sound(3) + text) == []
    assert found(block("a/2 b/1 c")) == [(1, "cycle")]


def test_cycles_are_those_that_networkx_finds():
    chance = random.Random(0)
    for _ in range(300):
        size = chance.randint(1, 9)
        heads = [chance.choice([None, *range(size + 1)]) for _ in range(size)]
        sentence = Sentence([Word(n, "a", head=head) for n, head in enumerate(heads, 1)], line=1)
        graph = networkx.DiGraph([(n, head) for n, head in enumerate(heads, 1) if head])
        lines = [each.line for each in check(sentence) if each.kind == "cycle"]
        assert lines == sorted(map(min, networkx.simple_cycles(graph)))


def test_conllx_may_have_several_roots():
    assert found(block("a/0/ROOT/N b/0/ROOT/V")) == []
    assert found(block("a/0 b/0")) == [(2, "root")]


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("du cafe\u0301.", []),
        ("du\xa0 café.", []),
        ("du café .", ["spacing"]),
        ("de le café.", ["text"]),
        ("du café", ["text"]),
        ("du café. Oui", ["text"]),
    ],
)
def test_the_tokens_must_spell_the_text(text, kinds):
    rows = block("de le café .").replace("_\n4", "SpaceAfter=No\n4")
    file = f"# text = {text}\n1-2\tdu" + "\t_" * 8 + "\n" + rows
    assert [kind for _, kind in found(file)] == kinds


@pytest.mark.parametrize("others", [1, 30])
@pytest.mark.parametrize(
    ("word", "typed", "meant"),
    [
        ("x/2/nsbuj/NOUN", "nsbuj", "nsubj"),
        ("x/2/nsub/NOUN", "nsub", "nsubj"),
        ("x/2/nsubj/NUON", "NUON", "NOUN"),
        ("x/2/nsubj/noun", "noun", "NOUN"),
    ],
)
def test_a_rare_name_gets_the_nearest_common_one(others, word, typed, meant):
    [slip] = check(io.StringIO(sound(others) + block(f"{word} y/0/root/VERB")))
    assert (slip.line, slip.severity) == (4 * others + 1, "slip")
    assert f"{typed!r} occurs once; is it {meant!r}" in slip.message


def test_names_of_any_scheme_are_compared():
    text = (sound(30) + block("x/2/subjcet/NOUN y/0/root/VERB")).replace("nsubj", "subject")
    text = text.replace("NOUN\t_\t_", "NOUN\t_\tNumber=Sing").replace("=Sing", "=Sign", 1)
    assert found(text) == [(1, "feature"), (121, "label")]


def test_rare_true_names_are_left_alone():
    rare = block("x/2/csubj/NUM y/0/root/X z/2/nsubj:pass/NOUN")
    text = (sound(30) + rare).replace("NOUN\t_\t_", "NOUN\t_\tCase=All").replace("All", "Abl", 1)
    assert found(text) == []


def test_repeated_and_shared_sentences(tmp_path):
    train, dev = tmp_path / "train.conllu", tmp_path / "dev.conllu"
    train.write_text(sound(3) + sound(1).replace("nsubj", "obj") + block("Hi !") * 2)
    dev.write_text(sound(2, start=2))
    repeated, shared = check(train, dev)
    assert str(repeated).startswith(f"{train}:13: slip: ")
    assert repeated.message.endswith("repeats line 1, where it is annotated differently")
    assert (shared.source, shared.line, shared.kind) == (str(dev), 1, "shared")
    assert check([*depparse.read(train), *depparse.read(dev)]) == [repeated, shared]
    assert check(tmp_path) == check(dev, train)


def test_sentences_from_no_file():
    sentence = Sentence.from_words(["a", "b", "c"])
    [slip] = check([sentence], [sentence.copy()])
    assert slip.message.endswith("shared with treebank 1, sentence 1")
    sentence[1].id = 5
    assert [each.kind for each in check(sentence)] == ["id"]
    with pytest.raises(InputError, match="holds a str"):
        check(["a.conllu"])


def test_a_file_that_cannot_be_read_does_not_stop_the_others(tmp_path):
    contents = [b"Dogs bark. Cats purr.", b"", block("a/1").encode(), b"\x89PNG\r\n\x1a\n\0\0"]
    paths = [tmp_path / f"{number}.txt" for number in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    assert [each.kind for each in check(*paths)] == ["format", "empty", "cycle", "root", "format"]


def test_the_validators_cases(shared):
    cases = shared / "data/conllu-cases"
    for path in cases.glob("valid/*"):
        assert not any(each.is_fault for each in check(path)), path.name
    for path in [*cases.glob("invalid-level2/*"), *cases.glob("invalid-level1/*-id*")]:
        assert any(each.is_fault and each.line for each in check(path)), path.name
