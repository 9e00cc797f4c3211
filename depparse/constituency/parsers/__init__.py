"""Search under a grammar: CKY, Earley, shift-reduce, recursive descent, and their forests.

The public names are in `depparse.constituency`.
"""
