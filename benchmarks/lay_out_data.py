"""Lay downloaded data sets out where the benchmarks and build scripts look. It fetches nothing.

    python benchmarks/lay_out_data.py DOWNLOADS

DOWNLOADS holds clones and unpacked archives, at any depth. No file is written over.
"""

import argparse
import gzip
from pathlib import Path

from common import DATA
from data_sets import DATA_SETS

import depparse

# The sizes of the copies on which the docs' figures were measured: words, or else trees.
SIZES = {
    "en_ewt-ud-train.conllu": 204_577,
    "en_ewt-ud-dev.conllu": 25_147,
    "en_ewt-ud-test.conllu": 25_094,
    "gum-train.conllu": 76_760,
    "gum-dev.conllu": 10_631,
    "masc-train.mrg.gz": 28_330,
    "masc-dev.mrg.gz": 2_388,
    "masc-test.mrg.gz": 2_504,
    "craft-train.mrg.gz": 18_951,
    "craft-dev.mrg.gz": 2_780,
    "train.mrg": 3_396,
    "dev.mrg": 273,
    "test.mrg": 245,
}


def write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(gzip.compress(content, mtime=0) if path.suffix == ".gz" else content)
    partial.replace(path)


def check_size(path: Path) -> None:
    if path.suffix == ".conllu":
        unit, size = "words", sum(map(len, depparse.read(path)))
    else:
        unit, size = "trees", sum(1 for _ in depparse.read_trees(path))
    if size != SIZES[path.name]:
        print(f"  {path.name} has {size:,} {unit}; the docs' figures are for {SIZES[path.name]:,}")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    arguments.add_argument("downloads", type=Path)
    downloads = arguments.parse_args().downloads
    if not downloads.is_dir():
        arguments.error(f"{downloads} is not a folder")
    failed = False
    for name, data_set in DATA_SETS.items():
        files, cause = {}, "not found"
        try:
            files = {DATA / name / file: content for file, content in data_set.files(downloads)}
        except FileNotFoundError as error:
            cause = str(error)
        except depparse.DepparseError as error:
            cause, failed = str(error), True
        if not files:
            print(f"{name}: {cause}. It comes from {data_set.source}")
            continue
        new = [path for path in files if not path.exists()]
        print(f"{name}: {len(new)} files written, {len(files) - len(new)} in place already")
        for path in new:
            write(path, files[path])
            if path.name in SIZES:
                check_size(path)
    raise SystemExit(int(failed))


if __name__ == "__main__":
    main()
