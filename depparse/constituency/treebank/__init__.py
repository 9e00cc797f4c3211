"""Parsers that are learned from a treebank, a module or folder for each kind.

The public names are in `depparse.constituency`.
"""
