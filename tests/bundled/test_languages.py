"""The bundled languages, from the checkout alone. The expected words here are model-labelled."""

import json
import pickle
import subprocess
import sys
import zipfile

import pytest

import depparse
from depparse.bundled.languages import LANGUAGES
from depparse.bundled.models import MULTILINGUAL, STUDENTS

# "The teacher bought a new book yesterday", with its subject, root and object.
SENTENCES = {
    "ar": ("اشترى المعلم كتابا جديدا.", "المعلم اشترى كتابا"),
    "cs": ("Učitel včera koupil novou knihu.", "Učitel koupil knihu"),
    "da": ("Læreren købte en ny bog i går.", "Læreren købte bog"),
    "de": ("Der Lehrer hat gestern ein neues Buch gekauft.", "Lehrer gekauft Buch"),
    "el": ("Ο δάσκαλος αγόρασε ένα νέο βιβλίο χθες.", "δάσκαλος αγόρασε βιβλίο"),
    "es": ("El profesor compró un libro nuevo ayer.", "profesor compró libro"),
    "fa": ("معلم دیروز یک کتاب جدید خرید.", "معلم خرید کتاب"),
    "fi": ("Opettaja osti eilen uuden kirjan.", "Opettaja osti kirjan"),
    "fr": ("Le professeur a acheté un nouveau livre hier.", "professeur acheté livre"),
    "he": ("התלמיד קנה ספר חדש אתמול.", "תלמיד קנה ספר"),
    "hi": ("शिक्षक ने कल एक नई किताब खरीदी।", "शिक्षक खरीदी किताब"),
    "hr": ("Učitelj je jučer kupio novu knjigu.", "Učitelj kupio knjigu"),
    "id": ("Guru itu membeli sebuah buku baru kemarin.", "Guru membeli buku"),
    "it": ("Il professore ha comprato un libro nuovo ieri.", "professore comprato libro"),
    "ja": ("先生は昨日新しい本を買った。", "先生 買っ 本"),
    "ko": ("선생님이 어제 새 책을 샀다.", "선생님이 샀다 책을"),
    "la": ("Magister librum nouum scripsit.", "Magister scripsit librum"),
    "lt": ("Mokytojas vakar nusipirko naują knygą.", "Mokytojas nusipirko knygą"),
    "lv": ("Skolotājs vakar nopirka jaunu grāmatu.", "Skolotājs nopirka grāmatu"),
    "nl": ("De leraar heeft gisteren een nieuw boek gekocht.", "leraar gekocht boek"),
    "no": ("Læreren kjøpte en ny bok i går.", "Læreren kjøpte bok"),
    "pl": ("Nauczyciel kupił wczoraj nową książkę.", "Nauczyciel kupił książkę"),
    "pt": ("O professor comprou um livro novo ontem.", "professor comprou livro"),
    "ro": ("Profesorul a cumpărat ieri o carte nouă.", "Profesorul cumpărat carte"),
    "ru": ("Учитель вчера купил новую книгу.", "Учитель купил книгу"),
    "sk": ("Učiteľ včera kúpil novú knihu.", "Učiteľ kúpil knihu"),
    "sl": ("Učitelj je včeraj kupil novo knjigo.", "Učitelj kupil knjigo"),
    "sr": ("Učitelj je juče kupio novu knjigu.", "Učitelj kupio knjigu"),
    "sv": ("Läraren köpte en ny bok i går.", "Läraren köpte bok"),
    "th": ("ครูซื้อหนังสือใหม่", "ครู ซื้อ หนังสือ"),
    "tr": ("Öğretmen dün yeni bir kitap okudu.", "Öğretmen okudu kitap"),
    "uk": ("Учитель учора купив нову книгу.", "Учитель купив книгу"),
    "zh": ("老师昨天购买了一本词典。", "老师 购买 词典"),
}


@pytest.fixture(scope="module")
def german():
    return depparse.load("de")


def test_every_language_finds_subject_verb_and_object():
    _open = depparse.load("da")  # While one language is open, the others share its encoder.
    assert {*SENTENCES, "en"} == set(LANGUAGES)
    missed = {}
    for code, (text, expected) in SENTENCES.items():
        [sentence] = depparse.load(code).parse(text)
        assert sentence.text == text
        found = {word.deprel: word.form for word in sentence.children(sentence.root)}
        triple = [found.get("nsubj"), sentence.root.form, found.get("obj")]
        if triple != expected.split():
            missed[code] = triple
    assert len(missed) <= 2, missed


def test_a_language_has_its_own_words_lemmas_and_features(german):
    first, second = german.parse("Die Kinder spielten im Garten. Dann gingen sie nach Hause.")
    assert [word.form for word in first] == [
        "Die",
        "Kinder",
        "spielten",
        "in",
        "dem",
        "Garten",
        ".",
    ]
    assert (first[1].lemma, first[2].lemma, first[1].xpos) == ("Kind", "spielen", "NN")
    assert "Case=Dat" in first[5].feats and second.root.form == "gingen"
    assert "clf" not in german.model.relations.names


@pytest.mark.parametrize("name", ["DE", "German", "deu"])
def test_a_language_goes_by_its_codes_and_its_name(name, run):
    status, out, _ = run("info", name, "--json")
    assert (status, json.loads(out)["language"]) == (0, "German")


def test_an_unknown_language_gets_the_list(run):
    status, _, err = run("parse", "-m", "klingon", "--text", "Qapla'")
    assert status == 1 and "de (German)" in err and "zh (Chinese)" in err


def test_a_file_wins_over_a_language(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    depparse.load().save("de")
    assert depparse.load("de").info["language"] == "English"


def test_a_parse_depends_on_no_other_text(german):
    texts = ["Der Hund schläft.", "Wir wissen, dass er morgen kommt. Oder nicht?", "Ja!"]
    assert list(german.parse_many(texts)) == [german.parse(text) for text in texts]


def test_a_pickle_names_the_language_and_holds_no_weights(german):
    data = pickle.dumps(german)
    assert len(data) < 20_000
    assert pickle.loads(data).parse("Der Hund schläft.") == german.parse("Der Hund schläft.")


def test_the_list_of_models_agrees_with_the_models(run, german):
    rows = {row["code"]: row for row in json.loads(run("models", "--json")[1])}
    assert list(rows) == list(LANGUAGES)
    assert rows["de"]["training_words"] == german.info["training"]["words"]
    assert rows["en"]["training_words"] == depparse.load().info["training"]["words"]
    lines = {line.split()[0]: line for line in run("models")[1].splitlines() if line.strip()}
    for code, row in rows.items():
        assert ("weak" in lines[code]) == (row["scores"]["LAS"] < 60)


def test_the_notice_credits_every_treebank():
    notice = (MULTILINGUAL.parent / "NOTICE").read_text("utf-8").lower()
    for code, path in [*((code, MULTILINGUAL) for code in SENTENCES), *STUDENTS.items()]:
        with zipfile.ZipFile(path) as archive:
            info = json.loads(archive.read(f"{code}/manifest.json"))
        for treebank in info["credit"]["treebanks"]:
            name = treebank.partition("_")[2].removesuffix("2017")  # an older state of a treebank
            assert f"{LANGUAGES[code].name}-{name},".lower() in notice


def test_each_licence_that_must_travel_is_shipped_whole():
    folder = MULTILINGUAL.parent
    notice = (folder / "NOTICE").read_text("utf-8")
    apache = (folder / "LICENSE-Apache-2.0.txt").read_text("utf-8")
    assert "Version 2.0, January 2004" in apache
    assert "END OF TERMS AND CONDITIONS" in apache
    for holder in "2013 Sun Junyi", "2011-2013, The UniDic Consortium", "2006 by Princeton":
        assert holder in notice
    treebanks = [line for line in notice.splitlines() if line.startswith("- UD_")]
    assert all(("-GSD" in line) == ("annotations CC" in line) for line in treebanks)


@pytest.mark.parametrize(("code", "file"), [("en", "english"), ("de", "germanic")])
def test_a_language_opens_only_its_own_file(code, file):
    program = """
import os, sys
opened = []
sys.addaudithook(lambda event, arguments: event == "open" and opened.append(str(arguments[0])))
import depparse
depparse.load(sys.argv[1]).parse("Anna Smith")
models = {os.path.basename(name) for name in opened if name.endswith(".depparse")}
print(*models, "tokenizers" in sys.modules)
"""
    out = subprocess.run([sys.executable, "-c", program, code], capture_output=True, text=True)
    assert out.stdout == f"{file}.depparse False\n"


def test_training_starts_from_the_encoder_even_if_a_student_parses(german, sample, monkeypatch):
    pytest.importorskip("transformers")
    from depparse.models.neural.training import recipe

    monkeypatch.setattr(recipe, "fit", lambda *_: None)
    with pytest.warns(depparse.DepparseWarning, match="--adapt"):
        trained = depparse.train(sample[:3], init="de")
    assert german.model.store()[0]["encoder"] == "bilstm"
    assert "MiniLM" in trained.model.store()[0]["encoder"]
