"""Enhanced dependencies, by rule from a basic tree. Nothing here is public.

`enhancing` builds the graph, with `conjuncts`, `markers` and `relatives`.
"""
