"""Train the two peers on English-EWT, into the folder where the benchmarks look for them.

    pip install spacy==3.8.21 ufal.udpipe==1.4.0.1
    python benchmarks/train_peers.py spacy|udpipe

Neither is tuned, and neither has pretrained embeddings.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from common import SHARED, treebank


def train_spacy(target: Path, steps: int = 6_000) -> None:
    """spaCy's "efficiency" pipeline, with its own English tokenizer. The best checkpoint on dev."""

    def spacy(*arguments: object) -> None:
        subprocess.run([sys.executable, "-m", "spacy", *map(str, arguments)], check=True)

    with tempfile.TemporaryDirectory() as folder:
        work, paths = Path(folder), []
        for part in ("train", "dev"):
            # The parser learns where sentences end only from documents that hold several.
            spacy("convert", treebank("en", part), work, "--n-sents", 10)
            paths += [f"--paths.{part}", work / f"{treebank('en', part).stem}.spacy"]
        config, pipeline = work / "config.cfg", "tagger,morphologizer,parser"
        spacy("init", "config", config, "-l", "en", "-p", pipeline, "--optimize", "efficiency")
        schedule = ["--training.max_steps", steps, "--training.patience", 3_000]
        schedule += ["--training.eval_frequency", min(steps, 600)]
        spacy("train", config, "--output", work, *paths, *schedule)
        shutil.copytree(work / "model-best", target)


def train_udpipe(target: Path, tokenizer: str = "epochs=6", others: str = "") -> None:
    """UDPipe 1's default tagger and parser, and its tokenizer stopped at six epochs."""
    from ufal import udpipe

    def sentences(part: str) -> Any:
        reader, found = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
        reader.setText(treebank("en", part).read_text("utf-8"))
        while reader.nextSentence(sentence := udpipe.Sentence()):
            found.push_back(sentence)
        return found

    error = udpipe.ProcessingError()
    data = sentences("train"), sentences("dev")
    model = udpipe.Trainer.train("morphodita_parsito", *data, tokenizer, others, others, error)
    if error.occurred():
        raise SystemExit(error.message)
    target.write_bytes(model)


def main() -> None:
    peers = {"spacy": ("spacy-ewt", train_spacy), "udpipe": ("ewt.udpipe", train_udpipe)}
    arguments = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    arguments.add_argument("peer", choices=peers)
    name, train = peers[arguments.parse_args().peer]
    if (target := SHARED / "peers" / name).exists():
        raise SystemExit(f"{target} exists: remove it to train again")
    target.parent.mkdir(parents=True, exist_ok=True)
    train(target)


if __name__ == "__main__":
    main()
