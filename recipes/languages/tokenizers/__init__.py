"""The tokenizers of the bundled multilingual model, and what they learn from beside treebanks."""
