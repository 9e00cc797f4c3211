import csv
import html
import json
import random
import re

import pytest

import depparse
from depparse import DepparseWarning, InputError, Sentence, Word
from depparse.pipeline.web.markup import VisibleText, relocate

MARKED = "Smith &amp; Sons sold the <b>old</b> mill. I don&#39;t mind."
PLAIN = "Smith & Sons sold the old mill. I don't mind."
PAGE = """<!DOCTYPE html><html><head><title>Mill</title><style>p { color: red }</style></head>
<body><h1>Mill sold</h1><script>if (a < b) go("</p>")</script><!-- Not shown. -->
<p>AT&T bought the

caf&eacute; from <a href="/a?b=1&c=2">A<i>nn</i></a>.<div hidden><div>No</div> no</div>
<ul><li>One<li>Two</ul></body></html>"""


@pytest.fixture(scope="module")
def parser():
    return depparse.load()


def test_the_parse_is_that_of_the_visible_text(parser):
    sentences = parser.parse(MARKED, markup="html")
    assert sentences == parser.parse(PLAIN)
    for word in (word for sentence in sentences for word in sentence):
        assert html.unescape(MARKED[word.start : word.end]) == word.form
    [_, nothing, many] = parser.parse_many([PAGE, "<p></p>", MARKED], markup="html")
    assert (nothing, [w.end for w in many[1]]) == ([], [w.end for w in sentences[1]])


def test_blocks_are_paragraphs_and_what_is_not_shown_is_dropped(parser):
    sentences = parser.parse(PAGE, markup="html")
    texts = [(each.text, each.line) for each in sentences]
    assert texts == [
        ("Mill sold", 2),
        ("AT&T bought the café from Ann.", 3),
        ("One", 6),
        ("Two", 6),
    ]
    assert all("newpar" in each.metadata for each in sentences)


@pytest.mark.parametrize(
    ("source", "visible"),
    [
        ("a<br>\nb<br/><br>c", "a\n b\n\nc"),
        ("a\n\nb &lt;b&gt; 1 < 2 &unknown; &", "a\n\nb <b> 1 < 2 &unknown; &"),
        ("<pre>a\n\nb</pre>c\nd", "\n\na\n\nb\n\nc d"),
        ("<ruby>本<rp>(<rt>ほん<rp>)</ruby>だ Sil&shy;be", "本だ Silbe"),
    ],
)
def test_visible_text(source, visible):
    assert "".join(VisibleText().read([source])) == visible


def test_offsets_lead_back_however_the_document_is_cut():
    rng = random.Random(0)
    bits = ["ab", "é", " ", "\n", "\r\n", "&amp;", "&#39;", "&eacute;", "<b>", "</b>", "<p> ", "😍"]
    bits += ['<a title="x>y\n&amp;">', "<!-- c\n -->", "& "]
    for _ in range(200):
        source = "".join(rng.choices(bits, k=30))
        cuts = sorted(rng.choices(range(len(source)), k=6))
        pieces = [source[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
        reader = VisibleText()
        text = "".join(reader.read(pieces))
        assert text.split() == "".join(VisibleText().read([source])).split()
        for found in re.finditer(r"\S+", text):
            word = Word(1, found[0], start=found.start(), end=found.end())
            sentence = relocate(Sentence([word]), reader.take(found.end()))
            assert "".join(VisibleText().read([source[word.start : word.end]])) == word.form
            assert sentence.line == source.count("\n", 0, word.start) + 1


def test_without_the_option_there_is_a_warning(parser, run, tmp_path):
    with pytest.warns(DepparseWarning, match="--markup html"):
        parser.parse(MARKED)
    (tmp_path / "a").write_text(f"{MARKED} {PLAIN * 5}\n\n" * 2)
    (tmp_path / "page").write_text(PAGE)
    for arguments in (["--text", MARKED], [tmp_path / "a"], [tmp_path / "page"]):
        assert run("parse", *arguments).err.count("--markup html") == 1
    assert not run("parse", "--text", MARKED, "--from", "text").err
    assert not run("parse", "--text", "Use the <b> tag if 1 < 2 & R&D; agree.").err


def test_bad_requests(parser):
    with pytest.raises(InputError, match="unknown markup"):
        parser.parse("Go.", markup="xml")
    with pytest.raises(InputError, match="one string"):
        parser.parse([["Go"]], markup="html")


@pytest.mark.parametrize("form", ["auto", "lines"])
def test_the_commands_offsets_index_the_file_or_cell(run, tmp_path, form):
    source = f"<p>{MARKED}</p>\n<p>Ann   <em>joined</em> Acme.</p>\n"
    (tmp_path / "a.html").write_text(source)
    with open(tmp_path / "t.csv", "w", newline="") as file:
        csv.writer(file).writerows([["text"], [source]])
    flags = ("--markup", "html", "--from", form, "--to", "jsonl")
    for given in ([tmp_path / "a.html"], [tmp_path / "t.csv", "--text-column", "text"]):
        result = run("parse", *given, *flags)
        words = [json.loads(line) for line in result.out.splitlines()]
        assert (len(words), result.err) == (17, "")
        assert all(html.unescape(source[w["start"] : w["end"]]) == w["form"] for w in words)
    row = json.loads(run("paths", tmp_path / "a.html", *flags).out.splitlines()[-1])
    assert row["text_start"] + row["second_start"] == source.index("Acme")
