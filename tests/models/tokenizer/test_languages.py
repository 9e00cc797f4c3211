"""The kinds of everyday text that treebanks hardly show, with the other bundled tokenizers."""

import re
from functools import cache

import pytest
from toy_text import notation

from depparse.bundled.models import read_bundled
from depparse.models import tokenizer


@cache
def bundled(code):
    archive = read_bundled(code)
    return tokenizer.load(archive.manifest["tokenizer"], archive)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("es", "Escríbeme=Escribe+me pronto|."),
        ("es", "Debes devolvérselo=devolver+se+lo hoy|."),
        ("es", "Envíame=Envía+me la foto|."),
        ("es", "Esa burla no tiene límite|."),
        ("es", "—|¿|Quién es|? —|preguntó la niña|."),
        ("it", "Devo restituirtelo=restituir+te+lo domani|."),
        ("it", "Aspettami=Aspetta+mi qui|."),
        ("it", "Il regalo è un segnale|."),
        ("it", "Perché non gli dai un libro|?"),
        ("it", "Vengo dai=da+i nonni|."),
        ("pt", "Ela dar-me-ia=daria+me razão|."),
        ("pt", "Eles nos convidaram ontem|."),
        ("pt", "Pensei nos=em+os meus pais|."),
        ("fr", "Donne|-le|-moi vite|."),
        ("fr", "Elle achète des pommes|."),
        ("fr", "Il parle des=de+les vacances|."),
        ("de", "Gibt|'s noch Kaffee|?"),
        ("ru", "Стихи написал А.|С. Пушкин|."),
        ("zh", "你|要|带|他|去|吗|？"),
    ],
)
def test_words(code, expected):
    text = re.sub(r"=[\w+]+|\|", "", expected)
    assert [notation(each) for each in bundled(code).split(text)] == [expected]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("de", "Sie wohnt in der Goethestr. 7 in Köln."),
        ("de", "Wir nehmen Gleis 7. ¶Der Zug wartet schon."),
        ("fr", "Comptez 3 sem. pour la livraison."),
        ("ru", "Нас принял доц. Петров."),
        ("zh", "他问：“这是什么？”¶没有人知道。"),
        ("zh", "我们一起看了《加油！少年》这部电影。"),
        ("ja", "結果を表に示す．¶精度は向上した．"),
        ("ja", "「行こう！」と彼は言った。"),
    ],
)
def test_sentences(code, expected):
    found = [each.text for each in bundled(code).split(expected.replace("¶", ""))]
    assert found == [each.strip() for each in expected.split("¶")]
