import contextlib
import gzip
import io
import random

import nltk
import pytest

from depparse import DepparseError, DepparseWarning, InputError
from depparse.constituency import Grammar, Rule, Terminal, load

TEXT = "%start S\nN -> 'café' [0.5] | \"o'clock\" [0.5]\nS -> N 'and' N [0.75] | [0.25]\n"


def test_reads_what_nltk_reads(data):
    for name in ["fish.pcfg", "cake.pcfg", "empty.cfg"]:
        text = (data / "grammars" / name).read_text()
        theirs = (nltk.PCFG if name.endswith("pcfg") else nltk.CFG).fromstring(text)
        for rule, other in zip(Grammar.from_string(text).rules, theirs.productions(), strict=True):
            rhs = tuple(Terminal(i) if isinstance(i, str) else i.symbol() for i in other.rhs())
            assert rule == (other.lhs().symbol(), rhs, getattr(other, "prob", lambda: 1)())


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        gzip.compress(TEXT.encode(), mtime=0),
        *(
            TEXT.replace(old, new).encode()
            for old, new in [
                ("\n", "\r\n"),
                ("\n", "\r"),
                ("\n", "  # note\n\n"),
                (" -> ", "→"),
                (" -> ", "\t-->\xa0"),
                (" | ", "\n   | "),
                (" | ", " \\\n | "),
                ("'and'", "‘and’"),
                ("| [0.25]", "| ε [2.5e-1]"),
                ("%start", "% start"),
            ]
        ),
    ],
)
def test_files_as_people_save_them(saved):
    assert str(Grammar.read(io.BytesIO(saved))) == str(Grammar.from_string(TEXT))


def test_a_legacy_encoding_is_read_with_a_warning():
    with pytest.warns(DepparseWarning, match="--encoding"):
        assert Grammar.read(io.BytesIO(TEXT.encode("cp1252"))).recognize("café and café")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("A 'a'", "one symbol and an arrow"),
        ("A -> 'a", "not closed"),
        ("A -> 'a' B -> 'b'", "second arrow"),
        ("A -> 'a' [0.5]", "weights to all rules or to none"),
        ("A -> 'a' [-1]", "not a weight"),
        ("A -> 'a' [nan]", "not a weight"),
        ("A -> B[NUM=sg]", "feature grammars"),
        ("%start T", "T has no rules"),
        ("%include x", "only directive"),
    ],
)
def test_errors_name_file_line_and_cause(tmp_path, line, cause):
    (tmp_path / "g.cfg").write_text(f"S -> A\n{line}\n")
    with pytest.raises(InputError, match=f"g.cfg:2: .*{cause}"):
        Grammar.read(tmp_path / "g.cfg")


def test_an_unquoted_word_is_pointed_out():
    with pytest.warns(DepparseWarning, match="no rule for cow; a word needs quotes"):
        Grammar.from_string("N -> cow")


@pytest.mark.filterwarnings("ignore")
def test_any_symbol_and_word_is_written_and_read_back():
    chance = random.Random(0)

    def name(alphabet="a'\"#%|[]\\->→ε&‘“"):
        return "".join(chance.choices(alphabet, k=chance.randint(1, 3)))

    for _ in range(500):
        rhs = (name(), Terminal(name("a'\"\\\n\t#’")), name())
        grammar = Grammar([Rule(name(), rhs, chance.random() ** 99)], weighted=True)
        again = Grammar.from_string(str(grammar))
        assert (again.rules, again.start) == (grammar.rules, grammar.start)
        (theirs,) = nltk.CFG.fromstring(str(Grammar(grammar.rules, weighted=False))).productions()
        assert [isinstance(item, str) for item in theirs.rhs()] == [False, True, False]


def test_escaped_symbols_and_words_are_read():
    (rule,) = Grammar.from_string('\\# -> &"it\'s \\"so\\""').rules
    assert rule == ("#", (Terminal('it\'s "so"'),), 1)


def test_nltk_parses_with_a_learned_grammar(run, tmp_path):
    text = "(S (NP (PRP$ My) (COMMA cow)) (, ,) (-LRB- 5'2\") (VP|X (V so\xadon)) ('' '') (. .))"
    (tmp_path / "trees.mrg").write_text(text, encoding="utf-8")
    run("grammar", "learn", tmp_path / "trees.mrg", "--kind", "plain", "-o", tmp_path / "g")
    rules = run("grammar", "rules", tmp_path / "g").out
    assert Grammar.from_string(rules).rules == load(tmp_path / "g").grammar.rules
    parser = nltk.ViterbiParser(nltk.PCFG.fromstring(rules))
    (tree,) = parser.parse(["My", "cow", ",", '5`2"', "so\xadon", "''", "."])
    assert [tag for _, tag in tree.pos()] == [
        "PRP_DOLLAR_SIGN", "COMMA", "COMMA_2", "LRB", "V", "APOSTROPHE_APOSTROPHE", "FULL_STOP",
    ]  # fmt: skip


@pytest.mark.filterwarnings("ignore")
def test_damaged_files_give_a_grammar_or_our_error(data):
    chance = random.Random(0)
    clean = (data / "grammars" / "fish.pcfg").read_bytes()
    junk = [b"", b"|", b"[0]", b"[1e308]", b"9", b"'", b"\\", b"\n", b"->", b"S", b"\xff", b"\0"]
    read = 0
    for _ in range(600):
        damaged = bytearray(clean)
        for _ in range(chance.randint(1, 2)):
            place = chance.randrange(len(damaged))
            damaged[place : place + chance.choice([0, 1, 3])] = chance.choice(junk)
        with contextlib.suppress(DepparseError):
            grammar = Grammar.read(io.BytesIO(damaged))
            read += 1
            assert grammar.inside("people fish") >= 0
            grammar.best("people fish", 3)
            grammar.to_cnf()
    assert read > 50
