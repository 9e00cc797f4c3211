"""Parse raw text, read off who did what, and write CoNLL-U.

python examples/parse_text.py [FILE]
"""

import sys
from pathlib import Path

import depparse

SAMPLE = """Dr. Lee wrote three books about birds. She didn't
sell many copies.

The mayor bought one for $12.50 at www.example.org."""

text = Path(sys.argv[1]).read_text(encoding="utf-8") if len(sys.argv) > 1 else SAMPLE
sentences = depparse.load().parse(text)

for sentence in sentences:
    print(sentence.text)
    for word in sentence:
        if word.deprel in ("nsubj", "obj"):
            verb = sentence[word.head - 1]  # ids count from 1
            print(f"  {word.deprel} of {verb.lemma}: {word.form}, at {word.start}-{word.end}")

print()
depparse.write(sentences[:1])
