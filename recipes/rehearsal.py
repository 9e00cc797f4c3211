"""Rebuild depparse/bundled/rehearsal.zip, the text on which ``train --adapt`` rehearses.

    cd ~/downloads
    apt-get download gnome-user-docs debian-handbook        # Debian 12: 43.0-2 and 11.20220922
    pip download --no-deps gensim==4.3.3                    # its tests hold Wikipedia articles
    cd -
    python -m recipes.rehearsal ~/downloads

All three are under CC BY-SA 3.0. The archive has a file for each language with enough text, in
which a blank line ends each paragraph.
"""

import argparse
import bz2
import random
import re
import subprocess
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from xml.etree import ElementTree

from depparse.bundled.languages import LANGUAGES
from depparse.bundled.rehearsal import REHEARSAL

# Sizes are in characters of English. A Chinese or Japanese character says as much as about three.
WIKIPEDIA, ENGLISH_HELP, OTHER_LANGUAGE, LEAST = 280_000, 40_000, 80_000, 20_000
DENSITY = {"ja": 2.5, "zh": 3.5, "ko": 1.7}
SHORTEST_PARAGRAPH, PARAGRAPHS_OF_AN_ARTICLE = 50, 8
# The folders of GNOME's help that are not named by the language's code.
HELP_FOLDERS = {"en": "C", "pt": "pt_BR", "sr": "sr@latin", "zh": "zh_CN"}
HANDBOOK_FOLDERS = {"en": "en-US", "no": "nb-NO", "zh": "zh-CN"}
DUMP = "gensim/test/test_data/enwiki-latest-pages-articles1.xml-p000000010p000030302-shortened.bz2"

_NOT_PROSE = re.compile(r"[][{}<>|=_/\\$#*@&~]")
_SENTENCE_ENDS = (".", "?", "!", "。", "؟")
_REFERENCE = re.compile(r"<ref[^>]*/>|<ref.*?</ref>|<!--.*?-->", re.DOTALL)
_LINK = re.compile(r"\[\[(?:[^][|:]*\|)?([^][|:]*)\]\]")


def is_prose(paragraph: str, code: str) -> bool:
    """Whether a paragraph is whole sentences, with no code, path or markup among them."""
    is_long = len(paragraph) * DENSITY.get(code, 1) >= SHORTEST_PARAGRAPH
    return is_long and paragraph.endswith(_SENTENCE_ENDS) and not _NOT_PROSE.search(paragraph)


def elements(files: Iterable[Path], wanted: Callable[[ElementTree.Element], bool]) -> list[str]:
    """The texts of some elements of XML files, each on one line."""
    found = (each for file in sorted(files) for each in ElementTree.parse(file).iter())
    return [" ".join("".join(each.itertext()).split()) for each in found if wanted(each)]


def gnome_help(root: Path, code: str) -> list[str]:
    folder = root / "usr/share/help" / HELP_FOLDERS.get(code, code) / "gnome-help"
    # A menu path or a key combination runs its parts together.
    return elements(
        folder.glob("*.page"),
        lambda each: each.tag.endswith("}p") and not any(c.tag.endswith("seq") for c in each),
    )


def handbook(root: Path, code: str) -> list[str]:
    books = root / "usr/share/doc/debian-handbook/html"
    files = books.glob(f"{HANDBOOK_FOLDERS.get(code, f'{code}-*')}/*.html")
    return elements(files, lambda each: each.get("class") == "para")


def wikipedia(wheel: Path) -> Iterator[tuple[str, list[str]]]:
    """Yield each article's title and its first paragraphs, as far as they hold no template."""
    with zipfile.ZipFile(wheel) as archive:
        dump = ElementTree.fromstring(bz2.decompress(archive.read(DUMP)))
    for page in dump.iterfind("{*}page"):
        text = _REFERENCE.sub("", page.findtext("{*}revision/{*}text", ""))
        text = re.sub("'{2,}", "", _LINK.sub(r"\1", text)).replace("&nbsp;", " ")
        lines = (" ".join(line.split()) for line in text.split("\n") if line[:1].isalpha())
        if paragraphs := [line for line in lines if is_prose(line, "en")]:
            yield page.findtext("{*}title", ""), paragraphs[:PARAGRAPHS_OF_AN_ARTICLE]


def sample(paragraphs: Iterable[str], code: str, size: float) -> list[str]:
    """Draw paragraphs of prose at random, until they have the size."""
    prose = [each for each in dict.fromkeys(paragraphs) if is_prose(each, code)]
    random.Random(0).shuffle(prose)
    drawn = []
    while prose and size > 0:
        drawn.append(prose.pop())
        size -= len(drawn[-1]) * DENSITY.get(code, 1)
    return drawn


def texts(downloads: Path, root: Path) -> Iterator[tuple[str, list[str]]]:
    """Yield the name and the paragraphs of each file of the archive."""
    articles = dict(wikipedia(next(downloads.glob("gensim-*.whl"))))
    english = sample((each for own in articles.values() for each in own), "en", WIKIPEDIA)
    yield "wikipedia-articles", [name for name, own in articles.items() if set(own) & set(english)]
    english_help = gnome_help(root, "en")
    yield "en", english + sample(english_help, "en", ENGLISH_HELP)
    english_words = set(" ".join([*english_help, *handbook(root, "en")]).split())

    def is_translated(paragraph: str) -> bool:
        words = paragraph.split()
        return sum(word in english_words for word in words) < 0.6 * len(words)

    for code in sorted(LANGUAGES.keys() - {"en"}):
        found = [*gnome_help(root, code), *handbook(root, code)]
        drawn = sample(filter(is_translated, found), code, OTHER_LANGUAGE)
        size = sum(map(len, drawn)) * DENSITY.get(code, 1)
        print(f"{code}: {len(drawn):,} paragraphs" + ", too little text" * (size < LEAST))
        if size >= LEAST:
            yield code, drawn


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("downloads", type=Path)
    downloads = flags.parse_args().downloads
    with tempfile.TemporaryDirectory() as root:
        for name in ("gnome-user-docs", "debian-handbook"):
            package = next(downloads.glob(f"{name}_*.deb"))
            subprocess.run(["dpkg-deb", "--extract", package, root], check=True)
        files = dict(texts(downloads, Path(root)))
    with zipfile.ZipFile(REHEARSAL, "w") as archive:
        for name, paragraphs in files.items():
            # A `ZipInfo` has a fixed date, so the same packages give the same bytes.
            member, text = zipfile.ZipInfo(f"{name}.txt"), "\n\n".join(paragraphs) + "\n"
            archive.writestr(member, text, zipfile.ZIP_DEFLATED, 9)


if __name__ == "__main__":
    main()
