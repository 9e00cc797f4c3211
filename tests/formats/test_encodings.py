import io
import subprocess
import sys

import pytest

from depparse import DepparseWarning, InputError
from depparse.formats.files import read_pieces

LEGACY = [
    ("Вчера мы долго гуляли по городу.", "cp1251", "Windows-1251"),
    ("Вчера мы долго гуляли по городу.", "koi8-r", "koi8-r"),
    ("Wczoraj długo chodziliśmy po mieście, aż zrobiło się późno.", "cp1250", "Windows-1250"),
    ("Příliš dlouho jsme čekali, ať už přijde.", "cp1250", "Windows-1250"),
    ("Včera večer jsme našli nějakou kavárnu až v centru.", "cp1250", "Windows-1250"),
    ("Χθες περπατήσαμε πολύ στην πόλη.", "cp1253", "Windows-1253"),
    ("Dün şehirde uzun bir yürüyüş yaptık.", "cp1254", "Windows-1254"),
    ("אתמול טיילנו הרבה בעיר.", "cp1255", "Windows-1255"),
    ("مشينا أمس طويلا في المدينة.", "cp1256", "Windows-1256"),
    ("昨天我们在城里走了很长时间。", "gbk", "gb18030"),
    ("昨日は町を長い間歩きました。", "shift_jis", "cp932"),
    ("昨日は町を長い間歩きました。", "euc-jp", "euc_jis_2004"),
    ("어제 우리는 시내를 오래 걸었습니다.", "euc-kr", "cp949"),
]
WESTERN = ["café", "The café closed.", "Va à Paris.", "naïve", "£5", "Non è tutto.", "BMW för"]


def read(raw, encoding=None):
    return "".join(read_pieces(io.BytesIO(raw), encoding))


@pytest.mark.parametrize("above", [0, 3_000, 20_000])
@pytest.mark.parametrize(("text", "encoding", "name"), LEGACY)
def test_an_older_encoding_is_read_and_named(text, encoding, name, above):
    text = "Birds sing.\n" * above + text + "\n"
    with pytest.warns(DepparseWarning, match=f":{above + 1}: not UTF-8, so read as {name};"):
        assert read(text.encode(encoding)) == text


@pytest.mark.parametrize("text", WESTERN)
def test_one_accent_is_western(text):
    with pytest.warns(DepparseWarning, match="Windows-1252"):
        assert read(text.encode("cp1252")) == text


@pytest.mark.filterwarnings("ignore::depparse.DepparseWarning")
@pytest.mark.parametrize("between", [0, 20_000])
@pytest.mark.parametrize("encodings", [("utf-8", "cp1252"), ("cp1252", "utf-8")])
def test_mixed_encodings_are_refused(encodings, between):
    first, last = ("A café.\n".encode(encoding) for encoding in encodings)
    with pytest.raises(InputError, match=r"the bytes here are not .*--encoding"):
        read(first + b"Birds sing.\n" * between + last)


def test_a_named_encoding_is_not_second_guessed():
    with pytest.raises(InputError, match=":2: the bytes here are not ascii"):
        read(b"One.\ncaf\xe9", "ascii")


def test_utf8_needs_no_chardet():
    program = (
        "import io, sys; from depparse.formats.files import read_pieces;"
        "list(read_pieces(io.BytesIO(b'caf\\xc3\\xa9'))); assert 'chardet' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
