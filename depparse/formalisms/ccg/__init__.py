"""Combinatory categorial grammar (Steedman 2000)."""
