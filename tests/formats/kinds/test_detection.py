import bz2
import gzip
import io
import lzma
import os
import random
import tarfile
import warnings
import zipfile

import pytest

import depparse
from depparse import DepparseWarning, InputError
from depparse.formats.kinds.detection import detect

ROW = "1\tHi\t_\t_\t_\t_\t0\troot\t_\t_\n"


def opened(content, name="<input>"):
    file = io.BytesIO(content if isinstance(content, bytes) else content.encode())
    file.name = name
    return detect(file)


KINDS = {
    "conll": [
        ROW,
        "# global.columns = FORM UPOS\nHi\tINTJ\n",
        "ID\tFORM\tLEMMA\tUPOS\tXPOS\tFEATS\tHEAD\tDEPREL\tDEPS\tMISC\n" + ROW,
        "Birds\tNNS\t2\tSBJ\nsing\tVBP\t0\tROOT\n",
        "Birds NNS 2\nsing VBP 0\n",
        "(\t-LRB-\t2\nHi\tUH\t0\n",
        "birds\tnoun\t2\nsing\tverb\t0\n",
        "1\tHi\thi\tUH\tUH\tx\t0\tROOT\n",
    ],
    "conll2003": [
        "-DOCSTART- -X- -X- O\n\nEU NNP B-NP B-ORG\n",
        "EU NNP B-NP B-ORG\nrejects VBZ B-VP O\n",
        "Ann\tB-PER\nleft\tO\n",
    ],
    "brackets": [
        "(S (NP (NNS Birds)) (VP (VBP sing)))\n",
        "( (S\n  (NP (NNS Birds))\n  (VP sing)) )\n",
        "*x* banner\n<S ID=1>\n(IP (NP (NN 鸟)) (VP (VV 唱)))\n</S>\n",
        "(s (np (n birds)) (vp (v sing)))\n",
        "(3 (2 It) (4 (2 's) (4 good)))\n",
        "(S (NP the dog) (VP barks))\n",
    ],
    "marked": ["<e1>Smoke</e1> means <e2>fire</e2>\n", "id,text\n1,<e1>A</e1> b <e2>c</e2>\n"],
    "tsv": [
        "Awful\tNEG\t0\nGreat\tPOS\t1\nNice\tPOS\t1\n",
        "Late again\tNEG\t0\nAwful\tNEG\t0\n",
        "Late again\tbad\t0\n\nOn time\tgood\t1\n",
        "the\tDT\t5000\nof\tIN\t3100\n",
        "1\tLoved it.\n0\tHated it.\n1\tFine.\n",
        "1\tann\tUK\t5\tweb\tGood value\n2\tbob\tUK\t1\tapp\tToo small\n",
        "Late again\tbad\t0\n",
        "Late again\tbad\t0\nOn time\tgood\t1\n",
        "Great\tgood\t1\nAwful\tbad\t0\n",
        "Great!\tpos\t5\nAwful.\tneg\t1\n",
        "ham\tSee you at six.\nspam\tWin a prize!\n",
        "id\ttext\n1\tBirds sing.\n",
        "1\tIt came late, and it was cold.\tbad\tx\ty\tz\n2\tAll was fine, I think.\tok\tx\ty\tz\n",
        '1\t"Late" again\tbad\n2\t"It came\tok\n3\tFine\tok\n',
    ],
    "csv": [
        "id,text\n",
        'id,text\n1,"Late, again."\n',
        "Nr;Bewertung;Preis\n1;Zu spät, leider.;1,50\n",
        "sep=|\na|b\n",
        'Reviews of May\n\nid,text,stars\n1,"One.\nTwo.",3\n',
        '1,"Late, again.",bad\n2,Fine.,good\n',
        'id, text\n1, "Late, again."\n2, "Fine."\n',
        ",review body,stars\n0,Late again.,1\n",
        "Late again,0\nOn time,1\n",
    ],
    "jsonl": ['{"text": "Hi"}\n{"text": "Ho"}\n', '{"text": "Hi"}', '{"text": "' + "a " * 40_000],
    "json": ['[{"text": "Hi"}]', '{\n "text": "Hi"\n}\n', '["One text", "Another"]', '[1, "Hi"]'],
    "html": [
        "<!DOCTYPE html>\n<title>Hi</title>",
        "<!-- saved -->\n<HTML><body>Hi",
        "<p>Birds sing.</p>\n<p>Dogs bark.</p>\n",
        "<p>Birds sing.\n<p>Dogs bark.\n<p>Cats sleep.\n",
    ],
    "xml": ['<?xml version="1.0"?><a/>', '<doc id="1">\nBirds sing.\nThey do.\nAll day.\n</doc>'],
    "rtf": [r"{\rtf1\ansi Birds sing.\par}"],
    "pdf": ["%PDF-1.4\n1 0 obj\n"],
    "empty": ["", " \n\n"],
}
PROSE = [
    "Well, it rained.\nStill, we went.\nSadly, it was shut.\n",
    "Apples, pears, plums\nOats, rye, wheat\nRed, green, blue\n",
    "It came; we left.\nIt went; we stayed.\n",
    '"Go," he said.\n"No," she said.\n"Yes," he said.\n',
    "“Go,” he said.\n“No,” she said.\n“Yes,” he said.\n",
    "We sold 1,000 cars.\nThey sold 2,500 vans.\nIt cost 3,000 pounds.\n",
    "Dear Ann,\n\nThanks,\nBob\n",
    "Hello,world\n",
    "(See the note.) Birds sing.\n",
    "(CNN) -- Birds sing (a lot).\n",
    "(This is an aside (a short one) on birds.)\n",
    "((laughs loudly))\nSo we left.\n",
    "(1) Birds sing.\n(2) Dogs bark.\n",
    "[1] Smith says so.\n",
    '["Go," he said.] We went.\n',
    "{Draft} Birds sing.\n",
    '{"a": 1} is an object. It has one key.\n',
    "# Birds\n\n- They *sing*.\n\n| a | b |\n|---|---|\n| 1 | 2 |\n",
    "| a | b |\n|---|---|\n| 1 | 2 |\n",
    '<p align="center"><img src="a.png"></p>\n\n# Birds\n\nThey sing.\n\nAll day.\n',
    "From: Ann <ann@example.org>\nSubject: Hi\n\nThis is <b>urgent</b>.\n",
    "<b>Note:</b> birds sing.\n",
    "<ann@example.org> wrote:\n> Birds sing.\n",
    "1.\tBuy milk.\n2.\tWalk the dog.\n3.\tSleep.\n",
    "To do\n1\tBuy milk\n2\tWalk the dog\n",
    "a)\tBuy milk.\nb)\tWalk.\n•\tSleep.\n",
    "1.1\tScope\tThis covers birds.\nIt covers no dogs.\nNor cats.\n",
    "\tBirds sing.\n\tDogs bark.\n",
    "Ann:\tHello.\nBob:\tHi.\n",
    "Chapter One 1\nChapter Two 9\n",
    "Plan B-2\nVitamin O is a myth\n",
    "BZh is a magic number.\n",
    "Step 1\tOpen the box.\nStep 2\tTake it out.\nArt. 3.1\tPlug it in.\n",
    "1\tMix.\n2\tBake.\n1\tWash.\n2\tDry.\n",
    "(He said (twice) so.)\n",
    "(See (the note))\n",
    "<b>Closed today</b>\n",
]


@pytest.mark.parametrize(
    ("kind", "content"),
    [(kind, content) for kind, contents in KINDS.items() for content in contents],
    ids=lambda value: value[:12],
)
def test_kinds_are_known_by_content(kind, content):
    for name, saved in [("a.txt", content), ("a", content.replace("\n", "\r\n").encode("utf-16"))]:
        found = opened(saved, name)
        assert found.kind == kind
        assert "".join(found.pieces) == content


@pytest.mark.parametrize("content", PROSE, ids=lambda value: value[:12])
def test_prose_stays_prose_without_a_word(content):
    with warnings.catch_warnings(action="error"):
        opened(content).check_text()


def test_real_prose_cut_small_raises_no_alarm(shared):
    chance = random.Random(0)
    for path in sorted((shared / "data/text").glob("*.txt.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as file:
            lines = [line for line in file.readlines(300_000) if line.strip()]
        for _ in range(150):
            start = chance.randrange(len(lines))
            found = opened("".join(lines[start : start + chance.choice([1, 2, 3, 5, 20])]))
            assert (found.kind, found.doubt) == ("text", None), found.opening


def test_the_name_counts_second():
    assert opened(ROW, "a.csv").kind == "conll"
    assert opened("text\nBirds sing.\n", "a.csv.gz").kind == "csv"
    assert opened("text\nBirds sing.\n", "a.txt").kind == "text"
    assert opened("Birds <i>sing</i>.", "a.html").kind == "html"
    assert opened("<p>Birds sing.</p>", "a.md").kind == "text"


@pytest.mark.parametrize(
    ("content", "name", "advice"),
    [
        ("Birds sing.\nDogs bark.\n", "a.csv", "may be a CSV table.*--text-column"),
        ("ANN\tHi\nDR. LEE\tHow are you?\nANN\tFine, thanks.\n", "a", "may be a TSV table"),
        (
            "Ann Lee\tGood morning\n(laughs)\nBob\tIs it?\nAnn Lee\tIt is.\n" + "Bob\tNo.\n" * 9,
            "a.txt",
            "may be a TSV table",
        ),
        ("A <b>b</b>, <i>c</i> and <u>d</u>.", "a", "may be HTML"),
        ("".join(f"Town Wins Cup for Year {n}\n" for n in range(20)), "a", "--from lines"),
        ("".join(f"cheap flights to gate {n}\n" for n in range(20)), "a", "--from lines"),
    ],
)
def test_doubt_is_a_warning(content, name, advice):
    with pytest.warns(DepparseWarning, match=advice):
        opened(content, name).check_text()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_compression_is_known_by_content(pack):
    assert opened(gzip.compress(pack(ROW.encode()))).kind == "conll"
    assert next(depparse.read(io.BytesIO(pack(ROW.encode("utf-16")))))[0].form == "Hi"
    assert len(list(depparse.read(io.BytesIO(pack(f"{ROW}\n".encode()) * 2)))) == 2
    whole = pack((ROW + "\n").encode() * 50)
    for damaged in (whole[:-12], whole[:24] + b"\xff" * 8 + whole[32:]):
        with pytest.raises(InputError, match="cut off or damaged"):
            list(depparse.read(io.BytesIO(damaged)))


def zipped(*names):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in names:
            archive.writestr(name, "Birds sing.")
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped("[Content_Types].xml", "word/document.xml"), "a Word document; save it as plain"),
        (zipped("[Content_Types].xml", "xl/workbook.xml"), "an Excel workbook; save it as CSV"),
        (zipped(*map(str, range(2_000)), "word/document.xml"), "a Word document"),
        (zipped("password/document.txt"), "a zip archive; unpack"),
        (zipped("manifest.json"), "-m or -g"),
        (gzip.compress(tarfile.TarInfo("a.txt").tobuf()), "a tar archive"),
        (b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n", "a PDF document; save it as plain text"),
        (b"\x89PNG\r\n\x1a\n", "an image"),
    ],
    ids=range(8),
)
def test_binary_files_are_named(content, message):
    with pytest.raises(InputError, match=message):
        opened(content, "a.txt")


def test_a_quiet_pipe_is_not_waited_for():
    reader, writer = os.pipe()
    os.write(writer, b"Birds sing.\n")
    with open(reader, "rb") as pipe:
        assert detect(pipe).kind == "text"
    os.close(writer)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Late again\tbad\t0\n", "a TSV table.*'Late again'.*--text-column"),
        ("(S (NP (NN hay)))", "Penn brackets.*depparse convert"),
        ("Birds sing.", "plain text.*depparse parse"),
        ("<html>Hi</html>", "HTML"),
    ],
)
def test_read_says_what_else_a_file_is(content, message):
    with pytest.raises(InputError, match=message):
        list(depparse.read(io.StringIO(content)))


@pytest.mark.filterwarnings("ignore::depparse.DepparseWarning")
def test_any_text_gets_a_kind():
    chance, seeds = random.Random(0), [*PROSE, *(c[:200] for each in KINDS.values() for c in each)]
    seeds.remove(KINDS["pdf"][0])
    found = set()
    for _ in range(3000):
        text = list(chance.choice(seeds))
        for _ in range(chance.randint(1, 4)):
            at = chance.randint(0, len(text))
            text[at : at + chance.randint(0, 3)] = chance.choice('\t\n ,;|"()<>{}[#0٣\r')
        found.add(opened("".join(text), chance.choice(["a", "a.csv", "a.xml", "a.json"])).kind)
    assert found >= KINDS.keys() - {"empty", "pdf"}
