"""Context-free grammars: their questions, normal forms, weights and EM.

The public names are in `depparse.constituency`.
"""
