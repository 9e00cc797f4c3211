"""Rebuild the bundled English model. docs/english-model.md has the steps that come before."""

import argparse
import logging
import os
from pathlib import Path

import depparse
from depparse.models import tokenizer

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("DEPPARSE_SHARED", ROOT.parent / "shared")) / "data"
TRAIN = ("ud/en_ewt-ud-train.conllu", "gum/gum-train.conllu")
DEV = "ud/en_ewt-ud-dev.conllu"
HELD_OUT = (DEV, "ud/en_ewt-ud-test.conllu", "gum/gum-dev.conllu")
EPOCHS = 24

# Abbreviations that never end a sentence. The treebanks show few of them.
PREFIXES = """Mr. Mrs. Ms. Messrs. Mme. Dr. Drs. Prof. Rev. Fr. Hon. Pres. Gov. Sen. Rep. Gen. Col.
Maj. Capt. Lt. Sgt. Cpl. Adm. Cmdr. Supt. Det. Mt. Fig. Figs. Eq. Vol. pp. cf. Cf. viz. vs. v.
e.g. i.e."""
CREDIT = {
    "treebanks": "UD English-EWT 2.16 (Silveira et al. 2014); GUM (Zeldes 2017)",
    "unlabelled_text": "WordNet 3.0 examples; Jargon File 4.4.7; State of the Union addresses",
    "pretrained_models": "bert-base-uncased (word pieces); roberta-base (the teacher)",
}


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("teacher", help="the large English model")
    arguments.add_argument("text", type=Path, help="what collect_english_text.py wrote")
    arguments.add_argument("-o", "--output", default=ROOT / "depparse/bundled/english.depparse")
    arguments.add_argument("--resume", action="store_true")
    options = arguments.parse_args()
    logging.basicConfig(format="%(asctime)s %(message)s")
    logging.getLogger("depparse").setLevel(logging.INFO)

    treebank = [sentence for name in TRAIN for sentence in depparse.read(DATA / name)]
    splitter = tokenizer.train(treebank, seed=0, prefixes=PREFIXES.split())
    assert splitter is not None
    held_out = {sentence.text for name in HELD_OUT for sentence in depparse.read(DATA / name)}
    text = splitter.split([options.text.read_text("utf-8")])
    checkpoint = Path(f"{options.output}.checkpoint")
    parser = depparse.train(
        treebank,
        depparse.read(DATA / DEV),
        epochs=EPOCHS,
        embeddings="google-bert/bert-base-uncased",
        teacher=depparse.load(options.teacher),
        unlabelled=(sentence for sentence in text if sentence.text not in held_out),
        checkpoint=checkpoint,
        resume=options.resume,
    )
    parser.tokenizer = splitter
    parser.info |= {"language": "English", "license": "CC BY-SA 4.0", "credit": CREDIT}
    parser.save(options.output)
    checkpoint.unlink()


if __name__ == "__main__":
    main()
