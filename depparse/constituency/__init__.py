"""Grammars, chart parsers and treebank parsers."""
