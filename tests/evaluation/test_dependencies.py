import io
import random

import pytest
from handmade import random_heads, sentence

import depparse
from depparse import InputError, MultiwordToken, Sentence, Word, evaluate

GOLD = sentence("Dogs/3/nsubj:pass/NOUN were/3/aux/AUX fed/0/root/VERB ./3/punct/PUNCT")


def test_equals_the_official_output(shared):
    folder = shared / "data/conllu-cases/eval"
    result = evaluate(folder / "cs_pud-gold.conllu", next(folder.glob("*udpipe*")))
    rows = [line.split("|") for line in (folder / "eval.txt").read_text().splitlines()[2:15]]
    assert [row[0].strip() for row in rows] == list(result)
    for name, *figures in rows:
        score = result[name.strip()]
        ours = [score.precision, score.recall, score.f1, score.aligned_accuracy]
        assert ["" if x is None else f"{x:.2f}" for x in ours] == [x.strip() for x in figures]


def random_analysis(rng, text):
    """Cut a text anywhere into tokens and sentences, and annotate it from few choices."""
    sentences, rest = [Sentence([])], text
    while rest:
        size = rng.choice([1, 1, 1, 2, 3])
        token, rest = rest[:size], rest[size:]
        current, forms = sentences[-1], [token]
        if rng.random() < 0.25:
            forms = rng.choices(["a", "b", "A", "ab", "a b"], k=rng.randint(2, 3))
            span = len(current) + 1, len(current) + len(forms)
            current.multiword_tokens.append(MultiwordToken(*span, token))
        elif rng.random() < 0.2:
            forms = [" ".join(token)]
        for form in forms:
            tags = (rng.choices(["x", "_"], [6, 1])[0] for _ in range(3))
            feats = rng.choice(["Case=Nom|Mood=Ind", "Mood=Ind|Own=1|Case=Nom"] * 3 + ["_"])
            label = rng.choice(["obj", "obj", "obj:sub", "det", "det", "punct"])
            current.words.append(Word(len(current) + 1, form, *tags, feats, None, label))
        if rest and rng.random() < 0.4:
            sentences.append(Sentence([]))
    for each in sentences:
        for word, head in zip(each, random_heads(rng, len(each)), strict=True):
            word.head = head
    return sentences


@pytest.mark.filterwarnings("ignore::depparse.DepparseWarning")
def test_equals_udtools_on_random_tokenisations():
    udeval = pytest.importorskip("udtools.udeval")

    def official(sentences):
        output = io.StringIO()
        depparse.write(sentences, output)
        return udeval.load_conllu(io.StringIO(output.getvalue()), "", {})

    rng, found = random.Random(1), set()
    for _ in range(500):
        text = "".join(rng.choices("ab", k=rng.randint(1, 25)))
        gold, system = random_analysis(rng, text), random_analysis(rng, text)
        if rng.random() < 0.3:
            system = [each.copy() for each in gold]
            for word in rng.choice(system):
                setattr(word, rng.choice(["upos", "deprel", "lemma", "feats"]), "case")
        theirs = udeval.evaluate(official(gold), official(system))
        for name, score in evaluate(gold, system).items():
            other = theirs[name]
            expected = other.correct, other.gold_total, other.system_total, other.aligned_total
            assert (score.correct, score.gold, score.system, score.aligned) == expected, name
            found.update([name] if 0 < score.correct < score.gold else [])
    assert len(found) == 13


def test_subtypes_and_punctuation():
    system = sentence("Dogs/3/nsubj/PUNCT were/3/aux/AUX fed/0/root/VERB ./1/punct/X")
    assert evaluate(GOLD, system).las == 75
    assert evaluate(GOLD, system, subtypes=True).las == 50
    assert evaluate(GOLD, system, subtypes=True).uas == 75
    bare = evaluate(GOLD, system, punctuation=False)
    assert (bare.las, bare["LAS"].system, bare["UPOS"].gold) == (100, 3, 4)
    assert "punct" not in bare.relations


def test_table_by_relation():
    system = sentence("Dogs/3/aux were/3/aux fed/0/root ./1/punct")
    relations = evaluate(GOLD, system).relations
    assert {name: (s.precision, s.recall) for name, s in relations.items()} == {
        "aux": (50, 100),
        "nsubj": (0, 0),
        "punct": (0, 0),
        "root": (100, 100),
    }


def test_conll_x_with_several_roots_uses_its_own_rule_for_punctuation():
    gold = sentence("bai/0/ROOT/ADB ¡!/0/PUNC/PUNT ez/0/ROOT/ADB")
    system = sentence("bai/0/ROOT ¡!/1/PUNC ez/1/ncmod")
    assert evaluate(gold, system).uas == pytest.approx(100 / 3)
    assert evaluate(gold, system, punctuation=False).uas == 50


def test_malt_tab_without_labels():
    gold = "``\t``\t3\n%\tNN\t3\nrose\tVBD\t0\n"
    system = sentence("``/2/punct %/3/nsubj rose/0/root")
    result = evaluate(io.StringIO(gold), system, punctuation=False)
    assert (result.uas, result.las, result["UAS"].gold) == (100, 100, 2)
    assert not result.labelled


def test_unset_heads_are_wrong_in_the_system_and_refused_in_gold():
    tokens = sentence("Dogs were/3/aux fed .")
    with pytest.warns(depparse.DepparseWarning, match="3 words .* no HEAD"):
        assert evaluate(GOLD, tokens).uas == 25
    with pytest.raises(InputError, match="word 1 has no HEAD"):
        evaluate(tokens, GOLD, partial=False)


@pytest.mark.parametrize(("bad", "cause"), [("a/2 b/1 c/0", "cycle"), ("a/4 b/1 c/0", "HEAD 4")])
def test_a_bad_tree_is_refused_with_its_line(tmp_path, bad, cause):
    good, path = [sentence("x/0"), sentence("a/0 b/1 c/1")], tmp_path / "bad.conllu"
    depparse.write([good[0], sentence(bad)], path)
    for sides in ((path, good), (good, path)):
        with pytest.raises(InputError, match=f'bad.conllu:3: sentence "a b c".*{cause}'):
            evaluate(*sides)


@pytest.mark.parametrize(
    ("system", "message"),
    [
        ("Dogs/0 are/1 fed/1 ./1", r"system:2: .*'are fed \.' stands where .*gold:2"),
        ("Dogs/0 were/1", r"system:2: .*ends here.*'fed \.' .*gold:3"),
        ("Dogs/0 were/1 fed/1 ./1 Yes/1", "system:5: .*'Yes' after the end"),
    ],
)
def test_different_texts_name_both_places(tmp_path, system, message):
    depparse.write(GOLD, tmp_path / "gold")
    depparse.write(sentence(system), tmp_path / "system")
    with pytest.raises(InputError, match=message):
        evaluate(tmp_path / "gold", tmp_path / "system")


@pytest.mark.parametrize("system", [[], [["Dogs"]], io.StringIO("")])
def test_what_is_not_a_treebank_is_refused(system):
    with pytest.raises(InputError, match="system output"):
        evaluate(GOLD, system)


def test_alignment_has_a_limit():
    def one_token(form):
        words = [Word(number, form, head=0) for number in range(1, 2100)]
        return Sentence(words, multiword_tokens=[MultiwordToken(1, len(words), "x")])

    with pytest.raises(depparse.LimitError, match="pairs"):
        evaluate(one_token("a"), one_token("b"))


@pytest.mark.filterwarnings("ignore::depparse.DepparseWarning")
def test_odd_tokens_give_a_result_or_an_error():
    rng, scored = random.Random(2), 0
    for _ in range(300):
        sides = [random_analysis(rng, "ab\xa0\xa0\xa0ab\xa0") for _ in range(2)]
        try:
            scored += 0 <= evaluate(*sides).las <= 100
        except InputError as error:
            assert "spaces alone" in str(error)
    assert scored > 100
