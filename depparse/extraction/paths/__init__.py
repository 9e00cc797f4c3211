"""Shortest dependency paths between words and entities.

The public names are in `depparse.extraction`.
"""
